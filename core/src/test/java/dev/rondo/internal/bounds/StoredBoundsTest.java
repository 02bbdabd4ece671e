package dev.rondo.internal.bounds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Team;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Bounds as they are stored, in doubles, must follow from a residual in exact arithmetic, for the worst rows that could have left it. */
class StoredBoundsTest {
    private static final int STATES = 6;
    private static final int TRIES = 300;

    private final SplittableRandom random = new SplittableRandom(33);

    private record Sweep(double[][] values, Residual residual) {}

    /** State 0 keeps this much of its mass, and the others all of it. */
    private static Ring ring(int period, double kept) {
        BlockWriter writer = new BlockWriter(true, null);
        for (int state = 0; state < STATES; state++) {
            writer.add(state, state == 0 ? kept : 1);
            writer.endRow(0, 0, state == 0 && kept < 1);
            writer.endState();
        }
        Phase phase = new Phase(new Layer(writer.finish(), 0));
        return new Ring(IntStream.range(0, period).mapToObj(c -> phase).toList());
    }

    private double anySize() {
        return Math.scalb(1 + random.nextDouble(), random.nextInt(-40, 20));
    }

    /** A settled sweep changed nothing, so that its residual is rounding alone. */
    private Sweep offer(Bounds bounds, Ring ring, double discount, boolean settled) {
        double[][] values = ring.newValues();
        Residual residual = new Residual(ring.period());
        double size = anySize();
        double centre = size * random.nextInt(-3, 4);
        for (int c = 0; c < values.length; c++) {
            Arrays.setAll(values[c], state -> centre + size * random.nextDouble(-1, 1));
            Range range = new Range().clear();
            range.includeEntries(values[c]);
            residual.start(c, settled ? Math.scalb(size, random.nextInt(-58, -44)) : 0, 0, range);
            if (!settled) {
                double shift = anySize() * random.nextInt(-1, 2);
                range.clear().include(shift, shift + random.nextInt(2) * anySize());
                residual.add(c, range, 1, 1);
            }
        }
        bounds.reset();
        bounds.offer(values, ring.newPolicy(), residual, discount, Team.alone());
        return new Sweep(values, residual);
    }

    private static BigDecimal exact(double number) {
        return new BigDecimal(number);
    }

    private static void assertAtLeast(BigDecimal number, BigDecimal least) {
        assertTrue(
                number.compareTo(least) >= 0,
                () -> number.doubleValue() + " is short by "
                        + least.subtract(number).doubleValue());
    }

    /** Returns how far each bound of a phase lies beyond its value, on a side. */
    private static BigDecimal[] margins(Bounds bounds, Sweep sweep, int phase, int side) {
        return IntStream.range(0, STATES)
                .mapToObj(state -> exact(side * (side > 0 ? bounds.upper(phase, state) : bounds.lower(phase, state)))
                        .subtract(exact(side * sweep.values[phase][state])))
                .toArray(BigDecimal[]::new);
    }

    private static BigDecimal push(Sweep sweep, int phase, int side) {
        return exact(side > 0 ? sweep.residual.high[phase] : -sweep.residual.low[phase]);
    }

    private static void assertGapHolds(Bounds bounds, int period, boolean settled) {
        for (int c = 0; c < period; c++) {
            for (int state = 0; state < STATES; state++) {
                assertAtLeast(
                        exact(bounds.gap()), exact(bounds.upper(c, state)).subtract(exact(bounds.lower(c, state))));
            }
        }
        if (settled) {
            assertEquals(1, bounds.offeredFloor() / bounds.gap(), 0.3, "the floor is the gap that rounding leaves");
        }
    }

    @Test
    void offsetsMeetTheirInequalityForEitherFactor() {
        for (int i = 0; i < 3 * TRIES; i++) {
            int period = random.nextInt(1, 12);
            double[] greatest = random.doubles(period)
                    .map(x -> 1 - Math.scalb(1 + x, -random.nextInt(2, 35)))
                    .toArray();
            double[] least = Arrays.stream(greatest)
                    .map(x -> random.nextBoolean() ? x : x * random.nextDouble())
                    .toArray();
            double[] push =
                    random.doubles(period, -1, 1).map(x -> x * anySize()).toArray();
            double[] lifetime = new double[period];
            Offsets.cyclic(random.doubles(period).map(x -> 1).toArray(), greatest, lifetime);
            Offsets offsets = new Offsets(period);
            offsets.solve(push, least, greatest, lifetime);
            for (int c = 0; c < period; c++) {
                int next = (c + 1) % period;
                for (double factor : new double[] {least[c], greatest[c]}) {
                    assertAtLeast(
                            exact(offsets.coarse[c]).add(exact(offsets.fine[c])),
                            exact(offsets.coarse[next])
                                    .add(exact(offsets.fine[next]))
                                    .multiply(exact(factor))
                                    .add(exact(push[c])));
                }
            }
        }
    }

