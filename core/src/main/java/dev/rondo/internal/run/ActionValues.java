package dev.rondo.internal.run;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Bounds on the worth of taking an action once, {@code r + β P v}, from a solution's bounds. All is in rewards. Safe for many threads. */
public final class ActionValues {
    private final Problem problem;
    private final SolutionRows solution;

    /** The rows as they were built, but ended at any goal. */
    private final Dynamics dynamics;

    private final double[] terminal;
    private final boolean average;

    /** What a total is worth that misses its goal, or 0 if there is none to miss. */
    private final double miss;

    public ActionValues(Problem problem, SolutionRows solution) {
        Weighing.Applied weighing = problem.weighing();
        if (weighing != null && !weighing.rule().isExpectation()) {
            throw new IllegalStateException("the worth of single actions is not available with " + weighing.rule());
        }
        this.problem = problem;
        this.solution = solution;
        dynamics = GoalRows.of(problem);
        terminal = GoalRows.terminal(problem);
        average = problem.kind() == Objective.Kind.AVERAGE;
        Goal goal = problem.objective().goal();
        miss = goal == null || problem.kind() == Objective.Kind.REACH
                ? 0
                : goal.missGains(problem.dynamics()) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }

    /** Returns a bound on an action's worth: from above with a side of 1, and from below with -1. */
    public double bound(int index, int state, int action, int side) {
        return new AtState(index, state).load(action).bound(side);
    }

    /** Returns the gain plus the relative value of a state in which an action is taken once. */
    public double relative(int index, int state, int action) {
        return new AtState(index, state).load(action).relative();
    }

    /** Returns the actions that are not proven to trail by more than ε, which {@code r + β P upper < lower - ε} would show. */
    public int[] nearOptimal(int index, int state, double epsilon) {
        return new AtState(index, state).nearOptimal(epsilon);
    }

    private double value(int index, int state, int side) {
        return index == solution.count() ? terminal[state] : solution.asReward(problem.sign(), index, state, side);
    }

    private final class AtState {
        private final int index;
        private final int state;
        private final int phase;
        private final int next;
        private final RowSource rows;
        private final int choices;

        /** Null in steps, and where a goal has ended the rows. */
        private final @Nullable TimedWorth timed;

        AtState(int index, int state) {
            this.index = index;
            this.state = Objects.checkIndex(state, solution.states(index));
            phase = problem.phaseAt(index);
            next = problem.objective().isFinite() ? index + 1 : dynamics.ring().next(index);
            rows = RowSource.of(dynamics.ring().phase(phase));
            choices = rows.seek(state);
            Goal goal = problem.objective().goal();
            timed = dynamics.clock() == Clock.STEPS || (goal != null && goal.endsIn(phase, state))
                    ? null
                    : new TimedWorth(dynamics, state, problem.objective().discount());
        }

        AtState load(int action) {
            loadChoice(dynamics.choiceOf(phase, state, action));
            return this;
        }

        private void loadChoice(int choice) {
            rows.load(choice);
            if (timed != null) {
                timed.load(choice);
            }
        }

        double bound(int side) {
            if (risksDeadEnd()) {
                return Double.NEGATIVE_INFINITY;
            }
            if (dynamics.timedLayer() > 0) {
                // A draw is the only choice, and so is worth what its state is.
                return value(index, state, side);
            }
            Goal goal = problem.objective().goal();
            if (miss != 0
                    && goal != null
                    && (timed == null ? rows.leaks() : timed.mayNeverArrive())
                    && !goal.isReachedIn(phase, state)) {
                return miss;
            }
            IntToDoubleFunction values = target -> side * value(next, target, side);
            double bound = side
                    * (timed != null
                            ? timed.atMost(side, average, values)
                            : StepWorth.atMost(
                                    rows,
                                    dynamics.ring().phase(phase),
                                    average ? 0 : side * rows.reward(),
                                    problem.objective().discount(),
                                    values));
            // Under a horizon, a state of which nothing is known yet may be lost.
            if (problem.kind() != Objective.Kind.REACH
                    || (bound == Double.NEGATIVE_INFINITY
                            && !dynamics.deadEnds().isEmpty())) {
                return bound;
            }
            return Math.max(Math.min(0, problem.sign()), Math.min(Math.max(0, problem.sign()), bound));
        }

        /** That outweighs all else: an unknown bound, a missed goal, and a discount of 0. */
        private boolean risksDeadEnd() {
            boolean risks = dynamics.deadEnds().contains(phase, state);
            for (int k = 0;
                    (problem.objective().isFinite() || !dynamics.deadEnds().isEmpty()) && k < rows.width();
                    k++) {
                risks |= value(next, rows.target(k), 1) == Double.NEGATIVE_INFINITY;
            }
            return risks;
        }

        private double gain() {
            return value(index, state, -1) / 2 + value(index, state, 1) / 2;
        }

        private double relativeValue(int at, int target) {
            return problem.sign() * solution.relative(at, target);
        }

        double relative() {
            if (risksDeadEnd()) {
                return Double.NEGATIVE_INFINITY;
            }
            IntToDoubleFunction values = target -> relativeValue(next, target);
            return timed == null
                    ? StepWorth.atMost(rows, dynamics.ring().phase(phase), rows.reward(), 1, values)
                    : gain()
                            + (dynamics.timedLayer() > 0
                                    ? relativeValue(index, state)
                                    : timed.relative(gain(), solution.gap(), values));
        }

        int[] nearOptimal(double epsilon) {
            double lower = value(index, state, -1);
            double wanted = Double.isInfinite(lower) ? lower : Rounding.down(lower - epsilon);
            IntArrayList kept = new IntArrayList();
            for (int choice = 0; choice < choices; choice++) {
                loadChoice(choice);
                boolean trails = bound(1) < wanted
                        || (average
                                && hasGain(lower)
                                && relative() < lower + relativeValue(index, state) - epsilon - doubt());
                if (!trails || rows.action() == solution.action(index, state)) {
                    kept.add(rows.action());
                }
            }
            return kept.toIntArray();
        }

        /** The error in the gain adds up over a cycle, or over the time that an action takes. */
        private double doubt() {
            return solution.gap()
                    * (timed == null || dynamics.timedLayer() > 0
                            ? dynamics.ring().period()
                            : 1 + timed.finiteTime());
        }

        /** Relative values compare only the states that share one interval for their gain. */
        private boolean hasGain(double lower) {
            return IntStream.range(0, rows.width()).allMatch(k -> value(next, rows.target(k), -1) == lower);
        }
    }
}
