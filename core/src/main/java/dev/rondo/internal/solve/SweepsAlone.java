package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** Solves under a discount or the average from the rows as they are at each solve. It gives up where a solver would turn to the graph. */
public final class SweepsAlone implements CriterionSolver {
    private final SweepLoop loop;
    private final long patience;

    public SweepsAlone(Ring ring, Settings settings, boolean average) {
        loop = new SweepLoop(ring, settings, average ? new GainBounds(ring) : new ContractionBounds(ring), 1)
                .withoutGraph();
        patience = average || settings.algorithm().isAutomatic() ? Tuning.SLOW_CYCLES : Long.MAX_VALUE;
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        loop.begin(discount, start);
        Verdict verdict = loop.run(budget, patience);
        // A gain for each end component, or extended arithmetic, may get below the floor of one gain.
        return verdict == Verdict.AT_FLOOR && loop.answer() instanceof GainBounds ? Verdict.STUCK : verdict;
    }

    @Override
    public Answer answer() {
        return loop.answer();
    }
}
