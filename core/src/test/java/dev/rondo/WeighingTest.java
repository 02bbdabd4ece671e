package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.optim.linear.LinearConstraint;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.LinearObjectiveFunction;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.linear.Relationship;
import org.hipparchus.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;

/** Logit choice, intervals and risks, against closed forms and a linear program. */
class WeighingTest {
    private static final Criterion NINE_TENTHS = Criterion.discounted(0.9);
    private static final Policy FIRST = (phase, state) -> 0;

    private static Solution verified(Model model, Criterion criterion) {
        Solution solution = Solver.of(criterion).tolerance(1e-8).solve(model);
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
        return solution;
    }

    private static Model.Builder bet() {
        return Model.builder()
                .phase(
                        1,
                        (state, choices) -> choices.action(0)
                                .toWithReward(0, 0.9, 10)
                                .toWithReward(0, 0.1, 0)
                                .toWithReward(0, 0, -10));
    }

    private static double oneStep(Risk risk) {
        return verified(bet().keepOutcomes().build(), Criterion.horizon(1).facing(risk))
                .value(0, 0);
    }

    @Test
    void outcomesWithOneSuccessorStayApartAndOnlyL1ReachesOneOfChanceZero() {
        assertEquals(5, oneStep(Risk.cvar(0.2)), 1e-9);
        assertEquals(9, oneStep(Risk.cvar(1)), 1e-9);
        assertEquals(7, oneStep(Risk.robust(0.2)), 1e-9);
        assertEquals(9.5, oneStep(Risk.robust(0.1).optimistic()), 1e-9);
        assertEquals(9, oneStep(Risk.intervals()), 1e-9);
        assertEquals(-Math.log(0.9 * Math.exp(-10) + 0.1), oneStep(Risk.aversion(1)), 1e-9);
        assertEquals(9 - 4.5e-12, oneStep(Risk.aversion(1e-12)), 1e-13);
    }

    /** The rows are wide enough for the first sort to be a quicksort. */
    @Test
    void intervalsAgreeWithALinearProgram() {
        SplittableRandom random = new SplittableRandom(1);
        for (int width : new int[] {2, 7, 90}) {
            double[] x = random.doubles(width, -5, 5).toArray();
            double[] low = random.doubles(width, 0, 1.0 / width).toArray();
            double[] high = random.doubles(width, 1.0 / width, 2.0 / width).toArray();
            List<LinearConstraint> rows = new ArrayList<>(
                    List.of(new LinearConstraint(Arrays.stream(x).map(any -> 1).toArray(), Relationship.EQ, 1)));
            for (int k = 0; k < width; k++) {
                double[] unit = new double[width];
                unit[k] = 1;
                rows.addAll(List.of(
                        new LinearConstraint(unit, Relationship.GEQ, low[k]),
                        new LinearConstraint(unit, Relationship.LEQ, high[k])));
            }
            double least = new SimplexSolver()
                    .optimize(
                            new LinearObjectiveFunction(x, 0),
                            new LinearConstraintSet(rows),
                            new NonNegativeConstraint(true))
                    .getValue();
            Model model = Model.builder()
                    .phase(1, (state, choices) -> {
                        Outcomes outcomes = choices.action(0);
                        IntStream.range(0, width).forEach(k -> outcomes.toWithin(0, low[k], high[k], x[k]));
                    })
                    .build();
            Solution solution = verified(model, NINE_TENTHS);
            assertEquals(10 * least, solution.value(0, 0), 1e-6);
            assertEquals(
                    least,
                    SolutionChances.of(solution).outcomes(0, 0, 0).stream()
                            .mapToDouble(outcome -> outcome.weighed() * outcome.reward())
                            .sum(),
                    1e-7);
        }
    }

    @Test
    void natureMovesTheChanceOfEndingAndCanKeepTheProcessFromAGain() {
        Model leaking = Model.builder()
                .allowLeaks()
                .phase(1, (state, choices) -> choices.action(0).reward(-1).to(0, 0.5))
                .build();
        assertEquals(-10, verified(leaking, NINE_TENTHS.facing(Risk.cvar(0.5))).value(0, 0), 1e-8);
        Model leaving = Model.builder()
                .phase(
                        2,
                        (state, choices) ->
                                choices.action(0).reward(state).to(state, 0.9).to(1, 0.1))
                .build();
        Solution apart = verified(leaving, Criterion.average().facing(Risk.cvar(0.5)));
        assertEquals(Status.STALLED, apart.status());
        assertTrue(apart.lower(0, 0) <= 0 && apart.upper(0, 1) >= 1);
    }

