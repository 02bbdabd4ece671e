package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.StructureTest.staying;
import static dev.rondo.StructureTest.working;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.kernels.Tuning;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchTest {
    private static final Structure MACHINE = Structure.of(StructureTest.machine());
    private static final Solver SOLVER = StructureTest.DISCOUNTED;

    private static Batch machines(int size) {
        return Batch.of(MACHINE, size, (model, probabilities, rewards) -> {
            System.arraycopy(staying(model / (double) size), 0, probabilities, 0, probabilities.length);
            rewards[0] += model;
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 4, 5, 64, 65, 100})
    void eachModelHasItsOwnNumbersAndDiscount(int size) {
        BatchSolution all =
                machines(size).discounts(model -> 0.5 + model / 202.0).solve(SOLVER.threads(3));
        assertEquals(size, all.size());
        for (int model = 0; model < size; model++) {
            assertEquals(Status.CONVERGED, all.plan(model).status());
            assertEquals(
                    working(model / (double) size, 10 + model, -8, 0.5 + model / 202.0),
                    all.plan(model).value(0, 0),
                    1e-6);
            assertEquals(7, all.plan(model).action(0, 0));
        }
    }

    @Test
    void anErrorNamesItsModelAndSpoilsNoOther() {
        BatchSolution all = Batch.of(MACHINE, 6, (model, probabilities, rewards) -> {
                    probabilities[3] = model == 1 ? 0.5 : 1;
                    rewards[0] = model == 2 ? 1e308 : 10;
                    Objects.checkIndex(model == 3 ? 1 : 0, 1);
                })
                .discounts(model -> model == 4 ? 1 : 0.9)
                .names(model -> "bus-" + model)
                .solve(SOLVER);
        assertEquals(Set.of(1, 2, 3, 4), all.errors().keySet());
        assertRefused(() -> all.plan(1), "model bus-1: phase day, state broken, action 3", "sum to 0.5");
        assertRefused(() -> all.plan(2), "model bus-2", "too large");
        assertRefused(() -> all.plan(4), "model bus-4", "discount");
        assertInstanceOf(IndexOutOfBoundsException.class, all.errors().get(3).getCause());
        assertTrue(all.errors().get(1).isRowSum());
        assertEquals(working(0.8, 10, -8, 0.9), all.plan(5).value(0, 0), 1e-6);
        assertRefused(
                () -> Batch.of(MACHINE, new double[][] {{1}}, new double[][] {{1, 2}})
                        .solve(SOLVER)
                        .plan(0),
                "model 0",
                "takes 5");
        assertRefused(
                () -> machines(1).discounts(model -> 0.5).solve(Solver.of(Criterion.average())),
                "cannot take a discount");
    }

    /** Two states that swap with a chance c shrink the span by 1 - 2c in each cycle. The lanes keep those that need few cycles. */
    @ParameterizedTest
    @CsvSource({"0.04, true", "0.001, false"})
    void aSlowModelLeavesTheLanes(double swaps, boolean stays) {
        double[][] chances = {{swaps, 1 - swaps, 0, swaps, 1 - swaps}, staying(0.8)};
        BatchSolution all =
                Batch.of(MACHINE, chances, new double[][] {{2, 0}, {10, -8}}).solve(Solver.of(Criterion.average()));
        assertEquals(1, all.plan(0).value(0, 0), 1e-6);
        assertEquals(stays, all.plan(0).cycles() > 100, all.plan(0).toString());
        assertEquals((10 - 0.2 * 8) / 1.2, all.plan(1).value(0, 0), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void structuresOnBothSidesOfTheLanesRoomAreSolved(int beyond) {
        int states = Tuning.MOST_IN_LANES / Tuning.FEWEST_LANES / 2 + beyond;
        Structure ring = Structure.of(Model.builder()
                .phase(states, (state, choices) -> choices.action(0).to(state / 2, 1)));
        BatchSolution all = Batch.of(ring, 2, (model, probabilities, rewards) -> Arrays.fill(rewards, model + 1))
                .solve(SOLVER);
        assertEquals(20, all.plan(1).value(0, states - 1), 1e-6);
    }

    @Test
    void limitsApplyToEachModel() {
        BatchSolution all = machines(9).solve(SOLVER.maxCycles(2));
        assertEquals(Status.MAX_CYCLES, all.plan(8).status());
        double value = working(8 / 9.0, 18, -8, 0.9);
        assertTrue(all.plan(8).lower(0, 0) < value
                && value < all.plan(8).upper(0, 0)
                && all.plan(8).gap() < 1000);
        assertEquals(
                Status.TIME_LIMIT,
                machines(9).solve(SOLVER.timeLimit(Duration.ZERO)).plan(8).status());
    }

    @Test
    void anInterruptLeavesWhatIsDone() {
        Batch batch = Batch.of(MACHINE, 300, (model, probabilities, rewards) -> {
            if (model == 100) {
                Thread.currentThread().interrupt();
            }
        });
        for (Criterion criterion : List.of(Criterion.discounted(0.9), Criterion.horizon(9))) {
            BatchSolution all = batch.solve(Solver.of(criterion).threads(1));
            assertTrue(Thread.interrupted());
            assertEquals(Status.CONVERGED, all.plan(7).status());
            assertEquals(Status.INTERRUPTED, all.plan(99).status());
            assertEquals(Status.INTERRUPTED, all.plan(299).status());
            assertEquals(Double.NEGATIVE_INFINITY, all.plan(299).lower(0, 0));
        }
    }

    @Test
    void aHorizonTakesItsTerminalValuesAndAGoalGoesTheOrdinaryWay() {
        Plan plan = machines(2)
                .solve(Solver.of(Criterion.horizon(1, 0.5).terminal((phase, state) -> 4 * state)))
                .plan(1);
        assertEquals(11 + 0.5 * 0.5 * 4, plan.value(0, 0), 1e-12);
        assertTrue(plan.byStep());
        assertEquals(
                0.75,
                machines(2)
                        .solve(Solver.of(
                                Criterion.reach((phase, state) -> state == 1).within(2)))
                        .plan(1)
                        .value(0, 0),
                1e-12);
    }

    /** The first models need hundreds of cycles and the others a few, so the open lanes are moved together more than once. */
    @Test
    void aModelsBitsDoNotDependOnItsNeighbours() {
        Batch.Numbers numbers = (model, probabilities, rewards) -> {
            double swaps = 0.5 / (1 + model % 13);
            System.arraycopy(new double[] {swaps, 1 - swaps, 0, swaps, 1 - swaps}, 0, probabilities, 0, 5);
            rewards[0] = model;
        };
        BatchSolution all = Batch.of(MACHINE, 150, numbers)
                .discounts(model -> 0.99 - model / 1e3)
                .solve(SOLVER.threads(2));
        for (int model = 0; model < all.size(); model++) {
            int own = model;
            Plan alone = Batch.of(
                            MACHINE, 1, (only, probabilities, rewards) -> numbers.fill(own, probabilities, rewards))
                    .solve(Solver.of(Criterion.discounted(0.99 - model / 1e3)))
                    .plan(0);
            assertEquals(
                    List.of(alone.lower(0, 1), alone.upper(0, 0), alone.cycles()),
                    List.of(
                            all.plan(model).lower(0, 1),
                            all.plan(model).upper(0, 0),
                            all.plan(model).cycles()));
        }
    }
}
