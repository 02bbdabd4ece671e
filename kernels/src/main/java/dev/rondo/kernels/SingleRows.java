package dev.rondo.kernels;

/** Rows that lead to one target for certain: four bytes a row. */
public final class SingleRows extends Rows {
    final int[] targets;

    /** Wraps the array without copying. */
    public SingleRows(int[] targets) {
        this.targets = targets;
    }

    @Override
    public int count() {
        return targets.length;
    }

    @Override
    public int width(int row) {
        return 1;
    }

    @Override
    public int copy(int row, int[] targetsOut, double[] weightsOut) {
        targetsOut[0] = targets[row];
        weightsOut[0] = 1;
        return 1;
    }

    @Override
    public int copyTargets(int from, int to, int[] out, int at) {
        for (int row = from; row < to; row++) {
            out[at + row - from] = targets[row];
        }
        return at + to - from;
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new SingleRows(pool.share(targets));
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
            out[row + shift] = rewards[row] + scale * values[targets[row]];
        }
    }

    @Override
    public void expectListed(
            Kernels kernels, int[] rows, int count, double[] rewards, double scale, double[] values, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = rewards[rows[i]] + scale * values[targets[rows[i]]];
        }
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new SingleRows(new int[rows]);
    }

    @Override
    public void select(int[] rows, int[] before, Rows selection) {
        int[] packed = ((SingleRows) selection).targets;
        for (int i = 0; i < packed.length; i++) {
            packed[i] = targets[rows[i]];
        }
    }

    @Override
    Object[] arrays() {
        return new Object[] {targets};
    }

    @Override
    public String layoutName() {
        return "single";
    }

    @Override
    long shapeAndBase(int row) {
        return targets[row];
    }
}
