package dev.rondo.internal.ring;

import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.BorrowedRows;
import dev.rondo.kernels.Tuning;

/** Puts a row's targets in strictly ascending order. */
public final class RowOrder {
    /** For any thread. */
    public static final BorrowedRows.Sorter SORTER = new BorrowedRows.Sorter() {
        @Override
        public int sort(int[] targets, double[] weights, int from, int to) {
            return new RowOrder().canonical(targets, weights, from, to);
        }
    };

    private int roundings;

    /** Returns the most additions to one weight of the last row that were not exact. */
    public int roundings() {
        return roundings;
    }

    /** Sorts a range in place, adds up the weights of equal targets, and returns the range's new end. */
    public int canonical(int[] targets, double[] weights, int from, int to) {
        roundings = 0;
        // The sign bits say whether some target is below the one before, above it, and not above it.
        int falls = 0;
        int rises = 0;
        int stalls = 0;
        for (int k = from + 1; ((k - to) >>> 31) != 0; k++) {
            int step = targets[k] - targets[k - 1];
            falls |= step;
            rises |= -step;
            stalls |= step - 1;
        }
        return stalls >= 0 ? to : reorder(targets, weights, from, to, falls < 0 && rises < 0);
    }

    private int reorder(int[] targets, double[] weights, int from, int to, boolean mixed) {
        // Stock less a rising demand descends, and is the commonest row that is not already in order.
        if (targets[from] > targets[to - 1]) {
            for (int left = from, right = to - 1; left < right; left++, right--) {
                swap(targets, weights, left, right);
            }
        }
        if (mixed) {
            sort(targets, weights, from, to);
        }
        int last = from;
        int inexact = 0;
        for (int k = from + 1; ((k - to) >>> 31) != 0; k++) {
            if (targets[k] == targets[last]) {
                inexact += Rounding.lostInSum(weights[last], weights[k]) == 0 ? 0 : 1;
                roundings = Math.max(roundings, inexact);
                weights[last] += weights[k];
            } else {
                inexact = 0;
                targets[++last] = targets[k];
                weights[last] = weights[k];
            }
        }
        return last + 1;
    }

    private static void sort(int[] targets, double[] weights, int from, int to) {
        if (to - from > Tuning.LONGEST_FOR_INSERTION) {
            it.unimi.dsi.fastutil.Arrays.quickSort(
                    from,
                    to,
                    (a, b) -> Integer.compare(targets[a], targets[b]),
                    (a, b) -> swap(targets, weights, a, b));
            return;
        }
        for (int k = from + 1; k < to; k++) {
            for (int at = k; at > from && targets[at - 1] > targets[at]; at--) {
                swap(targets, weights, at - 1, at);
            }
        }
    }

    private static void swap(int[] targets, double[] weights, int a, int b) {
        int target = targets[a];
        targets[a] = targets[b];
        targets[b] = target;
        double weight = weights[a];
        weights[a] = weights[b];
        weights[b] = weight;
    }
}
