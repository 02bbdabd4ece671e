package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Status;
import dev.rondo.Time;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** A {@link FeatureModel} under one criterion, with a sure and a random policy, and its values by a dense solve in fractions. */
class FeatureCase {
    static final int SIZE = FeatureModel.SIZE;
    private static final int GOAL = 2;
    final SplittableRandom random;
    final Set<FeatureModel.Part> parts;
    final FeatureModel model;
    final Criterion criterion;
    final int goal;
    final boolean spread;
    final Solver solver;
    final int[] actions = new int[SIZE];
    private final double[] chances = new double[SIZE];
    private Rational[] optimum;

    FeatureCase(long seed, Time time, Set<FeatureModel.Part> parts, Criterion.Kind kind, boolean spread) {
        random = new SplittableRandom(seed);
        this.parts = parts;
        this.spread = spread;
        model = FeatureModel.of(random, time, parts, kind == Criterion.Kind.TOTAL);
        goal = kind == Criterion.Kind.TOTAL || kind == Criterion.Kind.REACH ? GOAL : -1;
        criterion = switch (kind) {
            case DISCOUNTED -> Criterion.discounted(random.nextBoolean() ? 0.5 : 0.875);
            case AVERAGE -> Criterion.average();
            case TOTAL -> Criterion.totalUntil((phase, state) -> state == GOAL);
            case REACH -> Criterion.reach((phase, state) -> state == GOAL);
            case HORIZON -> Criterion.horizon(1 + random.nextInt(4), random.nextBoolean() ? 1 : 0.5);
        };
        solver = Solver.of(criterion).tolerance(1e-5);
        Arrays.setAll(
                actions,
                state -> random.nextInt(Math.max(1, model.choices().get(state).size())));
        Arrays.setAll(chances, state -> model.choices().get(state).size() < 2 ? 1 : random.nextInt(5) / 4.0);
    }

    void require(boolean holds, Supplier<String> what) {
        if (!holds) {
            throw new AssertionError(what.get() + " for " + model.time() + " with " + parts + " under " + criterion
                    + (spread ? " on a cluster" : ""));
        }
    }

    Model build(FeatureModel rows) {
        return spread
                ? new LocalCluster(rows::builder, 2, 0, 5).build()
                : rows.builder().build();
    }

    Policy given() {
        return (phase, state) -> actions[state];
    }

    RandomPolicy coin() {
        return (phase, state, action) -> action == 0 ? chances[state] : 1 - chances[state];
    }

    /** Returns the rewards of a policy, or without one of the best, from each state at the start; null is an infinite loss. */
    Rational[] values(TimedModel rows, int[] policy) {
        TimedReference reference = new TimedReference(rows, criterion, goal);
        return criterion.steps() > 0
                ? reference.overHorizon(policy == null ? null : (step, state) -> policy[state], false)[0]
                : policy == null ? reference.best() : reference.of(policy);
    }

    Rational[] optimum() {
        optimum = optimum == null ? values(model.flat(), null) : optimum;
        return optimum;
    }

    int sign() {
        return model.costs() && criterion.kind() != Criterion.Kind.REACH ? -1 : 1;
    }

    void requireEnclosed(Solution solution, Rational[] values, String what) {
        requireEnclosed(solution, values, sign(), what);
    }

    void requireEnclosed(Solution solution, Rational[] values, int sign, String what) {
        // A cluster has one gain for all states.
        require(
                solution.status() == Status.CONVERGED
                        || (spread && criterion.kind() == Criterion.Kind.AVERAGE)
                        || solution.gap() < 1e-3,
                () -> what + " was not found: " + solution);
        for (int state = 0; state < SIZE; state++) {
            requireEnclosed(
                    values[state],
                    sign,
                    solution.lower(0, state),
                    solution.upper(0, state),
                    what + " in state " + state);
        }
    }

    void requireEnclosed(Rational value, int sign, double from, double to, String what) {
        double lower = sign > 0 ? from : -to;
        double upper = sign > 0 ? to : -from;
        require(
                value == null
                        ? upper == Double.NEGATIVE_INFINITY
                        : upper - lower < Double.POSITIVE_INFINITY
                                && value.plus(TimedReference.SLACK).isWithin(lower, Double.POSITIVE_INFINITY)
                                && value.minus(TimedReference.SLACK).isWithin(Double.NEGATIVE_INFINITY, upper),
                () -> what + " is " + (value == null ? "lost" : value.toDouble()) + ", not between " + lower + " and "
                        + upper);
    }
}
