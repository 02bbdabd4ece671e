package dev.rondo.internal.build;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.KeptOutcomes;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.ArrayPool;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A model's layers while a change replaces some of them. */
public final class ChangedLayers {
    private final BuiltModel model;
    private final List<Phase> phases = new ArrayList<>();
    private final List<List<StageLabels>> labels;
    private final LayerWriter writer;
    private final Map<Assembler.Use, Layer> built = new HashMap<>();

    private KeptOutcomes outcomes;
    private int replacedPhase = -1;
    private boolean sawLeak;

    public ChangedLayers(BuiltModel model) {

        if (model.labels().stages().get(0).stream().anyMatch(stage -> stage.drawn != null)) {
            throw new Fault("this model comes from a random policy; change the original, and apply the policy again");
        }
        this.model = model;
        labels = new ArrayList<>(model.labels().stages());
        writer = new LayerWriter(
                model.rules().minimizing(model.dynamics().minimizes()), new ArrayPool(), model.labels(), states -> {});
        outcomes = model.outcomes().without(phase -> false, stage -> false);
        writer.noting(outcomes);
        for (int phase = 0; phase < model.ring().period(); phase++) {
            phases.add(model.ring().phase(phase));
        }
    }

    private int targets(int phase, Layer[] layers, int layer) {
        return layer + 1 < layers.length
                ? layers[layer + 1].size()
                : model.ring().size(model.ring().next(phase));
    }

    public void replaceStage(int phase, int place, DeclaredStage stage) {
        Layer[] layers = phases.get(phase).layers().clone();
        if (stage.size() != layers[place + 1].size()) {
            throw new Fault(model.labels().inPhase(phase) + "stage " + (place + 1) + " has " + layers[place + 1].size()
                    + " nodes, but the new one has " + stage.size());
        }
        DeclaredPhase declared =
                new DeclaredPhase("", stage.labels().nodes, stage.rows(), Collections.nCopies(place + 1, stage));
        layers[place + 1] = stage(declared, phase, place + 1, targets(phase, layers, place + 1));
        phases.set(phase, phases.get(phase).withLayers(layers));
        labels.set(phase, new ArrayList<>(labels.get(phase)));
        labels.get(phase).set(place, stage.labels());
    }

    public void replacePhase(int phase, DeclaredPhase declared) {
        replacedPhase = phase;
        outcomes = outcomes.without(other -> other == phase, stage -> false);
        writer.noting(outcomes);
        // The phase's own rows come last, and so count.
        for (int later = 1; later <= model.ring().period(); later++) {
            int c = (phase + later) % model.ring().period();
            Layer[] layers = model.ring().phase(c).layers();
            for (int layer = 1; layer < layers.length; layer++) {
                built.put(
                        new Assembler.Use(
                                labels.get(c).get(layer - 1), layers[layer].size(), targets(c, layers, layer)),
                        layers[layer]);
            }
        }

        labels.set(phase, declared.stageLabels(model.rules()));
        Layer[] layers = new Layer[declared.stages().size() + 1];
        for (int layer = layers.length - 1; layer > 0; layer--) {
            layers[layer] = stage(declared, phase, layer, targets(phase, layers, layer));
        }
        layers[0] = write(declared, phase, 0, model.ring().size(phase), targets(phase, layers, 0));
        phases.set(phase, phases.get(phase).withLayers(layers));
    }

    private Layer stage(DeclaredPhase declared, int phase, int layer, int targets) {
        DeclaredStage stage = declared.stages().get(layer - 1);
        return built.computeIfAbsent(
                new Assembler.Use(stage.labels(), stage.size(), targets),
                use -> write(declared, phase, layer, stage.size(), targets));
    }

    private Layer write(DeclaredPhase declared, int phase, int layer, int size, int targets) {
        // Chunks keep the writer's buffers small.
        BlockRun run =
                writer.write(declared, phase, layer, LayerWriter.edges(declared.rows(layer), size, true), targets);
        sawLeak |= run.sawLeak();
        return run.toLayer();
    }

    /** Returns the changed model. */
    public BuiltModel model() {
        Ring built = new Ring(phases, model.ring().leadIn());
        Dynamics old = model.dynamics();
        boolean marked = model.rules().allowsDeadEnds();
        Ring ring = marked ? DeadEnds.unmarked(built) : built;
        // Neither rates nor rows that are elsewhere show whether the only leak was replaced.
        boolean unseen = old.clock() == Clock.RATES || ring.isRemote();
        boolean leaks = unseen ? (old.leaks() || sawLeak) : ring.hasLeakingRow();
        return model.with(old.restated(ring, old.minimizes(), leaks)
                        .withDeadEnds(
                                marked ? old.deadEnds().marked(built, phase -> phase == replacedPhase) : DeadEnds.NONE))
                .with(model.labels().withStages(labels))
                .with(outcomes.without(
                        phase -> false, stage -> labels.stream().noneMatch(ofPhase -> ofPhase.contains(stage))));
    }
}
