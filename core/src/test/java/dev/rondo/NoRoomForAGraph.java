package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rondo.testing.Trial;
import java.util.Optional;

/** Solves a total with too little room for its graph, or for the copies of its components, so that weights must prove it. */
final class NoRoomForAGraph {
    /** No room at all, and room for the search of a tiny model alone. */
    static final double[] BYTES_PER_STATE = {0, 70};

    private NoRoomForAGraph() {}

    static Solver limited(Solver solver, double bytes) {
        return solver.with(options -> options.graphBytes = bytes);
    }

    static void check(Trial trial) {
        if (trial.criterion().kind() != Criterion.Kind.TOTAL) {
            return;
        }
        Model model = trial.model().build();
        for (double bytes : BYTES_PER_STATE) {
            for (long cycles : new long[] {2, 300}) {
                Solution solution;
                try {
                    solution = limited(
                                    trial.solver(),
                                    bytes * (double) model.ring.unrolled().states())
                            .maxCycles(cycles)
                            .solve(model);
                } catch (ModelException infinite) {
                    assertThrows(ModelException.class, () -> trial.solver().solve(model));
                    return;
                }
                assertEquals(Optional.empty(), Verifier.firstFailure(model, trial.criterion(), solution));
            }
        }
    }
}
