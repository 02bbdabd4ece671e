package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a simulation needs beside the solve: changes, measures, paths, and numbers between a grid's points. */
class AroundTheSolverTest {
    private static final Axis WEATHER = Axis.categorical("weather", "dry", "wet");
    private static final double[][] TO_DRY = {{1, 0}, {1, 0}};
    private static final double[][] TO_WET = {{0, 1}, {0, 1}};

    /** A wet phase earns 1. */
    private static Grid.Rules earnsWhenWet() {
        return (at, moves) -> moves.action(0).reward(at.get(WEATHER)).to();
    }

    @Test
    void aPhasesOwnChainLeadsOutOfItAndCanBeChangedAlone() {
        Grid grid = Grid.of(WEATHER);
        Model model = Model.builder()
                .phase("a", grid, grid.decisions(grid, Map.of(WEATHER, TO_WET), earnsWhenWet()))
                .phase("b", grid, grid.decisions(grid, Map.of(WEATHER, TO_DRY), earnsWhenWet()))
                .build();
        Solver solver = Solver.of(Criterion.discounted(0.5)).tolerance(1e-9);
        assertEquals(0.5 / 0.75, solver.solve(model).value(0, 0), 1e-9);
        assertEquals(
                1,
                solver.prepare(model)
                        .change(Change.chain(WEATHER, TO_WET).inPhase(1))
                        .solve()
                        .value(0, 0),
                1e-9);
        assertEquals(
                0, solver.solve(Change.chain(WEATHER, TO_DRY).applyTo(model)).value(0, 0), 1e-9);
        Grid own = Grid.of(WEATHER.following(TO_DRY));
        assertThrows(
                IllegalArgumentException.class, () -> own.decisions(grid, Map.of(WEATHER, TO_WET), earnsWhenWet()));
    }

    @Test
    void aChangeThatFailsLeavesTheSolverAndItsSolutionsAsTheyWere() {
        Grid grid = Grid.of(WEATHER.following(TO_WET));
        PreparedSolver prepared = Solver.of(Criterion.discounted(0.5))
                .prepare(Model.builder()
                        .phase("", grid, grid.decisions(earnsWhenWet()))
                        .build());
        Solution first = prepared.rewards((phase, state, action) -> 3).solve();
        prepared.rewards((phase, state, action) -> 4).rewards((phase, state, action) -> 5);
        assertThrows(
                ModelException.class, () -> prepared.rewards((phase, state, action) -> state == 1 ? Double.NaN : 7));
        String message = assertThrows(
                        ModelException.class,
                        () -> prepared.change(Change.chain(WEATHER, new double[][] {{1, 0}, {0.5, 0.4}})))
                .getMessage();
        assertEquals("stage 1, node wet: the probabilities sum to 0.9, not 1", message);
        assertThrows(ModelException.class, () -> prepared.change(Change.chain(Axis.integer("wind", 0, 1), TO_DRY)));
        assertEquals(10, prepared.solve().value(0, 0), 1e-6);
        assertEquals(6, first.actionLower(0, 0, 0), 1e-6);
    }

    @Test
    void aMeasureLeavesOutTheRewardsOfStagesAndPathsAddItUp() {
        Stage demand = Stage.of(
                        2, (shelf, outcomes) -> outcomes.reward(100).to(0, 0.25).to(1, 0.75))
                .measuring("empty", shelf -> 1 - shelf);
        Model model = Model.builder()
                .measure("orders", (phase, stock, order) -> order)
                .phase(
                        2,
                        (stock, choices) -> {
                            choices.action(0).to(stock, 1);
                            choices.action(1).reward(-1).to(1, 1);
                        },
                        demand)
                .build();
        assertEquals(List.of("orders", "empty"), Measures.of(model));
        Solver solver = Solver.of(Criterion.average());
        assertEquals(0.25, solver.measure(model, (phase, stock) -> 0, "empty").value(0, 0), 1e-6);
        Model drawn = ((RandomPolicy) (phase, stock, order) -> 0.5).applyTo(model);
        assertEquals(0.125, solver.measure(drawn, (phase, stock) -> 0, "empty").value(0, 0), 1e-6);
        assertEquals(0.5, solver.measure(drawn, (phase, stock) -> 0, "orders").value(0, 0), 1e-6);
        SamplePath path = Simulation.of(drawn, (phase, stock) -> 0, 0, 0)
                .paths(Criterion.average(), 1, 4000, 1)
                .get(0);
        for (int step = 0; step < path.steps(); step++) {
            assertEquals(Math.max(path.state(step), path.action(step)), path.node(step, 1));
            assertEquals(100 - path.action(step), path.reward(step));
            assertEquals(1 - path.node(step, 1), path.measure(step, "empty"));
        }
        assertEquals(99.5, path.total() / 4000, 0.04);
    }

