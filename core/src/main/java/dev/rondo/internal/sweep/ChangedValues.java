package dev.rondo.internal.sweep;

import java.util.Arrays;
import java.util.BitSet;

/** Which pages of a vector differ from what the sweep before read. A slice that reads none of them has nothing new to compute. */
public final class ChangedValues {
    private static final int PAGE_BITS = 8;

    private final BitSet pages;

    public ChangedValues(int size) {
        pages = new BitSet((size >> PAGE_BITS) + 1);
    }

    public void compare(double[] before, double[] after) {
        for (int page = 0; page <= (after.length - 1) >> PAGE_BITS; page++) {
            int from = page << PAGE_BITS;
            int to = (int) Math.min(after.length, from + (1L << PAGE_BITS));
            pages.set(page, !Arrays.equals(before, from, to, after, from, to));
        }
    }

    boolean touches(BitSet read) {
        return pages.intersects(read);
    }

    /** Returns the pages that a slice reads. */
    static BitSet pagesOf(Slice slice) {
        BitSet read = new BitSet();
        int[] targets = new int[slice.block().totals().widest()];
        double[] weights = new double[targets.length];
        for (int row = slice.firstRow(), end = slice.endRow(); row < end; row++) {
            for (int k = slice.block().rows().copy(row, targets, weights) - 1; k >= 0; k--) {
                read.set(targets[k] >> PAGE_BITS);
            }
        }
        return read;
    }
}
