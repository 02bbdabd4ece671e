package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A day that runs once, before a cycle of two days. Every value is worked out by hand. */
class LeadInTest {
    private static final Criterion HALF = Criterion.discounted(0.5);

    /** Action 0 takes 5 and leads to the poor state 0; action 1 leads to the rich state 1. */
    private static Model.Builder firstDay(double now) {
        return Model.builder().phase("first", 1, (state, choices) -> {
            choices.action(0).reward(now).to(0, 1);
            choices.action(1).to(1, 1);
        });
    }

    /** The first day of the cycle pays 0 or 8 by the state, and the second 2. The state is then kept, or else drawn anew. */
    private static Model.Builder usual(Model.Builder builder, boolean keeps) {
        return builder.phase(
                        "odd",
                        2,
                        (state, choices) -> choices.action(0).reward(8 * state).to(state, 1))
                .phase(
                        "even",
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(2)
                                .to(state, keeps ? 1 : 0.5)
                                .to(1 - state, keeps ? 0 : 0.5));
    }

    private static Model whole(double now, boolean keeps) {
        return usual(firstDay(now).leadIn(1), keeps).build();
    }

    private static Solution verified(Model model, Criterion criterion) {
        Solution solution = Solver.of(criterion).tolerance(1e-9).solve(model);
        assertEquals(Status.CONVERGED, solution.status());
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
        return solution;
    }

    /** The cycle is worth 1 / 0.75 from the poor state and 9 / 0.75 from the rich one. */
    @Test
    void aDiscountWeighsTheLeadInAgainstTheCycle() {
        Model model = whole(5, true);
        assertEquals(1, model.leadIn());
        assertEquals(1, model.nextPhase(2));
        assertEquals(6, verified(model, HALF).value(0, 0), 1e-9);
        assertEquals(6 + 2.0 / 3, verified(whole(6, true), HALF).value(0, 0), 1e-9);
    }

    @Test
    void theAverageChoosesByGainFirstAndThenByRewardPlusRelativeValue() {
        Solution apart = verified(whole(1e6, true), Criterion.average());
        assertEquals(1, apart.action(0, 0));
        assertEquals(5, apart.value(0, 0), 1e-9);
        assertEquals(1, verified(whole(7.9, false), Criterion.average()).action(0, 0));
        Solution mixed = verified(whole(8.1, false), Criterion.average());
        assertEquals(0, mixed.action(0, 0));
        assertEquals(3, mixed.value(0, 0), 1e-9);
    }

    @Test
    void aHorizonAndItsPathsPassTheLeadInOnce() {
        Model model = whole(5, true);
        Solution solution = verified(model, Criterion.horizon(6));
        assertEquals(8 + 2 + 8 + 2 + 8, solution.value(0, 0), 1e-9);
        assertEquals(
                28,
                Plan.of(Solver.of(Criterion.horizon(6)), usual(firstDay(5).leadIn(1), true))
                        .value(0, 0),
                1e-9);
        SamplePath path = Simulation.of(model, solution, 0, 0)
                .paths(Criterion.horizon(6), 1, 6, 1)
                .get(0);
        assertArrayEquals(
                new int[] {0, 1, 2, 1, 2, 1},
                java.util.stream.IntStream.range(0, 6).map(path::phase).toArray());
        assertEquals(28, path.total());
    }

    @Test
    void whatFollowsFromAPolicyKnowsTheLeadIn() {
        Model model = Measures.add(whole(5, false), "days", (phase, state, action) -> phase == 0 ? 100 : 1);
        Policy first = (phase, state) -> 0;
        Simulation runs = Simulation.of(model, first, 0, 0);
        assertArrayEquals(new double[] {0.5, 0.5}, runs.longRunDistribution()[1], 1e-12);
        assertEquals(3, runs.steps(1000).estimate(Criterion.average(), 50, 1).mean(), 0.1);
        assertEquals(101, Solver.of(HALF).measure(model, first, "days").value(0, 0), 1e-6);
        assertEquals(
                1, Solver.of(Criterion.average()).measure(model, first, "days").value(0, 0), 1e-6);
        // The day earns 5 where the gain is 3, and the poor state lacks 4 of the mean one.
        Solver average = Solver.of(Criterion.average());
        assertEquals(2, average.bias(model, first)[0][0] - average.bias(model, first)[1][0], 1e-9);
        Distribution fourth = Forecast.of(model, first, 0, 0).atStep(3);
        assertEquals(1, fourth.phase());
        assertEquals(0.5, fourth.probability(1), 1e-15);
    }

