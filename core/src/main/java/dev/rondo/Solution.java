package dev.rondo;

import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.ActionValues;
import dev.rondo.internal.run.Result;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.support.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A policy, with bounds for each state that enclose both the optimum and what that policy earns, rounding included
 * and in the model's own sign. From {@link Solver#evaluate} they enclose only what the policy earns.
 *
 * <p>Under a finite horizon, each {@code phase} argument is a step instead, counted from 0. A solution is
 * immutable and safe to share between threads, and its lookups do not allocate.
 *
 * <pre>{@code
 * if (solution.status() == Status.CONVERGED) {
 *     int action = solution.action(0, state);
 *     double atLeast = solution.lower(0, state);
 * }
 * }</pre>
 */
public final class Solution implements Certificate {
    private final Model model;
    private final Criterion criterion;
    final Problem problem;
    final Result result;
    private final SolutionRows rows;

    /** Made when first needed; two threads may each make one. */
    private volatile @Nullable ActionValues actionValues;

    Solution(Model model, Criterion criterion, Problem problem, Result result) {
        this.model = model;
        this.criterion = criterion;
        this.problem = problem;
        this.result = result;
        rows = result.rows();
    }

    /** Returns a solution of the same problem with other bounds, and with the work of another solve besides. */
    Solution combinedWith(Solution other, SolutionRows bounds, Status status) {
        List<Route.Entry> route = new ArrayList<>(result.route());
        route.addAll(other.result.route());
        return new Solution(
                model,
                criterion,
                problem,
                new Result(
                        bounds,
                        StopReason.valueOf(status.name()),
                        cycles() + other.cycles(),
                        sweeps() + other.sweeps(),
                        period(),
                        result.vector(),
                        threads(),
                        route));
    }

    /** Reads a policy for a problem. One that knows its steps must have a step for each of the horizon's. */
    static PolicyTable read(Problem problem, Policy policy) {
        int steps = problem.objective().steps();
        int given = policy instanceof Solution solution
                ? solution.phases()
                : policy instanceof Plan plan
                        ? plan.phases()
                        : policy instanceof CompactPolicy compact ? compact.phases() : steps;
        if (policy.byStep() && given < steps) {
            throw new IllegalArgumentException("the policy has " + given + " steps, and the horizon " + steps);
        }
        return PolicyTable.read(problem, policy::action, policy.byStep());
    }

    /** {@return the model that was solved} */
    public Model model() {
        return model;
    }

    /** {@return the criterion that was solved} */
    public Criterion criterion() {
        return criterion;
    }

    /** {@return why the solve ended} */
    public Status status() {
        return Status.of(result.stop());
    }

    /** {@return whether the bounds are on the optimum, and not just on what a given policy earns} */
    public boolean isOptimum() {
        return problem.request().policy() == null;
    }

    /** {@return the widest distance between a state's bounds} */
    public double gap() {
        return rows.gap();
    }

    /** {@return the number of maximising sweeps} */
    public long cycles() {
        return result.cycles();
    }

    /** {@return the number of sweeps of either kind, maximising or following a policy} */
    public long sweeps() {
        return result.sweeps();
    }

    /** {@return the number of phases that were swept, declared or found} */
    public int period() {
        return result.period();
    }

    /** {@return the kernel that ran last, which is never {@link Kernel#AUTO}} */
    public Kernel kernel() {
        return result.vector() ? Kernel.VECTOR : Kernel.SCALAR;
    }

    /** {@return the most threads that the solve could use} */
    public int threads() {
        return result.threads();
    }

    /** {@return the reductions, layouts, methods and fallbacks of the solve, in that order} A prepared solver lists its last preparation too. */
    public List<RouteStep> route() {
        return RouteStep.of(result.route());
    }

    /** {@return how many values the {@code phase} arguments take: the model's phases, or the horizon's steps} */
    public int phases() {
        return rows.count();
    }

    /**
     * {@return the number of states in a phase}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public int states(int phase) {
        return rows.states(phase);
    }

    @Override
    public boolean byStep() {
        return criterion.steps() > 0;
    }

    @Override
    public int action(int phase, int state) {
        return rows.action(phase, state);
    }

    /** {@return the actions alone, in a small copy that keeps neither the model nor the bounds} */
    public CompactPolicy policy() {
        return CompactPolicy.of(rows, byStep());
    }

    @Override
    public double lower(int phase, int state) {
        return rows.lower(phase, state);
    }

    @Override
    public double upper(int phase, int state) {
        return rows.upper(phase, state);
    }

    /**
     * {@return the midpoint of a state's bounds, which is infinite or NaN unless both are finite}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     */
    public double value(int phase, int state) {
        return lower(phase, state) / 2 + upper(phase, state) / 2;
    }

