package dev.rondo.internal.linear;

import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.RowLoops;
import java.util.Arrays;

/** Rows of weighted entries that are written one after another. Its arrays only grow, so refilling it allocates nothing. */
class SparseRows {
    int size;
    int[] starts = new int[1];
    int[] columns = new int[0];
    double[] weights = new double[0];
    int entries;

    void clear(int mostRows) {
        starts = starts.length > mostRows ? starts : new int[mostRows + 1];
        size = 0;
        entries = 0;
    }

    /** Makes room for this many more entries. */
    final void reserve(int more) {
        if (more > columns.length - entries) {
            int length = (int) Math.min(Memory.LONGEST_ARRAY, Math.max((long) entries + more, columns.length * 3L / 2));
            columns = Arrays.copyOf(columns, length);
            weights = Arrays.copyOf(weights, length);
        }
    }

    final void put(int column, double weight) {
        columns[entries] = column;
        weights[entries++] = weight;
    }

    /** Leaves the rows before this one unwritten. */
    final void skipTo(int row) {
        size = row;
        starts[row] = entries;
    }

    final void endRow() {
        starts[++size] = entries;
    }

    /** Makes room for rows of these widths, and replaces each width by where the caller is to write that row. */
    final void appendRows(int[] widths) {
        int end = entries;
        for (int row = 0; row < widths.length; row++) {
            end += widths[row];
            widths[row] = starts[size];
            starts[++size] = end;
        }
        reserve(end - entries);
        entries = end;
    }

    final double dot(int row, double[] values) {
        return RowLoops.dot(columns, weights, starts[row], starts[row + 1], values);
    }

    /** Adds a multiple of a row to {@code values} (output). */
    final void scatter(int row, double factor, double[] values) {
        RowLoops.scatter(factor, columns, weights, starts[row], starts[row + 1], values);
    }
}
