package dev.rondo.internal.run;

import dev.rondo.internal.linear.ChainSolver;
import dev.rondo.internal.linear.LinearisedChain;
import dev.rondo.internal.linear.LongRun;
import dev.rondo.internal.operator.WeighedStep;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.LinearisedStep;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.CallScope;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a solution by parameters on which the rewards depend linearly. They solve {@code d = f + β P d} for the chain of the
 * solution's own chances, with one factorisation for all (Rust, Econometrica 55, 1987). All is in rewards. Immutable once made.
 */
public final class ValueDerivatives {
    private static final double KRYLOV_GOAL = 1e-12;

    /** By parameter, phase or step, and state; and for each choice, by its row in the phase. */
    public final double[][][] ofValues;

    public final double[][][] ofChoices;

    /** Under the average, that of the gain; the values are then relative to the first state's. */
    public final double[] ofGain;

    private final Linearisation at;
    private final Ring ring;
    private final List<Ring> features;

    /** Takes, for each parameter, the rows with its features in place of their rewards. */
    public ValueDerivatives(Linearisation at, List<Ring> features) {
        this.at = at;
        this.features = features;
        ring = at.ring;
        int count = at.problem.sizes().length;
        ofValues = new double[features.size()][count][];
        ofChoices = new double[features.size()][count][];
        ofGain = new double[features.size()];
        if (at.problem.objective().isFinite()) {
            for (int step = count - 1; step >= 0; step--) {
                for (int i = 0; i < features.size(); i++) {
                    back(
                            i,
                            step,
                            step + 1 < count
                                    ? ofValues[i][step + 1]
                                    : new double[ring.size(at.problem.phaseAt(count))]);
                }
            }
        } else {
            solveEndless();
        }
    }

    private void solveEndless() {
        LinearisedChain writer = new LinearisedChain(
                ring,
                IntStream.range(0, ring.period())
                        .<LinearisedStep>mapToObj(at::at)
                        .toList());
        ChainSolver solver = new ChainSolver();
        boolean average = at.problem.kind() == Objective.Kind.AVERAGE;
        int end = average ? recurrentNode(writer, solver) : -1;
        writer.write(at.problem.objective().discount(), end, solver.chain);
        solver.reset(LongRun.ALLOWANCE);
        solver.plan();
        solver.factor(Deadline.NONE);
        // Under the average, a gain is what is earned between two visits to that node, over the time that passes.
        double[] time = new double[writer.nodes()];
        Arrays.fill(time, 0, average ? (int) ring.states() : 0, 1);
        solve(solver, time);
        for (int i = 0; i < features.size(); i++) {
            double[] sums = new double[writer.nodes()];
            for (int phase = 0; phase < ring.period(); phase++) {
                for (int layer = 0; layer < ring.phase(phase).layers().length; layer++) {
                    double[] earned = layer(i, phase, layer, null, null);
                    System.arraycopy(earned, 0, sums, writer.first(phase, layer), earned.length);
                }
            }
            solve(solver, sums);
            double gain = average ? sums[end] / time[end] : 0;
            double first = average ? sums[0] - gain * time[0] : 0;
            ofGain[i] = gain;
            Arrays.setAll(sums, node -> sums[node] - gain * time[node] - first);
            for (int phase = 0; phase < ring.period(); phase++) {
                int next = writer.first(ring.next(phase), 0);
                back(i, phase, Arrays.copyOfRange(sums, next, next + ring.size(ring.next(phase))));
            }
        }
    }

    private static void solve(ChainSolver solver, double[] sums) {
        double size = Arrays.stream(sums).map(Math::abs).max().orElse(0);
        if (size > 0
                && !solver.solve(
                        sums,
                        null,
                        KRYLOV_GOAL * size,
                        () -> !CallScope.current().isEnding())) {
            throw new Fault(
                    "the derivatives were not found: the chain is too wide to eliminate, and iteration did not converge");
        }
    }

    private static int recurrentNode(LinearisedChain writer, ChainSolver solver) {
        writer.write(1, solver.chain);
        int node = solver.onlyClosedClass();
        if (node < 0) {
            throw new Fault("derivatives under the average need a policy with one closed class of states");
        }
        return node;
    }

    private void back(int parameter, int index, double[] later) {
        int phase = at.problem.phaseAt(index);
        double[] values = later;
        ofChoices[parameter][index] =
                new double[(int) ring.phase(phase).decision().rows()];
        for (int layer = ring.phase(phase).layers().length - 1; layer >= 0; layer--) {
            values = layer(parameter, index, layer, values, layer == 0 ? ofChoices[parameter][index] : null);
        }
        ofValues[parameter][index] =
                Arrays.stream(values).map(value -> value - ofGain[parameter]).toArray();
    }

    /** Returns each node's expected feature plus any {@code later} derivative, and puts each choice's excess over that in {@code excess}. */
    private double[] layer(int parameter, int index, int layer, double @Nullable [] later, double @Nullable [] excess) {
        int phase = at.problem.phaseAt(index);
        WeighedStep step = at.at(index);
        Layer amounts = features.get(parameter).phase(phase).layers()[layer];
        double discount = layer + 1 == ring.phase(phase).layers().length
                ? at.problem.objective().discount()
                : 1;
        double[] values = new double[amounts.size()];
        double[] sum = new double[1];
        for (int node = 0, row = 0; node < values.length; node++) {
            int first = row;
            for (int choice = 0, choices = amounts.actions(node).length; choice < choices; choice++, row++) {
                sum[0] = amounts.reward(node, choice);
                if (later != null) {
                    step.weights(layer, node, choice, discount, (target, weight) -> sum[0] += weight * later[target]);
                }
                values[node] += step.chance(layer, node, choice) * sum[0];
                if (excess != null) {
                    excess[row] = sum[0];
                }
            }
            for (int i = first; excess != null && i < row; i++) {
                excess[i] -= values[node];
            }
        }
        return values;
    }
}
