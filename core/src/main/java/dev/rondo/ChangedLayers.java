package dev.rondo;

import dev.rondo.internal.prepare.DeadEnds;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.ArrayPool;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A model's layers while a {@link Change} replaces some of them. */
final class ChangedLayers {
    private final Model model;
    private final List<Phase> phases = new ArrayList<>();
    private final List<List<StageLabels>> labels;
    private final LayerWriter writer;
    private final Map<Assembler.Use, Layer> built = new HashMap<>();

    private int replacedPhase = -1;

    ChangedLayers(Model model) {
        if (model.ring.isRemote()) {
            throw RemoteRows.refusal();
        }
        if (model.labels.stages().get(0).stream().anyMatch(stage -> stage.drawn != null)) {
            throw new ModelException(
                    "this model comes from a random policy; change the original, and apply the policy again");
        }
        this.model = model;
        labels = new ArrayList<>(model.labels.stages());
        writer = new LayerWriter(model.rules, new ArrayPool(), model.labels, states -> {});
        for (int phase = 0; phase < model.phases(); phase++) {
            phases.add(model.ring.phase(phase));
        }
    }

    private int targets(int phase, Layer[] layers, int layer) {
        return layer + 1 < layers.length ? layers[layer + 1].size() : model.states(model.ring.next(phase));
    }

    void replaceStage(int phase, int place, Stage stage) {
        Layer[] layers = phases.get(phase).layers().clone();
        if (stage.size() != layers[place + 1].size()) {
            throw new ModelException(model.labels.inPhase(phase) + "stage " + (place + 1) + " has "
                    + layers[place + 1].size() + " nodes, but the new one has " + stage.size());
        }
        DeclaredPhase declared =
                new DeclaredPhase("", stage.nodes, (state, choices) -> {}, Collections.nCopies(place + 1, stage));
        layers[place + 1] = stage(declared, phase, place + 1, targets(phase, layers, place + 1));
        phases.set(phase, new Phase(layers));
        labels.set(phase, new ArrayList<>(labels.get(phase)));
        labels.get(phase).set(place, stage.labels);
    }

    void replacePhase(int phase, Decisions decisions, List<Stage> stages) {
        replacedPhase = phase;
        // The phase's own rows come last, and so count.
        for (int later = 1; later <= model.phases(); later++) {
            int c = (phase + later) % model.phases();
            Layer[] layers = model.ring.phase(c).layers();
            for (int layer = 1; layer < layers.length; layer++) {
                built.put(
                        new Assembler.Use(
                                labels.get(c).get(layer - 1), layers[layer].size(), targets(c, layers, layer)),
                        layers[layer]);
            }
        }
        DeclaredPhase declared = new DeclaredPhase(
                        model.labels.phases().get(phase), model.labels.states().get(phase), decisions, stages)
                .checked(phase);
        labels.set(phase, declared.stageLabels(model.rules));
        Layer[] layers = new Layer[declared.stages().size() + 1];
        for (int layer = layers.length - 1; layer > 0; layer--) {
            layers[layer] = stage(declared, phase, layer, targets(phase, layers, layer));
        }
        layers[0] = write(declared, phase, 0, model.states(phase), targets(phase, layers, 0));
        phases.set(phase, new Phase(layers));
    }

    private Layer stage(DeclaredPhase declared, int phase, int layer, int targets) {
        Stage stage = declared.stages().get(layer - 1);
        return built.computeIfAbsent(
                new Assembler.Use(stage.labels, stage.size(), targets),
                use -> write(declared, phase, layer, stage.size(), targets));
    }

    private Layer write(DeclaredPhase declared, int phase, int layer, int size, int targets) {
        try {
            // Chunks keep the writer's buffers small.
            return writer.write(declared, phase, layer, LayerWriter.edges(declared.rows(layer), size, true), targets)
                    .toLayer();
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
    }

    Model model() {
        Ring built = new Ring(phases);
        Ring ring = model.rules.allowsDeadEnds() ? DeadEnds.unmarked(built) : built;
        return model.restated(ring, model.minimizes(), model.time() != Time.RATES && ring.hasLeakingRow())
                .labelled(model.labels.withStages(labels))
                .withDeadEnds(
                        model.rules.allowsDeadEnds()
                                ? model.deadEnds.marked(built, phase -> phase == replacedPhase)
                                : DeadEnds.NONE);
    }
}
