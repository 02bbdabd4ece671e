package dev.rondo;

import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.testing.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The route says which reductions, methods and fallbacks a solve took, and none that it did not. */
class RouteTest {
    private static final Solver HALVING = Solver.of(Criterion.discounted(0.5));

    private static List<String> names(Solution solution, RouteStep.Kind kind) {
        return solution.route().stream()
                .filter(step -> step.kind() == kind)
                .map(RouteStep::name)
                .toList();
    }

    private static void assertTook(Solution solution, RouteStep.Kind kind, String... beginnings) {
        List<String> names = names(solution, kind);
        assertEquals(beginnings.length, names.size(), names.toString());
        IntStream.range(0, names.size())
                .forEach(i -> assertTrue(names.get(i).startsWith(beginnings[i]), names.toString()));
    }

    @Test
    void aPlainPeriodicModelIsSolvedOnItsOwnRows() {
        Model week = Examples.build("cash");
        long began = System.nanoTime();
        Solution solution = HALVING.solve(week);
        double seconds = (System.nanoTime() - began) / 1e9;
        assertTook(solution, RouteStep.Kind.REDUCTION);
        assertTook(solution, RouteStep.Kind.METHOD, "sweeps by auto");
        assertTook(solution, RouteStep.Kind.FALLBACK);
        assertTrue(names(solution, RouteStep.Kind.LAYOUT).get(0).contains(week.transitions() + " transitions"));
        assertTrue(solution.route().stream().allMatch(step -> step.seconds() > 0));
        assertTrue(solution.route().stream().mapToDouble(RouteStep::seconds).sum() <= seconds);
        Problem problem = Criterion.average().problem(week, Request.NONE);
        assertSame(problem, ReductionChain.of(problem, Teams.NONE, null).last());
    }

    @Test
    void theReductionsComeInTheirOrder() {
        Model model = Model.builder()
                .time(Time.RATES)
                .allowDeadEnds()
                .phase(3, (state, choices) -> {
                    if (state < 2) {
                        choices.action(0).reward(1e-280).to(1 - state, 2);
                        choices.action(1).to(2, 1);
                    }
                })
                .build();
        Solution solution = Solver.of(Criterion.totalUntil((phase, state) -> state == 1))
                .relativeTolerance(1e-6)
                .evaluate(model, (phase, state) -> 0);
        assertTook(
                solution,
                RouteStep.Kind.REDUCTION,
                "rates to steps",
                "a goal",
                "dead ends",
                "a given policy",
                "tiny rewards");
        assertEquals(0.5e-280, solution.value(0, 0), 1e-286);
        assertTook(HALVING.solve(SmallModels.swap()), RouteStep.Kind.REDUCTION, "a period of 2");
        assertTook(
                HALVING.solve(model(state(Row.of(1, 0, 1)))),
                RouteStep.Kind.REDUCTION,
                "a search for a period, which found none");
    }

    @Test
    void aFallbackIsNamedOnlyWhereItRan() {
        Model twoGains = model(state(Row.of(1, 0, 1)), state(Row.of(2, 1, 1)));
        assertTrue(names(Solver.of(Criterion.average()).solve(twoGains), RouteStep.Kind.FALLBACK)
                .contains("a gain for each end component"));
        assertTook(Solver.of(Criterion.average()).solve(SmallModels.swap()), RouteStep.Kind.FALLBACK);
        Model lost =
                Model.builder().allowDeadEnds().phase(1, (state, choices) -> {}).build();
        assertTook(
                Solver.of(Criterion.horizon(2)).solve(lost),
                RouteStep.Kind.FALLBACK,
                "backward induction on each state");
        assertTook(Solver.of(Criterion.horizon(2)).solve(twoGains), RouteStep.Kind.METHOD, "backward induction");
    }

    @Test
    void weightsProveATotalOnlyWhereItsGraphHasNoRoom() {
        // The totals solve v(0) = 1 + (v(0) + v(1)) / 2 and v(1) = 2 + v(0) / 2.
        Model model = model(state(Row.of(1, 0, 0.5, 1, 0.5)), state(Row.of(2, 0, 0.5)));
        Solver solver = Solver.of(Criterion.total());
        for (double bytes : NoRoomForAGraph.BYTES_PER_STATE) {
            Solution solution = NoRoomForAGraph.limited(solver, 2 * bytes).solve(model);
            assertTook(solution, RouteStep.Kind.FALLBACK, "weights");
            assertSolved(solution, 8, 6);
        }
        Solution roomy = NoRoomForAGraph.limited(solver, 1000).solve(model);
        assertFalse(names(roomy, RouteStep.Kind.FALLBACK).toString().contains("weights"));
        assertSolved(roomy, 8, 6);
    }

    @Test
    void aLimitListsWhatAllItsSolvesDid() {
        Model model =
                Measures.add(model(state(Row.of(0, 0, 1), Row.of(1, 0, 1))), "use", (phase, state, action) -> action);
        List<String> names = HALVING.solveWithin(model, Limit.atMost("use", 1)).route().stream()
                .map(RouteStep::name)
                .toList();
        assertTrue(
                names.contains("a random policy's draw as a stage") && names.contains("sweeps by auto"),
                names.toString());
        assertEquals(names.stream().distinct().toList(), names);
    }
}
