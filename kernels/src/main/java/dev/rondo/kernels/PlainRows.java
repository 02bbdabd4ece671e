package dev.rondo.kernels;

import java.util.Arrays;

/** Compressed rows: twelve bytes an entry, for rows that have nothing in common. */
public final class PlainRows extends Rows {
    final int[] starts;
    final int[] targets;
    final double[] weights;
    private final int count;

    /** Wraps the arrays without copying; they may be longer than needed. */
    public PlainRows(int count, int[] starts, int[] targets, double[] weights) {
        this.count = count;
        this.starts = starts;
        this.targets = targets;
        this.weights = weights;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public int width(int row) {
        return starts[row + 1] - starts[row];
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
        int entries = starts[count];
        return new PlainRows(
                count,
                Arrays.copyOf(starts, count + 1),
                Arrays.copyOf(targets, entries),
                Arrays.copyOf(weights, entries));
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new PlainRows(count, pool.share(starts), pool.share(targets), pool.share(weights));
    }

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
        for (int row = from; row < to; row++) {
            out[row + shift] = rewards[row] + scale * dot(kernels, row, values);
        }
    }

    @Override
    public void expectListed(
            Kernels kernels, int[] rows, int listed, double[] rewards, double scale, double[] values, double[] out) {
        for (int i = 0; i < listed; i++) {
            out[i] = rewards[rows[i]] + touch(rows[i]);
        }
        for (int i = 0; i < listed; i++) {
            out[i] = rewards[rows[i]] + scale * dot(kernels, rows[i], values);
        }
    }

    /** Reads both ends of a row. A short loop of these keeps many cache misses in flight; Java has no prefetch. */
    private double touch(int row) {
        int first = starts[row];
        int last = starts[row + 1] - 1;
        return last < first ? 0 : targets[first] + targets[last] + weights[first] + weights[last];
    }

    private double dot(Kernels kernels, int row, double[] values) {
        int at = starts[row];
        int width = starts[row + 1] - at;
        if (width >= 2 * Kernels.SHORTEST_RUN && targets[at + width - 1] - targets[at] == width - 1) {
            return kernels.dot(weights, at, values, targets[at], width);
        }
        // Vector gathers are no faster than these scalar loads.
        double sum = 0;
        for (int k = at, end = at + width; k < end; k++) {
            sum += weights[k] * values[targets[k]];
        }
        return sum;
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new PlainRows(rows, new int[rows + 1], new int[entries], new double[entries + 1]);
    }

    @Override
    public void select(int[] rows, int[] before, Rows selection) {
        PlainRows packed = (PlainRows) selection;
        double touched = 0;
        for (int i = 0; i < packed.count; i++) {
            touched += rows[i] == before[i] ? 0 : touch(rows[i]);
        }
        // The spare entry keeps the compiler from dropping those reads.
        packed.weights[packed.weights.length - 1] = touched;
        int at = 0;
        int oldStart = 0;
        for (int i = 0; i < packed.count; i++) {
            int oldEnd = packed.starts[i + 1];
            if (rows[i] == before[i] && at == oldStart) {
                at = oldEnd;
            } else {
                int width = width(rows[i]);
                System.arraycopy(targets, starts[rows[i]], packed.targets, at, width);
                System.arraycopy(weights, starts[rows[i]], packed.weights, at, width);
                at += width;
                packed.starts[i + 1] = at;
            }
            oldStart = oldEnd;
        }
    }
}
