package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Optional;

/** Sparse rows in some layout. The targets of a row ascend strictly. */
public abstract sealed class Rows permits BorrowedRows, CompressedRows, EndedRows, SingleRows, StencilRows {

    Rows() {}

    /** Returns the number of rows. */
    public abstract int count();

    /** Returns the number of entries in a row. */
    public abstract int width(int row);

    /** Writes out one row and returns its width. */
    public abstract int copy(int row, int[] targets, double[] weights);

    /** Writes out the targets of a range of rows from a place in {@code targets} on, and returns where they end. */
    public abstract int copyTargets(int from, int to, int[] targets, int at);

    /** Passes every array to {@code pool} and returns the same rows over the arrays that it answers with. */
    public abstract Rows share(ArrayPool pool);

    abstract Object[] arrays();

    /** Returns whether other rows are stored in the very same arrays, as a pool leaves equal ones. */
    public boolean isSameAs(Rows other) {
        return Arrays.equals(arrays(), other.arrays());
    }

    /** Returns a number from 0 that two of these rows have in common only if they are equal. */
    public long identity(int row) {
        return row;
    }

    /** Returns whether equal rows always have the same {@link #identity}. */
    public boolean knowsEqualRows() {
        return false;
    }

    /** Returns a shape in the high half and a base in the low half. Rows of one shape have the same weights, at the same offsets from their bases. */
    long shapeAndBase(int row) {
        return (long) row << Integer.SIZE;
    }

    /** Returns whether a row's sum has the same bits in a range, in a list and in a selection. */
    public boolean sumsAlike() {
        return false;
    }

    /** Returns whether most rows are the one before them shifted by one, so that lanes already go across them. */
    public boolean slides() {
        return false;
    }

    /**
     * Computes {@code rewards[row] + scale * (row · values)} for a range of rows.
     *
     * @param out (output) each result, at its row's index plus {@code shift}
     */
    public abstract void expect(
            Kernels kernels,
            int from,
            int to,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift);

    /**
     * Computes the same for listed rows.
     *
     * @param out (output) each result, at its row's place in the list
     */
    public abstract void expectListed(
            Kernels kernels, int[] rows, int count, double[] rewards, double scale, double[] values, double[] out);

    /** Returns room in this layout for {@code rows} of these rows, with at most {@code entries} entries in all. */
    public abstract Rows newSelection(int rows, int entries);

    /** Does the same, but where it can leaves the entries where they are. */
    public Rows newView(int rows, int entries) {
        return newSelection(rows, entries);
    }

    /** Returns the same rows in the smallest layout of their own, which only borrowed rows lack. */
    public Rows owned(Compactor compactor, ArrayPool pool) {
        return this;
    }

    /** Returns the entries that these rows borrow, if they do. */
    public Optional<Entries> borrowed() {
        return Optional.empty();
    }

    /** Fills {@code selection} (output), which came from {@link #newSelection} or {@link #newView} and holds the rows {@code before}, or -1s. */
    public abstract void select(int[] rows, int[] before, Rows selection);

    /** Returns how much of a layer's work, counted in terms, one range should take. Small ranges balance many threads. */
    public long workPerRange(long layerWork) {
        return leastWorkPerRange(layerWork);
    }

    /** Returns that share for rows that are taken one by one. */
    public static long leastWorkPerRange(long layerWork) {
        return Math.max(Tuning.LEAST_SLICE, Math.min(Tuning.LARGEST_SLICE, layerWork / Tuning.WANTED_SLICES));
    }

    /** Returns an evaluator of the rows from {@code from} to before {@code to}. */
    public RowRange range(int from, int to) {
        return rowByRow(from, to);
    }

    /** Returns the evaluator that takes each row by itself. */
    public final RowRange rowByRow(int from, int to) {
        return new RowByRow(this, from, to);
    }

    private record RowByRow(Rows rows, int from, int to) implements RowRange {
        @Override
        public int scratchLength() {
            return 0;
        }

        @Override
        public double denseShare() {
            return 0.25;
        }

        @Override
        public void expect(
                Kernels kernels, double[] rewards, double scale, double[] values, double[] scratch, double[] out) {
            rows.expect(kernels, from, to, rewards, scale, values, out, -from);
        }
    }

    /** Returns what a solve's route calls this layout. */
    public abstract String layoutName();
}
