package dev.rondo.internal.sweep;

import java.util.Arrays;
import java.util.BitSet;

/** Which pages of a vector differ from what the sweep before read. States that read none of them have nothing new to compute. */
public final class ChangedValues {
    static final int PAGE_BITS = 5;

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

    boolean hasChanged(int page) {
        return pages.get(page);
    }
}
