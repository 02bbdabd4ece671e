package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.RowRange;
import org.jspecify.annotations.Nullable;

/**
 * Maximises over the choices of one slice, and follows the choices that won.
 *
 * <p>A choice that trails the best by s sleeps until the phase's clock, which sums the spans of the changes in the
 * values that it reads, has moved on by s. Until then it cannot be the best. A state whose other choices all sleep
 * just follows its policy.
 */
final class ChoiceSlice {
    /** A lead is shortened by this factor, which covers the rounding in the worth of the choice that trails. */
    private static final double SURE_SHARE = 1 - 0x1p-20;

    Slice slice;
    private Block block;
    private final int[] policy;
    private final RowRange range;

    /** The clock time at which each row wakes, which is never for the one in force; empty if none is skipped. */
    private double[] wake = RangeScan.NOTHING;
    /** The sweeps that evaluate every row before skipping starts; negative once it has, or if it never will. */
    private int plainSweeps;

    private @Nullable PolicyRows packed;
    private @Nullable PagesRead pages;
    private final boolean hasRoom;
    private boolean stale = true;

    private int changes;
    private int evaluated;

    ChoiceSlice(Slice slice, int[] policy, boolean skips, RowRange range, Engine engine) {
        hasRoom = engine.hasRoom();
        this.slice = slice;
        this.policy = policy;
        block = slice.block();
        this.range = range;
        plainSweeps = skips && engine.defersAnalysis() ? LayoutRule.sweepsBeforeSkipping(slice) : -1;
        if (skips && plainSweeps < 0) {
            wake = new double[rows()];
        }
    }

    int rows() {
        return slice.endRow() - slice.firstRow();
    }

    int scratchLength() {
        return Math.max(rows(), range.scratchLength());
    }

    /** Returns how many states changed their choice in the last maximisation. */
    int changes() {
        return changes;
    }

    /** Returns the cost of the last maximisation, in terms. */
    long lastWork() {
        return (long) slice.work() * evaluated / rows() + rows();
    }

    /** Takes the rewards of a block that has the same rows. */
    void rebind(Block other) {
        block = other;
        slice = slice.in(other);
        stale = true;
        if (packed != null) {
            packed.rebind(slice);
        }
    }

    /** Notes that the policy was changed from outside. */
    void invalidate() {
        stale = true;
    }

    /**
     * If few of its states read a changed value, maximises for those alone, and returns true. The others take their last results
     * from {@code values}, which must hold them.
     */
    boolean maximiseWhereChanged(
            ChangedValues changed,
            Kernels kernels,
            double[] values,
            double scale,
            double[] out,
            double clock,
            Scratch scratch) {
        if (pages == null) {
            pages = new PagesRead(slice);
            return false;
        }
        int groups = pages.look(changed);
        if (groups > range.denseShare() * pages.touched.length) {
            return false;
        }
        System.arraycopy(
                values, block.first() + slice.from(), out, block.first() + slice.from(), slice.to() - slice.from());
        changes = 0;
        evaluated = 0;
        for (int i = 0; i < groups; i++) {
            int from = slice.from() + pages.touched[i] * PagesRead.GROUP;
            int to = Math.min(slice.to(), from + PagesRead.GROUP);
            block.rows()
                    .expect(
                            kernels,
                            block.starts()[from],
                            block.starts()[to],
                            block.rewards(),
                            scale,
                            values,
                            scratch.worth(),
                            -slice.firstRow());
            chooseAmongAll(kernels, from, to, scratch.worth(), out, clock);
            evaluated += block.starts()[to] - block.starts()[from];
        }
        stale |= changes > 0;
        return true;
    }

