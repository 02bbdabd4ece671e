package dev.rondo.internal.limit;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * The sure policies on a way from a mixture's first policy to its second. A policy's action says little where it never comes, so
 * the way begins in the states that only the second visits, and ends in those that only the first does.
 */
final class Walk {
    private final Mixture ends;

    /** The states in which the two differ, with the phase in the high half. */
    private final LongArrayList places = new LongArrayList();

    Walk(Mixture ends) {
        this.ends = ends;
        for (int phase = 0; phase < ends.first().length; phase++) {
            for (int state = 0; state < ends.first()[phase].length; state++) {
                if (ends.first()[phase][state] != ends.second()[phase][state]) {
                    places.add((long) phase << Integer.SIZE | state);
                }
            }
        }
        places.sort((long one, long other) -> Double.compare(odds(other), odds(one)));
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
