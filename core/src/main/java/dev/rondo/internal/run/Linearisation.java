package dev.rondo.internal.run;

import dev.rondo.internal.operator.WeighedPhase;
import dev.rondo.internal.operator.WeighedStep;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.SolutionRows;
import java.util.Arrays;
import java.util.Objects;

/** A solution's last step again, at the middle of its bounds, which gives the chances of actions and outcomes. For one thread at a time. */
public final class Linearisation {
    public final Problem problem;
    public final Ring ring;

    private final SolutionRows solution;
    private final double[] terminal;
    private final WeighedStep[] steps;

    /** The phase or step that each phase's sweeps were last made for, and room for what they give. */
    private final int[] indices;

    private final double[][] values;

    /** Takes a problem in steps as it was asked, and its operator even if that is the ordinary one. */
    public Linearisation(Problem problem, Weighing.Applied weighing, SolutionRows solution) {
        this.problem = problem;
        this.solution = solution;
        ring = WeighedPhase.ring(problem.with(GoalRows.of(problem)), weighing);
        terminal = GoalRows.terminal(problem);
        steps = new WeighedStep[ring.period()];
        indices = new int[steps.length];
        values = ring.newValues();
        Arrays.fill(indices, -1);
    }

    /** Returns the sweeps of a phase, or under a horizon of a step. Those of an earlier call for the same phase are overwritten. */
    public WeighedStep at(int index) {
        int phase = problem.phaseAt(Objects.checkIndex(index, solution.count()));
        if (steps[phase] == null) {
            steps[phase] = WeighedPhase.sweeps(ring.phase(phase), new int[ring.size(phase)]);
        }
        if (indices[phase] != index) {
            int later = problem.objective().isFinite() ? index + 1 : ring.next(phase);
            double[] next = new double[ring.size(ring.next(phase))];
            Arrays.setAll(next, state -> later == solution.count() ? terminal[state] : value(later, state));
            steps[phase].maximise(next, problem.objective().discount(), values[phase]);
            indices[phase] = index;
        }
        return steps[phase];
    }

    private double value(int index, int state) {
        double lower = solution.lower(index, state);
        double upper = solution.upper(index, state);
        if (lower != upper && !Double.isFinite(upper - lower)) {
            throw new IllegalStateException("the solve stopped before it had finite bounds, so there are no chances");
        }
        return problem.sign()
                * (problem.kind() == Objective.Kind.AVERAGE ? solution.relative(index, state) : lower / 2 + upper / 2);
    }
}
