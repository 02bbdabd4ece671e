package dev.rondo.kernels;

import java.util.Optional;

/**
 * A range of stencil rows with lanes across the states that share a shape, wherever their rows lie and at whatever
 * stride their bases follow one another. The values that the range reads are dealt into one pile per remainder of the
 * stride, so that each such run reads consecutive entries. Rows of one shape are summed in the same order, so equal choices tie.
 */
public final class StridedRuns implements RowRange {
    /** A run's length, its width and where its weights begin; then, for each term, where it first reads. */
    static final int HEADER = 3;

    private static final int SPARE = 2 * Kernels.SHORTEST_RUN;

    private final int from;
    private final Window window;
    private final StencilRows rows;
    private final int[] runs;

    /** Where each row's sum lands, after the window. */
    private final char[] places;

    /** The rows that are in no run. */
    private final int[] loners;

    private final int sums;

    /** The targets from {@code lowest} to before {@code end}, dealt into {@code stride} piles. */
    record Window(int lowest, int end, int stride) {
        int pile() {
            return (end - lowest + stride - 1) / stride;
        }

        int size() {
            return pile() * stride;
        }

        int position(int target) {
            return (target - lowest) % stride * pile() + (target - lowest) / stride;
        }
    }

    StridedRuns(int from, Window window, StencilRows rows, int[] runs, char[] places, int[] loners, int sums) {
        this.from = from;
        this.window = window;
        this.rows = rows;
        this.loners = loners;
        this.runs = runs;
        this.places = places;
        this.sums = sums;
    }

    /** Returns the runs of a range of rows, if they are stencils and the lanes would be well filled. */
    public static Optional<StridedRuns> of(Rows rows, int from, int to) {
        return rows instanceof StencilRows stencils ? RunFinder.find(stencils, from, to) : Optional.empty();
    }

    /** Returns how long the scratch array must be. Lanes past the end of a run read and write spare entries. */
    @Override
    public int scratchLength() {
        return window.size() + sums + 2 * SPARE;
    }

    @Override
    public boolean joinsRows() {
        return true;
    }

    @Override
    public double denseShare() {
        return 0.08;
    }

    @Override
    public void expect(
            Kernels kernels, double[] rewards, double scale, double[] values, double[] scratch, double[] out) {
        int pile = window.pile();
        for (int remainder = 0; remainder < window.stride; remainder++) {
            int at = remainder * pile;
            for (int target = window.lowest + remainder; target < window.end; target += window.stride) {
                scratch[at++] = values[target];
            }
        }
        int firstSum = window.size() + SPARE;
        kernels.sumRuns(runs, rows.weights, scratch, firstSum);
        for (int i = 0; i < places.length; i++) {
            out[i] = rewards[from + i] + scale * scratch[firstSum + places[i]];
        }
        for (int row : loners) {
            out[row - from] = rewards[row] + scale * rows.dot(kernels, row, values);
        }
    }
}
