package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Rates, durations and dead ends against closed forms. */
class TimeTest {
    /** An M/M/1 queue with room for some customers, which costs 1 for each of them per unit of time. */
    private static Model queue(int room, double arrival, double service) {
        return Model.builder()
                .time(Time.RATES)
                .minimize()
                .measure("full", (phase, waiting, action) -> waiting == room ? 1 : 0)
                .phase(
                        room + 1,
                        (waiting, choices) -> choices.action(0)
                                .reward(waiting)
                                .to(Math.min(room, waiting + 1), arrival)
                                .to(Math.max(0, waiting - 1), service))
                .build();
    }

    private static void assertEncloses(double expected, Solution solution, int state) {
        double printed = 1e-13 * Math.abs(expected);
        assertEquals(Status.CONVERGED, solution.status());
        assertTrue(
                solution.lower(0, state) - printed <= expected && expected <= solution.upper(0, state) + printed,
                expected + " against " + solution.lower(0, state) + " to " + solution.upper(0, state));
    }

    private static void assertRefused(String phrase, Executable work) {
        String message = assertThrows(ModelException.class, work).getMessage();
        assertTrue(message.contains(phrase), message);
    }

    @Test
    void aQueueHasItsTextbookLengthLossAndTimeToEmpty() {
        Model queue = queue(10, 2, 3);
        double load = 2.0 / 3;
        double empty = (1 - load) / (1 - Math.pow(load, 11));
        Solver average = Solver.of(Criterion.average());
        Solution solution = average.solve(queue);
        assertEncloses(load / (1 - load) - 11 * Math.pow(load, 11) / (1 - Math.pow(load, 11)), solution, 0);
        assertEncloses(empty * Math.pow(load, 10), average.measure(queue, solution, "full"), 0);
        assertEquals(empty, Simulation.of(queue, solution, 0, 5).longRunDistribution()[0][0], 1e-9);
        // The balance of the empty queue: gain = 2 (h(1) - h(0)).
        assertEquals(solution.value(0, 0) / 2, solution.relativeValue(0, 1) - solution.relativeValue(0, 0), 1e-5);
        // A busy period and the idle time after it make one cycle.
        Solver untilEmpty = Solver.of(Criterion.totalUntil((phase, waiting) -> waiting == 0));
        assertEncloses((1 / empty - 1) / 2, untilEmpty.solve(queue.withRewards((phase, waiting, action) -> 1)), 1);
    }

    @Test
    void ratesAMillionApartTakeFewCycles() {
        // Each queue length has two modes, which swap very fast and differ in nothing else.
        Model stiff = Model.builder()
                .time(Time.RATES)
                .minimize()
                .phase(
                        2 * 201,
                        (state, choices) -> choices.action(0)
                                .reward(state >> 1)
                                .to(state ^ 1, 1e6)
                                .to(state < 400 ? state + 2 : state, 1)
                                .to(state < 2 ? state : state - 2, 2))
                .build();
        assertEncloses(
                1, Solver.of(Criterion.average()).tolerance(1e-3).maxCycles(200).solve(stiff), 0);
        // The discounted length of an M/M/1 queue from empty is z / (α (1 - z)), for the lesser root of 2 z² - (3 + α)
        // z + 1.
        double rate = -Math.log(0.9);
        double root = (3 + rate - Math.sqrt((3 + rate) * (3 + rate) - 8)) / 4;
        assertEncloses(
                root / (rate * (1 - root)),
                Solver.of(Criterion.discounted(0.9))
                        .tolerance(1e-3)
                        .maxCycles(200)
                        .solve(stiff),
                0);
    }

