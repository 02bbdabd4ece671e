package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.DenseReference;
import dev.rondo.testing.ExactChain;
import dev.rondo.testing.ExactReference;
import dev.rondo.testing.Rational;
import dev.rondo.testing.Row;
import dev.rondo.testing.TestModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** The dense reference's totals where the process need not end, against sums by hand and rational arithmetic. */
class DenseReferenceTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Policy FIRST = (phase, state) -> 0;

    private static Row[] state(Row... rows) {
        return rows;
    }

    private static DenseReference totals(Row[]... states) {
        return new DenseReference(TestModel.of(states), 1);
    }

    private static void assertRefused(String reason, Executable call) {
        String message = assertThrows(ArithmeticException.class, call).getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void aGoalThatLoopsOnItselfIsWorthNothing() {
        DenseReference dense = totals(state(Row.of(-3, 0, 0.75, 1, 0.25), Row.of(-10, 1, 1)), state(Row.of(0, 1, 1)));
        assertArrayEquals(new double[] {-12, 0}, dense.value(FIRST)[0], 1e-13);
        assertArrayEquals(new double[] {-10, 0}, dense.optimum(FIRST)[0], 1e-13);
    }

    @Test
    void aClassIsClosedThoughItsProbabilitiesSumToOneOnlyRoughly() {
        Row[] round = state(Row.of(0, 1, 0.1, 2, 0.2, 3, 0.6999999));
        assertArrayEquals(
                new double[] {5, 0, 0, 0},
                totals(state(Row.of(5, 1, 1)), round, round, round).value(FIRST)[0]);
    }

    @Test
    void aTinyDiscountOnATransitionOpensAClass() {
        double discount = 1 - 0x1p-30;
        Row loop = new Row(1, new int[] {0}, new double[] {1}, new double[] {discount});
        assertArrayEquals(
                new double[] {0x1p30, 0},
                totals(state(loop), state(Row.of(0, 1, 1))).value(FIRST)[0]);
    }

    @Test
    void theOptimumTakesAFreeLoopAndLeavesACostlyOne() {
        assertArrayEquals(
                new double[] {0}, totals(state(Row.of(-5), Row.of(0, 0, 1))).optimum(FIRST)[0]);
        DenseReference costly = totals(state(Row.of(-1, 0, 1), Row.of(-1, 0, 0.5)));
        assertArrayEquals(new double[] {-INFINITY}, costly.value(FIRST)[0]);
        assertArrayEquals(new double[] {-2}, costly.optimum(FIRST)[0]);
    }

    @Test
    void anInfinitySpreadsOnlyToWhatLeadsThere() {
        DenseReference dense =
                totals(state(Row.of(1, 0, 1)), state(Row.of(2, 0, 0.5), Row.of(3, 2, 1)), state(Row.of(4)));
        assertArrayEquals(new double[] {INFINITY, 7}, dense.worth(0, new double[] {INFINITY, -INFINITY, 4})[1]);
        assertArrayEquals(new double[] {INFINITY, INFINITY, 4}, dense.optimum((phase, state) -> state % 2)[0]);
    }

    @Test
    void whatIsUndefinedOrBeyondDoublesIsRefused() {
        DenseReference cancelling = totals(state(Row.of(1, 1, 1)), state(Row.of(-1, 0, 1)));
        assertRefused("cancel for ever", () -> cancelling.value(FIRST));
        assertRefused("cancel for ever", () -> cancelling.optimum(FIRST));
        DenseReference both = totals(state(Row.of(1, 0, 1)), state(Row.of(-1, 1, 1)), state(Row.of(0, 0, 0.5, 1, 0.5)));
        assertRefused("phase 0, state 2 is undefined", () -> both.value(FIRST));
        assertRefused("at the risk of losing", () -> both.optimum(FIRST));
        assertRefused("both infinities", () -> both.worth(0, new double[] {INFINITY, -INFINITY, 0}));
        assertRefused(
                "too rarely",
                () -> totals(state(Row.of(1, 0, 1, 1, 1e-30)), state(Row.of(0))).value(FIRST));
        assertRefused("overflow", () -> totals(state(Row.of(1e308, 0, 0.9))).value(FIRST));
        assertThrows(IllegalArgumentException.class, () -> both.value((phase, state) -> 1));
    }

    @Test
    void rewardsOfStagesCountAndMayCancel() {
        Row[][] decision = {{Row.of(2, 0, 1)}};
        TestModel paying = new TestModel(new Row[][][][] {{decision, {{Row.of(-3, 0, 1)}}}}, false);
        assertArrayEquals(new double[] {-INFINITY}, new DenseReference(paying, 1).optimum(FIRST)[0]);
        TestModel ending = new TestModel(new Row[][][][] {{decision, {{Row.of(-3, 0, 0.5)}}}}, false);
        assertArrayEquals(new double[] {-2}, new DenseReference(ending, 1).optimum(FIRST)[0]);
        TestModel level = new TestModel(new Row[][][][] {{decision, {{Row.of(-2, 0, 1)}}}}, false);
        assertRefused("cancel for ever", () -> new DenseReference(level, 1).optimum(FIRST));
    }

    @Test
    void totalsAreThoseOfEveryPolicyInRationalArithmetic() {
        Set<String> met = new HashSet<>();
        for (int seed = 0; seed < 500; seed++) {
            TestModel model = withManyLoops(new SplittableRandom(seed));
            DenseReference dense = new DenseReference(model, 1);
            ExactReference exact = new ExactReference(model);
            int sign = model.minimizes() ? -1 : 1;
            List<double[]> all = new ArrayList<>();
            for (int bits = 0; bits < 16; bits++) {
                int chosen = bits;
                Policy policy = (phase, state) -> chosen >> (model.firstState(phase) + state) & 1;
                double[] expected = exactTotals(exact.chain(policy));
                all.add(expected);
                assertTotals(expected, () -> dense.value(policy), model);
            }
            double[] best = IntStream.range(0, 4)
                    .mapToDouble(state -> sign
                            * best(all.stream()
                                    .mapToDouble(totals -> sign * totals[state])
                                    .toArray()))
                    .toArray();
            assertTotals(best, () -> dense.optimum(FIRST), model);
            Arrays.stream(best).forEach(total -> met.add(Double.isFinite(total) ? "finite" : "" + total));
        }
        assertEquals(Set.of("finite", "Infinity", "-Infinity", "NaN"), met);
    }

    /** An undefined total might be the best, unless another is plus infinity. Here NaN stands for undefined. */
    private static double best(double[] totals) {
        return Arrays.stream(totals).anyMatch(total -> total == INFINITY)
                ? INFINITY
                : Arrays.stream(totals).max().orElseThrow();
    }

    private static void assertTotals(double[] expected, Supplier<double[][]> found, TestModel model) {
        if (Arrays.stream(expected).anyMatch(Double::isNaN)) {
            assertThrows(ArithmeticException.class, found::get, model::toString);
        } else {
            double[] flat =
                    Arrays.stream(found.get()).flatMapToDouble(Arrays::stream).toArray();
            assertArrayEquals(expected, flat, 1e-11, model::toString);
        }
    }

    private static double[] exactTotals(ExactChain chain) {
        Rational[] finite = ExactReference.value(chain, Criterion.total());
        Rational[] gain = chain.gain();
        double[] totals = Arrays.stream(finite)
                .mapToDouble(total -> total == null ? 0 : total.toDouble())
                .toArray();
        for (int end = 0; end < totals.length; end++) {
            if (finite[end] == null && chain.isRecurrent(end)) {
                Rational[] there = new Rational[totals.length];
                Arrays.fill(there, Rational.ZERO);
                there[end] = Rational.ONE;
                Rational[] share = chain.longRun(there);
                for (int state = 0; state < totals.length; state++) {
                    totals[state] += share[state].signum() > 0 ? gain[end].signum() * INFINITY : 0;
                }
            }
        }
        return totals;
    }

    /** Returns four states of two actions each, in one phase or two. */
    private static TestModel withManyLoops(SplittableRandom random) {
        int phases = 1 + random.nextInt(2);
        int states = 4 / phases;
        int most = random.nextInt(3);
        boolean minimizes = random.nextBoolean();
        Supplier<Row> row = () -> {
            double reward = random.nextInt(3) == 0 ? 0 : (minimizes ? -1 : 1) * random.nextInt(-3, most + 1);
            return switch (random.nextInt(8)) {
                case 0 -> Row.of(reward, random.nextInt(states), 0.5);
                case 1, 2 -> Row.of(reward, random.nextInt(states), 0.25, random.nextInt(states), 0.75);
                default -> Row.of(reward, random.nextInt(states), 1);
            };
        };
        Supplier<Row[][][]> phase = () -> new Row[][][] {
            Stream.generate(() -> state(row.get(), row.get())).limit(states).toArray(Row[][]::new)
        };
        return new TestModel(Stream.generate(phase).limit(phases).toArray(Row[][][][]::new), minimizes);
    }
}
