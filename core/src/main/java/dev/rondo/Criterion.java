package dev.rondo;

import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.operator.Entropy;
import dev.rondo.internal.operator.Weighable;
import dev.rondo.internal.problem.Asked;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is to be made as large as possible, or as small in a model of costs. Immutable.
 *
 * <pre>{@code
 * Criterion.discounted(0.99);                               // r0 + 0.99 r1 + 0.99^2 r2 + ...
 * Criterion.horizon(28).terminal((phase, stock) -> stock);  // 28 steps, then 1 for each unit left
 * }</pre>
 */
public final class Criterion {
    /** The kinds of criterion. */
    public enum Kind {
        /** The expected sum of rewards, each step's multiplied once more by the discount. */
        DISCOUNTED,
        /** The long-run reward per step, called the gain. */
        AVERAGE,
        /** The expected sum of rewards until the process ends or nothing more is earned. */
        TOTAL,
        /** The expected sum of rewards over a number of steps. */
        HORIZON,
        /** The chance of reaching a goal. */
        REACH;

        /** Returns the name that the command line uses. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    final Asked asked;
    private final Kind kind;

    private Criterion(Asked asked) {
        this.asked = asked;
        kind = Kind.valueOf(asked.kind.name());
    }

    private static Criterion of(Objective.Kind kind) {
        return new Criterion(new Asked(kind));
    }

    private Criterion with(Consumer<Asked> change) {
        Asked copy = asked.copy();
        change.accept(copy);
        return new Criterion(copy);
    }

    /**
     * {@return discounted reward, with a discount per step of at least 0 and below 1}
     *
     * @param discount β, by which each step's reward counts less than the one before
     * @throws IllegalArgumentException if the discount is not from 0 to below 1
     */
    public static Criterion discounted(double discount) {
        return of(Objective.Kind.DISCOUNTED).withDiscount(discount);
    }

    static double checkedDiscount(double discount) {
        if (!(discount >= 0 && discount < 1)) {
            throw new IllegalArgumentException("the discount must be at least 0 and below 1, not " + discount
                    + (discount == 1 ? "; without a discount, use the average or the total criterion" : ""));
        }
        return discount + 0.0;
    }

    /** {@return average reward per step} The bounds are on the gain. */
    public static Criterion average() {
        return of(Objective.Kind.AVERAGE);
    }

    /** {@return total reward, for rows that leak and for goals that loop on themselves at no reward} */
    public static Criterion total() {
        return of(Objective.Kind.TOTAL);
    }

    /**
     * {@return total reward with given weights: positive, and each above the expected weight after any action}
     *
     * @param weights a weight for each state; kept, and read when a solver is prepared
     */
    public static Criterion total(StateFunction weights) {
        return total().with(copy -> copy.weights = weights::of);
    }

    /**
     * {@return the greatest chance of ever reaching a goal} The model's rewards and its sense play no part.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion reach(StateSet goal) {
        return of(Objective.Kind.REACH).with(copy -> copy.goal = goal::contains);
    }

    /**
     * {@return the least chance of ever reaching a goal} The model's rewards and its sense play no part.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion leastReach(StateSet goal) {
        return reach(goal).with(copy -> copy.least = true);
    }

    /**
     * {@return the expected total until a goal is reached, as PRISM and Storm mean it: a policy that may miss the goal
     * has an infinite total} That is plus infinity, as a reward or a cost, unless the model has negative numbers and
     * no positive one.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion totalUntil(StateSet goal) {
        return total().allowInfinite().with(copy -> copy.goal = goal::contains);
    }

    /**
     * {@return this criterion with states that miss the goal for good} One that is also in the goal reaches it.
     *
     * @param avoided the states that must not be entered first; kept, and read when a solver is prepared
     * @throws IllegalStateException if this criterion has no goal
     */
    public Criterion avoiding(StateSet avoided) {
        if (asked.goal == null) {
            throw new IllegalStateException("only a criterion with a goal has states to avoid");
        }
        return with(copy -> copy.avoided = avoided::contains);
    }

