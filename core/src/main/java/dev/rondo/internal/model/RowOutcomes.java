package dev.rondo.internal.model;

import java.util.Map;

/**
 * The outcomes of one choice or node, as they were given. Several may share a successor.
 *
 * @param own what is earned whatever happens, as a reward
 * @param probabilities by outcome; those of a whole row sum to about 1
 * @param rewards what each outcome earns besides
 * @param measures by name, what each outcome adds in place of the row's expected amount
 * @param lows the lower end of each probability's interval, and {@code highs} the upper; empty if the row has none
 * @param atZero the target, reward and discount of each transition of probability 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record RowOutcomes(
        double own,
        int[] targets,
        double[] probabilities,
        double[] rewards,
        Map<String, double[]> measures,
        double[] lows,
        double[] highs,
        double[] atZero) {}
