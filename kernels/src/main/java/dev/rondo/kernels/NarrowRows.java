package dev.rondo.kernels;

import java.util.Arrays;

/** Compressed rows of ten bytes an entry, for targets that lie within 65,536 of each other. */
public final class NarrowRows extends CompressedRows {
    private final int base;
    private final char[] offsets;

    private NarrowRows(int count, int[] starts, int base, char[] offsets, double[] weights) {
        super(count, starts, weights);
        this.base = base;
        this.offsets = offsets;
    }

    /** Returns a copy of some rows: narrow if their targets allow, and otherwise plain. */
    public static Rows orPlain(PlainRows rows) {
        int lowest = Integer.MAX_VALUE;
        int highest = 0;
        for (int row = 0; row < rows.count; row++) {
            if (rows.starts[row] < rows.starts[row + 1]) {
                lowest = Math.min(lowest, rows.targets[rows.starts[row]]);
                highest = Math.max(highest, rows.targets[rows.starts[row + 1] - 1]);
            }
        }
        if (highest - lowest > Character.MAX_VALUE) {
            return rows.trimmed();
        }
        int from = rows.starts[0];
        int to = rows.starts[rows.count];
        return new NarrowRows(
                rows.count,
                rows.startsFromZero(),
                lowest,
                narrow(rows.targets, from, to, lowest),
                Arrays.copyOfRange(rows.weights, from, to));
    }

    private static char[] narrow(int[] targets, int from, int to, int base) {
        char[] offsets = new char[to - from];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = (char) (targets[from + k] - base);
        }
        return offsets;
    }

    @Override
    int target(int entry) {
        return base + offsets[entry];
    }

    @Override
    Object targetArray() {
        return offsets;
    }

    @Override
    double scattered(int from, int to, double[] values) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += weights[k] * values[base + offsets[k]];
        }
        return sum;
    }

    /** Each kind has this loop, so that the compiler knows its targets' type even in a model with both. */
    @Override
    public void expect(
            Kernels kernels,
            int from,
            int to,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        for (int row = from; row < to; ) {
            row = expectShort(row, to, rewards, scale, values, out, shift);
            for (; row < to && width(row) > LONGEST_SHORT_ROW; row++) {
                out[row + shift] = rewards[row] + scale * dot(kernels, row, values);
            }
        }
    }

    /** Goes on until a row is long, and returns that. With no call in the loop, its variables stay in registers. */
    private int expectShort(
            int from, int to, double[] rewards, double scale, double[] values, double[] out, int shift) {
        int at = starts[from];
        for (int row = from; row < to; row++) {
            int end = starts[row + 1];
            double sum = 0;
            if (end - at == 4) {
                double last = weights[at + 3] * values[base + offsets[at + 3]];
                sum = weights[at] * values[base + offsets[at]]
                        + weights[at + 1] * values[base + offsets[at + 1]]
                        + weights[at + 2] * values[base + offsets[at + 2]]
                        + last;
            } else if (end - at == 3) {
                double last = weights[at + 2] * values[base + offsets[at + 2]];
                sum = weights[at] * values[base + offsets[at]]
                        + weights[at + 1] * values[base + offsets[at + 1]]
                        + last;
            } else if (end - at == 2) {
                double last = weights[at + 1] * values[base + offsets[at + 1]];
                sum = weights[at] * values[base + offsets[at]] + last;
            } else if (end - at > LONGEST_SHORT_ROW) {
                return row;
            } else {
                for (; ((at - end) >>> 31) != 0; at++) {
                    sum += weights[at] * values[base + offsets[at]];
                }
            }
            out[row + shift] = rewards[row] + scale * sum;
            at = end;
        }
        return to;
    }

    @Override
    public int copy(int row, int[] targetsOut, double[] weightsOut) {
        int width = width(row);
        for (int k = 0; k < width; k++) {
            targetsOut[k] = base + offsets[starts[row] + k];
        }
        System.arraycopy(weights, starts[row], weightsOut, 0, width);
        return width;
    }

    @Override
    public boolean isSameAs(Rows other) {
        return other instanceof NarrowRows narrow && narrow.base == base && super.isSameAs(other);
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new NarrowRows(count, pool.share(starts), base, pool.share(offsets), pool.share(weights));
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new NarrowRows(rows, new int[rows + 1], base, new char[entries], new double[entries + 1]);
    }

    @Override
    public String layoutName() {
        return "narrow";
    }
}
