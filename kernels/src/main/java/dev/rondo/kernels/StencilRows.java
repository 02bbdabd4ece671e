package dev.rondo.kernels;

import java.util.Optional;

/**
 * Rows that are a base index plus a shared shape: a list of offsets and a list of weights, each stored once.
 * Neighbouring rows of one shape at consecutive bases form a run, and vector lanes then go across the rows.
 */
public final class StencilRows extends Rows {
    static final int WIDTH = 0;
    static final int OFFSETS = 1;
    static final int WEIGHTS = 2;
    static final int CONSECUTIVE = 3;
    static final int SHAPE_SIZE = 4;

    final int[] bases;
    /** Where each row's shape begins in {@link #shapes}. */
    final int[] shapeOf;

    final int[] shapes;
    final int[] offsets;
    final double[] weights;
    /** How many rows from each row on belong to its run; empty where lanes must not be used. */
    private final int[] runs;

    StencilRows(int[] bases, int[] shapeOf, int[] shapes, int[] offsets, double[] weights, int[] runs) {
        this.bases = bases;
        this.shapeOf = shapeOf;
        this.shapes = shapes;
        this.offsets = offsets;
        this.weights = weights;
        this.runs = runs;
    }

    /** Fills {@code runs} (output) and returns whether any is long enough for the lanes. */
    static boolean findRuns(int[] bases, int[] shapeOf, int[] runs) {
        int run = 0;
        int longest = 0;
        for (int row = bases.length - 1; row >= 0; row--) {
            run = run > 0 && shapeOf[row] == shapeOf[row + 1] && bases[row] + 1 == bases[row + 1] ? run + 1 : 1;
            runs[row] = run;
            longest = Math.max(longest, run);
        }
        return longest >= Kernels.SHORTEST_RUN;
    }

    @Override
    public int count() {
        return bases.length;
    }

    @Override
    public int width(int row) {
        return shapes[shapeOf[row] + WIDTH];
    }

    @Override
    public int copy(int row, int[] targetsOut, double[] weightsOut) {
        int shape = shapeOf[row];
        int width = shapes[shape + WIDTH];
        int at = shapes[shape + OFFSETS];
        for (int k = 0; k < width; k++) {
            targetsOut[k] = bases[row] + offsets[at + k];
        }
        System.arraycopy(weights, shapes[shape + WEIGHTS], weightsOut, 0, width);
        return width;
    }

    @Override
    public int copyTargets(int from, int to, int[] out, int at) {
        int end = at;
        for (int row = from; row < to; row++) {
            int shape = shapeOf[row];
            for (int k = shapes[shape + OFFSETS], last = k + shapes[shape + WIDTH]; k < last; k++) {
                out[end++] = bases[row] + offsets[k];
            }
        }
        return end;
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new StencilRows(
                pool.share(bases),
                pool.share(shapeOf),
                pool.share(shapes),
                pool.share(offsets),
                pool.share(weights),
                pool.share(runs));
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
        if (runs.length == 0) {
            for (int row = from; row < to; row++) {
                out[row + shift] = rewards[row] + scale * dot(kernels, row, values);
            }
            return;
        }
        int row = from;
        while (row < to) {
            int run = Math.min(runs[row], to - row);
            if (run >= Kernels.SHORTEST_RUN) {
                kernels.slide(this, row, run, rewards, scale, values, out, shift);
                row += run;
            } else {
                out[row + shift] = rewards[row] + scale * dot(kernels, row, values);
                row++;
            }
        }
    }

    @Override
    public void expectListed(
            Kernels kernels, int[] rows, int count, double[] rewards, double scale, double[] values, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = rewards[rows[i]] + scale * dot(kernels, rows[i], values);
        }
    }

    double dot(Kernels kernels, int row, double[] values) {
        int shape = shapeOf[row];
        int width = shapes[shape + WIDTH];
        if (shapes[shape + CONSECUTIVE] != 0) {
            return kernels.dot(weights, shapes[shape + WEIGHTS], values, bases[row], width);
        }
        int weightsAt = shapes[shape + WEIGHTS];
        int offsetsAt = shapes[shape + OFFSETS];
        int base = bases[row];
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += weights[weightsAt + k] * values[base + offsets[offsetsAt + k]];
        }
        return sum;
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new StencilRows(new int[rows], new int[rows], shapes, offsets, weights, new int[rows]);
    }

    @Override
    public void select(int[] rows, int[] before, Rows selection) {
        StencilRows packed = (StencilRows) selection;
        for (int i = 0; i < packed.bases.length; i++) {
            packed.bases[i] = bases[rows[i]];
            packed.shapeOf[i] = shapeOf[rows[i]];
        }
        findRuns(packed.bases, packed.shapeOf, packed.runs);
    }

    /** Where many shapes take turns the ranges are long, since a run of lanes ends with its range. */
    @Override
    public long workPerRange(long layerWork) {
        if (runs.length > 0) {
            return super.workPerRange(layerWork);
        }
        long least = Math.max(Math.min(Tuning.LEAST_SLICE, 1 + layerWork / 2), Math.min(3 << 14, layerWork / 6));
        return Math.max(least, Math.min(1 << 17, layerWork / Tuning.WANTED_SLICES));
    }

    @Override
    public boolean knowsEqualRows() {
        return true;
    }

    @Override
    public RowRange range(int from, int to) {
        Optional<StridedRuns> strided = runs.length > 0 ? Optional.empty() : StridedRuns.of(this, from, to);
        return strided.isPresent() ? strided.get() : super.range(from, to);
    }

    @Override
    Object[] arrays() {
        return new Object[] {bases, shapeOf, shapes, offsets, weights};
    }

    @Override
    public long identity(int row) {
        return (long) (shapeOf[row] / SHAPE_SIZE) << Integer.SIZE | bases[row];
    }

    @Override
    public String layoutName() {
        return "stencil";
    }

    @Override
    long shapeAndBase(int row) {
        return identity(row);
    }

    @Override
    public boolean slides() {
        int sliding = 0;
        for (int row = 0; row < runs.length; row += runs[row]) {
            sliding += runs[row] >= Kernels.SHORTEST_RUN ? runs[row] : 0;
        }
        return 2 * sliding > count();
    }
}
