package dev.rondo.kernels;

/** A reusable interval, so that a reduction returns two numbers without allocating. */
public final class Range {
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;

    /** Creates an empty range. */
    public Range() {}

    public Range clear() {
        low = Double.POSITIVE_INFINITY;
        high = Double.NEGATIVE_INFINITY;
        return this;
    }

    /** Makes this range equal to another. */
    public void set(Range other) {
        low = other.low;
        high = other.high;
    }

    /** Widens the range; a NaN sticks. */
    public void include(double least, double greatest) {
        low = Math.min(low, least);
        high = Math.max(high, greatest);
    }

    /** Widens the range to hold some entries. These loops are scalar, since code that runs so rarely would box its vectors for long. */
    public void includeEntries(double[] values, int from, int to) {
        double least = low;
        double greatest = high;
        for (int i = from; i < to; i++) {
            double value = values[i];
            // Values often rise with the state, and Math.max takes several instructions. It is left for NaN and the
            // first entry.
            if (!(value >= least && value <= greatest)) {
                if (value > least) {
                    greatest = value;
                } else if (value < greatest) {
                    least = value;
                } else {
                    least = Math.min(least, value);
                    greatest = Math.max(greatest, value);
                }
            }
        }
        low = least;
        high = greatest;
    }

    /** Widens the range to hold every entry. */
    public void includeEntries(double[] values) {
        includeEntries(values, 0, values.length);
    }

    /** Widens the range to hold {@code a[i] - b[i]} for some i. */
    public void includeDifferences(double[] a, double[] b, int from, int to) {
        double least = low;
        double greatest = high;
        for (int i = from; i < to; i++) {
            double difference = a[i] - b[i];
            if (!(difference >= least && difference <= greatest)) {
                least = Math.min(least, difference);
                greatest = Math.max(greatest, difference);
            }
        }
        low = least;
        high = greatest;
    }

    public double low() {
        return low;
    }

    public double high() {
        return high;
    }

    public double span() {
        return high - low;
    }

    public double middle() {
        return low / 2 + high / 2;
    }

    public double magnitude() {
        return Math.max(-low, high);
    }
}
