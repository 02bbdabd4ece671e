package dev.rondo;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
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

    private static final StateFunction ZERO = (phase, state) -> 0;
    private static final StateSet NOWHERE = (phase, state) -> false;

    private final Kind kind;
    private final double discount;
    private final int steps;
    private final int startPhase;
    private final StateFunction terminal;
    final @Nullable StateFunction weights;
    final @Nullable StateSet goal;
    private final StateSet avoided;
    final boolean least;
    private final boolean allowsInfinite;

    private Criterion(
            Kind kind,
            double discount,
            int steps,
            int startPhase,
            StateFunction terminal,
            @Nullable StateFunction weights,
            boolean allowsInfinite) {
        this.kind = kind;
        this.discount = discount;
        this.steps = steps;
        this.startPhase = startPhase;
        this.terminal = terminal;
        this.weights = weights;
        goal = null;
        avoided = NOWHERE;
        least = false;
        this.allowsInfinite = allowsInfinite;
    }

    private Criterion(Kind kind, int steps, int startPhase, @Nullable StateSet goal, StateSet avoided, boolean least) {
        this.kind = kind;
        this.steps = steps;
        this.startPhase = startPhase;
        this.goal = goal;
        this.avoided = avoided;
        this.least = least;
        discount = 1;
        terminal = ZERO;
        weights = null;
        allowsInfinite = kind == Kind.TOTAL;
    }

    /**
     * {@return discounted reward, with a discount per step of at least 0 and below 1}
     *
     * @param discount β, by which each step's reward counts less than the one before
     * @throws IllegalArgumentException if the discount is not from 0 to below 1
     */
    public static Criterion discounted(double discount) {
        return new Criterion(Kind.DISCOUNTED, checkedDiscount(discount), 0, 0, ZERO, null, false);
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
        return new Criterion(Kind.AVERAGE, 1, 0, 0, ZERO, null, false);
    }

    /** {@return total reward, for rows that leak and for goals that loop on themselves at no reward} */
    public static Criterion total() {
        return new Criterion(Kind.TOTAL, 1, 0, 0, ZERO, null, false);
    }

    /**
     * {@return total reward with given weights: positive, and each above the expected weight after any action}
     *
     * @param weights a weight for each state; kept, and read when a solver is prepared
     */
    public static Criterion total(StateFunction weights) {
        return new Criterion(Kind.TOTAL, 1, 0, 0, ZERO, Objects.requireNonNull(weights), false);
    }

    /**
     * {@return the greatest chance of ever reaching a goal} The model's rewards and its sense play no part.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion reach(StateSet goal) {
        return new Criterion(Kind.REACH, 0, 0, Objects.requireNonNull(goal), NOWHERE, false);
    }

    /**
     * {@return the least chance of ever reaching a goal} The model's rewards and its sense play no part.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion leastReach(StateSet goal) {
        return new Criterion(Kind.REACH, 0, 0, Objects.requireNonNull(goal), NOWHERE, true);
    }

    /**
     * {@return the expected total until a goal is reached, as PRISM and Storm mean it: a policy that may miss the goal
     * has an infinite total} That is plus infinity, as a reward or a cost, unless the model has negative numbers and
     * no positive one.
     *
     * @param goal the states to reach; kept, and read when a solver is prepared
     */
    public static Criterion totalUntil(StateSet goal) {
        return new Criterion(Kind.TOTAL, 0, 0, Objects.requireNonNull(goal), NOWHERE, false);
    }

    /**
     * {@return this criterion with states that miss the goal for good} One that is also in the goal reaches it.
     *
     * @param avoided the states that must not be entered first; kept, and read when a solver is prepared
     * @throws IllegalStateException if this criterion has no goal
     */
    public Criterion avoiding(StateSet avoided) {
        if (goal == null) {
            throw new IllegalStateException("only a criterion with a goal has states to avoid");
        }
        return new Criterion(kind, steps, startPhase, goal, Objects.requireNonNull(avoided), least);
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
        return new Criterion(kind, horizon(steps).steps, startPhase, goal, avoided, least);
    }

    /**
     * {@return this total with infinite values as answers rather than errors, or this horizon with terminal values that may be
     * an infinite loss} Both bounds of such a state are that infinity. Dead ends need only {@link Model.Builder#allowDeadEnds}.
     *
     * @throws IllegalStateException if this is neither a horizon nor total reward, or has given weights
     */
    public Criterion allowInfinite() {
        if (kind == Kind.HORIZON) {
            return new Criterion(kind, discount, steps, startPhase, terminal, null, true);
        }
        if (kind != Kind.TOTAL || weights != null) {
            throw new IllegalStateException("only a horizon, or a total without given weights, can be infinite");
        }
        return new Criterion(kind, 0, 0, goal, avoided, false);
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

    /** Does the same with a goal that has been read. */
    Problem problem(Model model, Request request, @Nullable Goal read) {
        Objective objective = new Objective(
                Objective.Kind.valueOf(kind.name()),
                discount,
                steps,
                phaseAt(model, 0),
                terminalRewards(
                        model.labels, model.leadIn(), model.stored.dynamics().sign()),
                weights == null ? null : weights::of,
                read,
                Termination.plain(allowsInfinite));
        return new Problem(model.stored.dynamics(), objective, request);
    }

    @Nullable
    Goal goal(Model model) {
        return goal == null ? null : new Goal(members(model, goal), members(model, avoided), least);
    }

    private static List<BitSet> members(Model model, StateSet set) {
        List<BitSet> members = new ArrayList<>();
        for (int phase = 0; phase < model.phases(); phase++) {
            BitSet ofPhase = new BitSet();
            for (int state = 0, states = model.states(phase); state < states; state++) {
                if (set.contains(phase, state)) {
                    ofPhase.set(state);
                }
            }
            members.add(ofPhase);
        }
        return members;
    }

    double[] terminalRewards(Labels labels, int leadIn, int sign) {
        int last = phaseAt(labels.phases().size(), leadIn, steps);
        double[] rewards =
                new double[kind == Kind.HORIZON ? labels.states().get(last).size() : 0];
        for (int state = 0; state < rewards.length; state++) {
            double value = terminal.of(last, state);
            boolean isLost = sign * value == Double.NEGATIVE_INFINITY;
            if (!Double.isFinite(value) && !(isLost && allowsInfinite)) {
                throw labels.error(
                        last,
                        state,
                        "its terminal reward " + value + " is not a finite number"
                                + (isLost ? "; allowInfinite() takes that as a state to avoid" : ""));
            }
            rewards[state] = sign * value + 0.0;
        }
        return rewards;
    }

    /** Returns the kind whose methods solve this one. */
    Kind solvedAs() {
        return kind != Kind.REACH ? kind : steps > 0 ? Kind.HORIZON : Kind.TOTAL;
    }

    /** Returns this criterion with another discount, having checked that. */
    Criterion withDiscount(double perStep) {
        return kind == Kind.DISCOUNTED
                ? discounted(perStep)
                : new Criterion(
                        kind, horizon(steps, perStep).discount, steps, startPhase, terminal, null, allowsInfinite);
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
        return new Criterion(Kind.HORIZON, discount + 0.0, steps, 0, ZERO, null, false);
    }

    /**
     * {@return this horizon with its first step in another phase}
     *
     * @param phase the phase, counted from 0
     * @throws IllegalArgumentException if the phase is negative
     * @throws IllegalStateException if this is no horizon
     */
    public Criterion startPhase(int phase) {
        if (steps == 0) {
            requireHorizon("a start phase");
        }
        if (phase < 0) {
            throw new IllegalArgumentException("the start phase must not be negative");
        }
        return kind == Kind.REACH
                ? new Criterion(kind, steps, phase, goal, avoided, least)
                : new Criterion(kind, discount, steps, phase, terminal, null, allowsInfinite);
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
        return new Criterion(kind, discount, steps, startPhase, Objects.requireNonNull(rewards), null, allowsInfinite);
    }

    private void requireHorizon(String what) {
        if (kind != Kind.HORIZON) {
            throw new IllegalStateException("only a finite horizon has " + what);
        }
    }

    /** {@return which criterion this is} */
    public Kind kind() {
        return kind;
    }

    /** {@return the discount per step, which is 1 where there is none} */
    public double discount() {
        return discount;
    }

    /** {@return the steps of a finite horizon, and 0 for any other criterion} */
    public int steps() {
        return steps;
    }

    /**
     * {@return the phase of a model in which a step falls, counting steps from 0}
     *
     * @param model the model
     * @param step the step, counted from 0
     * @throws IllegalArgumentException if the model does not have the start phase
     */
    public int phaseAt(Model model, int step) {
        return phaseAt(model.phases(), model.leadIn(), step);
    }

    int phaseAt(int phases, int leadIn, int step) {
        if (startPhase >= phases) {
            throw new IllegalArgumentException(
                    "the start phase " + startPhase + " is not among the model's " + phases + ", numbered from 0");
        }
        return Ring.phaseAt((long) startPhase + step, phases, leadIn);
    }

    @Override
    public String toString() {
        return switch (kind) {
            case DISCOUNTED -> "discount " + discount;
            case AVERAGE, TOTAL -> kind + (goal == null ? "" : " until the goal");
            case REACH ->
                (least ? "least" : "greatest") + " chance of reaching the goal"
                        + (steps > 0 ? " within " + steps + (steps == 1 ? " step" : " steps") : "");
            case HORIZON -> "horizon " + steps + (discount < 1 ? ", discount " + discount : "");
        };
    }
}