    @Test
    void logitNeitherOverflowsNorLosesASmallChanceNorMindsAPenalty() {
        Model model = Model.builder()
                .phase(1, (state, choices) -> {
                    choices.action(0).reward(5000).to(0, 1);
                    choices.action(1).reward(5000 + Math.log(3)).to(0, 1);
                    choices.action(2).reward(0).to(0, 1);
                    choices.action(3).reward(-1e20).to(0, 1);
                    choices.action(4).reward(4900).to(0, 1);
                })
                .build();
        Solution solution = verified(model, NINE_TENTHS.logit(1));
        assertEquals(Status.CONVERGED, solution.status());
        assertEquals(10 * (5000 + Math.log(4)), solution.value(0, 0), 1e-7);
        SolutionChances chances = SolutionChances.of(solution);
        assertEquals(0.75, chances.probability(0, 0, 1), 1e-9);
        assertEquals(-5000 - Math.log(4), chances.logProbability(0, 0, 2), 1e-9);
        assertEquals(Math.exp(-100) / 4, chances.probability(0, 0, 4), 1e-52);
        assertEquals(
                10 * (5000 + Math.log(3)),
                verified(model, NINE_TENTHS.logit(1e-30)).value(0, 0),
                1e-7);
    }

    @Test
    void aRandomPolicyEarnsItsEntropyOnlyUnderLogit() {
        Model coin = ((RandomPolicy) (phase, state, action) -> 0.5)
                .applyTo(Model.builder()
                        .phase(
                                1,
                                (state, choices) -> IntStream.range(0, 2)
                                        .forEach(action ->
                                                choices.action(action).reward(1).to(0, 1)))
                        .build());
        Criterion steps = Criterion.horizon(3);
        double earned = 3 + 6 * Math.log(2);
        assertEquals(3, Solver.of(steps).solve(coin).value(0, 0), 1e-9);
        assertEquals(earned, verified(coin, steps.logit(2)).value(0, 0), 1e-9);
        assertEquals(
                earned,
                Simulation.of(coin, FIRST, 0, 0).estimate(steps.logit(2), 30, 1).mean(),
                1e-9);
        assertEquals(
                earned / 3,
                Forecast.of(coin, FIRST, 0, 0).under(steps.logit(2)).atStep(0).reward(),
                1e-9);
    }

    /** A ring of wear, wide enough for several ranges, whose costs are two parameters times their features. */
    private static Model machine(int states, double upkeep, double price) {
        Model.Rewards wear = (phase, state, action) -> action == 0 ? (double) state / states : 0;
        Decisions day = (state, choices) -> {
            choices.action(0)
                    .reward(upkeep * wear.of(0, state, 0))
                    .to(state, 0.4)
                    .to(Math.min(states - 1, state + 1), 0.6);
            choices.action(1).reward(price).to(0, 0.5).to(1, 0.5);
        };
        return Model.builder()
                .minimize()
                .phase(states, day)
                .repeat(2)
                .measure("wear", wear)
                .measure("new", (phase, state, action) -> action)
                .build();
    }

    @Test
    void derivativesAgreeWithDifferences() {
        for (Criterion plain : List.of(
                NINE_TENTHS, Criterion.average(), Criterion.horizon(9), NINE_TENTHS.facing(Risk.aversion(0.5)))) {
            Solver solver = Solver.of(plain.logit(0.7)).tolerance(1e-10);
            Derivatives found =
                    SolutionChances.of(solver.solve(machine(12, 5, 3))).derivatives(List.of("wear", "new"));
            for (int i = 0; i < 2; i++) {
                Solution more = solver.solve(machine(12, 5 + 1e-4 * (1 - i), 3 + 1e-4 * i));
                Solution less = solver.solve(machine(12, 5 - 1e-4 * (1 - i), 3 - 1e-4 * i));
                assertEquals((more.value(1, 4) - less.value(1, 4)) / 2e-4, found.ofValue(i, 1, 4), 1e-5);
                assertEquals(
                        (SolutionChances.of(more).logProbability(1, 4, 1)
                                        - SolutionChances.of(less).logProbability(1, 4, 1))
                                / 2e-4,
                        found.ofLogProbability(i, 1, 4, 1),
                        1e-5);
            }
            assertRefused(() -> found.ofLogProbability(0, 0, 0, 2), "no action 2");
        }
    }

