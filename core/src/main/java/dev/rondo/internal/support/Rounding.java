package dev.rondo.internal.support;

/**
 * The one account of floating-point error; docs/proofs.md has the proofs. A layer counts the roundings that can touch one term of
 * a row. From that count, {@link #ofSweep} bounds the error of all states at once, and {@link #ofSum} that of one row by its own terms.
 */
public final class Rounding {
    /** The unit roundoff of doubles, with one per cent to spare for second-order terms. */
    public static final double UNIT = 1.01 * 0x1p-53;
    /** Covers every underflow in a sweep, and keeps each proven inequality strict. */
    public static final double UNDERFLOW = 0x1p-960;

    private Rounding() {}

    /** Returns how far from 1 the computed sum of a row may be for the row to be stored unscaled. */
    public static double sumSlack(int terms) {
        return (terms + 2.0) * 0x1p-53;
    }

    /** Returns how many roundings can touch one term of a row that was given as {@code terms} transitions. */
    public static long ofRow(int terms) {
        return 3L * terms + 8;
    }

    /** Bounds the relative error in a term that went through so many roundings, and is then discounted and added to a reward. */
    public static double ofTerm(long roundings) {
        return UNIT * (double) (roundings + 2);
    }

    /** Returns the share of a sum's magnitudes that is allowed for its error. Half of it covers a rounded reward, and what the verifier allows. */
    public static double shareOfSum(long roundings) {
        return 2 * ofTerm(roundings);
    }

    /** Bounds the error in a sum of such terms, whose magnitudes add up to this much. A sum of zeros is exact. */
    public static double ofSum(long roundings, double magnitude) {
        return magnitude == 0 ? 0 : shareOfSum(roundings) * magnitude + UNDERFLOW;
    }

    /**
     * Bounds the distance of a computed maximum from the exact one, and of its choice's computed worth from the exact. No
     * reward enters, so a penalty that is never chosen costs nothing.
     *
     * @param input the greatest magnitude among the values that are read, times the discount
     * @param output the greatest magnitude among the computed values
     */
    public static double ofSweep(long roundings, double input, double output) {
        return ofTerm(roundings) * input + 3 * UNIT * output + UNDERFLOW;
    }

    /** Does the same where stages have rewards, which are then summed among the terms; {@code gains} is the most that all layers earn. */
    public static double ofSweepWithRewards(long roundings, double gains, double input, double output) {
        return ofTerm(roundings) * (2 * (gains + input) + output) + UNDERFLOW;
    }

    /** Returns a number no less than the exact result of the few operations that gave {@code x}. */
    public static double up(double x) {
        return x + 8 * UNIT * Math.abs(x);
    }

    /** Returns a number no greater than the exact result of the few operations that gave {@code x}. */
    public static double down(double x) {
        return -up(-x);
    }

    /** Returns the greatest product of {@code x} with a factor between {@code low} and {@code high}, rounded up. */
    public static double greatest(double x, double low, double high) {
        return up(x * (x < 0 ? low : high));
    }

    /** Returns exactly what the computed sum of two numbers lacks: Knuth's two-sum. */
    public static double lostInSum(double a, double b) {
        double sum = a + b;
        double partOfB = sum - a;
        return (a - (sum - partOfB)) + (b - partOfB);
    }

    /** Returns the least double that is no less than the exact sum. */
    public static double sumUp(double a, double b) {
        return lostInSum(a, b) > 0 ? Math.nextUp(a + b) : a + b;
    }
}
