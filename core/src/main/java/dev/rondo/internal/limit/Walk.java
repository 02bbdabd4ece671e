package dev.rondo.internal.limit;

import dev.rondo.internal.model.StateNumbers;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;

/**
 * The sure policies on a way from a mixture's first policy to its second. A policy's action says little where it never comes, so
 * the way begins in the states that only the second visits, and ends in those that only the first does. Among states that
 * are alike in that, the rare ones come first, which leaves a sure policy close to the limit.
 */
final class Walk {
    private final Mixture ends;

    /** The states in which the two differ, with the phase in the high half. */
    private final LongArrayList places = new LongArrayList();

    /** The visits to the states before each step. */
    private final double[] passed;

    Walk(Mixture ends, StateNumbers visits) {
        this.ends = ends;
        for (int phase = 0; phase < ends.first().length; phase++) {
            int[] first = ends.first()[phase];
            int[] second = ends.second()[phase];
            for (int state = 0; state < first.length; state++) {
                if (first[state] != second[state]) {
                    places.add((long) phase << Integer.SIZE | state);
                }
            }
        }
        LongToDoubleFunction weight = place -> visits.of((int) (place >>> Integer.SIZE), (int) place);
        places.sort((long one, long other) -> odds(one) != odds(other)
                ? Double.compare(odds(other), odds(one))
                : Double.compare(weight.applyAsDouble(one), weight.applyAsDouble(other)));
        passed = new double[places.size() + 1];
        for (int step = 0; step < places.size(); step++) {
            passed[step + 1] = passed[step] + weight.applyAsDouble(places.getLong(step));
        }
    }

    /** Returns the last number of steps, strictly between two, that passes at most a share of the visits between them. */
    int between(int low, int high, double share) {
        double aim = passed[low] + share * (passed[high] - passed[low]);
        int steps = low + 1;
        while (steps + 1 < high && passed[steps + 1] <= aim) {
            steps++;
        }
        return steps;
    }

    private double odds(long place) {
        return ends.odds((int) (place >>> Integer.SIZE), (int) place);
    }

    /** Returns the first policy with the second's action in so many states. */
    int[][] after(int steps) {
        int[][] actions = Arrays.stream(ends.first()).map(int[]::clone).toArray(int[][]::new);
        for (int step = 0; step < steps; step++) {
            int phase = (int) (places.getLong(step) >>> Integer.SIZE);
            int state = (int) places.getLong(step);
            actions[phase][state] = ends.second()[phase][state];
        }
        return actions;
    }
}
