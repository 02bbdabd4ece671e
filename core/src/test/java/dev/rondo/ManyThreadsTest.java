package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work that is shared among many threads gives the bits of one, and the right answer. */
class ManyThreadsTest {
    private static final int SIDE = 96;
    private static final int STATES = SIDE * SIDE;
    private static final ForkJoinPool POOL = new ForkJoinPool(15);

    /** One large component with a way out to state 0: a slippery grid, a random graph, or a line that can fall back far. */
    private static Model component(String shape) {
        return Model.builder()
                .minimize()
                .phase(STATES, (state, choices) -> {
                    SplittableRandom random = new SplittableRandom(state);
                    for (int action = 0; action < (state == 0 ? 1 : 4); action++) {
                        Outcomes outcomes = choices.action(action).reward(state == 0 ? 0 : 1 + random.nextDouble());
                        for (int slip = 0; slip < 3; slip++) {
                            outcomes.to(
                                    state == 0 ? 0 : target(shape, state, (action + slip) % 4, random),
                                    slip == 1 ? 0.75 : 0.125);
                        }
                    }
                })
                .build();
    }

    private static int target(String shape, int state, int direction, SplittableRandom random) {
        int x = Math.max(0, Math.min(SIDE - 1, state % SIDE + (direction - 1) % 2));
        int y = Math.max(0, Math.min(SIDE - 1, state / SIDE + (direction - 2) % 2));
        return switch (shape) {
            case "grid" -> y * SIDE + x;
            case "random" -> random.nextInt(50) == 0 ? 0 : random.nextInt(STATES);
            default -> direction == 0 ? random.nextInt(STATES) : Math.max(0, state - direction);
        };
    }

    private static void assertSameBits(Solution one, Solution other) {
        assertEquals(one.sweeps(), other.sweeps());
        for (int phase = 0; phase < one.phases(); phase++) {
            for (int state = 0; state < one.states(phase); state++) {
                assertEquals(one.action(phase, state), other.action(phase, state));
                assertEquals(one.lower(phase, state), other.lower(phase, state));
                assertEquals(one.upper(phase, state), other.upper(phase, state));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"grid, true", "grid, false", "random, true", "line, true"})
    void aLargeComponentIsSweptAlikeByAnyTeamAndVerifies(String shape, boolean total) {
        Model model = component(shape);
        Criterion criterion = total ? Criterion.total() : Criterion.discounted(0.9999);
        Solver solver = Solver.of(criterion).pool(POOL);
        Solution alone = solver.threads(1).solve(model);
        assertEquals(Status.CONVERGED, alone.status());
        assertSameBits(alone, solver.threads(16).solve(model));
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, alone));
        Solution early = solver.threads(16).maxCycles(6).solve(model);
        assertSameBits(solver.threads(1).maxCycles(6).solve(model), early);
        assertTrue(early.cycles() <= 6);
        for (int state = 0; state < STATES; state++) {
            assertTrue(
                    early.lower(0, state) <= alone.upper(0, state) && alone.lower(0, state) <= early.upper(0, state));
        }
    }

    @ParameterizedTest
    @CsvSource({"tandem, room, 110", "reservoir, levels, 150", "cash, levels, 1100"})
    void passesOverLongVectorsGiveTheSameBitsOnSixtyFourThreads(String example, String key, String size) {
        Model model = Examples.builder(example, Map.of(key, size)).build();
        Solver solver = Solver.of(Criterion.discounted(0.995)).pool(POOL);
        assertSameBits(
                solver.threads(1).prepare(model).solve(),
                solver.threads(64).prepare(model).solve());
    }

    @Test
    void aParallelSimulationRepeatsAndMeetsTheExactValue() {
        // Each step earns 1 and ends the process half the time.
        Model model = Model.builder()
                .allowLeaks()
                .phase(1, (state, choices) -> choices.action(0).reward(1).to(0, 0.5))
                .build();
        Simulation simulation = Simulation.of(model, (phase, state) -> 0, 0, 0).parallel();
        Estimate estimate = simulation.estimate(Criterion.total(), 20_000, 5);
        assertEquals(2, estimate.mean(), 4 * Math.sqrt(2.0 / 20_000));
        assertEquals(Math.sqrt(2.0 / 20_000), estimate.standardError(), 1e-3);
        assertEquals(
                estimate.mean(),
                simulation.estimate(Criterion.total(), 20_000, 5).mean());
    }

    @Test
    void aParallelBuildWithASharedCallbackReportsItsEnd() {
        double[] share = {0};
        Decisions stay = (state, choices) -> choices.action(0).to(state, 1);
        Model.Builder builder = Model.builder().parallel(POOL).onProgress(done -> share[0] = done);
        IntStream.range(0, 50).forEach(phase -> builder.phase(3, stay));
        builder.build();
        assertEquals(1, share[0]);
    }
}
