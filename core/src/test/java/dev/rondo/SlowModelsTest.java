package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that take very many steps to forget their start must take few sweeps, and models that mix fast no linear solve. */
class SlowModelsTest {
    private static final int STATES = 20_000;

    /** A stand ages or burns, and may be cut for 1 at its greatest age. Its states are numbered at random. */
    private static Model forest(int[] names, double fire, int phases) {
        int[] ages = new int[names.length];
        IntStream.range(0, names.length).forEach(age -> ages[names[age]] = age);
        Model.Builder builder = Model.builder();
        for (int phase = 0; phase < phases; phase++) {
            builder.phase(names.length, (state, choices) -> {
                choices.action(0).to(names[0], fire).to(names[Math.min(ages[state] + 1, names.length - 1)], 1 - fire);
                choices.action(1)
                        .reward(ages[state] == names.length - 1 ? 1 : -1)
                        .to(names[0], 1);
            });
        }
        return builder.build();
    }

    /** With q the discounted chance of growing a year, a new stand has v = q^n (1 + d v) + d f v (1 - q^n) / (1 - q). */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aForestInAnyNumberingTakesFewSweeps(int phases) {
        int[] names = IntArrays.shuffle(IntStream.range(0, STATES).toArray(), new Random(1));
        double discount = 0.99999;
        double fire = 1e-5;
        double q = discount * (1 - fire);
        double grown = Math.pow(q, STATES - 1);
        double value = grown / (1 - grown * discount - discount * fire * (1 - grown) / (1 - q));
        Solution solution = Solver.of(Criterion.discounted(discount)).solve(forest(names, fire, phases));
        assertEquals(Status.CONVERGED, solution.status());
        assertEquals(value, solution.value(0, names[0]), 1e-6);
        assertTrue(solution.sweeps() < 500, solution::toString);
    }

    /** Lazy service is cheaper and lets the queue run full, so early policies have a well at each end. */
    @Test
    void aQueueUnderTheAverageIsSteeredOutOfItsWrongWell() {
        Model queue = Model.builder()
                .minimize()
                .phase(STATES, (length, choices) -> {
                    for (int action = 0; action < 2; action++) {
                        double serve = action == 0 ? 0.15 : 0.5;
                        choices.action(action)
                                .reward(Math.min(length, 1) + 0.3 * action * Math.min(length, 1))
                                .to(Math.max(0, length - 1), serve)
                                .to(Math.min(STATES - 1, length + 1), 0.25)
                                .to(length, 0.75 - serve);
                    }
                })
                .build();
        Solution solution = Solver.of(Criterion.average()).maxCycles(100).solve(queue);
        assertEquals(Status.CONVERGED, solution.status());
        // Under fast service the queue is busy for a share of 0.25 / 0.5 of the time.
        assertEquals(1.3 * 0.5, solution.value(0, 0), 1e-6);
    }

    @Test
    void aModelThatMixesFastIsOnlySwept() {
        Model garnet = Examples.builder("garnet", Map.of("phases", "1", "states", "2000"))
                .build();
        Solver solver = Solver.of(Criterion.discounted(0.9999));
        Solution swept = solver.method(Method.CYCLE).solve(garnet);
        Solution automatic = solver.solve(garnet);
        assertEquals(swept.sweeps(), automatic.sweeps());
        assertEquals(swept.lower(0, 0), automatic.lower(0, 0));
    }
}
