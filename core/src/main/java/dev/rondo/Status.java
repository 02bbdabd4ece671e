package dev.rondo;

import dev.rondo.internal.run.StopReason;
import java.util.Locale;

/** Why a solve ended. The bounds hold in every case, though they may be infinite if it ended very early. */
public enum Status {
    /** The gap is within the tolerance. */
    CONVERGED,
    /** The limit on cycles was reached. */
    MAX_CYCLES,
    /** The time limit was reached. */
    TIME_LIMIT,
    /** The thread was interrupted; it still is. */
    INTERRUPTED,
    /** The tolerance is finer than doubles, or an inexact maximisation, can certify. */
    PRECISION,
    /** The gap had stopped closing; another method may do better. */
    STALLED,
    /** A countable model's cut reached its largest size. */
    MAX_STATES;

    static Status of(StopReason reason) {
        return valueOf(reason.name());
    }

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
