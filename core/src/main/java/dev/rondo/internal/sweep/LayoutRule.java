package dev.rondo.internal.sweep;

import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Tuning;

/**
 * Decides when a lone solve lays its rows out: once the sweeps to come would repay that. Work is counted in terms and never
 * timed, so results do not depend on the machine or the threads.
 */
final class LayoutRule {

    private long workBefore;
    private double saving = Double.NaN;

    /** Returns how many plain sweeps of a slice cost as much as starting to skip its choices. A solve that ends sooner saves that. */
    static int sweepsBeforeSkipping(Slice slice) {
        double rows = slice.endRow() - slice.firstRow();
        return (int) (Tuning.SKIP_COST_PER_ROW * rows / slice.work()
                + Tuning.SKIP_COST_PER_ENTRY * (slice.to() - slice.from()) / rows);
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
        double cost = Tuning.LAYOUT_COMPILING + Tuning.LAYOUT_COST_PER_ENTRY * (double) ring.entries();
        if (!(ahead > cost)) {
            return false;
        }
        saving = Double.isNaN(saving) ? LayoutChooser.likelySaving(ring) : saving;
        return saving * ahead > cost;
    }
}
