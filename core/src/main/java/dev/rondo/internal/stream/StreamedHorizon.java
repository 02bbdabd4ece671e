package dev.rondo.internal.stream;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.build.Assembler;
import dev.rondo.internal.build.DeclaredPhase;
import dev.rondo.internal.build.LayerWriter;
import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.build.RowRunner;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.StepRows;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Backward induction straight from a builder's callbacks. Only the stages of the step in hand are stored. */
public final class StreamedHorizon {
    private final Assembler shapes;
    private final Team team;
    private final Desk[] desks;

    /** The stages of the last step, which the next one may share. */
    private Map<Assembler.Use, Layer> stages = new HashMap<>();

    private final double[][] between = new double[2][0];

    /** One thread's sweeps, and what it has seen of the step in hand. */
    private final class Desk {
        final RowMaximiser maximiser = new RowMaximiser();
        final RowRunner runner = new RowRunner(maximiser, shapes.rules, true);
        int longestRow;
        double greatestReward;
    }

    public StreamedHorizon(Assembler shapes) {
        if (shapes.rules.clock() != Clock.STEPS) {
            throw new Fault("only steps can be swept from the callbacks, and not " + shapes.rules.clock()
                    + "; build the model");
        }
        this.shapes = shapes;
        team = shapes.team == null ? Team.alone() : shapes.team;
        desks = new Desk[team.size()];
    }

    private int size(int phase) {
        return shapes.declaredPhases.get(phase).states().size();
    }

    /** Solves; {@code terminal} holds rewards, and the answer is in the model's own sign. */
    public Outcome solve(int steps, int firstPhase, double discount, double[] terminal, Tolerance tolerance) {
        int period = shapes.declaredPhases.size();
        if (!Arrays.stream(terminal).allMatch(Double::isFinite)) {
            throw new Fault("a sweep from the callbacks cannot follow an infinite terminal value; build the model");
        }
        double bytes = 0;
        for (int step = 0; step < steps; step++) {
            bytes += StepRows.BYTES_PER_STEP
                    + (double) StepRows.BYTES_PER_STATE
                            * size(Ring.phaseAt((long) firstPhase + step, period, shapes.leadIn));
        }
        Memory.require(bytes, "a policy for each of " + steps + " steps");
        StepRows rows = new StepRows(steps, shapes.rules.minimizes() ? -1 : 1, discount, terminal);
        double[] next = terminal;
        Range range = new Range();
        try {
            for (int step = steps - 1; step >= 0; step--) {
                int phase = Ring.phaseAt((long) firstPhase + step, period, shapes.leadIn);
                double[] values = new double[size(phase)];
                int[] actions = new int[values.length];
                Phase swept = sweep(phase, next, discount, values, actions);
                range.clear().includeEntries(values);
                Bellman.requireInRange(range.magnitude());
                rows.add(step, swept, actions, values, range.magnitude());
                next = values;
            }
        } finally {
            team.rest();
        }
        return new Outcome(
                rows, rows.meets(tolerance) ? StopReason.CONVERGED : StopReason.PRECISION, (steps - 1) / period + 1);
    }

    /** Fills the last two (outputs), and returns a phase that knows the sweep's rounding. */
    private Phase sweep(int phase, double[] next, double discount, double[] values, int[] actions) {
        DeclaredPhase declared = shapes.declaredPhases.get(phase);
        Layer[] layers = new Layer[declared.stages().size() + 1];
        Map<Assembler.Use, Layer> earlier = stages;
        stages = new HashMap<>();
        double[] input = next;
        for (int layer = layers.length - 1; layer > 0; layer--) {
            Assembler.Use use = shapes.use(phase, layer);
            Layer known = stages.getOrDefault(use, earlier.get(use));
            layers[layer] = known != null
                    ? known
                    : new LayerWriter(shapes.rules, new ArrayPool(), shapes.labels, states -> {})
                            .write(declared, phase, layer, new int[] {0, use.size()}, use.targets())
                            .toLayer();
            stages.put(use, layers[layer]);
            input = expect(layers[layer], layer == layers.length - 1 ? discount : 1, input, layer % 2);
        }
        layers[0] = maximise(declared, phase, input, layers.length == 1 ? discount : 1, values, actions);
        return new Phase(layers);
    }

    private double[] expect(Layer stage, double scale, double[] input, int side) {
        between[side] = between[side].length < stage.size() ? new double[stage.size()] : between[side];
        Block[] blocks = stage.blocks();
        team.run(
                (b, member) -> blocks[b]
                        .rows()
                        .expect(
                                Kernels.scalar(),
                                0,
                                blocks[b].states(),
                                blocks[b].rewards(),
                                scale,
                                input,
                                between[side],
                                blocks[b].first()),
                blocks.length);
        return between[side];
    }

    private Layer maximise(
            DeclaredPhase declared, int phase, double[] input, double scale, double[] values, int[] actions) {
        int pieces = shapes.team == null
                ? 1
                : Math.max(1, Math.min(Tuning.WANTED_BUILD_PIECES, values.length / Tuning.FEWEST_BUILT_TOGETHER));
        int targets = shapes.use(phase, 0).targets();
        RowChecker.Blame blame = declared.blame(shapes.labels, phase, 0);
        team.run(
                (piece, member) -> {
                    // A piece that fails leaves half a row behind, and its thread goes on to earlier ones.
                    Desk desk = desks[member] == null ? new Desk() : desks[member];
                    desks[member] = null;
                    int from = (int) ((long) values.length * piece / pieces);
                    desk.maximiser.aim(from, input, scale, values, actions);
                    RowChecker checker = desk.runner.run(
                            declared.decisions(),
                            from,
                            (int) (values.length * (piece + 1L) / pieces),
                            targets,
                            blame,
                            end -> {});
                    if (desk.maximiser.deadEnd >= 0) {
                        throw new Fault(
                                phase,
                                desk.maximiser.deadEnd,
                                "it is a dead end, which a sweep from the callbacks cannot follow; build the model");
                    }
                    desk.longestRow = Math.max(desk.longestRow, checker.longestRow());
                    desk.greatestReward = Math.max(desk.greatestReward, desk.maximiser.greatestReward);
                    desks[member] = desk;
                },
                pieces);
        int longestRow = 0;
        double greatestReward = 0;
        for (Desk desk : desks) {
            if (desk != null) {
                longestRow = Math.max(longestRow, desk.longestRow);
                greatestReward = Math.max(greatestReward, desk.greatestReward);
                desk.longestRow = 0;
                desk.greatestReward = 0;
            }
        }
        Layer summary = new Layer(List.of(), Rounding.ofRow(longestRow));
        summary.restate(0, 1, 0, greatestReward);
        return summary;
    }
}