    /**
     * {@return the action of every state of a phase, in a new array}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public int[] actions(int phase) {
        return rows.actions(phase);
    }

    /**
     * {@return the {@link #lower} bound of every state of a phase, in a new array}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public double[] lowerBounds(int phase) {
        return rows.bounds(phase, false);
    }

    /**
     * {@return the {@link #upper} bound of every state of a phase, in a new array}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public double[] upperBounds(int phase) {
        return rows.bounds(phase, true);
    }

    /**
     * {@return the {@link #value} of every state of a phase, in a new array}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public double[] values(int phase) {
        double[] values = lowerBounds(phase);
        double[] upper = upperBounds(phase);
        for (int state = 0; state < values.length; state++) {
            values[state] = values[state] / 2 + upper[state] / 2;
        }
        return values;
    }

    /**
     * {@return the {@link #relativeValue} of every state of a phase, in a new array}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public double[] relativeValues(int phase) {
        double[] all = new double[states(phase)];
        Arrays.setAll(all, state -> relativeValue(phase, state));
        return all;
    }

    @Override
    public double relativeValue(int phase, int state) {
        return rows.relative(phase, state);
    }

    /**
     * {@return a lower bound on the worth of taking an action once and acting best from then on, or from {@link
     * Solver#evaluate}, following the policy} Under average reward it bounds the gain that remains, which one step cannot change unless it leads to another class.
     * With rates or durations, once means until the next transition.
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @throws ModelException if the state does not have this action
     */
    public double actionLower(int phase, int state, int action) {
        return actionBound(phase, state, action, -1);
    }

    private double actionBound(int phase, int state, int action, int side) {
        try {
            return problem.sign() * actionValues().bound(phase, state, action, side * problem.sign()) + 0.0;
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    private ActionValues actionValues() {
        ActionValues known = actionValues;
        if (known == null) {
            known = new ActionValues(problem, rows);
            actionValues = known;
        }
        return known;
    }

    /**
     * {@return the upper bound that goes with {@link #actionLower}}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @throws ModelException if the state does not have this action
     */
    public double actionUpper(int phase, int state, int action) {
        return actionBound(phase, state, action, 1);
    }

    /**
     * {@return the {@link #relativeValue} of a state in which an action is taken once} It is an estimate under average
     * reward, and 0 otherwise.
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     */
    public double actionRelativeValue(int phase, int state, int action) {
        if (criterion.kind() != Criterion.Kind.AVERAGE
                || rows.asReward(problem.sign(), phase, state, 1) == Double.NEGATIVE_INFINITY) {
            return 0;
        }
        try {
            return problem.sign() * actionValues().relative(phase, state, action) - value(phase, state);
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    /**
     * {@return the actions that may be within ε of the best, in the order listed; every other one is proven to trail
     * by more} With ε = 0 this is the suboptimality test. Under average reward the comparison uses relative values,
     * which carry no bounds.
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param epsilon ε, in the units of the rewards
     * @throws IllegalStateException if this solution came from evaluating a given policy
     * @throws IllegalArgumentException if ε is negative
     */
    public int[] nearOptimalActions(int phase, int state, double epsilon) {
        if (!isOptimum()) {
            throw new IllegalStateException("the bounds of a given policy say nothing about the best actions");
        }
        if (!(epsilon >= 0)) {
            throw new IllegalArgumentException("epsilon must not be negative, not " + epsilon);
        }
        return actionValues().nearOptimal(phase, state, epsilon);
    }

    /**
     * {@return an upper bound on how much this policy loses, from its worst state, against an optimal solution}
     *
     * @param optimum the result of solving
     * @throws IllegalArgumentException unless {@code optimum} came from solving the same model under the same
     *     criterion
     */
    public double regret(Solution optimum) {
        requireSameProblem(optimum);
        double worst = 0;
        for (int phase = 0; phase < phases(); phase++) {
            for (int state = 0; state < states(phase); state++) {
                double best = optimum.rows.asReward(problem.sign(), phase, state, 1);
                double own = rows.asReward(problem.sign(), phase, state, -1);
                worst = Math.max(worst, best == own ? 0 : best - own);
            }
        }
        return Rounding.up(worst);
    }

    private void requireSameProblem(Solution optimum) {
        if (!optimum.isOptimum()) {
            throw new IllegalArgumentException(
                    "the argument bounds a given policy and not the optimum; call evaluated.regret(solved)");
        }
        Criterion other = optimum.criterion;
        if (criterion.kind() != other.kind()
                || criterion.discount() != other.discount()
                || criterion.steps() != other.steps()
                || !criterion.asked.rule.equals(other.asked.rule)
                || !Objects.equals(
                        problem.objective().goal(), optimum.problem.objective().goal())) {
            throw new IllegalArgumentException(
                    "the two solutions are for different criteria: " + criterion + " and " + other);
        }
        if (model.phases() != optimum.model.phases()
                || IntStream.range(0, model.phases())
                        .anyMatch(phase -> model.states(phase) != optimum.model.states(phase))) {
            throw new IllegalArgumentException("the two solutions are not for the same states");
        }
        if (problem.sign() != optimum.problem.sign()
                || model.time() != optimum.model.time()
                || !GoalRows.of(problem)
                        .ring()
                        .hasSameRows(GoalRows.of(optimum.problem).ring())) {
            throw new IllegalArgumentException(
                    "the two solutions are for different models: their actions, rewards or transitions differ");
        }
        if (criterion.phaseAt(model, 0) != other.phaseAt(model, 0)
                || !Arrays.equals(
                        problem.objective().terminal(),
                        optimum.problem.objective().terminal())) {
            throw new IllegalArgumentException(
                    "the two horizons differ in their start phase or their terminal rewards");
        }
    }

    @Override
    public String toString() {
        return "Solution[" + criterion + ", " + status() + ", gap=" + gap() + ", cycles=" + cycles() + "]";
    }
}
