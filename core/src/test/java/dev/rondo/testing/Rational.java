package dev.rondo.testing;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** An exact fraction in lowest terms. */
public record Rational(BigInteger numerator, BigInteger denominator) implements Comparable<Rational> {
    public static final Rational ZERO = of(0);
    public static final Rational ONE = of(1);

    public Rational {
        BigInteger common = numerator.gcd(denominator).multiply(BigInteger.valueOf(denominator.signum()));
        numerator = numerator.divide(common);
        denominator = denominator.divide(common);
    }

    public static Rational of(double number) {
        BigDecimal exact = new BigDecimal(number);
        return new Rational(exact.unscaledValue(), BigInteger.TEN.pow(exact.scale()));
    }

    public Rational plus(Rational other) {
        return new Rational(
                numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    public Rational minus(Rational other) {
        return plus(new Rational(other.numerator.negate(), other.denominator));
    }

    public Rational times(Rational other) {
        return new Rational(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
    }

    public Rational over(Rational other) {
        return times(new Rational(other.denominator, other.numerator));
    }

    public int signum() {
        return numerator.signum();
    }

    /** Returns whether this lies between two bounds, which may be infinite. */
    public boolean isWithin(double lower, double upper) {
        return (lower == Double.NEGATIVE_INFINITY || compareTo(of(lower)) >= 0)
                && (upper == Double.POSITIVE_INFINITY || compareTo(of(upper)) <= 0);
    }

    public double toDouble() {
        return new BigDecimal(numerator)
                .divide(new BigDecimal(denominator), MathContext.DECIMAL128)
                .doubleValue();
    }

    @Override
    public int compareTo(Rational other) {
        return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
    }

    @Override
    public String toString() {
        return Double.toString(toDouble());
    }
}
