package dev.rondo.testing;

import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One choice, or one node of a stage, exactly as it is given to the builder. */
public record Row(double reward, int[] targets, double[] probabilities, double[] discounts) {
    /** Returns a row from pairs of a target and its probability. */
    public static Row of(double reward, double... pairs) {
        int width = pairs.length / 2;
        return new Row(
                reward,
                IntStream.range(0, width).map(k -> (int) pairs[2 * k]).toArray(),
                IntStream.range(0, width).mapToDouble(k -> pairs[2 * k + 1]).toArray(),
                DoubleStream.generate(() -> 1).limit(width).toArray());
    }

    /** Returns whether the probabilities stand as they are, rather than for their shares of their sum. */
    public boolean leaks() {
        return Arrays.stream(probabilities).sum() < 1 - 1e-6;
    }

    public Row withReward(double other) {
        return new Row(other, targets, probabilities, discounts);
    }

    void describe(Outcomes outcomes) {
        outcomes.reward(reward);
        for (int k = 0; k < targets.length; k++) {
            outcomes.to(targets[k], probabilities[k], discounts[k]);
        }
    }
}
