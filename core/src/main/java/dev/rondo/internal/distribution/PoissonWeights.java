package dev.rondo.internal.distribution;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.function.IntToDoubleFunction;

/**
 * The Poisson probabilities that matter. They are built outwards from the mode and then scaled, so that none
 * underflows (Fox and Glynn, Computing Poisson Probabilities, 1988).
 */
final class PoissonWeights {
    /** Far below rounding, so that rare events keep their digits. That takes only half as many terms again. */
    private static final double MOST_OMITTED = 1e-30;

    private final int first;
    private final double[] weights;
    private final double[] above;
    private final double omitted;

    /** Takes a mean from 1 to about a billion. */
    PoissonWeights(double mean) {
        int mode = (int) mean;
        DoubleArrayList down = DoubleArrayList.of(1);
        DoubleArrayList up = DoubleArrayList.of(1);
        double tails = extend(down, taken -> (mode - taken + 1) / mean) + extend(up, taken -> mean / (mode + taken));
        first = mode - down.size() + 1;
        weights = new double[down.size() + up.size() - 1];
        above = new double[weights.length];
        double sum = 0;
        for (int i = weights.length - 1; i >= 0; i--) {
            int fromMode = first + i - mode;
            weights[i] = fromMode < 0 ? down.getDouble(-fromMode) : up.getDouble(fromMode);
            above[i] = sum;
            sum += weights[i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= sum;
            above[i] /= sum;
        }
        omitted = tails / sum;
    }

    /** Adds the terms of one side, each a ratio of the one before, and returns a bound on the sum of the rest. */
    private static double extend(DoubleArrayList terms, IntToDoubleFunction ratios) {
        while (true) {
            double ratio = ratios.applyAsDouble(terms.size());
            double next = terms.getDouble(terms.size() - 1) * ratio;
            // The ratios only fall, so a geometric series bounds the rest.
            double rest = next / (1 - ratio);
            if (rest <= MOST_OMITTED / 2) {
                return rest;
            }
            terms.add(next);
        }
    }

    /** Returns the greatest count that has a weight. */
    int last() {
        return first + weights.length - 1;
    }

    double exactly(int count) {
        return count < first ? 0 : weights[count - first];
    }

    double moreThan(int count) {
        return count < first ? 1 : above[count - first];
    }

    /** Returns a bound on the probability of the counts that have no weight. */
    double omitted() {
        return omitted;
    }
}
