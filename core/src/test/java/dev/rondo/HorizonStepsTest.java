package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.testing.ExactReference;
import dev.rondo.testing.Rational;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import dev.rondo.testing.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;

/** Horizons that keep only a few steps, and compute the others again. */
class HorizonStepsTest {
    private static PreparedSolver frugal(
            Criterion criterion, Model model, Policy policy, Tolerance tolerance, long cycles) {
        Solver solver = Solver.of(criterion).within(tolerance).maxCycles(cycles).with(options -> options.keptBytes = 0);
        return policy == null ? solver.prepare(model) : solver.prepare(model, policy);
    }

    private static void assertEncloses(Rational[][] values, TestModel model, Solution solution, long seed) {
        List<Integer> steps =
                new ArrayList<>(IntStream.range(0, solution.phases()).boxed().toList());
        Collections.shuffle(steps, new Random(seed));
        for (int step : steps) {
            for (int state = 0; state < solution.states(step); state++) {
                assertTrue(
                        values[step][model.firstState(step % model.phases()) + state].isWithin(
                                solution.lower(step, state), solution.upper(step, state)),
                        "step " + step + " of " + solution);
            }
        }
    }

    @Property(seed = "71", tries = 40)
    void stepsReadInAnyOrderEncloseTheOptimumAndThePolicy(
            @ForAll long seed, @ForAll boolean each, @ForAll boolean stopsEarly) {
        TestModel model = Trial.of(Shape.TINY, seed).model();
        Model built = model.build();
        Criterion criterion = Criterion.horizon(13 + Math.floorMod(seed, 25), seed % 2 == 0 ? 1 : 0.75);
        Tolerance tolerance = each ? new Tolerance(1e-15, Tolerance.Scale.EACH) : Tolerance.absolute(1e-6);
        ExactReference reference = new ExactReference(model);
        PreparedSolver prepared = frugal(criterion, built, null, tolerance, stopsEarly ? 3 : Long.MAX_VALUE);
        Solution solution = prepared.solve();
        prepared.rewards((phase, state, action) -> 1000).solve();
        assertEncloses(reference.horizon(criterion, Optional.empty()), model, solution, seed);
        Rational[][] earned = reference.horizon(criterion, Optional.of(solution));
        assertEncloses(earned, model, solution, seed + 1);
        assertEncloses(
                earned,
                model,
                frugal(criterion, built, solution, tolerance, Long.MAX_VALUE).solve(),
                seed);
    }

    /** Each step moves one place nearer to the goal with a chance of 1/2, so few states change in a step. */
    @Test
    void threeLevelsOfStepsGiveTheBinomialTailFromSeveralThreads() {
        int steps = 400;
        Model corridor = Model.builder()
                .phase(3000, (place, choices) -> {
                    choices.action(0).to(place, 1);
                    choices.action(1).to(Math.max(0, place - 1), 0.5).to(place, 0.5);
                })
                .build();
        Solution solution = frugal(
                        Criterion.reach((phase, place) -> place == 0).within(steps),
                        corridor,
                        null,
                        Tolerance.absolute(1e-9),
                        Long.MAX_VALUE)
                .solve();
        assertEquals(Status.CONVERGED, solution.status());
        IntStream.range(0, steps).parallel().forEach(step -> {
            int place = 1 + (steps - step) / 2;
            assertEquals(
                    BinomialDistribution.of(steps - step, 0.5).survivalProbability(place - 1),
                    solution.value(step, place),
                    1e-12);
            assertEquals(1, solution.action(step, place));
            assertEquals(0, solution.lower(step, 2999));
        });
    }
}
