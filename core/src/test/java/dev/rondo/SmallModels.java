package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Row;
import dev.rondo.testing.TestModel;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** Shorthand for the tests' own models and expectations. */
final class SmallModels {
    private SmallModels() {}

    static Row[] state(Row... actions) {
        return actions;
    }

    static Model model(Row[]... states) {
        return TestModel.of(states).build();
    }

    /** Two states that swap, earning 0 and 1. */
    static Model swap() {
        return model(state(Row.of(0, 1, 1)), state(Row.of(1, 0, 1)));
    }

    /** Returns a solver for each method that applies, except the one whose gap falls only like 1/n. */
    static List<Solver> everyMethod(Criterion criterion) {
        return Method.all().stream()
                .filter(method -> method.appliesTo(criterion) && method != Method.VANISHING_DISCOUNT)
                .map(Solver.of(criterion)::method)
                .toList();
    }

    /** Asserts that a solve converged, with bounds round the values of phase 0's first states, to their own rounding. */
    static void assertSolved(Solution solution, double... values) {
        assertEquals(Status.CONVERGED, solution.status());
        assertTrue(solution.gap() <= 1e-6);
        assertEncloses(solution, values);
    }

    static void assertEncloses(Solution solution, double... values) {
        for (int state = 0; state < values.length; state++) {
            double rounding = 16 * Math.ulp(values[state]);
            assertTrue(
                    solution.lower(0, state) <= values[state] + rounding
                            && values[state] - rounding <= solution.upper(0, state),
                    values[state] + " is outside " + solution.lower(0, state) + " to " + solution.upper(0, state));
        }
    }

    static void assertRefused(Executable work, String... phrases) {
        String message = assertThrows(IllegalArgumentException.class, work).getMessage();
        for (String phrase : phrases) {
            assertTrue(message.contains(phrase), message);
        }
    }
}
