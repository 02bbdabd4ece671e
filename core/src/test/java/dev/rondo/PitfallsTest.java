package dev.rondo;

import static dev.rondo.SmallModels.assertEncloses;
import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.everyMethod;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static dev.rondo.SmallModels.swap;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Generator;
import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Models that have hurt the users of other solvers. */
class PitfallsTest {
    @Test
    void policyIterationEndsWhenEveryActionTies() {
        TestModel given = Generator.model(Shape.RAGGED, Criterion.Kind.AVERAGE, 5);
        Model model = given.build().withRewards((phase, state, action) -> 0.1);
        Solution solution = Solver.of(Criterion.discounted(0.5))
                .method(Method.POLICY_ITERATION)
                .solve(model);
        assertSolved(solution, 0.2);
        assertTrue(solution.cycles() <= 2);
    }

    @Test
    void valueIterationReportsTheValuesOfPolicyIteration() {
        // The span of the first change is zero, while the first iterate is a hundredth of the value.
        Model model = model(state(Row.of(1, 0, 0.5, 1, 0.5)), state(Row.of(1, 0, 0.25, 1, 0.75)));
        everyMethod(Criterion.discounted(0.9921875)).forEach(solver -> assertSolved(solver.solve(model), 128, 128));
    }

    @Test
    void anUndiscountedGridWhoseFirstPolicyWalksIntoAWall() {
        Tuples grid = Tuples.of(6, 6);
        Model model = Model.builder()
                .minimize()
                .phase("", grid, (cell, choices) -> {
                    for (int move = 0; move < 4; move++) {
                        int axis = move % 2;
                        int next = grid.with(
                                cell, axis, Math.max(0, Math.min(5, grid.get(cell, axis) + (move < 2 ? -1 : 1))));
                        boolean atGoal = cell == grid.index(5, 5);
                        choices.action(move).reward(atGoal ? 0 : 1).to(atGoal ? cell : next, 1);
                    }
                })
                .build();
        double[] distances = IntStream.range(0, grid.size())
                .mapToDouble(cell -> 10 - grid.get(cell, 0) - grid.get(cell, 1))
                .toArray();
        everyMethod(Criterion.total()).forEach(solver -> assertSolved(solver.solve(model), distances));
        assertRefused(
                () -> Solver.of(Criterion.total()).evaluate(model, (phase, cell) -> 0), "state (0, 0)", "infinite");
    }

    @Test
    void aCorridorWhoseOnlyRewardIsAtTheFarEnd() {
        Model model = Model.builder()
                .phase(201, (cell, choices) -> {
                    choices.action(0).to(cell == 200 ? cell : Math.max(0, cell - 1), 1);
                    choices.action(1).reward(cell == 199 ? 1 : 0).to(Math.min(200, cell + 1), 1);
                })
                .build();
        everyMethod(Criterion.discounted(0.99))
                .forEach(solver -> assertSolved(solver.solve(model), Math.pow(0.99, 199)));
        everyMethod(Criterion.total()).forEach(solver -> assertSolved(solver.solve(model), 1, 1));
        assertEquals(1, Solver.of(Criterion.total()).solve(model).action(0, 0));
    }

    @Test
    void aForbiddenActionCostsNoPrecision() {
        Model model = model(state(Row.of(-1e20, 0, 1), Row.of(1, 0, 1)));
        everyMethod(Criterion.discounted(0.5))
                .forEach(solver -> assertSolved(solver.tolerance(1e-13).solve(model), 2));
    }

    @Test
    void aForbiddenActionThatClosesACycleDoesNotHideItsSign() {
        Model model = model(
                state(Row.of(-1, 0, 1), Row.of(-2, 1, 1)),
                state(Row.of(-3, 2, 1), Row.of(-1e20, 0, 1)),
                state(Row.of(0, 2, 1)));
        everyMethod(Criterion.total()).forEach(solver -> assertSolved(solver.solve(model), -5, -3, 0));
        Model gaining = model(
                state(Row.of(1, 0, 1), Row.of(-2, 1, 1)),
                state(Row.of(-3, 2, 1), Row.of(-1e20, 0, 1)),
                state(Row.of(0, 2, 1)));
        assertRefused(() -> Solver.of(Criterion.total()).solve(gaining), "state 0", "infinite");
    }

    @Test
    void aHiddenPeriodIsFoundAndTheStatesKeepTheirNumbers() {
        Model model = model(state(Row.of(3, 2, 1)), state(Row.of(0, 0, 1)), state(Row.of(6, 1, 1)));
        everyMethod(Criterion.average()).forEach(solver -> assertSolved(solver.solve(model), 3, 3, 3));
        Solution solution = Solver.of(Criterion.discounted(0.5)).solve(model);
        assertEquals(3, solution.period());
        assertSolved(solution, 48.0 / 7, 24.0 / 7, 54.0 / 7);
    }

    @Test
    void aPeriodThatOnlyTheBestPolicyHas() {
        Model model = model(state(Row.of(0, 0, 1), Row.of(0, 1, 1)), state(Row.of(1, 0, 1)));
        assertEquals(1, model.period());
        everyMethod(Criterion.average()).forEach(solver -> assertSolved(solver.solve(model), 0.5, 0.5));
    }

    @Test
    void zeroRewardsAndZeroDiscount() {
        for (Criterion criterion :
                List.of(Criterion.discounted(0.999), Criterion.average(), Criterion.total(), Criterion.horizon(3))) {
            Model zero = swap().withRewards((phase, state, action) -> 0);
            assertSolved(Solver.of(criterion).solve(zero), 0, 0);
            assertSolved(Solver.of(criterion).relativeTolerance(1e-6).solve(zero), 0, 0);
        }
        everyMethod(Criterion.discounted(0)).forEach(solver -> assertSolved(solver.solve(swap()), 0, 1));
    }

    @Test
    void aToleranceBeyondDoublesIsSaidSoAndValuesBeyondThemAreRefused() {
        Solution solution =
                Solver.of(Criterion.discounted(0.5)).solve(swap().withRewards((phase, state, action) -> 3e15 * state));
        assertEquals(Status.PRECISION, solution.status());
        assertEncloses(solution, 2e15, 4e15);
        assertRefused(
                () -> Solver.of(Criterion.discounted(0.999)).solve(swap().withRewards((phase, state, action) -> 1e308)),
                "too large");
    }
}
