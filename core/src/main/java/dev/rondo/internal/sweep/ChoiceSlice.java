package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Maximises over the choices of one slice, and follows the choices that won.
 *
 * <p>A choice that trails the best by s sleeps until the phase's clock, which sums the spans of the changes in the
 * values that it reads, has moved on by s. Until then it cannot be the best.
 */
final class ChoiceSlice {
    /** A lead is shortened by this factor, which covers the rounding in the worth of the choice that trails. */
    private static final double SURE_SHARE = 1 - 0x1p-20;
    /** With more than this share awake, one pass over all rows is faster than picking. */
    private static final double DENSE_SHARE = 0.6;

    private final Slice slice;
    private final Block block;
    private final int[] policy;
    /** The clock time at which each row wakes; empty if rows are never skipped. */
    private final double[] wake;

    private @Nullable PolicyRows packed;
    private boolean stale = true;
    private int changes;
    private int evaluated;

    ChoiceSlice(Slice slice, int[] policy, boolean skips) {
        this.slice = slice;
        this.policy = policy;
        block = slice.block();
        wake = new double[skips ? rows() : 0];
    }

    int rows() {
        return slice.endRow() - slice.firstRow();
    }

    /** Returns how many states changed their choice in the last maximisation. */
    int changes() {
        return changes;
    }

    /** Returns the cost of the last maximisation, in terms. */
    long lastWork() {
        return (long) slice.work() * evaluated / rows() + rows();
    }

    /** Notes that the policy was changed from outside. */
    void invalidate() {
        stale = true;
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
        evaluated =
                wake.length == 0 || horizon == Double.POSITIVE_INFINITY ? rows() : listAwake(horizon, scratch.awake());
        if (evaluated > DENSE_SHARE * rows()) {
            evaluated = rows();
            block.rows()
                    .expect(
                            kernels,
                            slice.firstRow(),
                            slice.endRow(),
                            block.rewards(),
                            scale,
                            values,
                            scratch.worth(),
                            -slice.firstRow());
            chooseAmongAll(kernels, scratch.worth(), out, clock);
        } else {
            block.rows()
                    .expectListed(kernels, scratch.awake(), evaluated, block.rewards(), scale, values, scratch.worth());
            chooseAmongAwake(scratch.awake(), scratch.worth(), out, clock);
        }
        stale |= changes > 0;
    }

    private int listAwake(double horizon, int[] awake) {
        int firstRow = slice.firstRow();
        int count = 0;
        for (int i = 0; i < wake.length; i++) {
            awake[count] = firstRow + i;
            // The sign bit, since a branch here would be taken at random.
            count += (int) (~Double.doubleToRawLongBits(horizon - wake[i]) >>> 63);
        }
        awake[count] = Integer.MAX_VALUE;
        return count;
    }

    private void chooseAmongAll(Kernels kernels, double[] worth, double[] out, double clock) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        for (int state = slice.from(); state < slice.to(); state++) {
            int from = starts[state] - firstRow;
            int to = starts[state + 1] - firstRow;
            int best = kernels.argmax(worth, from, to);
            choose(state, best - from, worth[best], out);
            if (wake.length > 0) {
                kernels.trail(worth, from, to, worth[best], SURE_SHARE, clock, wake);
                wake[best] = Double.NEGATIVE_INFINITY;
            }
        }
    }

    private void chooseAmongAwake(int[] awake, double[] worth, double[] out, double clock) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int to = 0;
        for (int state = slice.from(); state < slice.to(); state++) {
            // The choice in force never sleeps, so every state has one in the list.
            int from = to++;
            int best = from;
            int end = starts[state + 1];
            if (awake[to] < end) {
                for (; awake[to] < end; to++) {
                    best = worth[to] > worth[best] ? to : best;
                }
                for (int i = from; i < to; i++) {
                    wake[awake[i] - firstRow] = clock + SURE_SHARE * (worth[best] - worth[i]);
                }
                wake[awake[best] - firstRow] = Double.NEGATIVE_INFINITY;
            }
            choose(state, awake[best] - starts[state], worth[best], out);
        }
    }

    private void choose(int state, int choice, double worth, double[] out) {
        int index = block.first() + state;
        changes += policy[index] == choice ? 0 : 1;
        policy[index] = choice;
        out[index] = worth;
    }

    /** Applies the policy's rows, packing them together first if the policy has changed. */
    void follow(Kernels kernels, double[] values, double scale, boolean rewarded, double[] out) {
        if (packed == null) {
            packed = new PolicyRows(slice);
        }
        if (stale) {
            packed.pack(policy);
            stale = false;
        }
        packed.apply(kernels, values, scale, rewarded, out);
    }
}
