package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GreatestResidual;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.bounds.WeightedBounds;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import org.jspecify.annotations.Nullable;

/**
 * Total reward by weights that every step is expected to lower (van Nunen and Wessels, 1977). It needs no graph, and so serves
 * given weights and models that are too large for theirs, if every policy ends.
 */
public final class WeightedTotals implements CriterionSolver {
    private static final int LIFETIME_CYCLES = 200;

    private final Ring ring;
    private final Settings settings;
    private @Nullable SweepLoop loop;

    /** Creates the solver that takes bounds on the longest expected lifetime for its weights. */
    WeightedTotals(Ring ring, Settings settings) {
        this.ring = ring;
        this.settings = settings;
    }

    /** Returns a solver that uses the caller's weights, after checking that every choice shrinks them. */
    public static CriterionSolver of(Ring ring, Settings settings, double[][] weights) {
        Bellman linear = new Bellman(ring.mapRewards(reward -> 0), settings.engine(), 1, 0);
        double margin = Double.POSITIVE_INFINITY;
        for (int phase = 0; phase < ring.period(); phase++) {
            double[] expected = new double[ring.size(phase)];
            double error = linear.maximise(phase, weights[ring.next(phase)], expected);
            for (int state = 0; state < expected.length; state++) {
                double drop = Rounding.down(Rounding.down(weights[phase][state] - expected[state]) - error);
                if (!(drop > 0 && weights[phase][state] > 0)) {
                    throw new Fault(
                            phase,
                            state,
                            "its weight " + weights[phase][state]
                                    + " must be positive and exceed the expected weight after every action, which reaches "
                                    + expected[state]);
                }
                margin = Math.min(margin, drop);
            }
        }
        return new SweepLoop(ring, settings, new WeightedBounds(ring, weights, margin), 1);
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        Route.Leg outer = budget.route().enter(Route.Leg.WEIGHTS);
        try {
            if (loop == null) {
                Ring counting = ring.mapRewards(reward -> 0).withRewards(phase -> (state, choice, action, reward) -> 1);
                GreatestResidual lifetimes = new GreatestResidual(counting, false);
                Verdict verdict = new SweepLoop(counting, settings.search(Tolerance.absolute(0.5)), lifetimes, 1)
                        .within(LIFETIME_CYCLES + ring.states())
                        .solve(budget, 1, null);
                if (verdict != Verdict.CLOSED || budget.isOutOfCycles()) {
                    return budget.isSpent() ? Verdict.CUT_SHORT : verdict;
                }
                loop = new SweepLoop(
                        ring,
                        settings,
                        new WeightedBounds(ring, lifetimes.values(), Rounding.down(1 - lifetimes.gap())),
                        1);
            }
            return loop.solve(budget, 1, start);
        } finally {
            budget.route().enter(outer);
        }
    }

    @Override
    public Answer answer() {
        return loop == null ? Answer.UNKNOWN : loop.answer();
    }
}
