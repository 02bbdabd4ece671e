package dev.rondo.internal.linear;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;

/** A square matrix that is known only by its products. */
public interface LinearMap {
    /** Sets {@code out} (output) to the product with {@code x}. */
    void multiply(double[] x, double[] out);

    Kernels kernels();

    /** Returns who shares the work on vectors. */
    Team team();
}
