package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Stage;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Checks the sweeps that threads share within one component, which only start at thousands of states. A tiny model is laid
 * out in many copies along a ring, and each transition also moves to a nearby copy. Every copy has the tiny model's exact values.
 */
final class LiftedChecks {
    /** On either side of the size from which a component is shared. */
    private static final int[] COPIES = {700, 9000};

    private LiftedChecks() {}

    static void check(Trial trial) {
        TestModel tiny = trial.model();
        Criterion total = Criterion.total();
        Truth truth = new Truth(tiny, total);
        if (truth.mayBeRefused(trial.scale())) {
            return;
        }
        int copies = COPIES[trial.random().nextInt(4) == 0 ? 0 : 1];
        int reach = trial.random().nextBoolean() ? 3 : copies;
        Model lifted = lift(tiny, copies, reach);
        // A tolerance for each state takes the graph's route even where every cycle leaks.
        Solver solver = Solver.of(total).relativeTolerancePerState(1e-6).maxCycles(40);
        Solution shared = solver.threads(3).solve(lifted);
        Truth.require(
                Checks.digest(shared).equals(Checks.digest(solver.threads(1).solve(lifted))),
                () -> "threads changed a bit of a lifted model's answer");
        for (int copy = 0; copy < copies; copy += 97) {
            int own = copy;
            Claim claim = new Claim(
                    "copy " + copy,
                    (phase, state) -> 0,
                    (phase, state) -> shared.lower(phase, own * tiny.states(phase) + state),
                    (phase, state) -> shared.upper(phase, own * tiny.states(phase) + state),
                    (phase, state) -> 0);
            truth.requireRoundTheOptimum(claim);
        }
    }

    private static Model lift(TestModel tiny, int copies, int reach) {
        Model.Builder builder = Model.builder().allowLeaks();
        for (int c = 0; c < tiny.phases(); c++) {
            int phase = c;
            Stage[] stages = IntStream.range(1, tiny.rows()[phase].length)
                    .mapToObj(layer -> {
                        Row[][] nodes = tiny.rows()[phase][layer];
                        return Stage.of(
                                copies * nodes.length,
                                (node, outcomes) -> describe(
                                        nodes[node % nodes.length][0],
                                        node / nodes.length,
                                        0,
                                        copies,
                                        tiny.targets(phase, layer),
                                        outcomes));
                    })
                    .toArray(Stage[]::new);
            int size = tiny.states(phase);
            builder.phase(
                    copies * size,
                    (state, choices) -> {
                        Row[] rows = tiny.rows()[phase][0][state % size];
                        for (int action = 0; action < rows.length; action++) {
                            describe(
                                    rows[action],
                                    state / size,
                                    1 + new SplittableRandom(state).nextInt(reach),
                                    copies,
                                    tiny.targets(phase, 0),
                                    choices.action(action));
                        }
                    },
                    stages);
        }
        return (tiny.minimizes() ? builder.minimize() : builder).build();
    }

    /** Halves each transition between the copies at some distance on either side. */
    private static void describe(Row row, int copy, int distance, int copies, int targets, Outcomes outcomes) {
        outcomes.reward(row.reward());
        for (int k = 0; k < row.targets().length; k++) {
            for (int side = -1; side <= 1; side += 2) {
                outcomes.to(
                        Math.floorMod(copy + side * distance, copies) * targets + row.targets()[k],
                        row.probabilities()[k] / 2,
                        row.discounts()[k]);
            }
        }
    }
}
