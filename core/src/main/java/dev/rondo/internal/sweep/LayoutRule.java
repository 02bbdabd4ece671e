package dev.rondo.internal.sweep;

import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.ring.Ring;

/**
 * Decides when a lone solve lays its rows out: once the sweeps to come would repay that. Work is counted in terms and never
 * timed, so results do not depend on the machine or the threads.
 */
final class LayoutRule {
    /** What laying out costs for each entry. */
    private static final double COST_PER_ENTRY = 3;
    /** What compiling its code and the vector loops costs. */
    private static final double COMPILING = 7e8;
    /** What skipping costs to set up, mostly in fresh memory: a waking time for each row, and a copy of the policy's entries. */
    private static final double WAKING_TIME = 12;

    private static final double POLICY_ENTRY = 16;

    private long workBefore;
    private double saving = Double.NaN;

    /** Returns how many plain sweeps of a slice cost as much as starting to skip its choices. A solve that ends sooner saves that. */
    static int sweepsBeforeSkipping(Slice slice) {
        double rows = slice.endRow() - slice.firstRow();
        return (int) (WAKING_TIME * rows / slice.work() + POLICY_ENTRY * (slice.to() - slice.from()) / rows);
    }

    /**
     * Returns whether to lay out.
     *
     * @param work what has been swept so far
     * @param timesMore how often the work since the last call is expected to come again
     * @param foresight that expectation is trusted up to this many times the work so far
     */
    boolean pays(Ring ring, long work, double timesMore, double foresight) {
        double ahead = Math.min(
                timesMore * (double) (work >= workBefore ? work - workBefore : work), foresight * (double) work);
        workBefore = work;
        double cost = COMPILING + COST_PER_ENTRY * (double) ring.entries();
        if (!(ahead > cost)) {
            return false;
        }
        saving = Double.isNaN(saving) ? LayoutChooser.likelySaving(ring) : saving;
        return saving * ahead > cost;
    }
}
