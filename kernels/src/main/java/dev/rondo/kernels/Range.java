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

    /** Widens the range; a NaN sticks. */
    public void include(double least, double greatest) {
        low = Math.min(low, least);
        high = Math.max(high, greatest);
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
