package dev.rondo.kernels;

import java.util.Arrays;

/**
 * The entries of some compressed rows, roughly in the order of their targets. One loop then reads the values forwards and adds each term to
 * its row's sum, which is in the cache; no branch depends on a row's width. Each row's terms keep their order, and so its sum keeps its bits.
 */
public final class SortedEntries {
    private static final int BUCKET_BITS = 10;
    private static final int VALUES_PER_LINE = 8;

    private final int[] bucketStarts = new int[(1 << BUCKET_BITS) + 1];
    private int[] targets = new int[0];
    private char[] places = new char[0];
    private double[] weights = new double[0];
    private int entries;
    private int rows;

    /** Creates the room, which only grows. */
    public SortedEntries() {}

    /** Returns whether some rows are faster so, because their widths cannot be predicted. */
    public static boolean suit(Rows given, int from, int to) {
        if (!(given instanceof CompressedRows rows) || to - from > Character.MAX_VALUE) {
            return false;
        }
        long surprises = 0;
        for (int row = from + 2; row < to; row++) {
            int width = rows.width(row);
            surprises += width != rows.width(row - 1) && width != rows.width(row - 2) ? 1 : 0;
        }
        return Tuning.ENTRIES_PER_SURPRISE * surprises > rows.starts[to] - rows.starts[from];
    }

    /** Takes rows that {@link #suit}, and returns false if one of them is summed in another order. */
    public boolean fill(Rows given, int from, int to) {
        CompressedRows source = (CompressedRows) given;
        int[] starts = source.starts;
        int highest = VALUES_PER_LINE << BUCKET_BITS >> 1;
        for (int row = from; row < to; row++) {
            if (source.isLongRun(starts[row], source.width(row)) || !ascends(source, row)) {
                return false;
            }
            highest |= source.width(row) == 0 ? 0 : source.target(starts[row + 1] - 1);
        }
        rows = to - from;
        entries = starts[to] - starts[from];
        if (targets.length < entries) {
            targets = new int[entries + entries / 8];
            places = new char[targets.length];
            weights = new double[targets.length];
        }
        int shift = Integer.SIZE - Integer.numberOfLeadingZeros(highest) - BUCKET_BITS;
        Arrays.fill(bucketStarts, 0);
        for (int entry = starts[from]; entry < starts[to]; entry++) {
            bucketStarts[(source.target(entry) >> shift) + 1]++;
        }
        for (int bucket = 1; bucket < bucketStarts.length; bucket++) {
            bucketStarts[bucket] += bucketStarts[bucket - 1];
        }
        for (int row = from, entry = starts[from]; row < to; row++) {
            for (; entry < starts[row + 1]; entry++) {
                int at = bucketStarts[source.target(entry) >> shift]++;
                targets[at] = source.target(entry);
                places[at] = (char) (row - from);
                weights[at] = source.weights[entry];
            }
        }
        return true;
    }

    /** A copy of borrowed rows may be untidy. */
    private static boolean ascends(CompressedRows rows, int row) {
        int descents = 0;
        for (int entry = rows.starts[row] + 1; entry < rows.starts[row + 1]; entry++) {
            descents |= rows.target(entry) - rows.target(entry - 1);
        }
        return descents >= 0;
    }

    /** Sets the start of {@code out} (output) to each row's scaled expectation plus its reward, which begin at {@code firstReward}. */
    public void expect(double[] rewards, int firstReward, double scale, double[] values, double[] out) {
        Arrays.fill(out, 0, rows, 0);
        for (int k = 0; k < entries; k++) {
            out[places[k]] += weights[k] * values[targets[k]];
        }
        for (int row = 0; row < rows; row++) {
            out[row] = rewards[firstReward + row] + scale * out[row];
        }
    }
}
