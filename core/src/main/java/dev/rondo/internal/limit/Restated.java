package dev.rondo.internal.limit;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;

/** The forms of a problem in which its measures are summed and priced. */
final class Restated {
    private Restated() {}

    static Ring withoutRewards(Ring ring) {
        IdentityHashMap<Layer, Layer> known = new IdentityHashMap<>();
        return ring.map(phase -> new Phase(Arrays.stream(ring.phase(phase).layers())
                .map(layer -> !layer.hasRewards()
                        ? layer
                        : known.computeIfAbsent(
                                layer,
                                unseen -> new Layer(
                                        Arrays.stream(layer.blocks())
                                                .map(block -> block.withRewards(
                                                        new double[block.rows().count()]))
                                                .toList(),
                                        layer.roundings())))
                .toArray(Layer[]::new)));
    }

    /** A state that must not be the last stays so. */
    static Problem withoutTerminalRewards(Problem asked) {
        Objective own = asked.objective();
        double[] terminal = Arrays.stream(own.terminal())
                .map(reward -> Double.isFinite(reward) ? 0 : reward)
                .toArray();
        return terminal.length == 0 ? asked : asked.with(horizon(own, terminal));
    }

    private static Objective horizon(Objective own, double[] terminal) {
        return new Objective(
                Objective.Kind.HORIZON,
                own.discount(),
                own.steps(),
                own.firstPhase(),
                terminal,
                null,
                null,
                Termination.plain(true));
    }

    /** Returns the problem whose goal only ends the process, and which has no weights and no terminal rewards. */
    static Problem asAMeasure(Problem asked) {
        Objective own = asked.objective();
        Goal goal = own.goal();
        Problem ended = goal == null ? asked : asked.with(GoalRows.of(asked.dynamics(), goal, 0));
        if (own.isFinite()) {
            return ended.with(horizon(own, new double[asked.ring().size(asked.phaseAt(own.steps()))]));
        }
        return goal != null || own.kind() == Objective.Kind.TOTAL ? ended.with(Objective.anyTotal()) : asked;
    }

    /**
     * Returns the plain total, or horizon, of a chance's problem in which the rows earn their own rewards until it ends.
     * The goal then pays as it does for the chance, or nothing.
     */
    static Problem withPrize(Problem chance, boolean pays) {
        Objective own = chance.objective();
        Goal goal = Objects.requireNonNull(own.goal());
        Objective.Kind kind = own.isFinite() ? Objective.Kind.HORIZON : Objective.Kind.TOTAL;
        // Rates must be steps before a row can pay a lump.
        Problem steps = ReductionChain.toSteps(chance.with(chance.dynamics()
                                .restated(
                                        chance.ring(),
                                        goal.least(),
                                        chance.dynamics().leaks()))
                        .with(new Objective(
                                kind, 1, own.steps(), own.firstPhase(), own.terminal(), null, goal, own.termination())))
                .last();
        int prize = pays ? chance.sign() : 0;
        Ring ended = steps.ring();
        Ring paid = ended.map(phase -> ended.phase(phase)
                .withDecision(ended.phase(phase)
                        .decision()
                        .withRewards((state, choice, action, old) -> goal.isReachedIn(phase, state) ? prize : old)));
        double[] terminal = Arrays.stream(steps.objective().terminal())
                .map(reward -> pays ? reward : 0)
                .toArray();
        return steps.with(paid)
                .with(new Objective(
                        kind, 1, own.steps(), own.firstPhase(), terminal, null, null, Termination.plain(true)));
    }
}
