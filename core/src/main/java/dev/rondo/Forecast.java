package dev.rondo;

import dev.rondo.internal.distribution.PolicyFlow;
import dev.rondo.internal.distribution.Propagation;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Where a policy takes a process from a start: the distribution of its state at each step, or with rates at a time.
 * The numbers are computed, not sampled, and have no proven bounds. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * Distribution fifth = Forecast.of(model, best, 0, dry).atStep(5);
 * double chanceOfRain = fifth.probability(wet);
 * }</pre>
 */
public final class Forecast {
    private static final double SUM_TOLERANCE = 1.0000001e-6;

    private final Model model;
    private final Policy policy;
    private final double[] start;
    private final Criterion criterion;

    /** A horizon from the start phase, which knows the phase of every step. */
    private final Criterion calendar;

    /** With rates, so many steps make up this time. There are none until they are given. */
    private final int intervals;

    private final double time;

    private Forecast(
            Model model,
            Policy policy,
            double[] start,
            Criterion criterion,
            Criterion calendar,
            int intervals,
            double time) {
        this.model = model;
        this.policy = Objects.requireNonNull(policy);
        this.start = start;
        this.criterion = criterion;
        this.calendar = calendar;
        this.intervals = intervals;
        this.time = time;
    }

    /**
     * {@return the forecast of a policy from one state} For a random policy, give the model from
     * {@link RandomPolicy#applyTo} and the action 0.
     *
     * @param model the model
     * @param policy the action of each state; kept, and read for each distribution
     * @param phase the phase of step 0, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IndexOutOfBoundsException if there is no such phase or state
     */
    public static Forecast of(Model model, Policy policy, int phase, int state) {
        Objects.checkIndex(state, model.states(Objects.checkIndex(phase, model.phases())));
        return of(model, policy, phase, (own, other) -> other == state ? 1 : 0);
    }

