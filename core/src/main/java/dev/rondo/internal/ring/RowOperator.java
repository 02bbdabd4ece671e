package dev.rondo.internal.ring;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;

/**
 * Stands in for the expectation or the maximum of one phase. It must be monotone and pass a constant through, which is all that the bounds
 * ask. Every shortcut that reads the rows themselves is off; see {@link Ring#hasPlainRows}.
 */
public interface RowOperator {
    /** Returns a solver's sweeps, which fill in its policy. */
    LinearisedStep step(int[] policy, Kernels kernels, Team team);

    /** Bounds the rounding error of a sweep, given the magnitudes of its discounted input and of its output. */
    double sweepError(double input, double output);

    /** Returns whether the chance of going on may be anything from 0 to 1, whatever the rows say. */
    boolean movesTheChanceOfEnding();
}
