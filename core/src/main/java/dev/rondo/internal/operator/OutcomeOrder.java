package dev.rondo.internal.operator;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;

/** Each choice's outcomes from the least worth upwards. The order of the last sweep is kept, and mostly still holds. */
final class OutcomeOrder {
    /** Insertion gives way to quicksort after so many moves for each outcome. */
    private static final int MOVES_PER_OUTCOME = 8;

    /** Each choice's outcomes, counted within it, where its table has them. */
    final int[] places;

    private final IntComparator byWorth = this::compare;
    private double[] worths = new double[0];

    OutcomeOrder(OutcomeTable table) {
        places = new int[table.targets.length];
        for (int choice = 0; choice < table.own.length; choice++) {
            for (int k = table.firsts[choice]; k < table.firsts[choice + 1]; k++) {
                places[k] = k - table.firsts[choice];
            }
        }
    }

    private int compare(int one, int other) {
        return Double.compare(worths[one], worths[other]);
    }

    void sort(int first, double[] x, int width) {
        int[] order = places;
        double greatest = x[order[first]];
        long moves = (long) MOVES_PER_OUTCOME * width;
        for (int k = first + 1, end = first + width; k < end; k++) {
            int outcome = order[k];
            double worth = x[outcome];
            if (!(worth < greatest)) {
                greatest = worth;
                continue;
            }
            int place = k;
            for (; place > first && x[order[place - 1]] > worth; place--) {
                order[place] = order[place - 1];
            }
            order[place] = outcome;
            moves -= k - place;
            if (moves < 0) {
                worths = x;
                IntArrays.quickSort(order, first, end, byWorth);
                return;
            }
        }
    }
}
