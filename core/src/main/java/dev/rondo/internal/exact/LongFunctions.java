package dev.rondo.internal.exact;

import java.math.BigDecimal;
import java.math.MathContext;

/** The exponential and the logarithm in as many digits as are asked for, less a few. */
final class LongFunctions {
    /** A lesser power gives less than 1e-860, beside which the least chance that is allowed is vast. */
    private static final BigDecimal LEAST_POWER = BigDecimal.valueOf(-2000);

    private static final int HALVINGS = 6;
    private static final int DIGITS_OF_A_DOUBLE = 12;

    private LongFunctions() {}

    /** Sums the series of a halved power, and squares that back. */
    static BigDecimal exp(BigDecimal power, MathContext digits) {
        if (power.signum() == 0 || power.compareTo(LEAST_POWER) < 0) {
            return power.signum() == 0 ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        int halvings = Math.max(0, Math.getExponent(power.doubleValue()) + HALVINGS);
        BigDecimal small = power.multiply(new BigDecimal(Math.scalb(1.0, -halvings)), digits);
        BigDecimal least = BigDecimal.ONE.scaleByPowerOfTen(-digits.getPrecision());
        BigDecimal sum = BigDecimal.ONE;
        BigDecimal term = BigDecimal.ONE;
        for (int n = 1; term.abs().compareTo(least) > 0; n++) {
            term = term.multiply(small, digits).divide(BigDecimal.valueOf(n), digits);
            sum = sum.add(term, digits);
        }
        for (int i = 0; i < halvings; i++) {
            sum = sum.multiply(sum, digits);
        }
        return sum;
    }

    /** Improves the double by Halley's method, which triples the digits in each step. The number is within the range of doubles. */
    static BigDecimal log(BigDecimal number, MathContext digits) {
        BigDecimal log = new BigDecimal(Math.log(number.doubleValue()));
        for (int right = DIGITS_OF_A_DOUBLE; right < digits.getPrecision(); right *= 3) {
            BigDecimal power = exp(log, digits);
            BigDecimal step = number.subtract(power).divide(number.add(power), digits);
            log = log.add(step.add(step), digits);
        }
        return log;
    }
}
