package dev.rondo.internal.sweep;

import dev.rondo.kernels.Tuning;

/**
 * Decides which sweeps of a slice set waking times. That costs nearly as much as a sweep of short rows, and is wasted while the clock
 * outruns the leads. So after times that spared little, the next are set once the clock has slowed to half, or else after a wait that doubles.
 */
final class SleepRule {
    private final boolean skips;

    /** The sweeps that must pass before any times are set. */
    private int plainSweeps;

    private double lastClock;

    /** When times were last set: the clock's last step, and how much was awake. */
    private double stepThen;

    private int awakeThen;
    private int sweepsSince;
    private int wait;

    SleepRule(boolean skips, int plainSweeps) {
        this.skips = skips;
        this.plainSweeps = plainSweeps;
    }

    boolean skips() {
        return skips;
    }

    /** Returns whether this sweep, which finds so many rows or slots awake, should set their times. An infinite horizon starts anew. */
    boolean setsTimes(double clock, double horizon, int awake) {
        boolean starts = horizon == Double.POSITIVE_INFINITY;
        double step = starts ? Double.POSITIVE_INFINITY : clock - lastClock;
        lastClock = clock;
        if (!skips || plainSweeps > 0) {
            plainSweeps -= plainSweeps > 0 ? 1 : 0;
            stepThen = Double.POSITIVE_INFINITY;
            wait = 1;
            return false;
        }
        boolean promising = starts || awake <= Tuning.MOST_LEFT_AWAKE * awakeThen || step <= stepThen / 2;
        if (!promising && sweepsSince++ < wait) {
            return false;
        }
        wait = promising ? 1 : Math.min(2 * wait, Tuning.LONGEST_WATCH);
        sweepsSince = 0;
        stepThen = step;
        awakeThen = awake;
        return true;
    }
}
