package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static dev.rondo.SmallModels.swap;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.ExactChain;
import dev.rondo.testing.ExactReference;
import dev.rondo.testing.Generator;
import dev.rondo.testing.Rational;
import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Simulated and long-run figures against exact ones. */
class SimulationTest {
    private static final Policy FIRST = (phase, state) -> 0;

    @Test
    void confidenceIntervalsHoldTheExactValueAboutAsOftenAsTheySay() {
        int misses = 0;
        int trials = 0;
        for (long seed = 0; seed < 240; seed++) {
            Criterion criterion = List.of(
                            Criterion.discounted(0.8),
                            Criterion.average(),
                            Criterion.total(),
                            Criterion.horizon(5, 0.9))
                    .get((int) seed % 4);
            TestModel given =
                    Generator.model(seed % 3 == 0 ? Shape.TINY_SPARSE : Shape.TINY_STAGED, criterion.kind(), seed);
            ExactReference exact = new ExactReference(given);
            Rational value = criterion.steps() > 0
                    ? exact.horizon(criterion, Optional.of(FIRST))[0][0]
                    : ExactReference.value(exact.chain(FIRST), criterion)[0];
            if (value != null) {
                Estimate estimate =
                        Simulation.of(given.build(), FIRST, 0, 0).steps(300).estimate(criterion, 400, seed);
                misses += value.isWithin(estimate.lower(), estimate.upper()) ? 0 : 1;
                trials++;
            }
        }
        assertTrue(trials > 180 && misses <= 7, misses + " of " + trials);
    }

    @Test
    void theSameSeedGivesTheSameEstimateWithTheErrorOfACoin() {
        Model coin = model(state(Row.of(0, 1, 0.5, 2, 0.5)), state(Row.of(2, 2, 1)), state(Row.of(0, 2, 1)));
        Simulation simulation = Simulation.of(coin, FIRST, 0, 0);
        Estimate estimate = simulation.estimate(Criterion.total(), 10_000, 7);
        assertEquals(
                estimate.mean(),
                simulation.estimate(Criterion.total(), 10_000, 7).mean());
        assertEquals(0.01, estimate.standardError(), 1e-4);
        assertEquals(2 * 2.576 * 0.01, estimate.upper() - estimate.lower(), 1e-3);
        assertRefused(() -> Simulation.of(swap(), FIRST, 0, 0).estimate(Criterion.total(), 100, 0), "never ends");
        assertRefused(() -> simulation.estimate(Criterion.discounted(1 - 1e-9), 100, 0), "fewer runs");
    }

    @Property(seed = "41", tries = 100)
    void theLongRunDistributionIsTheExactOne(@ForAll long seed, @ForAll boolean staged) {
        TestModel given = Generator.model(staged ? Shape.TINY_STAGED : Shape.TINY_SPARSE, Criterion.Kind.AVERAGE, seed);
        ExactChain chain = new ExactReference(given).chain(FIRST);
        int states = chain.rewards().length;
        double[] expected = IntStream.range(0, states)
                .mapToDouble(state -> given.phases()
                        * chain
                                .longRun(IntStream.range(0, states)
                                        .mapToObj(other -> other == state ? Rational.ONE : Rational.ZERO)
                                        .toArray(Rational[]::new))[0]
                                .toDouble())
                .toArray();
        assertArrayEquals(
                expected,
                Arrays.stream(Simulation.of(given.build(), FIRST, 0, 0).longRunDistribution())
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                1e-7);
    }
}
