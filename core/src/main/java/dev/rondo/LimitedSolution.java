package dev.rondo;

import dev.rondo.internal.limit.LimitSearch;
import dev.rondo.internal.limit.LimitedModel;
import dev.rondo.internal.limit.MeasureLimit;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Route;
import java.util.List;
import java.util.Objects;

/**
 * A policy that is proven to keep a {@link Limit}, with bounds on the best that any such policy can do. All is from the limit's
 * start state, and in the model's own sign. The policy mostly draws between two actions in one state, and is sure in all others. Immutable.
 *
 * <pre>{@code
 * Model drawn = best.applyTo(model);    // to evaluate, measure or simulate it, with action 0 in every state
 * }</pre>
 */
public final class LimitedSolution implements RandomPolicy {
    private final LimitSearch.Result result;
    private final int sign;
    private final int side;
    private final Status status;
    private final Solution sure;

    private final List<Route.Entry> route;

    LimitedSolution(LimitedModel.Found found, int sign, int side, Solution sure) {
        result = found.result();
        this.sign = sign;
        this.side = side;
        status = Status.of(found.stop());
        this.sure = sure;
        route = found.route();
    }

    static LimitedSolution of(Solver solver, Model model, Limit limit) {
        Criterion criterion = solver.criterion;
        if (criterion.steps() > 0 || criterion.kind() == Criterion.Kind.REACH) {
            throw new IllegalArgumentException(
                    "a limit needs discounted, average or total reward, not the " + criterion.kind() + " criterion");
        }
        MeasureLimit stated = limit.stated;
        Objects.checkIndex(stated.state(), model.states(Objects.checkIndex(stated.phase(), model.phases())));
        Criterion asked = criterion.kind() == Criterion.Kind.TOTAL && criterion.weights == null
                ? criterion.allowInfinite()
                : criterion;
        try {
            Problem problem = solver.problem(model, asked, null);
            LimitedModel search = new LimitedModel(model.stored, problem, stated, solver.options);
            LimitedModel.Found found = search.solve();
            int[][] sure = found.result().sure().policy().first();
            PreparedProblem evaluation = new PreparedProblem(
                    problem.following(Solution.read(problem, (phase, state) -> sure[phase][state])),
                    solver.quiet(asked).options);
            search.warm(evaluation);
            return new LimitedSolution(
                    found, problem.sign(), stated.side(), new PreparedSolver(model, asked, evaluation).solve());
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    @Override
    public double probability(int phase, int state, int action) {
        return result.best().policy().probability(phase, state, action);
    }

    /** {@return why the search ended} Whatever the reason, the policy keeps the limit and the bounds hold. */
    public Status status() {
        return status;
    }

    /** {@return a lower bound both on the best value within the limit and on this policy's} */
    public double lower() {
        return (sign > 0 ? result.best().reward().lower() : -result.ceiling()) + 0.0;
    }

    /** {@return the upper bound that goes with {@link #lower}} */
    public double upper() {
        return (sign > 0 ? result.ceiling() : -result.best().reward().lower()) + 0.0;
    }

    /** {@return a lower bound on the limited measure under this policy} */
    public double measureLower() {
        return result.best().use().times(side).lower();
    }

    /** {@return an upper bound on the limited measure under this policy} */
    public double measureUpper() {
        return result.best().use().times(side).upper();
    }

    /** {@return the price of the limit: loosening it by one unit of the measure gains at most about this much} It is 0 if the limit does not bind, and only the best one tried if the search stopped short. */
    public double multiplier() {
        return result.multiplier();
    }

    /** {@return the number of states in which the policy draws its action} */
    public int randomStates() {
        return result.best().policy().randomStates();
    }

    /**
     * {@return the best policy found that keeps the limit and leaves nothing to chance, with bounds on what it earns} A better sure
     * one may exist, but none beats this solution's bounds.
     */
    public Solution sure() {
        return sure;
    }

    /** {@return what the solves of the search did, each kind of step once and with its time in all of them} */
    public List<RouteStep> route() {
        return RouteStep.of(route);
    }

    @Override
    public String toString() {
        return "LimitedSolution[" + status + ", " + lower() + " to " + upper() + ", multiplier=" + multiplier() + "]";
    }
}
