package dev.rondo.internal.solve;

/** Why a run ended. The public {@code Status} has the same constants and documents them. */
public enum Stop {
    CONVERGED,
    MAX_CYCLES,
    TIME_LIMIT,
    INTERRUPTED,
    PRECISION,
    STALLED;

    /** Returns whether the caller's limits, rather than the numbers, ended the run. */
    boolean isLimit() {
        return this == MAX_CYCLES || this == TIME_LIMIT || this == INTERRUPTED;
    }
}
