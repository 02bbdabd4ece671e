package dev.rondo.internal.limit;

/** Proven bounds on a number. */
public record Interval(double lower, double upper) {
    static final Interval ANY = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public double middle() {
        return lower / 2 + upper / 2;
    }

    double width() {
        return upper == lower ? 0 : upper - lower;
    }

    public boolean contains(double number) {
        return lower <= number && number <= upper;
    }

    Interval within(Interval other) {
        return new Interval(Math.max(lower, other.lower), Math.min(upper, other.upper));
    }

    boolean meets(Interval other) {
        return lower <= other.upper && other.lower <= upper;
    }

    /** Returns the bounds on the number times 1 or -1. */
    public Interval times(int sign) {
        return sign > 0 ? this : new Interval(0 - upper, 0 - lower);
    }
}
