package dev.rondo.kernels;

import java.util.Optional;

/** The loops that have a scalar and a vector form. The two may round differently. */
public interface Kernels {
    /** Rows and runs shorter than this are not worth a call. */
    int SHORTEST_RUN = 8;

    /** Returns the kernels that run everywhere. */
    static Kernels scalar() {
        return ScalarKernels.INSTANCE;
    }

    /** Returns the Vector API kernels, unless this JVM lacks them or would run them slowly. */
    static Optional<Kernels> vector() {
        return vectorObstacle().isEmpty() ? Optional.of(VectorKernels.INSTANCE) : Optional.empty();
    }

    /** Returns why there are no vector kernels, if there are none. */
    static Optional<String> vectorObstacle() {
        return VectorSupport.obstacle();
    }

    /** Returns the sum over k below {@code length} of {@code weights[at + k] * values[base + k]}. */
    double dot(double[] weights, int at, double[] values, int base, int length);

    /**
     * Applies one stencil at {@code count >= SHORTEST_RUN} consecutive bases.
     *
     * @param row (input) the run's first row
     * @param out (output) reward plus scaled expectation of each row, at its index plus {@code shift}
     */
    void slide(
            StencilRows rows,
            int row,
            int count,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift);

    /** Sums the runs of {@link StridedRuns} over the start of {@code scratch}, and writes the sums there from {@code firstSum} on. */
    void sumRuns(int[] runs, double[] weights, double[] scratch, int firstSum);

    /** Returns the first index of the greatest entry in a non-empty range. */
    int argmax(double[] worth, int from, int to);

    /** Sets {@code wake[k]} (output) to {@code clock + share * (best - worth[k])} over a range. */
    void trail(double[] worth, int from, int to, double best, double share, double clock, double[] wake);

    /** Lists in {@code places} (output) where the times are at most {@code limit}, stopping once it has more than {@code most}. */
    int listUpTo(double[] times, double limit, int most, int[] places);

    /** Returns the loops over tiles in the same form. */
    TileKernels tiles();
}
