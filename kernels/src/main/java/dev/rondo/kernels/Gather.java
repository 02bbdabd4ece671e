package dev.rondo.kernels;

/** The dot product of a row with scattered targets. Vector gathers do not beat scalar loads here. */
final class Gather {
    private Gather() {}

    /** Returns the sum of {@code weights[weightsAt + k] * values[base + offsets[offsetsAt + k]]}. */
    static double dot(
            double[] weights, int weightsAt, int[] offsets, int offsetsAt, int width, double[] values, int base) {
        double even = 0;
        double odd = 0;
        int w = weightsAt;
        int o = offsetsAt;
        int end = weightsAt + width;
        // The JIT wraps a counted loop in set-up that costs more than a short row; this test is not one.
        while (((end - w) >>> 2) != 0) {
            even += weights[w] * values[base + offsets[o]] + weights[w + 1] * values[base + offsets[o + 1]];
            odd += weights[w + 2] * values[base + offsets[o + 2]] + weights[w + 3] * values[base + offsets[o + 3]];
            w += 4;
            o += 4;
        }
        if ((width & 2) != 0) {
            even += weights[w] * values[base + offsets[o]];
            odd += weights[w + 1] * values[base + offsets[o + 1]];
            w += 2;
            o += 2;
        }
        if ((width & 1) != 0) {
            even += weights[w] * values[base + offsets[o]];
        }
        return even + odd;
    }
}