    @Test
    void pathsAndMeasuresEndAtAGoalAndAHorizonAddsItsTerminalValue() {
        Model line = Model.builder()
                .measure("one", (phase, state, action) -> 1)
                .phase(5, (state, choices) -> choices.action(0).reward(2).to(Math.min(4, state + 1), 1))
                .build();
        Simulation simulation = Simulation.of(line, (phase, state) -> 0, 0, 0);
        Criterion goal = Criterion.totalUntil((phase, state) -> state == 3);
        SamplePath path = simulation.paths(goal, 1, 50, 0).get(0);
        assertEquals(List.of(4, 6.0, 0.0), List.of(path.steps(), path.total(), path.measure(3, "one")));
        assertEquals(
                3,
                Solver.of(Criterion.reach((phase, state) -> state == 3))
                        .measure(line, (phase, state) -> 0, "one")
                        .value(0, 0),
                1e-6);
        Criterion horizon = Criterion.horizon(2, 0.5).terminal((phase, state) -> 8 * state);
        assertEquals(2 + 1 + 4, SamplePath.quantile(simulation.paths(horizon, 3, 50, 0), 0.5));
        assertEquals(
                1.5,
                Solver.of(horizon).measure(line, (phase, state) -> 0, "one").value(0, 0),
                1e-6);
    }

    @Test
    void quantilesAreThoseOfAGeometricLifetime() {
        Model model = Model.builder()
                .allowLeaks()
                .phase(1, (state, choices) -> choices.action(0).reward(1).to(0, 0.5))
                .build();
        Estimate estimate = Simulation.of(model, (phase, state) -> 0, 0, 0).estimate(Criterion.total(), 4000, 1);
        assertEquals(
                List.of(1.0, 2.0, 4.0),
                Stream.of(0.4, 0.6, 0.9).map(estimate::quantile).toList());
    }

    @Test
    void aGridInterpolatesAndDifferencesBetweenUnevenPoints() {
        Axis x = Axis.continuous("x", new double[] {0, 1, 3, 4});
        Grid grid = Grid.of(x, WEATHER);
        StateFunction squares = (phase, state) -> Math.pow(grid.value(state, x), 2) + 10 * grid.value(state, WEATHER);
        assertEquals(15, grid.interpolate(squares, 0, 2, 1));
        assertEquals(
                List.of(1.0, 3.0, 4.0, 7.0),
                Stream.of(-1.0, 1.0, 2.5, 4.0)
                        .map(at -> grid.slope(squares, 0, x, at, 0))
                        .toList());
        assertThrows(IllegalArgumentException.class, () -> grid.slope(squares, 0, WEATHER, 1, 0));
    }

    private static TypedModel<Integer, String> counter(int first) {
        return TypedModel.explore(
                Model.builder(),
                List.of(""),
                List.of(first),
                (phase, count, choices) -> choices.action("go")
                        .reward(count)
                        .to((count + 1) % 40, 0.5)
                        .to(count, 0.5));
    }

    @Test
    void aTypedWarmStartFollowsTheStatesAndNotTheirNumbers() {
        Solver solver = Solver.of(Criterion.discounted(0.9)).method(Method.VALUE_ITERATION);
        TypedSolution<Integer, String> earlier = counter(0).solve(solver.tolerance(1e-9));
        TypedSolution<Integer, String> later = counter(17).solve(solver, earlier);
        assertEquals(1, later.solution().cycles());
        assertEquals(earlier.value(0, 5), later.value(0, 5), 1e-6);
    }

    @Test
    void aChangeKeepsAChainsMeasureAndRefusesADrawnModel() {
        Grid grid = Grid.of(WEATHER.following(TO_WET));
        Model plain =
                Model.builder().phase("", grid, grid.decisions(earnsWhenWet())).build();
        Stage chain = Stage.allOf(plain).get(0).get(0);
        Model changed = Change.chain(WEATHER, TO_DRY)
                .applyTo(Change.stage(chain, chain.measuring("days", node -> 1)).applyTo(plain));
        assertEquals(
                2,
                Solver.of(Criterion.discounted(0.5))
                        .measure(changed, (phase, state) -> 0, "days")
                        .value(0, 0),
                1e-6);
        RandomPolicy sure = (phase, state, action) -> 1;
        assertThrows(ModelException.class, () -> Change.chain(WEATHER, TO_DRY).applyTo(sure.applyTo(plain)));
    }
}
