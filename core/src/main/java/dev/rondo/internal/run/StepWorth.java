package dev.rondo.internal.run;

import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The worth of one step, for values that may be infinite. */
final class StepWorth {
    private StepWorth() {}

    /** Returns a number no less than {@code r + β P v} for the loaded row of a phase. What is unknown outweighs what is lost. */
    static double atMost(RowSource row, Phase phase, double reward, double discount, IntToDoubleFunction values) {
        double[] reached = new double[discount > 0 ? row.width() : 0];
        Arrays.setAll(reached, k -> values.applyAsDouble(row.target(k)));
        Range range = new Range();
        range.include(0, 0);
        range.includeEntries(reached);
        if (Double.isInfinite(range.magnitude())) {
            return range.high() == Double.POSITIVE_INFINITY ? range.high() : range.low();
        }
        double worth = reward + discount * Kernels.scalar().dot(row.weights(), 0, reached, 0, reached.length);
        return Double.isFinite(worth)
                ? Rounding.up(
                        worth + phase.sweepError(discount * range.magnitude(), Math.abs(worth), row.extraRoundings()))
                : Double.POSITIVE_INFINITY;
    }
}