    @Test
    void aPreparedSolverTakesNewRewardsAndNumbers() {
        Structure structure = Structure.of(usual(firstDay(5).leadIn(1), true));
        PreparedSolver prepared = structure.prepare(Solver.of(HALF).tolerance(1e-9));
        prepared.solveInPlace();
        assertEquals(6, prepared.lower(0, 0), 1e-9);
        double[] rewards = structure.rewards();
        rewards[0] = 6;
        prepared.numbers(structure.probabilities(), rewards).solveInPlace();
        assertEquals(6 + 2.0 / 3, prepared.lower(0, 0), 1e-9);
        assertEquals(2, prepared.rewards((phase, state, action) -> 1).solve().value(0, 0), 1e-9);
        assertEquals(
                6,
                Batch.of(structure, 2, (model, chances, amounts) -> {})
                        .solve(Solver.of(HALF))
                        .plan(1)
                        .value(0, 0),
                1e-6);
    }

    @Test
    void aCheckpointKnowsItsLeadIn(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("saved");
        Solver solver = Solver.of(HALF);
        solver.prepare(whole(5, true)).solve(Checkpoint.of(file, Duration.ZERO));
        Checkpoint again = Checkpoint.of(file, Duration.ZERO);
        assertEquals(6, solver.prepare(whole(5, true)).solve(again).value(0, 0), 1e-6);
        assertTrue(again.wasResumed());
    }

    /** Taking the 8 is worth 8 + 2 / 3 and leaving it 6; over three steps they are worth 12 + 2 and 10. Either may be taken a quarter of the time. */
    @Test
    void aLimitMayBindWithinTheLeadIn() {
        Model.Rewards takes = (phase, state, action) -> phase == 0 && action == 0 ? 1 : 0;
        Limit quarter = Limit.atMost("takes", 0.25);
        for (Limit limit : List.of(quarter, quarter.and(Limit.atLeast("takes", 0.1)))) {
            assertEquals(
                    6 + 0.25 * 8 / 3,
                    Solver.of(HALF)
                            .solveWithin(Measures.add(whole(8, true), "takes", takes), limit)
                            .lower(),
                    1e-5);
            assertEquals(
                    11,
                    Solver.of(Criterion.horizon(3))
                            .solveWithin(Measures.add(whole(12, true), "takes", takes), limit)
                            .lower(),
                    1e-5);
        }
        Model.Rewards rich = (phase, state, action) -> phase > 0 ? state : 0;
        assertEquals(
                2,
                Solver.of(Criterion.average())
                        .solveWithin(Measures.add(whole(8, true), "rich", rich), Limit.atMost("rich", 0.25))
                        .lower(),
                1e-5);
    }

    @Test
    void aNewLeadInNeedsOnlyTheSolvedCycle() {
        Solution cycle = verified(usual(Model.builder(), true).build(), HALF);
        Plan plan = Plan.leadingInto(cycle, 0, firstDay(6));
        assertEquals(Status.CONVERGED, plan.status());
        assertEquals(6 + 2.0 / 3, plan.value(0, 0), 1e-9);
        // From the even day the poor state is worth 2 / 0.75.
        assertEquals(6 + 4.0 / 3, Plan.leadingInto(cycle, 1, firstDay(6)).value(0, 0), 1e-9);
        assertRefused(() -> Plan.leadingInto(cycle, 0, firstDay(6).minimize()), "rewards as the cycle has");
        assertRefused(
                () -> Plan.leadingInto(verified(cycle.model(), Criterion.horizon(2)), 0, firstDay(6)),
                "a lead-in needs the best policy");
        assertRefused(
                () -> Plan.leadingInto(
                        cycle,
                        0,
                        Model.builder()
                                .phase(1, (state, choices) -> choices.action(0).to(2, 1))),
                "2");
    }

    @Test
    void aLeadInMustLeaveACycle() {
        assertRefused(() -> usual(firstDay(5).leadIn(3), true).build(), "lead-in");
        assertRefused(() -> Model.builder().leadIn(-1), "lead-in");
    }
}
