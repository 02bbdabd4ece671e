package dev.rondo;

import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import dev.rondo.testing.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One question in two forms, which once had two answers. */
class TwoFormsTest {
    private static final StateSet SECOND = (phase, state) -> state == 1;

    private static Model multipliedOut(Model staged) {
        return Model.builder()
                .allowLeaks()
                .phase(staged.states(0), staged.decisions(0))
                .build();
    }

    @Test
    void aStageThatEntersAGoalAndEndsStillReachesItWhenMultipliedOut() {
        Model staged = Model.builder()
                .phase(2, (state, choices) -> choices.action(0).to(0, 1), Stage.of(1, (node, to) -> to.toAndEnd(1, 1)))
                .build();
        assertSolved(Solver.of(Criterion.reach(SECOND)).solve(multipliedOut(staged)), 1);
    }

    @Test
    void aStageThatRarelyEndsStillEndsWhenMultipliedOut() {
        Model staged = Model.builder()
                .phase(
                        1,
                        (state, choices) -> choices.action(0).reward(1).to(0, 1),
                        Stage.of(1, (node, to) -> to.to(0, 1 - 0x1p-24).to(0, 0x1p-24, 0)))
                .build();
        assertEquals(
                0x1p24,
                Solver.of(Criterion.total())
                        .relativeTolerance(1e-6)
                        .solve(multipliedOut(staged))
                        .value(0, 0),
                20);
    }

    @Test
    void aMissTakesItsSignFromWholeStepsOutsideTheGoal() {
        Model staged = Model.builder()
                .phase(
                        2,
                        (state, choices) -> choices.action(0).reward(2).to(state, 1),
                        Stage.of(2, (node, to) -> to.reward(node == 0 ? -3 : 7).to(node, 1)))
                .build();
        Solver solver = Solver.of(Criterion.totalUntil(SECOND));
        assertEquals(Double.NEGATIVE_INFINITY, solver.solve(staged).upper(0, 0));
        assertEquals(
                Double.NEGATIVE_INFINITY, solver.solve(multipliedOut(staged)).upper(0, 0));
    }

    @Test
    void stagesThatCancelButForRoundingHaveNoSign() {
        Model staged = Model.builder()
                .phase(
                        2,
                        (state, choices) -> {
                            choices.action(0).reward(3).to(0, 0.3).to(1, 0.7);
                            choices.action(1).reward(2).to(0, 1);
                        },
                        Stage.of(2, (node, to) -> to.reward(-3).to(0, 1)))
                .build();
        Solver solver = Solver.of(Criterion.totalUntil(SECOND));
        assertEquals(Double.NEGATIVE_INFINITY, solver.solve(staged).upper(0, 0));
        assertEquals(
                Double.NEGATIVE_INFINITY, solver.solve(multipliedOut(staged)).upper(0, 0));
    }

    @Test
    void tiesOffACycleGoToTheFirstActionButASmallerChanceIsNoTie() {
        Row[] end = state(Row.of(0, 2, 1));
        Solver solver = Solver.of(Criterion.total());
        assertEquals(
                0,
                solver.solve(model(state(Row.of(4, 2, 1), Row.of(3, 1, 1)), state(Row.of(1, 2, 1)), end))
                        .action(0, 0));
        assertEquals(
                0,
                solver.solve(model(state(Row.of(3, 1, 1), Row.of(4, 2, 1)), state(Row.of(1, 2, 1)), end))
                        .action(0, 0));
        assertEquals(
                1,
                Solver.of(Criterion.reach(SECOND))
                        .solve(model(state(Row.of(0, 1, 1 - 1e-14, 2, 1e-14), Row.of(0, 1, 1)), end, end))
                        .action(0, 0));
    }

    @Test
    void anActionThatARandomPolicyNeverTakesStillDecidesTheSign() {
        Model model = model(state(Row.of(-1, 0, 1), Row.of(5, 1, 1)), state(Row.of(0, 1, 1)));
        RandomPolicy stay = (phase, state, action) -> action == 0 ? 1 : 0;
        Model drawn = StateSets.add(stay.applyTo(model), Map.of()).withDiscount(1);
        assertEquals(
                Double.POSITIVE_INFINITY,
                Solver.of(Criterion.totalUntil(SECOND)).solve(drawn).lower(0, 0));
    }

    /** Both ways out of state 0 are worth 2, by different sums. */
    @Test
    void tiesInACycleGoToTheFirstAction() {
        for (double first : new double[] {0.1, 0.3, 0.6, 0.7}) {
            Model model = model(
                    state(Row.of(1, 1, first * 0.5, 2, (1 - first) * 0.5), Row.of(1, 1, 0.5), Row.of(1, 2, 0.5)),
                    state(Row.of(1, 0, 0.5)),
                    state(Row.of(1, 0, 0.5)));

            Solution each =
                    Solver.of(Criterion.total()).relativeTolerancePerState(1e-9).solve(model);
            assertSolved(each, 2, 2, 2);
            assertEquals(0, each.action(0, 0));
        }
    }

    @Test
    void aResumeWithAnotherMethodIsShorterThanAColdStart(@TempDir Path folder) throws IOException {
        Model model = Examples.builder("cash", Map.of()).build();
        Solver solver = Solver.of(Criterion.discounted(0.99));
        for (Method method : List.of(Method.GAUSS_SEIDEL, Method.JACOBI, Method.VALUE_ITERATION, Method.BISECTION)) {
            Checkpoint checkpoint = Checkpoint.of(folder.resolve(method.toString()), Duration.ofDays(1));
            solver.tolerance(1e-3).prepare(model).solve(checkpoint);
            long resumed =
                    solver.method(method).prepare(model).solve(checkpoint).cycles();
            long cold = solver.method(method).solve(model).cycles();
            assertTrue(resumed < 0.7 * cold, method + ": " + resumed + " against " + cold);
        }
    }
}
