package dev.rondo.internal.exact;

import java.math.BigInteger;

/** The number {@code mantissa · 2^exponent}. Every double is one, and sums and products are exact. */
record Dyadic(BigInteger mantissa, int exponent) {
    static final Dyadic ZERO = new Dyadic(BigInteger.ZERO, 0);

    /** Below every number. It can be compared, and nothing else. */
    static final Dyadic LOST = new Dyadic(BigInteger.ZERO, Integer.MIN_VALUE);

    private static final int FRACTION_BITS = 52;
    private static final int QUOTIENT_BITS = 200;

    static Dyadic of(double finite) {
        if (finite == 0) {
            return ZERO;
        }
        int exponent = Math.getExponent(finite) - FRACTION_BITS;
        long whole = (long) Math.scalb(finite, -exponent);
        int zeros = Long.numberOfTrailingZeros(whole);
        return new Dyadic(BigInteger.valueOf(whole >> zeros), exponent + zeros);
    }

    Dyadic plus(Dyadic other) {
        if (mantissa.signum() == 0 || other.mantissa.signum() == 0) {
            return mantissa.signum() == 0 ? other : this;
        }
        return exponent <= other.exponent
                ? new Dyadic(mantissa.add(other.mantissa.shiftLeft(other.exponent - exponent)), exponent)
                : other.plus(this);
    }

    Dyadic minus(Dyadic other) {
        return plus(new Dyadic(other.mantissa.negate(), other.exponent));
    }

    Dyadic times(Dyadic other) {
        return new Dyadic(mantissa.multiply(other.mantissa), exponent + other.exponent);
    }

    /** Divides by a positive number. A quotient that does not end is rounded up, against the claim being checked. */
    Dyadic over(Dyadic divisor) {
        // A rare transition lengthens the divisor, and a claim may hold by no more than its share.
        int shift = QUOTIENT_BITS + 2 * divisor.mantissa.bitLength();
        BigInteger[] division = mantissa.shiftLeft(shift).divideAndRemainder(divisor.mantissa);
        return new Dyadic(
                division[1].signum() > 0 ? division[0].add(BigInteger.ONE) : division[0],
                exponent - divisor.exponent - shift);
    }

    /** Returns a number within a share of 2^(1 - bits) of this one, and no longer than that. */
    Dyadic cut(int bits) {
        int extra = mantissa.bitLength() - bits;
        return extra <= 0 ? this : new Dyadic(mantissa.shiftRight(extra), exponent + extra);
    }

    /** Returns the least number of about so many bits that is no less than this one. */
    Dyadic roundedUp(int bits) {
        Dyadic below = cut(bits);
        return below.compare(this) == 0 ? below : new Dyadic(below.mantissa.add(BigInteger.ONE), below.exponent);
    }

    /** Returns about one over this number, to so many bits. */
    Dyadic inverse(int bits) {
        int shift = bits + mantissa.bitLength();
        return new Dyadic(BigInteger.ONE.shiftLeft(shift).divide(mantissa), -exponent - shift);
    }

    int signum() {
        return mantissa.signum();
    }

    /** Returns a double that is not below this number if {@code side} is 1, and not above it if that is -1. */
    double outwards(int side) {
        Dyadic leading = cut(Long.SIZE - 2);
        double near = Math.scalb((double) leading.mantissa.longValue(), leading.exponent);
        near = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, near));
        while (Double.isFinite(near) && side * of(near).compare(this) < 0) {
            near = Math.nextAfter(near, side * Double.POSITIVE_INFINITY);
        }
        return near;
    }

    Dyadic magnitude() {
        return new Dyadic(mantissa.abs(), exponent);
    }

    /** Returns whether the magnitude is below 2^-900. */
    boolean isTiny() {
        return mantissa.bitLength() + exponent < -900;
    }

    boolean isLost() {
        return exponent == Integer.MIN_VALUE;
    }

    int compare(Dyadic other) {
        return isLost() || other.isLost()
                ? Boolean.compare(other.isLost(), isLost())
                : minus(other).mantissa.signum();
    }
}