    @Test
    void aGeneratorsDiagonalAndALumpAreTaken() {
        Model machine = Model.builder()
                .time(Time.RATES)
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .to(state, state == 0 ? -0.5 : -2)
                                .toWithReward(1 - state, state == 0 ? 0.5 : 2, 5 * state))
                .build();
        assertEncloses(5 / (2 + 0.5), Solver.of(Criterion.average()).solve(machine), 0);
        assertRefused(
                "does not cancel",
                () -> Model.builder()
                        .time(Time.RATES)
                        .phase(
                                2,
                                (state, choices) ->
                                        choices.action(0).to(state, -1).to(1 - state, 2))
                        .build());
        assertRefused(
                "the rate -1.0 is negative",
                () -> Model.builder()
                        .time(Time.RATES)
                        .phase(2, (state, choices) -> choices.action(0).to(1 - state, -1))
                        .build());
    }

    private static Model renewal() {
        return TypedModel.<String, String>explore(
                        Model.builder().time(Time.DURATIONS),
                        List.of(""),
                        List.of("idle"),
                        (phase, state, choices) -> choices.action("work")
                                .reward(6)
                                .lasting(1)
                                .to(state, 0.5)
                                .lasting(3)
                                .to(state, 0.5))
                .model();
    }

    @Test
    void durationsCountInTheDiscountAndTheAverage() {
        assertEncloses(3, Solver.of(Criterion.average()).solve(renewal()), 0);
        assertEncloses(
                6 / (1 - 0.25 - 0.0625), Solver.of(Criterion.discounted(0.5)).solve(renewal()), 0);
    }

    @Test
    void pathsInContinuousTimeAndEstimatesAgreeWithTheBounds() {
        for (Model model : List.of(queue(4, 2, 3), renewal())) {
            Criterion criterion = Criterion.discounted(0.5);
            Solution best = Solver.of(criterion).solve(model);
            Simulation simulation = Simulation.of(model, best, 0, 0);
            double mean = simulation.paths(criterion, 4000, 100, 1).stream()
                    .mapToDouble(SamplePath::total)
                    .average()
                    .orElseThrow();
            assertEquals(best.value(0, 0), mean, 0.04 * best.value(0, 0));
            Estimate estimate = simulation.estimate(criterion, 40_000, 1);
            assertEquals(best.value(0, 0), estimate.mean(), 4 * estimate.standardError());
        }
        SamplePath path = Simulation.of(queue(4, 2, 3), (phase, state) -> 0, 0, 0)
                .paths(Criterion.average(), 1, 10_000, 2)
                .get(0);
        assertEquals(10_000 / 5.0, path.time(path.steps()), 80);
    }

    @Test
    void aCheckpointServesATranslatedModel(@TempDir Path folder) throws IOException {
        Checkpoint checkpoint = Checkpoint.of(folder.resolve("saved"), Duration.ZERO);
        Solver solver = Solver.of(Criterion.discounted(0.5));
        solver.prepare(renewal()).solve(checkpoint);
        assertEncloses(6 / (1 - 0.25 - 0.0625), solver.prepare(renewal()).solve(checkpoint), 0);
        assertTrue(checkpoint.wasResumed());
    }

    @Test
    void whatHasNoMeaningInContinuousTimeIsRefused() {
        Model queue = queue(2, 1, 1);
        Decisions stays = (state, choices) -> choices.action(0).to(0, 1);
        assertRefused("equal steps", () -> Solver.of(Criterion.horizon(3)).solve(queue));
        assertRefused(
                "one phase",
                () -> Model.builder().time(Time.RATES).phase(1, stays).repeat(2).build());
        assertRefused(
                "no duration",
                () -> Model.builder().time(Time.DURATIONS).phase(1, stays).build());
        assertRefused(
                "no transition follows",
                () -> Model.builder()
                        .time(Time.DURATIONS)
                        .phase(
                                1,
                                (state, choices) ->
                                        choices.action(0).lasting(1).to(0, 1).lasting(2))
                        .build());
        assertRefused(
                "does not pass in durations",
                () -> Model.builder()
                        .phase(
                                1,
                                (state, choices) -> choices.action(0).lasting(1).to(0, 1))
                        .build());
        assertRefused(
                "takes no time",
                () -> Solver.of(Criterion.average())
                        .solve(Model.builder()
                                .time(Time.DURATIONS)
                                .phase(
                                        1,
                                        (state, choices) ->
                                                choices.action(0).lasting(0).to(0, 1))
                                .build()));
        assertRefused(
                "solved as a total",
                () -> Solver.of(Criterion.discounted(0.5))
                        .method(Method.BISECTION)
                        .solve(queue));
        assertRefused("in steps", () -> Solver.of(Criterion.average()).operators(queue));
    }

    @Test
    void aRepeatedPhaseIsBuiltAndStoredOnce() {
        int[] calls = {0};
        Decisions counted =
                (state, choices) -> choices.action(0).reward(++calls[0]).to(state, 1);
        Model model = Model.builder()
                .phase("night", 1, counted)
                .repeat(3)
                .phase("day", 1, counted)
                .build();
        assertEquals(2, calls[0]);
        assertEquals("night #3", model.phaseLabel(2));
        assertEncloses(5.0 / 4, Solver.of(Criterion.average()).solve(model), 0);
    }

    /** State 1 is a dead end if {@code trapped}. State 0 may go there for 3, or stay for 1. */
    private static Decisions larder(boolean trapped) {
        return (state, choices) -> {
            choices.action(0)
                    .reward(state == 0 ? 3 : trapped ? Double.NEGATIVE_INFINITY : 2)
                    .to(1, 1);
            if (state == 0) {
                choices.action(1).reward(1).to(0, 1);
            }
        };
    }

    @Test
    void aDeadEndIsAvoidedEvenWithoutAFutureAndFollowsAChange() {
        Model model = Model.builder()
                .allowDeadEnds()
                .measure("saved", (phase, state, action) -> action)
                .phase(2, larder(true))
                .build();
        Solution myopic = Solver.of(Criterion.discounted(0)).solve(model);
        assertEncloses(1, myopic, 0);
        assertEquals(Double.NEGATIVE_INFINITY, myopic.upper(0, 1));
        assertEquals(Double.NEGATIVE_INFINITY, myopic.actionUpper(0, 0, 0));
        assertArrayEquals(new int[] {1}, myopic.nearOptimalActions(0, 0, 100));
        Solver solver = Solver.of(Criterion.discounted(0.5));
        Solution greedy = solver.evaluate(model, (phase, state) -> 0);
        assertEquals(Double.POSITIVE_INFINITY, greedy.regret(solver.solve(model)));
        assertEquals(
                Double.NEGATIVE_INFINITY,
                Simulation.of(model, greedy, 0, 0)
                        .estimate(greedy.criterion(), 30, 0)
                        .mean());
        assertRefused("no policy", () -> solver.solveWithin(model, Limit.atMost("saved", 1)));
        PreparedSolver prepared = solver.prepare(model);
        assertEncloses(5, prepared.change(Change.phase(0, larder(false))).solve(), 0);
        assertEncloses(2, prepared.change(Change.phase(0, larder(true))).solve(), 0);
        assertRefused(
                "not a finite number",
                () -> Model.builder().phase(2, larder(true)).build());
    }

    @Test
    void anAxisCountsTheStepsOfASeries() {
        Axis price = Axis.continuous("price", 0, 10, 2).followingSeries(1, 2, 9, 4, Double.NaN, 8, 12, 0);
        assertArrayEquals(new double[][] {{0.5, 0.5}, {2.0 / 3, 1.0 / 3}}, price.chain);
        assertThrows(
                IllegalArgumentException.class,
                () -> Axis.integer("stock", 0, 2).followingSeries(0, 1, 2));
    }

    @Test
    void aDiscountThatUnderflowsAndAGainOfZeroAreVerified() {
        Model late = Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(state)
                                .lasting(state == 0 ? 2000 : 1)
                                .to(1, 1))
                .build();
        Criterion halved = Criterion.discounted(0.5);
        assertEquals(
                Optional.empty(),
                Verifier.firstFailure(late, halved, Solver.of(halved).solve(late)));
        Model free = Model.builder()
                .time(Time.DURATIONS)
                .minimize()
                .phase(3, (state, choices) -> {
                    choices.action(0)
                            .reward(new double[] {0, 4, -7}[state])
                            .lasting(state == 1 ? 0.003 : 0.6)
                            .to(state / 2, 1);
                    if (state == 0) {
                        choices.action(1).reward(9).lasting(1).to(1, 1);
                    }
                })
                .build();
        Criterion average = Criterion.average();
        assertEquals(
                Optional.empty(),
                Verifier.firstFailure(
                        free,
                        average,
                        Solver.of(average).relativeTolerance(1e-6).solve(free)));
    }

    @Test
    void aLumpThatNearlyCancelsTheRewardLeavesTheDifference() {
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(
                        1,
                        (state, choices) -> choices.action(0).reward(-1e16).toWithReward(0, 3, 3_333_333_333_333_333.5))
                .build();
        assertEncloses(0.5, Solver.of(Criterion.average()).solve(model), 0);
    }
}
