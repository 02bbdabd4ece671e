package dev.rondo.examples;

import java.util.Arrays;

/** The discrete distributions that the examples draw on. */
final class Distributions {
    private Distributions() {}

    /** Returns a normal density at some points, scaled to sum to 1. */
    static double[] bell(double[] points, double mean, double deviation) {
        double[] density = Arrays.stream(points)
                .map(x -> StrictMath.exp(-0.5 * Math.pow((x - mean) / deviation, 2)))
                .toArray();
        double sum = Arrays.stream(density).sum();
        return Arrays.stream(density).map(p -> p / sum).toArray();
    }

    /** Returns the chance of each number of successes, for each number of trials up to {@code most}. */
    static double[][] binomials(int most, double success) {
        double[][] chance = new double[most + 1][];
        chance[0] = new double[] {1};
        for (int trials = 1; trials <= most; trials++) {
            chance[trials] = new double[trials + 1];
            for (int k = 0; k < trials; k++) {
                chance[trials][k] += (1 - success) * chance[trials - 1][k];
                chance[trials][k + 1] += success * chance[trials - 1][k];
            }
        }
        return chance;
    }

    /** Returns a negative binomial on 0 to {@code most}, with the mass above counted as {@code most}. */
    static double[] negativeBinomial(double size, double mean, int most) {
        double[] chance = new double[most + 1];
        double next = StrictMath.pow(size / (size + mean), size);
        chance[most] = 1;
        for (int k = 0; k < most; k++) {
            chance[k] = next;
            chance[most] = Math.max(0, chance[most] - next);
            next *= (k + size) / (k + 1) * mean / (size + mean);
        }
        return chance;
    }
}
