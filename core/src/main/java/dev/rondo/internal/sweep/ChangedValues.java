package dev.rondo.internal.sweep;

import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import java.util.Arrays;

/** Which pages of a vector differ from what the sweep before read. States that read none of them have nothing new to compute. */
public final class ChangedValues {
    static final int PAGE_BITS = 5;

    private final boolean[] pages;
    private final Spans.Task comparing = this::compare;
    private double[] before = RangeScan.NOTHING;
    private double[] after = RangeScan.NOTHING;

    public ChangedValues(int size) {
        pages = new boolean[(size >> PAGE_BITS) + 1];
    }

    /** Compares two vectors of a ring's only phase. */
    public void compare(Bellman bellman, double[] earlier, double[] later) {
        before = earlier;
        after = later;
        bellman.overStates(0, 1, comparing);
    }

    /** No page lies in two pieces, since {@link Spans#ALIGNMENT} is a whole number of pages. */
    private void compare(int phase, int first, int end, Tally tally) {
        for (int page = first >> PAGE_BITS; page <= (end - 1) >> PAGE_BITS; page++) {
            int from = page << PAGE_BITS;
            int to = (int) Math.min(end, from + (1L << PAGE_BITS));
            pages[page] = !Arrays.equals(before, from, to, after, from, to);
        }
    }

    boolean hasChanged(int page) {
        return pages[page];
    }
}
