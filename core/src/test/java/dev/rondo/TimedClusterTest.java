package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rondo.testing.LocalCluster;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rates and durations on shares that get lost, in models of many chunks. The verifier checks them on the same model in one process. */
class TimedClusterTest {
    private static final int STATES = 700;
    private static final List<Criterion> CRITERIA = List.of(Criterion.discounted(0.5), Criterion.average());

    /** Only the last state is fast, so that the one clock depends on the last share. */
    private static Decisions decisions(Time time, int seed) {
        return (state, choices) -> {
            SplittableRandom random = new SplittableRandom(31L * state + seed);
            for (int action = 0; action < 2; action++) {
                Outcomes outcomes = choices.action(action).reward(random.nextDouble());
                for (int k = 0; k < 3; k++) {
                    double speed = random.nextDouble(1, 2) * (state == STATES - 1 ? 4 : 1);
                    (time == Time.RATES ? outcomes : outcomes.lasting(1 / speed))
                            .to(random.nextInt(STATES), time == Time.RATES ? speed : 1 / 3.0);
                }
            }
        };
    }

    private static Stage stage(double lump) {
        return Stage.of(
                STATES,
                (node, outcomes) ->
                        outcomes.reward(lump * (node % 3)).to(node, 0.75).to((7 * node + 1) % STATES, 0.25));
    }

    /** A stage that is used twice is one object. */
    private static Supplier<Model.Builder> recipe(Time time, int stages) {
        return () -> {
            Stage stage = stage(time == Time.RATES ? 1 : 0);
            return Model.builder()
                    .time(time)
                    .minimize()
                    .phase(
                            STATES,
                            decisions(time, 1),
                            List.of(stage, stage).subList(0, stages).toArray(Stage[]::new));
        };
    }

    private static void assertVerified(Model local, Criterion criterion, Solution solution) {
        assertEquals(Status.CONVERGED, solution.status());
        assertEquals(Optional.empty(), Verifier.firstFailure(local, criterion, solution));
    }

    @ParameterizedTest
    @CsvSource({"RATES, 0, 0", "RATES, 2, 0", "RATES, 1, 1000000", "DURATIONS, 0, 0", "DURATIONS, 2, 0"})
    void theSharesFindWhatOneProcessProves(Time time, int stages, long smallStage) {
        Supplier<Model.Builder> recipe = recipe(time, stages);
        Model local = recipe.get().build();
        Model spread = new LocalCluster(recipe, 3, smallStage, 60).build();
        Model onOne = new LocalCluster(recipe, 1, smallStage, 0).build();
        for (Criterion criterion : CRITERIA) {
            Solver solver = Solver.of(criterion);
            Solution solution = solver.solve(spread);
            assertVerified(local, criterion, solution);
            assertArrayEquals(solver.solve(onOne).lowerBounds(0), solution.lowerBounds(0));
            Solution given = solver.evaluate(spread, (phase, state) -> state % 2);
            assertEquals(Status.CONVERGED, given.status());
            assertEquals(Optional.empty(), Verifier.firstFailureOfPolicy(local, criterion, given));
        }
    }

    @Test
    void solversThatTakeTurnsKeepTheirOwnRowsAndPolicies() {
        Supplier<Model.Builder> recipe = recipe(Time.RATES, 1);
        Model local = recipe.get().build();
        Model spread = new LocalCluster(recipe, 2, 0, 0).build();
        PreparedSolver first = Solver.of(CRITERIA.get(0)).prepare(spread);
        PreparedSolver average = Solver.of(Criterion.average()).prepare(spread);
        PreparedSolver given = Solver.of(CRITERIA.get(0)).prepare(spread, (phase, state) -> 1);
        assertVerified(local, CRITERIA.get(0), first.solve());
        assertEquals(Optional.empty(), Verifier.firstFailureOfPolicy(local, CRITERIA.get(0), given.solve()));
        assertVerified(local, Criterion.average(), average.solve());
        assertVerified(local, Criterion.discounted(0.25), first.discount(0.25).solve());
    }

    @Test
    void aChangeMayReplaceTheRatesOrAStage() {
        Stage first = stage(1);
        Stage second = stage(0);
        Supplier<Model.Builder> recipe =
                () -> Model.builder().time(Time.RATES).phase(STATES, decisions(Time.RATES, 1), first, second);
        Model local = recipe.get().build();
        Model spread = new LocalCluster(recipe, 2, 0, 60).build();
        for (Criterion criterion : CRITERIA) {
            for (Change change : List.of(
                    Change.stage(first, stage(2)),
                    Change.stage(second, stage(2)),
                    Change.phase(0, decisions(Time.RATES, 2), second),
                    Change.phase(0, decisions(Time.RATES, 2), second, stage(2), first))) {
                assertVerified(
                        change.applyTo(local),
                        criterion,
                        Solver.of(criterion).prepare(spread).change(change).solve());
            }
        }
    }
}
