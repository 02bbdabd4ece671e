package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import org.jspecify.annotations.Nullable;

/**
 * Maximises over the choices of one slice, and follows the choices that won.
 *
 * <p>A choice that trails the best by s sleeps until the phase's clock, which sums the spans of the changes in the values that it reads, has
 * moved on by s. Until then it cannot be the best.
 */
abstract sealed class ChoiceSlice permits RowChoices, TileChoices {
    /** A lead is shortened by this factor, which covers the rounding in the worth of the choice that trails. */
    static final double SURE_SHARE = 1 - 0x1p-20;

    final Engine engine;
    final int[] policy;
    final SleepRule sleep;
    Slice slice;
    Block block;

    /** In the last maximisation: the states that changed their choice, and the rows or slots that were evaluated. */
    int changes;

    int evaluated;

    /** Whether the policy or the rewards have changed since the policy was last followed. */
    boolean stale = true;

    private @Nullable PolicyRows packed;
    private @Nullable PagesRead pages;

    ChoiceSlice(Slice slice, int[] policy, SleepRule sleep, Engine engine) {
        this.slice = slice;
        this.policy = policy;
        this.sleep = sleep;
        this.engine = engine;
        block = slice.block();
    }

    abstract int scratchLength();

    /** Returns the cost of the last maximisation, in terms. */
    abstract long lastWork();

    /** Returns the share of the slice above which evaluating all of it is faster than picking. */
    abstract double denseShare();

    abstract void maximiseAwake(
            double[] values, double scale, double[] out, double clock, double horizon, Scratch scratch);

    /** Maximises over all choices of one group of {@link PagesRead}. */
    abstract void maximiseStates(
            int from, int to, double[] values, double scale, double[] out, double clock, Scratch scratch);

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

    void restart() {
        invalidate();
        if (packed != null && engine.hasChangingRows()) {
            packed.rebind(slice);
        }
    }

    /** Maximises over the choices that wake by {@code horizon}, which is infinite to look at all of them. */
    final void maximise(double[] values, double scale, double[] out, double clock, double horizon, Scratch scratch) {
        changes = 0;
        maximiseAwake(values, scale, out, clock, horizon, scratch);
        stale |= changes > 0;
    }

    /**
     * If few of its states read a changed value, maximises for those alone, and returns true. The others take their last results from
     * {@code values}, which must hold them.
     */
    final boolean maximiseWhereChanged(
            ChangedValues changed, double[] values, double scale, double[] out, double clock, Scratch scratch) {
        if (pages == null) {
            pages = new PagesRead(slice);
            return false;
        }
        int groups = pages.look(changed);
        if (groups > denseShare() * pages.touched.length) {
            return false;
        }
        System.arraycopy(
                values, block.first() + slice.from(), out, block.first() + slice.from(), slice.to() - slice.from());
        changes = 0;
        evaluated = 0;
        for (int i = 0; i < groups; i++) {
            int from = slice.from() + pages.touched[i] * PagesRead.GROUP;
            maximiseStates(from, Math.min(slice.to(), from + PagesRead.GROUP), values, scale, out, clock, scratch);
        }
        stale |= changes > 0;
        return true;
    }

    /** Applies the policy's rows, packing them together first if the policy has changed. */
    void follow(double[] values, double scale, boolean rewarded, double[] out, Scratch scratch) {
        if (packed == null) {
            packed = new PolicyRows(slice, engine.hasRoom());
        }
        if (stale) {
            packed.pack(policy);
            stale = false;
        }
        packed.apply(engine, values, scale, rewarded, out, scratch);
    }
}