    /**
     * {@return the chance of reaching this goal in at most some steps} Its solution has a policy for each step, as a
     * horizon's does.
     *
     * @param steps how many decisions are made
     * @throws IllegalArgumentException if there is no step
     * @throws IllegalStateException if this is no chance of reaching a goal
     */
    public Criterion within(int steps) {
        if (kind != Kind.REACH) {
            throw new IllegalStateException("only the chance of reaching a goal takes a limit on its steps");
        }
        return with(copy -> copy.steps = horizon(steps).steps());
    }

    /**
     * {@return this total with infinite values as answers rather than errors, or this horizon with terminal values that may be
     * an infinite loss} Both bounds of such a state are that infinity. Dead ends need only {@link Model.Builder#allowDeadEnds}.
     *
     * @throws IllegalStateException if this is neither a horizon nor total reward, or has given weights
     */
    public Criterion allowInfinite() {
        if (kind != Kind.HORIZON && (kind != Kind.TOTAL || asked.weights != null)) {
            throw new IllegalStateException("only a horizon, or a total without given weights, can be infinite");
        }
        return with(copy -> copy.allowsInfinite = true);
    }

    /** Checks the discount that a model keeps for files and the command line. */
    static OptionalDouble storedDiscount(double discount) {
        if (!(discount >= 0 && discount <= 1)) {
            throw new ModelException("the discount " + discount + " is not between 0 and 1");
        }
        return OptionalDouble.of(discount);
    }

    /** Returns the problem that this criterion poses for a model, having read its goal and its terminal values. */
    Problem problem(Model model, Request request) {
        return problem(model, request, goal(model));
    }

    /** Throws unless this criterion and a model ask for the best expectation, which is all that {@code what} knows. */
    void requireOrdinary(Model model, String what) {
        requireOrdinary(what);
        model.requireNoIntervals(what);
    }

    void requireOrdinary(String what) {
        if (!asked.rule.forModel(false).isOrdinary()) {
            throw new IllegalArgumentException(what + " is not available with " + asked.rule);
        }
    }

    /** Does the same with a goal that has been read. */
    Problem problem(Model model, Request request, @Nullable Goal read) {
        Weighing.Applied weighing = asked.weighing(model.stored);
        Problem problem = asked.problem(model.stored, request, read).weighed(weighing);
        if (weighing != null) {
            try {
                Weighable.requireAsked(problem, weighing.rule());
            } catch (Fault fault) {
                throw model.labels.error(fault);
            }
        }
        return problem;
    }

    /** Returns the model whose expectations are what a policy earns under this criterion: with logit choice, its draws earn their entropy. */
    Model followedIn(Model model, String what) {
        weighing(asked.rule.withLogit(0)).requireOrdinary(model, what);
        double scale = asked.rule.logit();
        if (scale == 0) {
            return model;
        }
        Dynamics rows = average().logit(scale).problem(model, Request.NONE).dynamics();
        return model.with(
                model.stored.with(rows.withRing(Entropy.added(model.ring, OutcomeLookup.of(model.stored), scale))));
    }

    @Nullable
    Goal goal(Model model) {
        return asked.goal(model.ring);
    }

    /** Returns the kind whose methods solve this one. */
    Kind solvedAs() {
        return kind != Kind.REACH ? kind : asked.steps > 0 ? Kind.HORIZON : Kind.TOTAL;
    }

    /** Returns this criterion with another discount, having checked that. */
    Criterion withDiscount(double perStep) {
        return with(copy -> copy.discount = kind == Kind.DISCOUNTED
                ? checkedDiscount(perStep)
                : horizon(asked.steps, perStep).discount());
    }

    /**
     * {@return the undiscounted sum over some steps from phase 0}
     *
     * @param steps how many decisions are made
     * @throws IllegalArgumentException if there is no step, or the discount is not from 0 to 1
     */
    public static Criterion horizon(int steps) {
        return horizon(steps, 1);
    }

