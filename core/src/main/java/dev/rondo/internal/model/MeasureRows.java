package dev.rondo.internal.model;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.sum.RoundedAmounts;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Reads the amounts of a model's measures, which are checked as they are read. */
public final class MeasureRows {
    private MeasureRows() {}

    public static List<String> names(BuiltModel model) {
        Set<String> names = new LinkedHashSet<>(model.labels().measures().keySet());
        model.labels().stages().forEach(stages -> stages.forEach(stage -> names.addAll(stage.measures.keySet())));
        return List.copyOf(names);
    }

    /** Returns the model's rows with a measure's amounts in place of all rewards. */
    public static Ring ring(BuiltModel model, String name) {
        if (!names(model).contains(name)) {
            throw missing(model, name);
        }
        IdentityHashMap<Layer, Layer> known = new IdentityHashMap<>();
        return model.ring().map(phase -> {
            Layer[] layers = model.ring().phase(phase).layers().clone();
            layers[0] = layers[0]
                    .withRewards((state, choice, action, old) -> ofChoice(model, name, phase, state, action))
                    .withRewardsRounded(model.labels().measures().get(name) instanceof RoundedAmounts);
            for (int i = 1; i < layers.length; i++) {
                int stage = i - 1;
                IntToDoubleFunction amounts =
                        model.labels().stages().get(phase).get(stage).measures.get(name);
                layers[i] = known.computeIfAbsent(
                        layers[i],
                        layer -> !layer.hasRewards() && amounts == null
                                ? layer
                                : layer.withRewards(
                                                (node, choice, action, old) -> ofNode(model, name, phase, stage, node))
                                        .withRewardsRounded(amounts instanceof RoundedAmounts));
            }
            return new Phase(layers);
        });
    }

    public static RuntimeException missing(BuiltModel model, String name) {
        return model.labels()
                .errors()
                .of("the model has no measure '" + name + "'"
                        + (names(model).isEmpty() ? "" : "; its measures are " + String.join(", ", names(model))));
    }

    public static double ofChoice(BuiltModel model, String name, int phase, int state, int action) {
        ChoiceNumbers amounts = model.labels().measures().get(name);
        double amount = amounts == null || model.dynamics().deadEnds().contains(phase, state)
                ? 0
                : amounts.of(phase, state, action);
        if (!Double.isFinite(amount)) {
            throw model.labels().error(phase, state, action, notFinite(name, amount), false);
        }
        return amount;
    }

    public static double ofNode(BuiltModel model, String name, int phase, int stage, int node) {
        StageLabels labels = model.labels().stages().get(phase).get(stage);
        IntToDoubleFunction amounts = labels.measures.get(name);
        double amount = amounts == null ? 0 : amounts.applyAsDouble(node);
        if (!Double.isFinite(amount)) {
            throw model.labels()
                    .errors()
                    .of(model.labels().inPhase(phase) + "stage " + (stage + 1) + ", node " + labels.nodes.label(node)
                            + ": " + notFinite(name, amount));
        }
        return amount;
    }

    private static String notFinite(String name, double amount) {
        return "the measure " + name + " is " + amount + ", not a finite number";
    }
}
