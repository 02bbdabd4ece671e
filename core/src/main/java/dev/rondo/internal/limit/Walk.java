package dev.rondo.internal.limit;

import dev.rondo.internal.model.StateNumbers;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sure policies on a way from a mixture's first policy to its second. A policy's action says little where it never comes, so
 * the way begins in the states that only the second visits, and ends in those that only the first does. Among states that
 * are alike in that, the rare ones come first, which leaves a sure policy close to the limit.
 */
final class Walk {
    private final Mixture ends;

    /** The states in which the two differ, with the phase in the high half. */
    private final LongArrayList places = new LongArrayList();

    private final StateNumbers visits;

    Walk(Mixture ends, StateNumbers visits) {
        this.ends = ends;
        this.visits = visits;
        for (int phase = 0; phase < ends.first().length; phase++) {
            int[] first = ends.first()[phase];
            int[] second = ends.second()[phase];
            for (int state = 0; state < first.length; state++) {
                if (first[state] != second[state]) {
                    places.add((long) phase << Integer.SIZE | state);
                }
            }
        }
        places.sort((long one, long other) -> odds(one) != odds(other)
                ? Double.compare(odds(other), odds(one))
                : Double.compare(weight(one), weight(other)));
    }

    private double weight(long place) {
        return visits.of((int) (place >>> Integer.SIZE), (int) place);
    }

    /** Gives a step another place in the order. */
    void move(int from, int to) {
        places.add(to, places.removeLong(from));
    }

    /** Returns the last number of steps, strictly between two, that passes at most a share of the visits between them. */
    int between(int low, int high, double share) {
        double left = share
                        * IntStream.range(low, high)
                                .mapToDouble(step -> weight(places.getLong(step)))
                                .sum()
                - weight(places.getLong(low));
        int steps = low + 1;
        while (steps + 1 < high && weight(places.getLong(steps)) <= left) {
            left -= weight(places.getLong(steps++));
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
