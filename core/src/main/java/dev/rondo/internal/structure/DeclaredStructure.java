package dev.rondo.internal.structure;

import dev.rondo.internal.build.Assembler;
import dev.rondo.internal.build.BuildPlan;
import dev.rondo.internal.build.DeclaredPhase;
import dev.rondo.internal.build.DeclaredRows;
import dev.rondo.internal.build.DeclaredStage;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model as it was declared, so that it can be built again with other numbers. Immutable. */
public final class DeclaredStructure {
    /** The numbers that were declared. Not to be changed. */
    public final double[] probabilities;

    public final double[] rewards;

    private final BuildPlan settings;
    private final List<Transcript> transcripts = new ArrayList<>();

    /** For each layer of each phase, its place among the transcripts. */
    private final int[][] places;

    private final @Nullable RingPattern pattern;

    /** Runs each callback in order. A stage that phases share, or a phase that is repeated, is run once. */
    public DeclaredStructure(BuildPlan plan) {
        Assembler shapes = plan.assembler();
        Recorder recorder = new Recorder(shapes.rules);
        Map<Assembler.Use, Integer> known = new HashMap<>();
        List<DeclaredPhase> phases = new ArrayList<>();
        places = new int[plan.declaredPhases.size()][];
        for (int phase = 0; phase < places.length; phase++) {
            DeclaredPhase declared = plan.declaredPhases.get(phase);
            places[phase] = new int[declared.stages().size() + 1];
            for (int layer = 0; layer < places[phase].length; layer++) {
                Assembler.Use use = shapes.use(phase, layer);
                Integer place = layer == 0 && !plan.isRepeat(phase) ? null : known.get(use);
                if (place == null) {
                    place = transcripts.size();
                    known.put(use, place);
                    transcripts.add(recorder.record(
                            declared.rows(layer),
                            use.size(),
                            use.targets(),
                            layer == 0,
                            declared.blame(shapes.labels, phase, layer)));
                }
                places[phase][layer] = place;
            }
            phases.add(declared);
        }
        recorder.requireRoom();
        probabilities = recorder.probabilities.toDoubleArray();
        rewards = recorder.rewards.toDoubleArray();
        settings = plan.withPhases(phases(phases, probabilities, rewards));
        boolean plain = shapes.rules.clock() == Clock.STEPS && shapes.leadIn == 0;
        for (Transcript layer : transcripts) {
            plain &= layer.isPlain();
        }
        pattern = plain ? new RingPattern(transcripts, places, shapes.rules) : null;
    }

    private List<DeclaredPhase> phases(List<DeclaredPhase> declared, double[] chances, double[] amounts) {
        DeclaredRows[] rows = new DeclaredRows[transcripts.size()];
        for (int place = 0; place < rows.length; place++) {
            rows[place] = transcripts.get(place).with(chances, amounts);
        }
        List<DeclaredPhase> phases = new ArrayList<>();
        for (int phase = 0; phase < places.length; phase++) {
            DeclaredPhase old = declared.get(phase);
            List<DeclaredStage> stages = new ArrayList<>();
            for (int layer = 1; layer < places[phase].length; layer++) {
                stages.add(new DeclaredStage(old.stages().get(layer - 1).labels(), rows[places[phase][layer]]));
            }
            phases.add(new DeclaredPhase(old.name(), old.states(), rows[places[phase][0]], stages));
        }
        return phases;
    }

    /** Returns the rows in the form that takes numbers in place, unless they need more than a probability for each transition. */
    public @Nullable RingPattern pattern() {
        return pattern;
    }

    public long memoryBudget() {
        return settings.memoryBudget;
    }

    /** Throws unless there is one number for each that was declared. */
    public void requireLengths(double[] chances, double[] amounts) {
        if (chances.length != probabilities.length || amounts.length != rewards.length) {
            throw settings.errors.of("the structure takes " + probabilities.length + " probabilities and "
                    + rewards.length + " rewards, not " + chances.length + " and " + amounts.length);
        }
    }

    /** Builds the model with other numbers, by the builder's own checks. */
    public BuiltModel build(double[] chances, double[] amounts) {
        requireLengths(chances, amounts);
        return settings.withPhases(phases(settings.declaredPhases, chances, amounts))
                .build();
    }
}
