package dev.rondo.internal.bounds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Solver;
import dev.rondo.StateFunction;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Team;
import dev.rondo.testing.Rational;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/**
 * The bounds against the worst sweep that a residual allows, in exact arithmetic. Real sweeps round far less than they
 * may, which would hide a missing term here.
 */
@PropertyDefaults(tries = 400)
class ResidualProperties {
    private static final int STATES = 3;

    /** Random values and a residual for a ring whose rows have two masses. */
    private static final class Sweep {
        final Ring ring;
        final double[][] values;
        final Residual residual;

        Sweep(long seed, double leastMass) {
            SplittableRandom random = new SplittableRandom(seed);
            BlockWriter writer = new BlockWriter(true, null);
            for (int state = 0; state < STATES; state++) {
                writer.add(state, state == 0 ? leastMass : 1);
                writer.endRow(0, 0, state == 0 && leastMass < 1);
                writer.endState();
            }
            ring = new Ring(Collections.nCopies(1 + random.nextInt(4), new Phase(new Layer(writer.finish(), 1))));
            values = new double[ring.period()][];
            residual = new Residual(ring.period());
            double size = Math.pow(10, random.nextInt(-3, 4));
            double shift = size * random.nextDouble(-3, 3);
            double change = Math.pow(10, random.nextInt(-14, 3));
            for (int c = 0; c < values.length; c++) {
                values[c] = random.doubles(STATES, shift - size, shift + size).toArray();
                Range range = new Range();
                range.includeEntries(values[c]);
                residual.start(c, 0, 0, range);
                residual.low[c] = change * random.nextDouble(-1, 1);
                residual.high[c] = residual.low[c] + (random.nextBoolean() ? 0 : change * random.nextDouble());
            }
        }

        <B extends Bounds> B offerTo(B bounds, double discount) {
            bounds.reset();
            bounds.offer(values, ring.newPolicy(), residual, discount, Team.alone());
            return bounds;
        }

        /** Returns the least or the greatest exact distance from a phase's values to some numbers. */
        Rational distance(StateFunction numbers, int phase, boolean greatest) {
            int c = phase % values.length;
            List<Rational> all = IntStream.range(0, STATES)
                    .mapToObj(state -> Rational.of(numbers.of(c, state)).minus(Rational.of(values[c][state])))
                    .toList();
            return greatest ? Collections.max(all) : Collections.min(all);
        }

        /** The gap must cover every width, and the magnitude must be certain yet not far below what is certain. */
        void assertMeasured(Bounds bounds) {
            double widest = 0;
            double certain = 0;
            for (int c = 0; c < values.length; c++) {
                for (int state = 0; state < STATES; state++) {
                    widest = Math.max(widest, bounds.upper(c, state) - bounds.lower(c, state));
                    certain = Math.max(certain, Math.max(bounds.lower(c, state), -bounds.upper(c, state)));
                }
            }
            assertTrue(widest <= bounds.gap()
                    && bounds.gap() <= widest * (1 + 1e-9) + 1e-10 * (certain + residual.valueMagnitude()));
            assertTrue(bounds.magnitude() <= certain && bounds.magnitude() >= certain - bounds.gap());
            assertEquals(bounds.gap(), bounds.offeredGap());
        }
    }

    private static void assertAtLeast(Rational larger, Rational smaller, double mostExcess) {
        assertTrue(
                larger.compareTo(smaller) >= 0 && larger.minus(smaller).toDouble() <= mostExcess,
                larger + " against " + smaller);
    }

