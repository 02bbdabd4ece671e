package dev.rondo;

import static dev.rondo.SmallModels.assertEncloses;
import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.everyMethod;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static dev.rondo.SmallModels.swap;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rondo.testing.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The papers' small examples and each criterion's own features, against values worked out on paper. */
class CriteriaTest {
    @Test
    void fallingIteratesStillGiveALowerBound() {
        // The bound printed by Wessels and van Nunen gives -1.11 here.
        Model model = model(state(Row.of(-1, 0, 0.9)), state(Row.of(0, 1, 0.1)));
        for (Solver solver : everyMethod(Criterion.total())) {
            IntStream.range(1, 6)
                    .forEach(cycles -> assertEncloses(solver.maxCycles(cycles).solve(model), -10, 0));
            assertSolved(solver.solve(model), -10, 0);
        }
    }

    @Test
    void twoStatesThatSwapHaveAGainOfAHalfAndABiasOfAQuarter() {
        Solver solver = Solver.of(Criterion.average());
        Solution solution = solver.solve(swap());
        assertSolved(solution, 0.5, 0.5);
        assertEquals(0.5, solution.relativeValue(0, 1) - solution.relativeValue(0, 0), 1e-6);
        assertArrayEquals(new double[] {-0.25, 0.25}, solver.bias(swap(), solution)[0], 1e-6);
    }

    @Test
    void theVanishingDiscountClosesTheGapWhereOnlySomePoliciesHaveAPeriod() {
        Model model = model(state(Row.of(0, 0, 1), Row.of(0, 1, 1)), state(Row.of(1, 0, 1)));
        Solution slow = Solver.of(Criterion.average())
                .method(Method.vanishingDiscount(1))
                .tolerance(1e-3)
                .solve(model);
        assertEquals(Status.CONVERGED, slow.status());
        assertEncloses(slow, 0.5, 0.5);
    }

    @Test
    void aTieWithoutADiscountIsNoTieWithOne() {
        Model model = model(state(Row.of(0, 1, 1), Row.of(1, 2, 1)), state(Row.of(1, 2, 1)), state(Row.of(0, 2, 1)));
        assertArrayEquals(
                new int[] {0, 1}, Solver.of(Criterion.horizon(4)).solve(model).nearOptimalActions(0, 0, 0));
        Solution discounted = Solver.of(Criterion.horizon(4, 0.999)).solve(model);
        assertArrayEquals(new int[] {1}, discounted.nearOptimalActions(0, 0, 0));
        assertArrayEquals(new int[] {0, 1}, discounted.nearOptimalActions(0, 0, 0.002));
    }

    @Test
    void aHorizonHasTerminalRewardsAStartPhaseAndAPolicyPerStep() {
        Decisions sellOrKeep = (state, choices) -> {
            choices.action(0).reward(state == 0 ? 1 : 0).to(state, 1);
            choices.action(1).reward(state == 0 ? 5 : 0).to(1, 1);
        };
        Model model = Model.builder()
                .phase("odd", 2, sellOrKeep)
                .phase("even", 2, sellOrKeep)
                .build()
                .withRewards((phase, state, action) -> state == 1 ? 0 : action == 0 ? 1 : 5 - 2 * phase);
        Solution solution = Solver.of(Criterion.horizon(3)
                        .startPhase(1)
                        .terminal((phase, state) -> phase == 0 && state == 1 ? 10 : 0))
                .solve(model);
        assertSolved(solution, 16, 10);
        assertEquals(List.of(0, 1, 1), List.of(solution.action(0, 0), solution.action(1, 0), solution.action(2, 0)));
        assertSolved(Solver.of(Criterion.horizon(3)).evaluate(model, (phase, state) -> 0), 3, 0);
    }

    @Test
    void aMultichainModelGetsAGainPerState() {
        Model model = model(
                state(Row.of(100, 1, 1), Row.of(0, 1, 0.25, 2, 0.75)),
                state(Row.of(1, 1, 1)),
                state(Row.of(2, 3, 1)),
                state(Row.of(8, 2, 1)));
        Solution solution = Solver.of(Criterion.average()).solve(model);
        assertSolved(solution, 4, 1, 5, 5);
        assertEquals(1, solution.action(0, 0));
    }

    @Test
    void aCycleOfZeroRewardIsLeftOnlyWhenThatPays() {
        Model model = model(
                state(Row.of(0, 1, 1)),
                state(Row.of(0, 0, 1), Row.of(4, 2, 1)),
                state(Row.of(0, 2, 1), Row.of(-3, 3, 1)),
                state(Row.of(0, 3, 1)));
        everyMethod(Criterion.total()).forEach(solver -> assertSolved(solver.solve(model), 4, 4, 0, 0));
        assertEquals(1, Solver.of(Criterion.total()).solve(model).action(0, 1));
    }

    @Test
    void anInfiniteOrUndefinedTotalNamesAState() {
        Solver solver = Solver.of(Criterion.total());
        assertRefused(
                () -> solver.solve(model(state(Row.of(0, 1, 0.5)), state(Row.of(1, 1, 1)))), "state 1", "infinite");
        assertRefused(
                () -> solver.solve(model(state(Row.of(0, 1, 0.5)), state(Row.of(-1, 1, 1)))), "state 1", "never ends");
        assertRefused(
                () -> solver.solve(model(state(Row.of(1, 1, 1)), state(Row.of(-1, 0, 1)))), "state 0", "undefined");
    }