    /**
     * {@return the sum over some steps from phase 0, with a discount per step from 0 to 1}
     *
     * @param steps how many decisions are made
     * @param discount the factor per step
     * @throws IllegalArgumentException if there is no step, or the discount is not from 0 to 1
     */
    public static Criterion horizon(int steps, double discount) {
        if (steps < 1 || steps > Memory.LONGEST_ARRAY) {
            throw new IllegalArgumentException(
                    "the horizon must be from 1 to " + Memory.LONGEST_ARRAY + " steps, not " + steps);
        }
        if (!(discount >= 0 && discount <= 1)) {
            throw new IllegalArgumentException("the discount over a horizon must be from 0 to 1, not " + discount);
        }
        return of(Objective.Kind.HORIZON).with(copy -> copy.steps = steps).with(copy -> copy.discount = discount + 0.0);
    }

    /**
     * {@return this horizon with its first step in another phase}
     *
     * @param phase the phase, counted from 0
     * @throws IllegalArgumentException if the phase is negative
     * @throws IllegalStateException if this is no horizon
     */
    public Criterion startPhase(int phase) {
        if (asked.steps == 0) {
            requireHorizon("a start phase");
        }
        if (phase < 0) {
            throw new IllegalArgumentException("the start phase must not be negative");
        }
        return with(copy -> copy.startPhase = phase);
    }

    /**
     * {@return this horizon with a reward, or a cost, for the state reached after the last step} From a solution of average
     * reward, give its {@link Solution#relativeValue}s.
     *
     * @param rewards what each state is worth at the end; kept, and read when a solver is prepared
     * @throws IllegalStateException if this is no horizon
     */
    public Criterion terminal(StateFunction rewards) {
        requireHorizon("terminal rewards");
        return with(copy -> copy.terminal = rewards::of);
    }

    private void requireHorizon(String what) {
        if (kind != Kind.HORIZON) {
            throw new IllegalStateException("only a finite horizon has " + what);
        }
    }

    /**
     * {@return this criterion with logit choice: a state is worth {@code σ log Σ exp(Q / σ)} over its actions' worths Q} {@link SolutionChances} has
     * the policy, which is random; a solution's own action is the likeliest. A given random policy earns σ times its entropy in each step.
     *
     * @param scale σ, from 1e-100 to 1e100
     * @throws IllegalArgumentException if it is out of range
     */
    public Criterion logit(double scale) {
        return weighing(asked.rule.withLogit(Risk.checkedScale(scale, "the scale of logit choice")));
    }

    /**
     * {@return this criterion, with the outcomes of each choice weighed otherwise than by their expectation}
     *
     * @param risk how they are weighed; it replaces an earlier one
     */
    public Criterion facing(Risk risk) {
        return weighing(risk.rule.withLogit(asked.rule.logit()));
    }

    /** {@return this criterion without logit choice or a risk} */
    public Criterion ordinary() {
        return weighing(Weighing.ORDINARY);
    }

    /** {@return whether it has neither logit choice nor a risk} */
    public boolean isOrdinary() {
        return asked.rule.isOrdinary();
    }

    /** {@return which criterion this is} */
    public Kind kind() {
        return kind;
    }

    /** {@return the discount per step, which is 1 where there is none} */
    public double discount() {
        return asked.discount;
    }

    /** {@return the steps of a finite horizon, and 0 for any other criterion} */
    public int steps() {
        return asked.steps;
    }

    /**
     * {@return the phase of a model in which a step falls, counting steps from 0}
     *
     * @param model the model
     * @param step the step, counted from 0
     * @throws IllegalArgumentException if the model does not have the start phase
     */
    public int phaseAt(Model model, int step) {
        return asked.phaseAt(model.phases(), model.leadIn(), step);
    }

    @Override
    public String toString() {
        int steps = asked.steps;
        String sum =
                switch (kind) {
                    case DISCOUNTED -> "discount " + asked.discount;
                    case AVERAGE, TOTAL -> kind + (asked.goal == null ? "" : " until the goal");
                    case REACH ->
                        (asked.least ? "least" : "greatest") + " chance of reaching the goal"
                                + (steps > 0 ? " within " + steps + (steps == 1 ? " step" : " steps") : "");
                    case HORIZON -> "horizon " + steps + (asked.discount < 1 ? ", discount " + asked.discount : "");
                };
        return asked.rule.isOrdinary() ? sum : sum + ", with " + asked.rule;
    }

    Criterion weighing(Weighing rule) {
        return with(copy -> copy.rule = rule);
    }
}
