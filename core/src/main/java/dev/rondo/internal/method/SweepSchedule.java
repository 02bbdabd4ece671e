package dev.rondo.internal.method;

import dev.rondo.kernels.Tuning;

/** How many policy sweeps follow a maximising one. Sizes are those of a sweep's change, and costs are in policy sweeps. */
public final class SweepSchedule {

    private static final double LEAST_REDUCTION = 1e-13;

    private SweepSchedule() {}

    /** Returns the size at which a solve should end, if its gap must still shrink by the factor {@code needed}. */
    public static double finish(double size, double needed) {
        return size * Math.max(LEAST_REDUCTION, Tuning.SWEEP_MARGIN * (needed > 0 && needed < 1 ? needed : 1e-3));
    }

    /** Returns whether two more cycles at the last one's rate would end the solve. */
    static boolean isNearlyDone(double size, double lastSize, double finish) {
        return size * (size / lastSize) * (size / lastSize) < finish;
    }

    /** Returns whether maximising is cheap and effective enough, while the policy still changes, to do nothing else. */
    static boolean maximisingSuffices(double maximumCost, double size, double lastSize, double changedShare) {
        return maximumCost < 2 && !(size > 0.5 * lastSize) && changedShare > 1e-3;
    }

    /** Returns the size to sweep down to. A policy that has just changed in few states is worth evaluating well. */
    static double goal(double size, double finish, double changedShare) {
        return Math.max(finish, size * Math.min(0.1, changedShare));
    }

    /** Returns the most sweeps for one policy, which grows with the policies seen. */
    static double allowance(double maximumCost, long policies, double changedShare) {
        return maximumCost * (double) (2 + 2 * policies) + (changedShare == 0 ? Tuning.SETTLED_SWEEPS : 0);
    }

    /** Returns how many sweeps take a size to a goal, if each adds {@code rate} to its logarithm. */
    public static double sweepsToReach(double goal, double size, double rate) {
        return rate < 0 ? Math.log(goal / size) / rate : Double.POSITIVE_INFINITY;
    }

    /** Returns the sweeps to make before the next look: twice the last batch, unless fewer will do. */
    public static int nextBatch(int batch, double remaining) {
        return (int) Math.max(1, Math.min(Math.min(2 * batch, Tuning.LONGEST_BATCH), Math.ceil(remaining)));
    }
}