    @Test
    void givenWeightsAreUsedOrRefused() {
        Model model = model(state(Row.of(1, 1, 1)), state(Row.of(1, 0, 0.25, 1, 0.25)));
        assertSolved(Solver.of(Criterion.total((phase, state) -> 4 - state)).solve(model), 3.5, 2.5);
        assertRefused(() -> Solver.of(Criterion.total((phase, state) -> 1)).solve(model), "state 0", "weight");
    }

    @Test
    void aHugeMarginLeavesTheBoundsTrue() {
        assertEncloses(
                Solver.of(Criterion.total())
                        .relativeTolerance(1e-6)
                        .solve(model(state(Row.of(0, 0, 0.5), Row.of(-1e300, 0, 1)))),
                0);
        assertEncloses(
                Solver.of(Criterion.total((phase, state) -> 1e300)).solve(model(state(Row.of(1e-30, 0, 0.9)))), 1e-29);
    }

    @Test
    void aCountableModelsNearlyWholeRowsAreCheckedAsWholeOnes() {
        CountableModel drift = CountableModel.of(
                (n, choices) -> choices.action(0).reward(1).to(n + 1, 0.9999991), n -> 1, 1, 0.999999 * 0.9999991);
        assertRefused(() -> Solver.of(Criterion.discounted(0.999999)).solve(drift, 2, 8), "breaks the declared bounds");
    }

    @Test
    void discountsPerTransitionMultiplyTheSteps() {
        Model model = Model.builder()
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).reward(1).to(0, 0.5, 0.5).to(0, 0.5))
                .build();
        assertSolved(Solver.of(Criterion.total()).solve(model), 4);
        assertSolved(Solver.of(Criterion.discounted(0.5)).solve(model), 1.6);
        assertRefused(() -> Solver.of(Criterion.average()).solve(model), "per-transition discounts");
    }

    @Test
    void inexactMaximisationEntersTheBound() {
        Solution solution =
                Solver.of(Criterion.discounted(0.5)).delta(0.01).solve(model(state(Row.of(1, 0, 1), Row.of(0, 0, 1))));
        assertEquals(Status.PRECISION, solution.status());
        assertEquals(0.02, solution.gap(), 1e-9);
        assertEncloses(solution, 2);
    }

    @Test
    void anUnboundedQueueIsCutWithBoundsThatCoverTheRest() {
        double discount = 0.9;
        CountableModel queue = CountableModel.of(
                        (length, choices) -> {
                            choices.action(0).reward(length).to(length + 1, 0.3).to(length, 0.7);
                            choices.action(1).reward(length).to(length + 1, 0.3).to(Math.max(0, length - 1), 0.7);
                        },
                        length -> length + 10,
                        1,
                        0.93)
                .minimizing();
        Solution solution = Solver.of(Criterion.discounted(discount)).solve(queue, 5, 10_000);
        // Serving always, v(n) = a n + b + c z^n, where z is the root below 1 and c makes the equation hold at 0.
        double a = 1 / (1 - discount);
        double b = discount * (0.3 - 0.7) * a * a;
        double z = (1 - Math.sqrt(1 - 4 * discount * discount * 0.21)) / (2 * discount * 0.3);
        double c = a / (1 / z - 1);
        assertEquals(Status.CONVERGED, solution.status());
        IntStream.range(0, 5).forEach(n -> assertEquals(a * n + b + c * Math.pow(z, n), solution.value(0, n), 1e-6));
        Solution cramped = Solver.of(Criterion.discounted(discount)).solve(queue, 5, 6);
        assertEquals(Status.MAX_STATES, cramped.status());
        assertEncloses(cramped, b + c);
    }

    @Test
    void aGivenPolicyIsBoundedAndComparedWithTheBest() {
        Model model = model(state(Row.of(1, 0, 1), Row.of(3, 0, 1)));
        Solver solver = Solver.of(Criterion.discounted(0.5));
        Solution earned = solver.evaluate(model, (phase, state) -> 0);
        assertSolved(earned, 2);
        assertThrows(IllegalStateException.class, () -> earned.nearOptimalActions(0, 0, 0));
        assertEquals(4, earned.regret(solver.solve(model)), 1e-6);
        assertRefused(() -> solver.evaluate(model, (phase, state) -> 7), "state 0", "action 7");
    }

    @Test
    void aMethodThatDoesNotApplyIsRefusedWithThoseThatDo() {
        assertRefused(
                () -> Solver.of(Criterion.average()).method(Method.JACOBI),
                "auto, cycle, value-iteration, policy-iteration, vanishing-discount");
        assertRefused(
                () -> Solver.of(Criterion.discounted(0.5)).method(Method.VANISHING_DISCOUNT),
                "gauss-seidel, jacobi, overrelaxation, bisection");
        assertRefused(
                () -> Solver.of(Criterion.discounted(0.5))
                        .method(Method.overrelaxation(1.5))
                        .solve(swap()),
                "omega");
    }
}