    /** Maximises over the choices that wake by {@code horizon}, which is infinite to look at all of them. */
    void maximise(
            Kernels kernels,
            double[] values,
            double scale,
            double[] out,
            double clock,
            double horizon,
            Scratch scratch) {
        changes = 0;
        int most = (int) (range.denseShare() * rows());
        int awake = wake.length == 0 || horizon == Double.POSITIVE_INFINITY
                ? Integer.MAX_VALUE
                : kernels.listUpTo(wake, horizon, most, scratch.woken());
        if (plainSweeps >= 0 && plainSweeps-- == 0) {
            wake = new double[rows()];
        }
        if (awake > most) {
            evaluated = rows();
            expectAll(kernels, values, scale, scratch);
            chooseAmongAll(kernels, slice.from(), slice.to(), scratch.worth(), out, clock);
        } else {
            follow(kernels, values, scale, true, out);
            int listed = listContests(scratch.woken(), awake, scratch.listed());
            block.rows()
                    .expectListed(kernels, scratch.listed(), listed, block.rewards(), scale, values, scratch.worth());
            chooseAmongListed(scratch.listed(), listed, scratch.worth(), out, clock);
            evaluated = listed + slice.to() - slice.from();
        }
        stale |= changes > 0;
    }

    private void expectAll(Kernels kernels, double[] values, double scale, Scratch scratch) {
        double[] worth = scratch.worth();
        if (scale == 0) {
            System.arraycopy(block.rewards(), slice.firstRow(), worth, 0, rows());
        } else {
            range.expect(kernels, block.rewards(), scale, values, scratch.window(), worth);
        }
    }

    private void chooseAmongAll(Kernels kernels, int first, int end, double[] worth, double[] out, double clock) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        for (int state = first; state < end; state++) {
            int from = starts[state] - firstRow;
            int to = starts[state + 1] - firstRow;
            int best = kernels.argmax(worth, from, to);
            choose(state, best - from, worth[best], out);
            if (wake.length > 0) {
                kernels.trail(worth, from, to, worth[best], SURE_SHARE, clock, wake);
                wake[best] = Double.POSITIVE_INFINITY;
            }
        }
    }

    /** Lists the woken rows, each state's after its choice in force, which must be summed as they are in order to tie. */
    private int listContests(int[] woken, int awake, int[] listed) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int count = 0;
        int state = slice.from() - 1;
        for (int i = 0; i < awake; i++) {
            int row = firstRow + woken[i];
            if (row >= starts[state + 1]) {
                state = stateOf(row, state);
                listed[count++] = starts[state] + policy[block.first() + state];
            }
            listed[count++] = row;
        }
        return count;
    }

    private int stateOf(int row, int earlierState) {
        int state = earlierState + 1;
        while (row >= block.starts()[state + 1]) {
            state++;
        }
        return state;
    }

    private void chooseAmongListed(int[] listed, int count, double[] worth, double[] out, double clock) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int state = slice.from() - 1;
        int to = 0;
        while (to < count) {
            int from = to++;
            int best = from;
            state = stateOf(listed[from], state);
            for (int end = starts[state + 1]; to < count && listed[to] < end; to++) {
                best = worth[to] > worth[best] || (worth[to] == worth[best] && listed[to] < listed[best]) ? to : best;
            }
            for (int i = from; i < to; i++) {
                wake[listed[i] - firstRow] = clock + SURE_SHARE * (worth[best] - worth[i]);
            }
            wake[listed[best] - firstRow] = Double.POSITIVE_INFINITY;
            choose(state, listed[best] - starts[state], worth[best], out);
        }
    }

    private void choose(int state, int choice, double worth, double[] out) {
        int index = block.first() + state;
        changes += Math.min(1, policy[index] ^ choice);
        policy[index] = choice;
        out[index] = worth;
    }

    /** Applies the policy's rows, packing them together first if the policy has changed. */
    void follow(Kernels kernels, double[] values, double scale, boolean rewarded, double[] out) {
        if (packed == null) {
            packed = new PolicyRows(slice, hasRoom);
        }
        if (stale) {
            packed.pack(policy);
            stale = false;
        }
        packed.apply(kernels, values, scale, rewarded, out);
    }
}
