package dev.rondo.internal.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The verifier's numbers against decimal ones. */
class ExactArithmeticTest {
    private static final MathContext DIGITS = new MathContext(120);

    private static BigDecimal decimal(Dyadic number) {
        BigDecimal power = BigDecimal.valueOf(2).pow(Math.abs(number.exponent()));
        return number.exponent() < 0
                ? new BigDecimal(number.mantissa()).divide(power)
                : new BigDecimal(number.mantissa()).multiply(power);
    }

    private static Dyadic[] of(double... numbers) {
        return Arrays.stream(numbers).mapToObj(Dyadic::of).toArray(Dyadic[]::new);
    }

    /** Asserts that a bound is at least a number, and above it by no more than this. */
    private static void assertJustAbove(BigDecimal exact, Dyadic bound, double most) {
        double above = decimal(bound).subtract(exact).doubleValue();
        assertTrue(above >= 0 && above <= most, above + " above " + exact.doubleValue());
    }

    @Test
    void whatIsRoundedIsRoundedUp() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 100; i++) {
            Dyadic a = Dyadic.of(random.nextGaussian()).times(Dyadic.of(random.nextGaussian()));
            Dyadic b = Dyadic.of(1 + random.nextDouble());
            BigDecimal quotient = decimal(a).divide(decimal(b), DIGITS);
            assertJustAbove(quotient, a.over(b), 0x1p-300);
            assertJustAbove(
                    decimal(a), a.roundedUp(40), 0x1p-38 * Math.abs(decimal(a).doubleValue()));
            assertTrue(a.roundedUp(40).mantissa().bitLength() <= 41);
            assertEquals(a, a.roundedUp(200));
            assertEquals(a.outwards(1), Math.nextUp(a.outwards(-1)));
            assertTrue(Dyadic.of(a.outwards(1)).compare(a) > 0
                    && Dyadic.of(a.outwards(-1)).compare(a) < 0);
            assertEquals(1, decimal(b.inverse(80).times(b)).doubleValue());
        }
        assertEquals(0.75, Dyadic.of(3).over(Dyadic.of(4)).outwards(1));
        assertEquals(0.75, Dyadic.of(3).over(Dyadic.of(4)).outwards(-1));
        assertEquals(
                Double.POSITIVE_INFINITY,
                Dyadic.of(1e300).times(Dyadic.of(1e300)).outwards(1));
        assertEquals(
                -Double.MAX_VALUE, Dyadic.of(-1e300).times(Dyadic.of(1e300)).outwards(1));
        assertTrue(Dyadic.of(0x1p-902).isTiny()
                && !Dyadic.of(0x1p-901).isTiny()
                && !Dyadic.of(0x1.fffp-890).isTiny());
    }

    @Test
    void aRoundedRowAllowsForEveryRowThatItCouldHaveBeen() {
        BigDecimal moved = new BigDecimal(3 * 0x1p-53);
        BigDecimal more = BigDecimal.ONE.add(moved);
        BigDecimal less = BigDecimal.ONE.subtract(moved);
        // The worst row has more of the weight on the value 8, and less on -2.
        BigDecimal sum = more.multiply(BigDecimal.valueOf(0.25 * 8)).add(less.multiply(BigDecimal.valueOf(0.5 * -2)));
        BigDecimal mass = more.multiply(BigDecimal.valueOf(0.25)).add(less.multiply(BigDecimal.valueOf(0.5)));
        assertJustAbove(sum, Expectation.atMost(of(0.25, 0.5), of(8, -2), true, 3), 1e-20);
        assertJustAbove(sum.divide(mass, DIGITS), Expectation.atMost(of(0.25, 0.5), of(8, -2), false, 3), 1e-20);
        assertJustAbove(BigDecimal.ONE, Expectation.atMost(of(0.25, 0.5), of(8, -2), true, 0), 0);
        assertJustAbove(BigDecimal.valueOf(8), Expectation.atMost(of(1, Double.MIN_VALUE), of(8, -2), false, 1), 0);
        assertJustAbove(BigDecimal.ZERO, Expectation.atMost(of(Double.MIN_VALUE, 0.5), of(-2, 0), true, 1), 0);
        assertTrue(Expectation.atMost(of(Double.MIN_VALUE), of(1), true, 1).outwards(1) > 1e9 * Double.MIN_VALUE);
    }

    @Test
    void aRoundedRewardAllowsForEverySumThatItCouldHaveBeen() {
        for (double reward : new double[] {1, -1, Double.MIN_NORMAL}) {
            BigDecimal size = new BigDecimal(Math.abs(reward));
            BigDecimal allowed = decimal(Expectation.rewardAtMost(reward, true))
                    .subtract(new BigDecimal(reward))
                    .divide(size, DIGITS);
            assertEquals(1.004, allowed.doubleValue() * 0x1p53, 1e-3);
            assertJustAbove(new BigDecimal(reward), Expectation.rewardAtMost(reward, false), 0);
        }
        assertEquals(
                2 * Double.MIN_VALUE,
                Expectation.rewardAtMost(Double.MIN_VALUE, true).outwards(1));
        assertEquals(0, Expectation.rewardAtMost(0, true).signum());
    }

    @Test
    void aDiscountOverTimeIsMovedAgainstTheClaim() {
        BlockWriter writer = new BlockWriter(true, null);
        writer.endRow(0, 0, true);
        writer.endState();
        Ring ring = new Ring(List.of(new Phase(new Layer(writer.finish(), 0))));
        BuiltRows rows = new BuiltRows(new Problem(
                Dynamics.of(ring).withTime(ring, Clock.DURATIONS, 0), Objective.discounted(0.9), Request.NONE));
        // -ln x is the sum of (1 - x)^n / n.
        BigDecimal rate = IntStream.range(1, 60)
                .mapToObj(
                        n -> BigDecimal.ONE.subtract(new BigDecimal(0.9)).pow(n).divide(BigDecimal.valueOf(n), DIGITS))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        for (double value : new double[] {3, -3}) {
            assertJustAbove(
                    rate.multiply(new BigDecimal(-value)),
                    Dyadic.ZERO.minus(rows.discountRateTimes(Dyadic.of(value))),
                    1e-15);
            for (int duration = 0; duration < 40; duration++) {
                BigDecimal kept = new BigDecimal(0.9).pow(duration);
                double digits = Math.min(kept.doubleValue(), 1 - kept.doubleValue());
                assertJustAbove(
                        kept.multiply(new BigDecimal(value)),
                        rows.discounted(Dyadic.of(value), duration),
                        4e-15 * digits);
            }
        }
        assertTrue(rows.discounted(Dyadic.of(3), 1e5).signum() > 0);
        assertEquals(0, rows.discounted(Dyadic.of(-3), 1e5).signum());
    }
}
