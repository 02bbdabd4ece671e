package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples against published figures and independent solvers. */
class ExamplesTest {
    @Test
    void theBloodBankHasItsPublishedOrders() {
        Solution solution = Solver.of(Criterion.discounted(0.95)).solve(Examples.build("platelet"));
        assertEquals(3087, solution.model().states());
        assertEquals(410.284628, solution.value(0, 0), 1e-6);
        // Farrington et al., Monday with no fresh stock and 0 to 7 older units.
        assertArrayEquals(
                new int[] {13, 12, 12, 11, 7, 6, 5, 0},
                IntStream.range(0, 8).map(state -> solution.action(0, state)).toArray());
    }

    /** The figure is from a SciPy solver on the multinomial model, written out without stages. */
    @Test
    void slopesMakeTheSplitDependOnTheOrder() {
        Model model = Examples.builder("platelet", Map.of("logits", "1.9,3.1", "slopes", "-0.03,-0.06", "fixed", "4"))
                .build();
        assertEquals(
                275.40570646, Solver.of(Criterion.discounted(0.95)).solve(model).value(0, 0), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "cash, levels, 60, 5, 300",
        "reservoir, levels, 10, 52, 3640",
        "garnet, states, 50, 12, 600",
        "tandem, room, 30, 1, 900"
    })
    void eachFamilySolvesWithBoundsThatProveThemselves(String name, String key, String size, int phases, long states) {
        Model model = Examples.builder(name, Map.of(key, size)).build();
        assertEquals(List.of(phases, states), List.of(model.phases(), model.states()));
        for (Criterion criterion : List.of(Criterion.discounted(model.discount().orElseThrow()), Criterion.average())) {
            Solution solution = Solver.of(criterion).solve(model);
            assertEquals(Status.CONVERGED, solution.status());
            assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
        }
    }

    @Test
    void theCycleSweepNeedsAFewCyclesWhereValueIterationNeedsThousandsOfSweeps() {
        Solver solver =
                Solver.of(Criterion.discounted(0.999)).relativeTolerance(0.001).lambda(1);
        Model cash = Examples.build("cash");
        assertTrue(solver.method(Method.CYCLE).solve(cash).cycles() <= 4);
        assertTrue(solver.method(Method.VALUE_ITERATION).solve(cash).cycles() > 3000);
    }

    @Test
    void badParametersAreNamed() {
        assertRefused(() -> Examples.builder("cash", Map.of("level", "3")), "'level'", "levels");
        assertRefused(() -> Examples.builder("platelet", Map.of("slopes", "1")), "2 logits but 1 slopes");
        assertRefused(() -> Examples.build("cask"), "cash, reservoir");
    }
}
