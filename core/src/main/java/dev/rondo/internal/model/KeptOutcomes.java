package dev.rondo.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What single outcomes earn, where a model's rows hold only the mean. It lies apart from the rows, so no ordinary solve reads it. */
public final class KeptOutcomes {
    /** For rows whose rewards have nothing to do with the model's. */
    public static final KeptOutcomes NONE = new KeptOutcomes(false);

    private static final LayerOutcomes EMPTY = new LayerOutcomes(false);

    private final boolean keeps;

    /** By the number of the phase for its choices, and by the labels for a stage. */
    private final Map<Object, LayerOutcomes> layers = new ConcurrentHashMap<>();

    public KeptOutcomes(boolean keeps) {
        this.keeps = keeps;
    }

    /** Returns where the rows of a phase's choices, or of a stage, are noted as they are built. */
    public LayerOutcomes toFill(int phase, @Nullable StageLabels stage) {
        return layers.computeIfAbsent(stage == null ? phase : stage, key -> new LayerOutcomes(keeps));
    }

    /** Says that a phase has the very choices of another. */
    public void share(int phase, int other) {
        LayerOutcomes known = layers.get(other);
        if (known != null && phase != other) {
            layers.put(phase, known);
        }
    }

    /** Returns a copy for a changed model, which forgets the choices of some phases, and the stages that it no longer has. */
    public KeptOutcomes without(IntPredicate phases, Predicate<StageLabels> stages) {
        KeptOutcomes copy = new KeptOutcomes(keeps);
        copy.layers.putAll(layers);
        copy.layers
                .keySet()
                .removeIf(key -> key instanceof Integer phase ? phases.test(phase) : stages.test((StageLabels) key));
        return copy;
    }

    /** Returns whether some row's outcomes were kept, and none's were lost. */
    public boolean areWhole() {
        return layers.values().stream().anyMatch(layer -> layer.isRewarded && layer.hasAny())
                && layers.values().stream().noneMatch(LayerOutcomes::hidesSpread);
    }

    /** Returns a copy for a model that has a phase for each of some steps of this one. */
    public KeptOutcomes byStep(int steps, IntUnaryOperator phaseAt) {
        KeptOutcomes copy = without(phase -> true, stage -> false);
        for (int step = 0; step < steps; step++) {
            copy.layers.put(step, layers.getOrDefault(phaseAt.applyAsInt(step), EMPTY));
        }
        return copy;
    }

    public boolean hasIntervals() {
        return !layers.isEmpty() && layers.values().stream().anyMatch(LayerOutcomes::hasIntervals);
    }

    /** Returns a copy for a model whose choices have other rewards. */
    public KeptOutcomes withoutRewards() {
        KeptOutcomes copy = new KeptOutcomes(keeps);
        layers.forEach((key, layer) -> copy.layers.put(key, key instanceof Integer ? layer.withoutRewards() : layer));
        return copy;
    }

    /** Returns the outcomes of each layer of a phase with these stages. Under a random policy the choices are the nodes that it draws. */
    public LayerOutcomes[] of(int phase, List<StageLabels> stages) {
        LayerOutcomes[] all = new LayerOutcomes[stages.size() + 1];
        int draws = (int) stages.stream().filter(stage -> stage.drawn != null).count();
        Arrays.setAll(
                all,
                layer -> layer < draws
                        ? EMPTY
                        : layers.getOrDefault(layer == draws ? phase : stages.get(layer - 1), EMPTY));
        return all;
    }
}
