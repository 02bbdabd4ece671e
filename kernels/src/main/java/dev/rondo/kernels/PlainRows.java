package dev.rondo.kernels;

import java.util.Arrays;

/** Compressed rows of twelve bytes an entry. Every other layout is made from these. */
public final class PlainRows extends CompressedRows {
    final int[] targets;

    /** Wraps the arrays without copying; they may be longer than needed, at either end. */
    public PlainRows(int count, int[] starts, int[] targets, double[] weights) {
        super(count, starts, weights);
        this.targets = targets;
    }

    @Override
    int target(int entry) {
        return targets[entry];
    }

    @Override
    Object targetArray() {
        return targets;
    }

    @Override
    double scattered(int from, int to, double[] values) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += weights[k] * values[targets[k]];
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
                double last = weights[at + 3] * values[targets[at + 3]];
                sum = weights[at] * values[targets[at]]
                        + weights[at + 1] * values[targets[at + 1]]
                        + weights[at + 2] * values[targets[at + 2]]
                        + last;
            } else if (end - at == 3) {
                double last = weights[at + 2] * values[targets[at + 2]];
                sum = weights[at] * values[targets[at]] + weights[at + 1] * values[targets[at + 1]] + last;
            } else if (end - at == 2) {
                double last = weights[at + 1] * values[targets[at + 1]];
                sum = weights[at] * values[targets[at]] + last;
            } else if (end - at > LONGEST_SHORT_ROW) {
                return row;
            } else {
                for (; ((at - end) >>> 31) != 0; at++) {
                    sum += weights[at] * values[targets[at]];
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
        System.arraycopy(targets, starts[row], targetsOut, 0, width);
        System.arraycopy(weights, starts[row], weightsOut, 0, width);
        return width;
    }

    /** Returns a copy with no spare room. */
    public PlainRows trimmed() {
        return new PlainRows(
                count,
                startsFromZero(),
                Arrays.copyOfRange(targets, starts[0], starts[count]),
                Arrays.copyOfRange(weights, starts[0], starts[count]));
    }

    int[] startsFromZero() {
        int[] moved = new int[count + 1];
        int first = starts[0];
        for (int row = 0; row < moved.length; row++) {
            moved[row] = starts[row] - first;
        }
        return moved;
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new PlainRows(count, pool.share(starts), pool.share(targets), pool.share(weights));
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new PlainRows(rows, new int[rows + 1], new int[entries], new double[entries + 1]);
    }

    @Override
    public String layoutName() {
        return "plain";
    }
}
