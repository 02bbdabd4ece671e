package dev.rondo;

import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.horizon.Horizon;
import dev.rondo.internal.method.PolicyEvaluation;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.run.SolverFactory;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import dev.rondo.testing.Row;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every long step must heed an interrupt, as it does a time limit. The tests count work, and time nothing. */
class LimitsTest {
    private static final int STATES = 300;
    private static final int WIDTH = 20;

    /** A ring that mixes slowly, in rows long enough for each to be one call of the kernels. */
    private static Model slow(int phases, double mass) {
        SplittableRandom random = new SplittableRandom(1);
        Model.Builder builder = Model.builder().allowLeaks();
        for (int phase = 0; phase < phases; phase++) {
            builder.phase(STATES, (state, choices) -> {
                double[] weights = random.doubles(WIDTH, 1, 2).toArray();
                double sum = Arrays.stream(weights).sum() / (state == 0 ? mass : 1);
                choices.action(0)
                        .reward(random.nextDouble())
                        .toConsecutive(
                                Math.max(0, Math.min(STATES - WIDTH, state - WIDTH / 2)),
                                Arrays.stream(weights)
                                        .map(weight -> weight / sum)
                                        .toArray());
            });
        }
        return builder.build();
    }

    static Stream<Arguments> longSteps() {
        return Stream.of(
                Arguments.of(Criterion.discounted(0.9999), Method.POLICY_ITERATION, 1),
                Arguments.of(Criterion.discounted(0.9999), Method.AUTO, 1),
                Arguments.of(Criterion.discounted(0.9999), Method.valueIteration(100_000), 1),
                Arguments.of(Criterion.average(), Method.POLICY_ITERATION, 1),
                Arguments.of(Criterion.average(), Method.VALUE_ITERATION, 1));
    }

    @ParameterizedTest
    @MethodSource("longSteps")
    void aFewSweepsFollowAnInterrupt(Criterion criterion, Method method, double mass) {
        Model model = slow(2, mass);
        for (long interruptAt = 1; interruptAt < 1000; interruptAt = 3 * interruptAt / 2 + 1) {
            long[] rowsLeft = {interruptAt * model.choices()};
            Kernels counting = (Kernels) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Kernels.class}, (proxy, called, arguments) -> {
                        if (called.getName().equals("dot") && --rowsLeft[0] == 0) {
                            Thread.currentThread().interrupt();
                        }
                        return called.invoke(Kernels.scalar(), arguments);
                    });

            Engine engine = new Engine(counting, Team.alone(), () -> counting, Team.alone());
            Budget budget = Budget.unlimited();
            budget.begin();
            SolverFactory.of(
                            criterion.problem(model, Request.NONE),
                            LaidOutRing.of(model.ring),
                            new Settings(
                                    engine, method.algorithm(), PolicyEvaluation.AUTO_LAMBDA, 0, Tolerance.absolute(0)),
                            Horizon.KEPT_BYTES,
                            null)
                    .solve(budget, criterion.discount(), null);
            Thread.interrupted();
            assertTrue(
                    -rowsLeft[0] <= 4 * model.choices(),
                    -rowsLeft[0] / model.choices() + " sweeps after " + interruptAt);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5})
    void aFewSweepsAlongTheFlowFollowAnInterrupt(int cycle) {
        Solver solver = Solver.of(Criterion.total()).tolerance(0);
        Solution stopped = solver.onProgress((cycles, gap, seconds) -> {
                    if (cycles >= cycle) {
                        Thread.currentThread().interrupt();
                    }
                })
                .solve(slow(2, 0.999));
        assertTrue(Thread.interrupted());
        assertEquals(Status.INTERRUPTED, stopped.status());
        assertTrue(
                stopped.sweeps()
                        <= solver.maxCycles(cycle + 1L).solve(slow(2, 0.999)).sweeps() + 4,
                stopped.sweeps() + " sweeps");
    }

    @Test
    void theSearchForWeightsCountsAndHeedsTheLimitOnCycles() {
        Solver oneCycle = Solver.of(Criterion.total()).maxCycles(1);
        assertTrue(Double.isFinite(oneCycle.solve(model(state(Row.of(1, 0, 0.5, 1, 0.5)), state(Row.of(1))))
                .gap()));
        int length = 30_000;
        Model corridor = Model.builder()
                .allowLeaks()
                .phase(length, (state, choices) -> {
                    choices.action(0).reward(-1).to(Math.min(length - 1, state + 1), 1);
                    choices.action(1).reward(-2).to(Math.max(0, state - 1), state == 0 ? 0 : 1);
                })
                .build();
        for (Method method : List.of(Method.AUTO, Method.VALUE_ITERATION)) {
            long[] heard = {0};
            Solution stopped = oneCycle.method(method)
                    .onProgress((cycles, gap, seconds) -> heard[0]++)
                    .solve(corridor);
            assertEquals(Status.MAX_CYCLES, stopped.status());
            assertEquals(Double.POSITIVE_INFINITY, stopped.gap());
            assertEquals(1, stopped.cycles());
            assertTrue(heard[0] > 0);
        }
    }
}
