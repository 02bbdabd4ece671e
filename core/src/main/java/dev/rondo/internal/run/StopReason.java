package dev.rondo.internal.run;

import dev.rondo.internal.solve.Verdict;
import dev.rondo.internal.support.Budget;
import org.jspecify.annotations.Nullable;

/** Why a solve ended, under the names of the public enum. */
public enum StopReason {
    CONVERGED,
    MAX_CYCLES,
    TIME_LIMIT,
    INTERRUPTED,
    PRECISION,
    STALLED,
    MAX_STATES;

    /** Only the bounds that are returned decide whether a solve converged. Its verdict says why it did not. */
    static StopReason of(boolean meetsTolerance, Verdict verdict, Budget budget) {
        if (meetsTolerance) {
            return CONVERGED;
        }
        return switch (verdict) {
            case CLOSED, AT_FLOOR -> PRECISION;
            case STUCK -> STALLED;
            case CUT_SHORT ->
                budget.isOutOfCycles() || !budget.hasPassed()
                        ? MAX_CYCLES
                        : budget.isInterrupted() ? INTERRUPTED : TIME_LIMIT;
        };
    }

    /** Returns which of the clock and an interrupt has ended a solve, or null if neither has. */
    public static @Nullable StopReason ofDeadline(Budget budget) {
        return budget.isInterrupted() ? INTERRUPTED : budget.isOutOfTime() ? TIME_LIMIT : null;
    }
}
