package dev.rondo.internal.prepare;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.sum.RoundedAmounts;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A horizon as a ring with a phase for each step, so that a policy by step is one by phase. A further phase holds the
 * states after the last step, and its rows are never followed.
 */
public final class UnrolledSteps {
    /** What a step's phase, labels and draws take besides their rows. */
    private static final int BYTES_PER_STEP = 2000;

    private final Problem given;
    private final int steps;

    public UnrolledSteps(Problem given) {
        this.given = given;
        steps = given.objective().steps();
        Memory.require(
                steps
                        * (BYTES_PER_STEP
                                + 12.0
                                        * (double) given.ring().entries()
                                        / (double) given.ring().choices()
                                        * (double) given.ring().states()
                                        / given.ring().period()),
                "a random policy for each of " + steps + " steps");
    }

    private <T> List<T> byStep(IntFunction<T> ofPhase) {
        return IntStream.rangeClosed(0, steps)
                .map(given::phaseAt)
                .mapToObj(ofPhase)
                .toList();
    }

    private Ring unrolled(Ring ring) {
        List<Phase> phases = new ArrayList<>(byStep(ring::phase));
        BlockWriter writer = new BlockWriter(true, null);
        for (int state = 0; state < phases.get(steps).size(); state++) {
            writer.add(0, 1);
            writer.endRow(0, 0, false);
            writer.endState();
        }
        phases.set(steps, new Phase(new Layer(writer.finish(), Rounding.ofRow(1))));
        return new Ring(phases);
    }

    private Dynamics dynamics() {
        Dynamics own = given.dynamics();
        return own.restated(unrolled(own.ring()), own.minimizes(), own.leaks())
                .withDeadEnds(DeadEnds.of(byStep(own.deadEnds()::in)));
    }

    /** Returns some chances by step, with the only action of the phase after them. */
    public ChoiceNumbers closed(ChoiceNumbers chances) {
        return (step, state, action) -> step < steps ? chances.of(step, state, action) : 1;
    }

    /** Returns the problem of what a policy earns whose chances are by step. */
    public Problem drawing(ChoiceNumbers chances) {
        Objective own = given.objective();
        Goal goal = own.goal();
        Objective objective = new Objective(
                own.kind(),
                own.discount(),
                steps,
                0,
                own.terminal(),
                null,
                goal == null ? null : new Goal(byStep(goal.reached()::get), byStep(goal.avoided()::get), goal.least()),
                own.termination());
        return new Problem(dynamics(), objective, given.request()).drawing(closed(chances));
    }

    /** Returns the model of the unrolled rows, in which each step has the labels and measures of its phase. */
    public BuiltModel labelled(BuiltModel model) {
        Labels old = model.labels();
        Map<String, ChoiceNumbers> measures = new LinkedHashMap<>();
        old.measures().forEach((name, amounts) -> {
            ChoiceNumbers ofStep =
                    (step, state, action) -> step < steps ? amounts.of(given.phaseAt(step), state, action) : 0;
            measures.put(
                    name, amounts instanceof RoundedAmounts ? (ChoiceNumbers & RoundedAmounts) ofStep::of : ofStep);
        });
        var stages = new ArrayList<>(byStep(old.stages()::get));
        stages.set(steps, List.of());
        return model.with(dynamics())
                .with(model.outcomes().byStep(steps, given::phaseAt))
                .with(new Labels(
                        byStep(old::phase), byStep(old.states()::get), old.actions(), measures, stages, old.errors()));
    }
}
