package dev.rondo.internal.batch;

import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.solve.StepRows;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Backward induction in lanes. */
final class LaneInduction implements LaneSolver {

    private final Lanes lanes;
    private final Problem problem;
    private final Supplier<SolutionRows> unknown;
    private final double[][] next;
    private final Range range = new Range();

    /** Creates the solver; {@code unknown} gives the answer of a model that was stopped. */
    LaneInduction(Lanes lanes, Problem problem, Supplier<SolutionRows> unknown) {
        this.lanes = lanes;
        this.problem = problem;
        this.unknown = unknown;
        next = new double[Arrays.stream(lanes.ring.sizes()).max().orElseThrow()][lanes.open.length];
    }

    @Override
    public void solve(Budget budget, @Nullable Outcome[] outcomes) {
        int steps = problem.objective().steps();
        double[] terminal = problem.objective().terminal();
        for (int state = 0; state < terminal.length; state++) {
            Arrays.fill(next[state], terminal[state]);
        }
        StepRows[] rows = new StepRows[lanes.count];
        Arrays.setAll(rows, lane -> new StepRows(steps, problem.sign(), lanes.discounts[lane], terminal));
        StopReason limit = null;
        for (int step = steps - 1; step >= 0 && lanes.countOpen() > 0 && limit == null; step--) {
            int phase = problem.phaseAt(step);
            lanes.sweep(phase, next, false);
            for (int lane = 0; lane < lanes.count; lane++) {
                lanes.open[lane] = lanes.open[lane] && keep(lane, step, phase, rows[lane]);
            }
            for (int state = 0; state < lanes.values[phase].length; state++) {
                System.arraycopy(lanes.values[phase][state], 0, next[state], 0, lanes.count);
            }
            limit = step > 0 ? StopReason.ofDeadline(budget) : null;
        }
        for (int lane = 0; lane < lanes.count; lane++) {
            if (lanes.open[lane] && limit != null) {
                outcomes[lane] = new Outcome(unknown.get(), limit, 0);
            } else if (lanes.open[lane] && rows[lane].meets(problem.request().tolerance())) {
                outcomes[lane] = new Outcome(rows[lane], StopReason.CONVERGED, (steps - 1) / lanes.ring.period() + 1);
            }
        }
    }

    private boolean keep(int lane, int step, int phase, StepRows rows) {
        double[] values = new double[lanes.ring.size(phase)];
        int[] policy = new int[values.length];
        lanes.copy(lane, phase, values, policy, range);
        lanes.toActions(phase, policy);
        rows.add(step, lanes.show(lane, phase), policy, values, range.magnitude());
        return Bellman.isInRange(range.magnitude());
    }
}
