package dev.rondo.kernels;

/**
 * Elimination in a dense matrix of weights from 0 up, one array a row. Nothing is subtracted. The loops are plain ones over a common index,
 * which the compiler turns into vector code without changing a bit.
 */
public final class DenseRows {
    /** So many pivots' rows are added in one pass over a row. */
    private static final int AT_ONCE = 4;

    private DenseRows() {}

    /**
     * Takes the pivots from {@code first} to before {@code end} out of some rows. A pivot's own row holds, after its place, the chances of
     * going on from there. Each row keeps in a pivot's column the weight that was passed on, or 0 for one up to {@code negligible}.
     */
    public static void eliminate(double[][] rows, int first, int end, int fromRow, int toRow, double negligible) {
        int width = rows[fromRow].length;
        int stop = Math.min(width, end + Tuning.DENSE_COLUMNS);
        for (int row = fromRow; row < toRow; row++) {
            for (int pivot = first; pivot < end; pivot += AT_ONCE) {
                int after = Math.min(end, pivot + AT_ONCE);
                settle(rows, pivot, after, rows[row], negligible);
                add(rows, pivot, after, rows[row], after, stop);
            }
        }
        // The pivots' part of these columns stays in the cache from row to row.
        for (int from = stop; from < width; from += Tuning.DENSE_COLUMNS) {
            for (int row = fromRow; row < toRow; row++) {
                for (int pivot = first; pivot < end; pivot += AT_ONCE) {
                    add(
                            rows,
                            pivot,
                            Math.min(end, pivot + AT_ONCE),
                            rows[row],
                            from,
                            Math.min(width, from + Tuning.DENSE_COLUMNS));
                }
            }
        }
    }

    /** Finds a row's weights for a few pivots, each of which passes some on to those after it. */
    private static void settle(double[][] rows, int first, int end, double[] row, double negligible) {
        for (int pivot = first; pivot < end; pivot++) {
            double weight = row[pivot] > negligible ? row[pivot] : 0;
            row[pivot] = weight;
            for (int column = pivot + 1; column < end; column++) {
                row[column] += weight * rows[pivot][column];
            }
        }
    }

    private static void add(double[][] rows, int first, int end, double[] row, int from, int to) {
        int last = end - 1;
        double a = row[first];
        double b = first + 1 < end ? row[first + 1] : 0;
        double c = first + 2 < end ? row[first + 2] : 0;
        double d = first + 3 < end ? row[first + 3] : 0;
        if (a + b + c + d > 0) {
            addFour(
                    a,
                    rows[first],
                    b,
                    rows[Math.min(last, first + 1)],
                    c,
                    rows[Math.min(last, first + 2)],
                    d,
                    rows[last],
                    row,
                    from,
                    to);
        }
    }

    private static void addFour(
            double a,
            double[] w,
            double b,
            double[] x,
            double c,
            double[] y,
            double d,
            double[] z,
            double[] row,
            int from,
            int to) {
        for (int k = from; k < to; k++) {
            row[k] += (a * w[k] + b * x[k]) + (c * y[k] + d * z[k]);
        }
    }
}