    @Property(seed = "61")
    void offsetsMeetTheirInequalityExactlyAndOnlyJust(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int period, @ForAll boolean leaks) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] push = random.doubles(period, -1, 1).toArray();
        double[] greatest =
                random.doubles(period).map(x -> 1 - Math.pow(10, -6 * x)).toArray();
        double[] least = Arrays.stream(greatest)
                .map(factor -> leaks ? factor * random.nextDouble() : factor)
                .toArray();
        double[] lifetime = new double[period];
        Offsets.cyclic(DoubleStream.generate(() -> 1).limit(period).toArray(), greatest, lifetime);
        Offsets solved = new Offsets(period);
        solved.solve(push, least, greatest, lifetime);
        Offsets offsets = new Offsets(period);
        offsets.copy(solved);
        IntFunction<Rational> offset =
                c -> Rational.of(offsets.coarse[c % period]).plus(Rational.of(offsets.fine[c % period]));
        for (int c = 0; c < period; c++) {
            // The fine part pays for its own rounding over the longest lifetime, even where the coarse one leaks.
            Rational later = offset.apply(c + 1);
            assertAtLeast(
                    offset.apply(c),
                    Rational.of(push[c]).plus(later.times(Rational.of(later.signum() < 0 ? least[c] : greatest[c]))),
                    1e-14 * (leaks ? Arrays.stream(lifetime).max().orElseThrow() : 1));
        }
    }

    @Property(seed = "62")
    void storedContractionBoundsSurviveTheWorstSweep(
            @ForAll long seed, @ForAll boolean leaks, @ForAll @IntRange(max = 3) int nines) {
        Sweep sweep = new Sweep(seed, leaks ? 0.5 : 1);
        double discount = 1 - Math.pow(10, -nines) / 3;
        Bounds bounds = sweep.offerTo(new ContractionBounds(sweep.ring), discount);
        for (int c = 0; c < sweep.values.length; c++) {
            double room = 1e-13 * (bounds.gap() + bounds.magnitude() + sweep.residual.valueMagnitude());
            List<Rational> factors = List.of(Rational.of(discount), Rational.of(leaks ? discount / 2 : discount));
            Rational above = Collections.max(factors.stream()
                    .map(sweep.distance(bounds::upper, c + 1, true)::times)
                    .toList());
            Rational below = Collections.min(factors.stream()
                    .map(sweep.distance(bounds::lower, c + 1, false)::times)
                    .toList());
            assertAtLeast(
                    sweep.distance(bounds::upper, c, false),
                    Rational.of(sweep.residual.high[c]).plus(above),
                    room);
            assertAtLeast(Rational.of(sweep.residual.low[c]).plus(below), sweep.distance(bounds::lower, c, true), room);
        }
        sweep.assertMeasured(bounds);
    }

    @Property(seed = "63")
    void storedRelativeValuesProveTheGainBounds(@ForAll long seed) {
        Sweep sweep = new Sweep(seed, 1);
        Bounds bounds = sweep.offerTo(new GainBounds(sweep.ring), 1);
        double gain = bounds.lower(0, 0) / 2 + bounds.upper(0, 0) / 2;
        double room = 1e-13
                * (sweep.residual.valueMagnitude() + Math.max(sweep.residual.greatest(), -sweep.residual.least()));
        Rational high = Rational.ZERO;
        Rational low = Rational.ZERO;
        for (int c = 0; c < sweep.values.length; c++) {
            Rational most = Rational.of(sweep.residual.high[c])
                    .plus(sweep.distance(bounds::relative, c + 1, true))
                    .minus(sweep.distance(bounds::relative, c, false));
            Rational least = Rational.of(sweep.residual.low[c])
                    .plus(sweep.distance(bounds::relative, c + 1, false))
                    .minus(sweep.distance(bounds::relative, c, true));
            assertEquals(gain, most.plus(least).toDouble() / 2, room);
            high = high.plus(most);
            low = low.plus(least);
        }
        assertAtLeast(Rational.of(bounds.upper(0, 0)).times(Rational.of(sweep.values.length)), high, room);
        assertAtLeast(low, Rational.of(bounds.lower(0, 0)).times(Rational.of(sweep.values.length)), room);
        assertEquals(0, bounds.relative(0, 0), 0);
        sweep.assertMeasured(bounds);
    }

    @Property(seed = "64")
    void weightedBoundsReachAsFarAsTheirFormulas(@ForAll long seed) {
        Sweep sweep = new Sweep(seed, 0.5);
        double margin = 256;
        double[][] reference = Arrays.stream(sweep.values)
                .map(phase -> IntStream.range(0, STATES)
                        .mapToDouble(state -> 300 + 1000 * state)
                        .toArray())
                .toArray(double[][]::new);
        Bounds bounds = sweep.offerTo(new WeightedBounds(sweep.ring, reference, margin), 1);
        double high = Math.max(0, Arrays.stream(sweep.residual.high).max().orElseThrow());
        double low = Math.max(0, -Arrays.stream(sweep.residual.low).min().orElseThrow());
        for (int state = 0; state < STATES; state++) {
            Rational value = Rational.of(sweep.values[0][state]);
            Rational weight = Rational.of(reference[0][state]);
            double room = 1e-12 * (sweep.residual.valueMagnitude() + bounds.gap());
            assertAtLeast(
                    Rational.of(bounds.upper(0, state)),
                    value.plus(weight.times(Rational.of(high)).over(Rational.of(margin))),
                    room);
            assertAtLeast(
                    value.minus(weight.times(Rational.of(low)).over(Rational.of(margin))),
                    Rational.of(bounds.lower(0, state)),
                    room);
        }
        sweep.assertMeasured(bounds);
    }

    @Test
    void whatCannotBeProvenIsInfinite() {
        Sweep sweep = new Sweep(1, 1);
        Arrays.fill(sweep.residual.low, -1);
        List<Answer> answers = List.of(
                Answer.UNKNOWN,
                sweep.offerTo(new ContractionBounds(sweep.ring), Math.nextDown(1.0)),
                sweep.offerTo(new WeightedBounds(sweep.ring, sweep.values, Double.MIN_VALUE), 1));
        for (Answer answer : answers) {
            assertArrayEquals(
                    new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY},
                    new double[] {answer.lower(0, 0), answer.upper(0, 0), answer.gap()});
        }
    }

    /** Every addition here rounds the same way, which is as far as a real sweep can go. */
    @Test
    void theRoundingTermCoversARowWhoseErrorsAllAddUp() {
        int width = 1025;
        double[] next = DoubleStream.concat(
                        DoubleStream.of(2),
                        DoubleStream.generate(() -> 0x1.fp-43).limit(width - 1))
                .toArray();
        Model model = Model.builder()
                .phase(width, (state, choices) -> {
                    Outcomes outcomes = choices.action(0);
                    IntStream.range(0, state == 0 ? width : 1)
                            .forEach(k -> outcomes.to(2 * k, state > 0 ? 1 : k == 0 ? 0.5 : 0x1p-11));
                })
                .phase(2 * width, (state, choices) -> choices.action(0).to(0, 1))
                .build();
        double[] out = new double[width];
        double error = Solver.of(Criterion.average())
                .operators(model)
                .optimize(
                        0,
                        IntStream.range(0, 2 * width)
                                .mapToDouble(state -> next[state / 2])
                                .toArray(),
                        out);
        double lost = Math.abs(Rational.ONE
                .plus(Rational.of(0x1.fp-44))
                .minus(Rational.of(out[0]))
                .toDouble());
        assertTrue(lost > 1e-13 && lost <= error && error < 10 * lost, lost + " and " + error);
    }
}
