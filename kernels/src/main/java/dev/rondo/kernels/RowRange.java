package dev.rondo.kernels;

/** Evaluates a fixed range of rows in the way that suits their layout. */
public interface RowRange {
    /** Returns how long the scratch array must be. */
    int scratchLength();

    /** Returns whether lanes go across the rows, so that a shorter range would be slower. */
    default boolean joinsRows() {
        return false;
    }

    /** Returns the share of the rows above which evaluating all of them is faster than picking. */
    double denseShare();

    /** Sets {@code out} (output) to each row's reward plus scaled expectation, at its place in the range. */
    void expect(Kernels kernels, double[] rewards, double scale, double[] values, double[] scratch, double[] out);
}
