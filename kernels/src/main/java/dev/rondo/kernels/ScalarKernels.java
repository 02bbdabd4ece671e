package dev.rondo.kernels;

/** Plain loops. They multiply and add, because {@code Math.fma} crawls where the processor lacks it. */
final class ScalarKernels implements Kernels {
    static final ScalarKernels INSTANCE = new ScalarKernels();

    private ScalarKernels() {}

    @Override
    public double dot(double[] weights, int at, double[] values, int base, int length) {
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k < length - 1; k += 2) {
            even += weights[at + k] * values[base + k];
            odd += weights[at + k + 1] * values[base + k + 1];
        }
        return k < length ? even + odd + weights[at + k] * values[base + k] : even + odd;
    }

    @Override
    public void slide(
            StencilRows rows,
            int row,
            int count,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        for (int next = row; next < row + count; next++) {
            out[next + shift] = rewards[next] + scale * rows.dot(this, next, values);
        }
    }

    @Override
    public int argmax(double[] worth, int from, int to) {
        int best = from;
        double greatest = worth[from];
        for (int k = from + 1; k < to; k++) {
            if (worth[k] > greatest) {
                greatest = worth[k];
                best = k;
            }
        }
        return best;
    }

    @Override
    public void trail(double[] worth, int from, int to, double best, double share, double clock, double[] wake) {
        for (int k = from; k < to; k++) {
            wake[k] = clock + share * (best - worth[k]);
        }
    }

    @Override
    public void differences(double[] a, double[] b, Range range) {
        for (int i = 0; i < a.length; i++) {
            include(a[i] - b[i], range);
        }
    }

    @Override
    public void extremes(double[] values, Range range) {
        for (double value : values) {
            include(value, range);
        }
    }

    private static void include(double value, Range range) {
        if (!(value >= range.low() && value <= range.high())) {
            range.include(value, value);
        }
    }
}