    /** Models of this size would be laid out, and their choices skipped, under the ordinary operator. */
    @Test
    void aLargeSlowModelTakesFewCyclesAndGivesTheSameBitsOnAnyThreads() {
        Model model = machine(20_000, 4000, 30);
        Criterion slow = Criterion.discounted(0.9999);
        for (Criterion criterion : List.of(
                slow.logit(1),
                slow.facing(Risk.robust(0.3)),
                slow.facing(Risk.aversion(1)).logit(0.1))) {
            Solver solver =
                    Solver.of(criterion).tolerance(1e-3).kernel(Kernel.SCALAR).maxCycles(200);
            Solution solution = solver.threads(1).solve(model);
            assertEquals(Status.CONVERGED, solution.status(), solution::toString);
            assertEquals(solution.lower(0, 77), solver.threads(3).solve(model).lower(0, 77));
        }
    }

    @Test
    void aPreparedSolverKeepsTheOperatorAndTheIntervals() {
        Model model = Model.builder()
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(state)
                                .toWithin(0, 0.2, 0.6, 0)
                                .toWithin(1, 0.4, 0.8, 0))
                .build();
        PreparedSolver prepared = Solver.of(Criterion.discounted(0.5)).prepare(model);
        assertEquals(0.4, prepared.solve().value(0, 0), 1e-6);
        assertEquals(3.6, prepared.discount(0.9).solve().value(0, 0), 1e-6);
        assertEquals(
                -7.2, prepared.rewards((phase, state, action) -> -state).solve().value(0, 0), 1e-6);
        Structure structure = Structure.of(Model.builder()
                .phase(
                        2,
                        (state, choices) ->
                                choices.action(0).reward(state).to(0, 0.5).to(1, 0.5)));
        PreparedSolver averse = structure.prepare(Solver.of(NINE_TENTHS.facing(Risk.cvar(0.5))));
        averse.numbers(new double[] {0.25, 0.75, 0.25, 0.75}, structure.rewards())
                .solveInPlace();
        assertEquals(4.5, averse.lower(0, 0), 1e-6);
    }

    @Test
    void whatHasNoClearMeaningIsRefused() {
        Solver averse = Solver.of(NINE_TENTHS.facing(Risk.cvar(0.5)));
        Model kept = bet().keepOutcomes().build();
        Model staged = Model.builder()
                .phase(
                        1,
                        (state, choices) -> choices.action(0).to(0, 1),
                        Stage.of(1, (node, outcomes) -> outcomes.to(0, 1)))
                .build();
        Model cut = Model.builder()
                .phase(
                        2,
                        (state, choices) ->
                                choices.action(0).toWithin(0, 0, 1, 0).toWithin(1, 0.5, 1, 0))
                .build();
        assertRefused(() -> averse.solve(bet().build()), "keepOutcomes()");
        assertRefused(
                () -> Solver.of(NINE_TENTHS.facing(Risk.robust(1)))
                        .solve(bet().build().withRewards((phase, state, action) -> 1)),
                "probability 0");
        assertRefused(() -> averse.solve(staged), "without stages");
        assertRefused(
                () -> averse.solve(Model.builder()
                        .time(Time.RATES)
                        .phase(2, (state, choices) -> choices.action(0).to(1 - state, 2))
                        .build()),
                "in steps");
        assertRefused(() -> averse.solve(cut), "the model has intervals");
        assertRefused(() -> averse.method(Method.GAUSS_SEIDEL).solve(kept), "needs the best expectation");
        assertRefused(() -> averse.solveWithin(kept, Limit.atMost("any", 1)), "a limit is not available");
        assertRefused(() -> Solver.of(Criterion.total().logit(1)).solve(kept), "only intervals");
        assertRefused(
                () -> Solver.of(Criterion.reach((phase, state) -> state == 1)).solve(cut), "starts at 0");
        assertRefused(() -> Simulation.of(cut, FIRST, 0, 0), "has intervals");
        assertRefused(
                () -> Simulation.of(kept, FIRST, 0, 0).estimate(NINE_TENTHS.facing(Risk.cvar(0.5)), 30, 1),
                "not available");
        assertRefused(
                () -> Model.builder()
                        .phase(1, (state, choices) -> choices.action(0).toWithin(0, 0.2, 0.9, 0))
                        .build(),
                "upper ends sum to 0.9");
        assertRefused(
                () -> Model.builder()
                        .phase(1, (state, choices) -> choices.action(0).toWithin(0, 1, 0.5, 0))
                        .build(),
                "does not run upwards");
        assertRefused(() -> Risk.cvar(0), "above 0");
        assertRefused(() -> Risk.robust(-1), "not negative");
        assertRefused(() -> NINE_TENTHS.logit(0), "must be positive");
        assertThrows(IllegalStateException.class, () -> Risk.cvar(1).optimistic());
        assertThrows(IllegalStateException.class, () -> averse.solve(kept).actionLower(0, 0, 0));
    }
}