    /**
     * {@return the forecast of a policy from a distribution over the states of one phase}
     *
     * @param model the model
     * @param policy the action of each state; kept, and read for each distribution
     * @param phase the phase of step 0, counted from 0
     * @param start the probability of each state of that phase; read at once. They must sum to 1 within 1e-6, and stand
     *     for their shares
     * @throws IndexOutOfBoundsException if there is no such phase
     * @throws ModelException if a probability is negative or no finite number, or they do not sum to 1
     */
    public static Forecast of(Model model, Policy policy, int phase, StateFunction start) {
        double[] given = new double[model.states(Objects.checkIndex(phase, model.phases()))];
        for (int state = 0; state < given.length; state++) {
            given[state] = start.of(phase, state) + 0.0;
            if (!(given[state] >= 0 && Double.isFinite(given[state]))) {
                throw model.labels.error(
                        phase, state, "its probability at the start, " + given[state] + ", is not from 0 to 1");
            }
        }
        double sum = Arrays.stream(given).sum();
        if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
            throw new ModelException("the probabilities at the start sum to " + sum + ", not 1");
        }
        Arrays.setAll(given, state -> given[state] / sum);
        return new Forecast(
                model, policy, given, Criterion.total(), Criterion.horizon(1).startPhase(phase), 0, 0);
    }

    /**
     * Takes a criterion's goal, its states to avoid and its horizon, which a policy by step needs. Its discount and its
     * terminal values play no part.
     *
     * @param ending says where and when the process stops
     * @return a new forecast with this setting
     * @throws IllegalArgumentException if it has a horizon, and that starts in another phase or the model is not in steps
     */
    public Forecast under(Criterion ending) {
        if (ending.steps() > 0 && model.time() != Time.STEPS) {
            throw new IllegalArgumentException("a horizon needs a model in steps, and this one has " + model.time());
        }
        if (ending.steps() > 0 && ending.phaseAt(model, 0) != phaseAt(0)) {
            throw new IllegalArgumentException("the horizon starts in another phase than the forecast");
        }
        return new Forecast(model, policy, start, ending, calendar, intervals, time);
    }

    /**
     * Gives a model of rates its steps, by cutting a time into equal intervals. Later steps are as long.
     *
     * @param span the time, in the unit of the rates
     * @param steps how many steps make up that time
     * @return a new forecast with this setting
     * @throws IllegalArgumentException if the model has no rates, the time is negative or not finite, or there is no step
     */
    public Forecast over(double span, int steps) {
        if (model.time() != Time.RATES) {
            throw new IllegalArgumentException(
                    "a distribution at a time needs rates, and this model has " + model.time() + "; ask for a step");
        }
        if (!(span >= 0 && Double.isFinite(span))) {
            throw new IllegalArgumentException("the time must be a finite number from 0, not " + span);
        }
        if (steps < 1) {
            throw new IllegalArgumentException("a time must be cut into at least 1 step, not " + steps);
        }
        return new Forecast(model, policy, start, criterion, calendar, steps, span + 0.0);
    }

    /**
     * {@return the distribution at a step, from which it can advance further} Each step costs about one sweep of the
     * policy. With durations a step is one decision, however long it takes.
     *
     * @param step the step, where 0 is the start
     * @throws IllegalArgumentException if the step is negative or beyond the horizon, a policy by step has no horizon, or
     *     a model of rates was given no steps by {@link #over}
     * @throws ModelException if the policy takes an action that a state lacks, the work does not fit in memory, or the
     *     thread is interrupted
     */
    public Distribution atStep(int step) {
        requireStep(step);
        if (model.time() == Time.RATES && intervals == 0) {
            throw new IllegalArgumentException("a model of rates has no steps of its own; ask for a time");
        }
        requireWholePolicy();
        return during(() -> {
            Propagation moving = new Propagation(
                    new PolicyFlow(
                            criterion.followedIn(model, "a distribution").stored,
                            criterion.goal(model),
                            policy::action,
                            policy.byStep()),
                    phaseAt(0),
                    start,
                    timeAt(1));
            while (moving.step() < step) {
                moving.advance();
            }
            return new Distribution(this, moving);
        });
    }

    /**
     * {@return the distribution of a model of rates at a time} It costs about as many sweeps of the policy as the time
     * multiplied by the greatest sum of a state's rates.
     *
     * @param when the time, in the unit of the rates
     * @throws IllegalArgumentException if the model has no rates, or the time is negative or not finite
     * @throws ModelException if that would take more than a billion sweeps, and as {@link #atStep} does
     */
    public Distribution atTime(double when) {
        return over(when, 1).atStep(1);
    }

    /** {@return the model} */
    public Model model() {
        return model;
    }

    /** {@return whether the process stops at a goal} */
    public boolean hasGoal() {
        return criterion.asked.goal != null;
    }

    /**
     * {@return the phase in which a step falls}
     *
     * @param step the step, where 0 is the start
     * @throws IllegalArgumentException if the step is negative or beyond the horizon
     */
    public int phaseAt(int step) {
        requireStep(step);
        return calendar.phaseAt(model, step);
    }

    void requireStep(int step) {
        int last = criterion.steps() > 0 ? criterion.steps() : Memory.LONGEST_ARRAY;
        if (step < 0 || step > last) {
            throw new IllegalArgumentException("the step must be from 0 to " + last
                    + (criterion.steps() > 0 ? ", where the horizon ends" : "") + ", not " + step);
        }
    }

    private void requireWholePolicy() {
        if (policy.byStep() && criterion.steps() == 0) {
            throw new IllegalArgumentException("a policy that changes by step needs a finite horizon");
        }
        int planned = Integer.MAX_VALUE;
        planned = policy instanceof Solution solution ? solution.phases() : planned;
        planned = policy instanceof Plan plan ? plan.phases() : planned;
        planned = policy instanceof CompactPolicy compact ? compact.phases() : planned;
        if (policy.byStep() && planned < criterion.steps()) {
            throw new IllegalArgumentException(
                    "the policy has " + planned + " steps, and the horizon " + criterion.steps());
        }
    }

    /** Returns whether a decision is made at a step. */
    boolean decidesAt(int step) {
        return criterion.steps() == 0 || step < criterion.steps();
    }

    /** Returns the time of a step under rates, and is exact at the end of the time that was given. */
    double timeAt(int step) {
        return step == intervals || intervals == 0 ? time : time * step / intervals;
    }

    <T> T during(Supplier<T> work) {
        return ModelException.during("the distribution", CallScope.NO_BUDGET, model, work);
    }
}
