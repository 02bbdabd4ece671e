package dev.rondo.internal.linear;

import dev.rondo.internal.support.Memory;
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

    final double dot(int row, double[] values) {
        double sum = 0;
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            sum += weights[k] * values[columns[k]];
        }
        return sum;
    }

    /** Adds a multiple of a row to {@code values} (output). */
    final void scatter(int row, double factor, double[] values) {
        for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
            values[columns[k]] += factor * weights[k];
        }
    }
}
