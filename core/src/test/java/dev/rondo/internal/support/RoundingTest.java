package dev.rondo.internal.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Each allowance is the one that docs/proofs.md derives, and each outward step is on the right side of the exact result. */
class RoundingTest {
    private static final double U = 1.01 * 0x1p-53;

    private static BigDecimal exact(double number) {
        return new BigDecimal(number);
    }

    @Test
    void theAllowancesAreThoseOfTheProof() {
        assertEquals(38, Rounding.ofRow(10));
        assertEquals(12 * 0x1p-53, Rounding.sumSlack(10));
        assertEquals(40 * U, Rounding.ofTerm(38), 1e-28);
        assertEquals(40 * U * 5 + 3 * U * 7, Rounding.ofSweep(38, 5, 7), 1e-27);
        assertEquals(40 * U * (2 * (11 + 5) + 7), Rounding.ofSweepWithRewards(38, 11, 5, 7), 1e-26);
        assertEquals(2 * 40 * U * 5, Rounding.ofSum(38, 5), 1e-27);
    }

    @Test
    void onlyASumOfZerosIsFreeOfUnderflow() {
        assertEquals(0x1p-960, Rounding.ofSweep(38, 0, 0));
        assertEquals(0x1p-960, Rounding.ofSweepWithRewards(38, 0, 0, 0));
        assertEquals(0x1p-960, Rounding.ofSum(38, Double.MIN_VALUE));
        assertEquals(0, Rounding.ofSum(38, 0));
    }

    @Test
    void outwardStepsEncloseTheExactResult() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 300; i++) {
            double a = Math.scalb(random.nextGaussian(), random.nextInt(-40, 40));
            double b = i % 3 == 0 ? a : random.nextGaussian();
            BigDecimal sum = exact(a).add(exact(b));
            assertEquals(0, exact(a + b).add(exact(Rounding.lostInSum(a, b))).compareTo(sum));
            assertTrue(exact(Rounding.sumUp(a, b)).compareTo(sum) >= 0
                    && exact(Math.nextDown(Rounding.sumUp(a, b))).compareTo(sum) < 0);
            assertEquals(8 * U, (Rounding.up(a) - a) / Math.abs(a), U);
            assertEquals(8 * U, (a - Rounding.down(a)) / Math.abs(a), U);
            double greatest = Math.max(a * 0.3, a * 0.7);
            assertTrue(Rounding.greatest(a, 0.3, 0.7) > greatest
                    && Rounding.greatest(a, 0.3, 0.7) < greatest + 1e-14 * Math.abs(a));
        }
    }
}
