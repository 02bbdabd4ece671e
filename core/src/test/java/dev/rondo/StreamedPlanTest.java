package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamedPlanTest {
    private static final Axis LEVEL = Axis.continuous("level", 0, 10, 41);
    private static final Axis PRICE = Axis.rouwenhorst("price", 3, 5, 0.8, 1);
    private static final Grid GRID = Grid.of(LEVEL, PRICE);

    private static Model.Builder store() {
        Model.Builder builder = Model.builder().minimize();
        for (int hour = 0; hour < 5; hour++) {
            double use = 0.3 + 0.41 * hour;
            builder.phase("h" + hour, GRID, GRID.decisions((at, moves) -> {
                for (int buy = 0; buy < 3; buy++) {
                    double after = at.get(LEVEL) + buy - use;
                    moves.action(10 * buy)
                            .reward(buy * at.get(PRICE))
                            .chance(0.5)
                            .to(after);
                    moves.chance(0.5).earning(20 * Math.max(0, 1 - after)).to(after - 1);
                }
            }));
        }
        return builder;
    }

    @ParameterizedTest
    @CsvSource({"5, 0, false", "3, 4, true", "12, 2, false"})
    void itsBoundsPassTheVerifierOnTheBuiltModel(int steps, int start, boolean parallel) {
        Criterion horizon =
                Criterion.horizon(steps, 0.99).startPhase(start).terminal((phase, state) -> -GRID.value(state, LEVEL));
        Plan plan = Plan.of(Solver.of(horizon), parallel ? store().parallel() : store());
        assertEquals(Status.CONVERGED, plan.status());
        assertEquals(steps, plan.phases());
        assertTrue(plan.gap() < 1e-10);
        assertEquals(Optional.empty(), Verifier.firstFailure(store().build(), horizon, plan));
    }

    @Test
    void theLastStepIsCalledFirstAndOnlyThoseOfTheHorizon() {
        List<Integer> called = new ArrayList<>();
        Model.Builder builder = Model.builder().allowEnds();
        for (int phase = 0; phase < 4; phase++) {
            int own = phase;
            builder.phase(1, (state, choices) -> {
                called.add(own);
                if (own != 1) {
                    choices.action(0).reward(3).to(0, 1, 0.5);
                }
            });
        }
        assertEquals(3, Plan.of(Solver.of(Criterion.horizon(3)), builder).value(0, 0), 1e-12);
        assertEquals(List.of(2, 1, 0), called);
    }

    @Test
    void aToleranceBeyondDoublesIsNotMet() {
        assertEquals(
                Status.PRECISION,
                Plan.of(Solver.of(Criterion.horizon(5)).tolerance(1e-15), store())
                        .status());
    }

    @Test
    void whatItCannotDoIsRefused() {
        Solver solver = Solver.of(Criterion.horizon(2));
        assertRefused(
                () -> Plan.of(
                        solver,
                        Model.builder()
                                .phase(
                                        "Mon",
                                        1,
                                        (state, choices) -> choices.action(4).to(0, 0.5))),
                "phase Mon, state 0, action 4",
                "sum to 0.5");
        assertRefused(
                () -> Plan.of(solver, Model.builder().allowDeadEnds().phase(1, (state, choices) -> {})),
                "state 0",
                "dead end");
        assertRefused(
                () -> Plan.of(solver, Model.builder().time(Time.RATES).phase(1, (state, choices) -> {})), "only steps");
        assertRefused(() -> Plan.of(Solver.of(Criterion.average()), store()), "finite horizon");
        assertRefused(() -> Plan.of(solver.maxCycles(1), store()), "no limit");
        assertRefused(
                () -> Plan.of(
                        Solver.of(Criterion.horizon(2).allowInfinite().terminal((phase, state) -> 1 / 0.0)), store()),
                "infinite terminal");
    }

    @Test
    void aGridFindsTheSameNeighboursOnUnevenPointsAndRefusesMovesThatWereKept() {
        Axis uneven = Axis.continuous("x", new double[] {0, 1, 2, 100});
        Grid grid = Grid.of(uneven, Axis.integer("y", 0, 1));
        for (double value : new double[] {-5, 0, 0.25, 1, 1.5, 51, 100, 200}) {
            Model.Builder builder = Model.builder()
                    .phase(
                            "",
                            grid,
                            grid.decisions((at, moves) -> moves.action(0).to(value, 1)));
            Solver mean = Solver.of(
                    Criterion.horizon(1).terminal((phase, state) -> grid.value(state, uneven) * grid.level(state, 1)));
            assertEquals(
                    Math.max(0, Math.min(100, value)), Plan.of(mean, builder).value(0, 0), 1e-12);
        }
        List<Grid.Moves> kept = new ArrayList<>();
        assertRefused(
                () -> Model.builder()
                        .phase("", grid, grid.decisions((at, moves) -> {
                            kept.add(moves);
                            kept.get(0).action(0).to(0, 0);
                        }))
                        .build(),
                "state (0, 1)",
                "kept");
    }
}