    @Test
    void contractionBoundsSurviveOneMoreStep() {
        for (int i = 0; i < TRIES; i++) {
            Ring ring = ring(random.nextInt(1, 5), i % 4 == 0 ? 0.5 : 1);
            double discount = 1 - Math.scalb(1 + random.nextDouble(), -random.nextInt(2, 30));
            Bounds bounds = new ContractionBounds(ring);
            Sweep sweep = offer(bounds, ring, discount, i % 3 == 0);
            assertGapHolds(bounds, ring.period(), i % 3 == 0);
            for (int side = -1; side <= 1; side += 2) {
                for (int c = 0; c < ring.period(); c++) {
                    BigDecimal later = Arrays.stream(margins(bounds, sweep, ring.next(c), side))
                            .reduce(BigDecimal::max)
                            .orElseThrow()
                            .multiply(exact(discount));
                    BigDecimal worst = i % 4 == 0 ? later.max(later.multiply(exact(0.5))) : later;
                    for (BigDecimal margin : margins(bounds, sweep, c, side)) {
                        assertAtLeast(margin, push(sweep, c, side).add(worst));
                    }
                }
            }
        }
    }

    @Test
    void aLifetimeBeyondDoublesProvesNothing() {
        for (int period : new int[] {1, 4}) {
            Ring ring = ring(period, 1);
            Bounds bounds = new ContractionBounds(ring);
            offer(bounds, ring, 1 - 0x1p-46, true);
            assertEquals(period == 1, Double.isFinite(bounds.gap()));
            assertEquals(period == 1, Double.isFinite(bounds.lower(0, 0)));
            assertEquals(period == 1, Double.isFinite(bounds.upper(0, 0)));
        }
    }

    /** The worst row leads to the state whose bound was rounded up most, with as much weight as the margin allows. */
    @Test
    void weightedBoundsSurviveOneMoreStep() {
        for (int i = 0; i < TRIES; i++) {
            Ring ring = ring(1, 1);
            double[] weights = random.ints(STATES, 1000, 1004).asDoubleStream().toArray();
            Bounds bounds = new WeightedBounds(ring, new double[][] {weights}, 2);
            Sweep sweep = offer(bounds, ring, 1, i % 3 == 0);
            assertGapHolds(bounds, 1, i % 3 == 0);
            for (int side = -1; side <= 1; side += 2) {
                BigDecimal[] margins = margins(bounds, sweep, 0, side);
                for (int pair = 0; pair < STATES * STATES; pair++) {
                    BigDecimal whole = exact(weights[pair % STATES]);
                    BigDecimal kept = exact(weights[pair / STATES] - 2).min(whole);
                    assertAtLeast(
                            margins[pair / STATES]
                                    .subtract(push(sweep, 0, side))
                                    .multiply(whole),
                            margins[pair % STATES].multiply(kept));
                }
            }
        }
    }

    @Test
    void aGainFollowsFromTheRelativeValuesAsTheyAreStored() {
        for (int i = 0; i < TRIES; i++) {
            Ring ring = ring(random.nextInt(1, 5), 1);
            Bounds bounds = new GainBounds(ring);
            Sweep sweep = offer(bounds, ring, 1, i % 3 == 0);
            assertGapHolds(bounds, ring.period(), i % 3 == 0);
            BigDecimal[] perCycle = {BigDecimal.ZERO, BigDecimal.ZERO};
            for (int c = 0; c < ring.period(); c++) {
                int phase = c;
                BigDecimal[] moved = IntStream.range(0, STATES)
                        .mapToObj(state ->
                                exact(bounds.relative(phase, state)).subtract(exact(sweep.values[phase][state])))
                        .sorted()
                        .toArray(BigDecimal[]::new);
                BigDecimal spread = moved[STATES - 1].subtract(moved[0]);
                perCycle[0] = perCycle[0].add(push(sweep, c, -1)).add(spread);
                perCycle[1] = perCycle[1].add(push(sweep, c, 1)).add(spread);
                assertEquals(bounds.relative(c, 1), bounds.starts()[c][1]);
            }
            assertAtLeast(exact(-bounds.lower(0, 0)).multiply(exact(ring.period())), perCycle[0]);
            assertAtLeast(exact(bounds.upper(0, 0)).multiply(exact(ring.period())), perCycle[1]);
        }
    }

    @Test
    void aMarginThatRoundingSwampsProvesNothing() {
        Ring ring = ring(1, 1);
        Bounds bounds = new WeightedBounds(ring, new double[][] {{1, 1, 1, 1, 1, 1}}, 1e-17);
        offer(bounds, ring, 1, true);
        assertEquals(Double.NEGATIVE_INFINITY, bounds.lower(0, 0));
        assertEquals(Double.POSITIVE_INFINITY, bounds.upper(0, 0));
    }

    @Test
    void aResidualThatOverflowedProvesNothing() {
        Ring ring = ring(1, 1);
        for (Bounds bounds : List.of(
                new GainBounds(ring),
                new ContractionBounds(ring),
                new WeightedBounds(ring, new double[][] {{1, 1, 1, 1, 1, 1}}, 1))) {
            Residual residual = offer(bounds, ring, 0.5, true).residual;
            residual.high[0] = Double.POSITIVE_INFINITY;
            bounds.reset();
            bounds.offer(ring.newValues(), ring.newPolicy(), residual, 0.5, Team.alone());
            assertEquals(Double.NEGATIVE_INFINITY, bounds.lower(0, 0));
            assertEquals(Double.POSITIVE_INFINITY, bounds.upper(0, 0));
        }
    }

