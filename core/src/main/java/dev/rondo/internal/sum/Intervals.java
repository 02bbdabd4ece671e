package dev.rondo.internal.sum;

import org.jspecify.annotations.Nullable;

/** The intervals in which the probabilities of one choice lie. */
public final class Intervals {
    private Intervals() {}

    /** Returns what is wrong with one interval, or null. */
    public static @Nullable String complaint(double low, double high) {
        return low >= 0 && low <= high && high <= 1
                ? null
                : "the interval [" + low + ", " + high + "] does not run upwards within 0 to 1";
    }

    /** Returns what is wrong with intervals whose ends have these sums, or null. */
    public static @Nullable String complaintOfSums(double lows, double highs) {
        return lows > 1 + RewardSum.SUM_TOLERANCE
                ? "the intervals hold no distribution: their lower ends sum to " + lows
                : highs < 1 - RewardSum.SUM_TOLERANCE
                        ? "the intervals hold no distribution: their upper ends sum to " + highs
                        : null;
    }

    /** Returns whether intervals whose ends have these sums hold more than one distribution. */
    public static boolean leaveAChoice(double lows, double highs) {
        return lows < 1 && highs > 1;
    }

    /** Returns the point that lies as far along its interval as the others do. It is positive wherever any distribution is. */
    public static double middle(double low, double high, double lows, double highs) {
        return lows >= 1
                ? low
                : highs <= 1
                        ? high
                        : Math.max(
                                Math.min(high, Double.MIN_NORMAL), low + (high - low) * ((1 - lows) / (highs - lows)));
    }
}
