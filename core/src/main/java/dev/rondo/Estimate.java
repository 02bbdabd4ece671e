package dev.rondo;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean of independent simulated runs, with a 99% confidence interval. Unlike a bound, it can be wrong. */
public final class Estimate {
    private static final double NORMAL_QUANTILE = 2.5758293035489;

    /** Runs that are all alike still differ from the exact answer by their rounding. */
    private static final double ROUNDING = 1e-11;

    private final double mean;
    private final double standardError;
    private final int runs;

    /** 1 if the greater results are the better ones, and otherwise -1. */
    private final int sign;

    /** The runs' results in order; one for all if they are certain. */
    private final double[] sorted;

    /** What the interval must cover besides, and why; nothing if the check passed. */
    private final double least;

    private final double greatest;
    private final @Nullable String warning;

    private Estimate(
            double mean,
            double standardError,
            int runs,
            int sign,
            double[] sorted,
            double least,
            double greatest,
            @Nullable String warning) {
        this.mean = mean;
        this.standardError = standardError;
        this.runs = runs;
        this.sign = sign;
        this.sorted = sorted;
        this.least = least;
        this.greatest = greatest;
        this.warning = warning;
    }

    Estimate widened(double lower, double upper, String why) {
        return new Estimate(mean, standardError, runs, sign, sorted, lower, upper, why);
    }

    /** Runs in equal steps have the mean of those in continuous time, but not their spread. */
    Estimate withoutQuantiles() {
        return new Estimate(mean, standardError, runs, sign, new double[0], least, greatest, warning);
    }

    /** Returns an infinite total, which the graph shows and no run could. */
    static Estimate certain(double infinity, int runs) {
        return new Estimate(infinity, 0, runs, 1, new double[] {infinity}, infinity, infinity, null);
    }

    Estimate(double[] results, int sign) {
        this.sign = sign;
        runs = results.length;
        sorted = results.clone();
        Arrays.sort(sorted);
        double average = Arrays.stream(results).sum() / runs;
        mean = average;
        least = average;
        greatest = average;
        warning = null;
        // Scaled, since the squares of very large or small results would leave the range of doubles.
        double scale =
                Arrays.stream(results).map(x -> Math.abs(x - average)).max().orElseThrow() + Double.MIN_NORMAL;
        standardError = scale
                * Math.sqrt(Arrays.stream(results)
                                .map(x -> Math.pow((x - average) / scale, 2))
                                .sum()
                        / (runs - 1)
                        / runs);
    }

    /** {@return the mean over the runs} */
    public double mean() {
        return mean;
    }

    /** {@return the standard error of the mean} */
    public double standardError() {
        return standardError;
    }

    /** {@return the number of runs} */
    public int runs() {
        return runs;
    }

    /**
     * {@return the least result that at least some share of the runs did not exceed} Unless the builder {@linkplain
     * Model.Builder#keepOutcomes kept the outcomes}, a step earns their mean, and the runs may spread too little.
     *
     * @param share from 0 to 1, such as 0.5 for the median
     * @throws IllegalArgumentException if the share is out of range
     * @throws IllegalStateException if the model has rates or durations; {@link SamplePath#quantile} serves there
     */
    public double quantile(double share) {
        return quantile(results(), share);
    }

    private double[] results() {
        if (sorted.length == 0) {
            throw new IllegalStateException("with rates or durations, only paths have quantiles and tails");
        }
        return sorted;
    }

    /**
     * {@return the mean of the worst share of the runs: those of the least reward, or the greatest cost} The run at the edge of that share counts in part.
     *
     * @param share above 0 and at most 1, such as 0.05
     * @throws IllegalArgumentException if the share is out of range
     * @throws IllegalStateException if the model has rates or durations; {@link SamplePath#tail} serves there
     */
    public double tail(double share) {
        return tail(results(), share, sign);
    }

    static double tail(double[] sorted, double share, int sign) {
        if (!(share > 0 && share <= 1)) {
            throw new IllegalArgumentException("a tail needs a share above 0 and at most 1, not " + share);
        }
        double count = share * sorted.length;
        return IntStream.range(0, (int) Math.ceil(count))
                .mapToDouble(i -> Math.min(1, count - i) / count * sorted[sign > 0 ? i : sorted.length - 1 - i])
                .sum();
    }

    static double quantile(double[] sorted, double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new IllegalArgumentException("a quantile needs a share from 0 to 1, not " + share);
        }
        return sorted[Math.max(0, (int) Math.ceil(share * sorted.length * (1 - 0x1p-50)) - 1)];
    }

    /** {@return the lower end of the confidence interval} */
    public double lower() {
        return Math.min(least, mean - halfWidth());
    }

    /** {@return the upper end of the confidence interval} */
    public double upper() {
        return Math.max(greatest, mean + halfWidth());
    }

    /**
     * {@return why the runs are not to be trusted, if the policy's proven bounds contradict them or cannot confirm a gain}
     * The interval has then been widened to cover those bounds.
     */
    public Optional<String> warning() {
        return Optional.ofNullable(warning);
    }

    /** Student's quantile by the first two terms of its expansion, which is close from 30 runs on. */
    private double halfWidth() {
        double z = NORMAL_QUANTILE;
        return (z + (z * z * z + z) / (4.0 * (runs - 1))) * standardError
                + ROUNDING * Math.min(Double.MAX_VALUE, Math.abs(mean));
    }

    @Override
    public String toString() {
        return "Estimate[" + mean + " +- " + halfWidth() + (warning == null ? "" : "; " + warning) + "]";
    }
}