    @Test
    void aLargeValueElsewhereDoesNotMeetAStatesOwnTolerance() {
        Answer knowing = new Answer() {
            @Override
            public int choice(int phase, int state) {
                return 0;
            }

            @Override
            public double lower(int phase, int state) {
                return state * 1e6;
            }

            @Override
            public double upper(int phase, int state) {
                return state * 1e6 + 1;
            }

            @Override
            public double knownMagnitude() {
                return 1e6;
            }

            @Override
            public double gap() {
                return 1;
            }
        };
        assertTrue(new Tolerance(1e-3, Tolerance.Scale.LARGEST).isMetBy(knowing, new int[] {2}));
        assertFalse(new Tolerance(1e-3, Tolerance.Scale.EACH).isMetBy(knowing, new int[] {2}));
    }

    @Test
    void aStartIsTheValueMovedIntoItsBounds() {
        Ring ring = ring(2, 1);
        Bounds bounds = new ContractionBounds(ring);
        Residual residual = new Residual(2);
        Range range = new Range().clear();
        range.include(1, 1);
        for (int c = 0; c < 2; c++) {
            residual.start(c, 0, 0, range);
            residual.add(c, range, 1, 1);
        }
        double[][] ones = ring.newValues();
        Arrays.stream(ones).forEach(values -> Arrays.fill(values, 1));
        bounds.reset();
        bounds.offer(ones, ring.newPolicy(), residual, 0.5, Team.alone());
        assertArrayEquals(new double[] {3, 3, 3, 3, 3, 3}, bounds.starts()[1], 1e-12);
    }

    @Test
    void aShortfallInTheMaximaCountsAgainstTheUpperBound() {
        Residual residual = new Residual(1);
        residual.start(0, 1, 4, new Range().clear());
        assertEquals(-1, residual.least());
        assertTrue(residual.greatest() >= 5);
        assertEquals(3, residual.greatestNoise());
    }

    @Test
    void aSearchForValuesClaimsNoBounds() {
        for (boolean bothWays : new boolean[] {false, true}) {
            Ring ring = ring(1, 1);
            Bounds bounds = new GreatestResidual(ring, bothWays);
            Residual residual = new Residual(1);
            residual.low[0] = -3;
            residual.high[0] = 1;
            bounds.reset();
            bounds.offer(ring.newValues(), ring.newPolicy(), residual, 1, Team.alone());
            assertEquals(bothWays ? 3 : 1, bounds.gap());
            assertEquals(Double.NEGATIVE_INFINITY, bounds.lower(0, 0));
            assertEquals(Double.POSITIVE_INFINITY, bounds.upper(0, 0));
        }
    }

    /** An answer with the bounds of two states, whose own gap says nothing. */
    private record Two(boolean isStored, boolean wasFoundWithinTolerance, double... bounds) implements Answer {
        @Override
        public int choice(int phase, int state) {
            return 0;
        }

        @Override
        public double lower(int phase, int state) {
            return bounds[2 * state];
        }

        @Override
        public double upper(int phase, int state) {
            return bounds[2 * state + 1];
        }

        @Override
        public double gap() {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static boolean meets(double amount, Tolerance.Scale scale, double... bounds) {
        return new Tolerance(amount, scale).isMetBy(new Two(true, false, bounds), new int[] {2});
    }

    @Test
    void aToleranceIsMetJustUpToItsEdge() {
        double infinity = Double.POSITIVE_INFINITY;
        double[] bounds = {1, 2, -10, -8};
        for (Tolerance.Scale scale : Tolerance.Scale.values()) {
            double edge = scale == Tolerance.Scale.ABSOLUTE ? 2 : scale == Tolerance.Scale.LARGEST ? 0.25 : 1;
            assertTrue(meets(edge, scale, bounds));
            assertFalse(meets(Math.nextDown(edge), scale, bounds));
            assertTrue(meets(1, scale, 1, 2, infinity, infinity));
            assertFalse(meets(1, scale, 1, 2, -infinity, infinity));
            assertFalse(meets(1, scale, 1, 2, 5, infinity));
            Tolerance tolerance = new Tolerance(1, scale);
            assertTrue(tolerance.isMetBy(new Two(false, true), new int[] {2}));
            assertFalse(tolerance.isMetBy(new Two(false, false), new int[] {2}));
            assertEquals(
                    scale == Tolerance.Scale.LARGEST ? 8 : 1,
                    tolerance.allowedGap(new Two(true, false, bounds), new double[1][2], 1, 8));
        }
        assertTrue(Tolerance.absolute(1).isMetBy(Answer.between(0, 1), new int[] {2}));
        assertFalse(Tolerance.absolute(1).isMetBy(Answer.between(0, Math.nextUp(1.0)), new int[] {2}));
        assertFalse(Answer.UNKNOWN.wasFoundWithinTolerance());
        assertEquals(4, Answer.between(0, 1, (phase, state) -> 4).choice(0, 0));
    }
}
