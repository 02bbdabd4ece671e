package dev.rondo.testing;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.StateSet;
import dev.rondo.Status;
import dev.rondo.Time;
import dev.rondo.Verifier;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Checks rates, durations and dead ends together with goals, given policies, measures, reuse and early stops. */
final class TimeChecks {
    private static final double[] DISCOUNTS = {0.5, 0.9, 0.999};

    private final SplittableRandom random;
    private final TimedModel model;
    private final Model built;
    private final Criterion criterion;
    private final int goal;
    private final Method method;

    /** The trial gives only the random numbers and the method. */
    TimeChecks(Trial trial) {
        random = new SplittableRandom(trial.random().nextLong() + Double.doubleToLongBits(trial.scale()));
        Time time = Time.values()[random.nextInt(Time.values().length)];
        int kind = random.nextInt(time == Time.STEPS ? 5 : 4);
        model = TimedModel.of(random, time, kind == 2);
        built = model.build();
        goal = kind == 2 || kind == 3 ? random.nextInt(model.states()) : -1;
        StateSet target = (phase, state) -> phase * model.size() + state == goal;
        criterion = switch (kind) {
            case 0 -> Criterion.discounted(DISCOUNTS[random.nextInt(DISCOUNTS.length)]);
            case 1 -> Criterion.average();
            case 2 -> Criterion.totalUntil(target);
            case 3 -> Criterion.reach(target);
            default ->
                Criterion.horizon(1 + random.nextInt(5), random.nextInt(3) / 2.0)
                        .allowInfinite()
                        .terminal((phase, state) ->
                                state > 0 ? 0 : model.costs() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        };
        method = trial.method().appliesTo(criterion) && trial.method().appliesTo(Criterion.total())
                ? trial.method()
                : Method.AUTO;
    }

    private void require(boolean holds, Supplier<String> what) {
        if (!holds) {
            throw new AssertionError(what.get() + " for " + model.time() + " under " + criterion + " by " + method);
        }
    }

    private Solver solver(long cycles) {
        return Solver.of(criterion).method(method).maxCycles(cycles).relativeTolerance(1e-6);
    }

    void run() {
        if (criterion.steps() > 0) {
            checkHorizon();
            return;
        }
        TimedReference reference = new TimedReference(model, criterion, goal);
        Rational[] best = reference.best();
        for (long cycles : new long[] {1, 3, method == Method.AUTO ? Long.MAX_VALUE : Checks.SLOW_METHOD_CYCLES}) {
            Solution solution = solver(cycles).solve(built);
            requireEnclosed(solution, best, "the optimum");
            requireEnclosed(solution, reference.of(actions(solution)), "the policy's value");
            require(
                    cycles < Long.MAX_VALUE || solution.status() == Status.CONVERGED || solution.gap() < 1e-6,
                    () -> "it did not finish: " + solution);
            Verifier.firstFailure(built, criterion, solution).ifPresent(failure -> require(false, failure::message));
            checkForgery(solution, best);
        }
        int[] given = IntStream.range(0, model.states())
                .map(state ->
                        random.nextInt(Math.max(1, model.choices().get(state).size())))
                .toArray();
        Policy policy = (phase, state) -> given[phase * model.size() + state];
        requireEnclosed(
                solver(Checks.SLOW_METHOD_CYCLES).evaluate(built, policy),
                reference.of(given),
                "a given policy's value");
        if (goal < 0) {
            Solution measured = solver(Checks.SLOW_METHOD_CYCLES).measure(built, policy, "amount");
            requireEnclosed(
                    measured, new TimedReference(model.measured(false), criterion, goal).of(given), "a measure");
            checkReuse(policy, given);
        }
    }

    private void checkReuse(Policy policy, int[] given) {
        boolean follows = random.nextBoolean();
        Solver solver = solver(Checks.SLOW_METHOD_CYCLES);
        PreparedSolver prepared = follows ? solver.prepare(built, policy) : solver.prepare(built);
        Solution first = prepared.solve();
        Criterion other = criterion.discount() < 1 ? Criterion.discounted(0.75) : criterion;
        (other.discount() < 1 ? prepared.discount(other.discount()) : prepared)
                .rewards((phase, state, action) -> model.choices()
                        .get(phase * model.size() + state)
                        .get(action)
                        .amount());
        TimedReference reference = new TimedReference(model.measured(model.costs()), other, goal);
        requireEnclosed(
                prepared.startFrom(first).solve(),
                follows ? reference.of(given) : reference.best(),
                "a changed model's value");
    }

    /** Moves both bounds of one state to just beside the truth, or calls it lost. */
    private void checkForgery(Solution solution, Rational[] best) {
        int flat = random.nextInt(model.states());
        int sign = sign(solution);
        double forged = best[flat] == null
                ? 0
                : random.nextInt(4) == 0
                        ? sign * Double.NEGATIVE_INFINITY
                        : sign * best[flat].toDouble()
                                + (random.nextBoolean() ? 1 : -1) * (1e-13 * Math.abs(best[flat].toDouble()) + 1e-200);
        Certificate claim = new Certificate() {
            @Override
            public int action(int phase, int state) {
                return solution.action(phase, state);
            }

            @Override
            public double lower(int phase, int state) {
                return phase * model.size() + state == flat ? forged : solution.lower(phase, state);
            }

            @Override
            public double upper(int phase, int state) {
                return phase * model.size() + state == flat ? forged : solution.upper(phase, state);
            }

            @Override
            public double relativeValue(int phase, int state) {
                return solution.relativeValue(phase, state);
            }
        };
        require(
                Verifier.firstFailure(built, criterion, claim).isPresent(),
                () -> "the false value " + forged + " was accepted");
    }

    private void checkHorizon() {
        TimedReference reference = new TimedReference(model, criterion, goal);
        Solution best = solver(Long.MAX_VALUE).solve(built);
        Policy first = (phase, state) -> 0;
        require(best.status() == Status.CONVERGED || best.gap() < 1e-12, () -> "it did not finish: " + best);
        requireEnclosed(best, reference.overHorizon(null, true));
        Verifier.firstFailure(built, criterion, best).ifPresent(failure -> require(false, failure::message));
        requireEnclosed(best, reference.overHorizon(best, true));
        requireEnclosed(solver(Long.MAX_VALUE).evaluate(built, first), reference.overHorizon(first, true));
    }

    private int[] actions(Solution solution) {
        return IntStream.range(0, model.states())
                .map(flat -> solution.action(flat / model.size(), flat % model.size()))
                .toArray();
    }

    private static int sign(Solution solution) {
        return solution.model().minimizes() && solution.criterion().kind() != Criterion.Kind.REACH ? -1 : 1;
    }

    private void requireEnclosed(Solution solution, Rational[][] byStep) {
        for (int step = 0; step < criterion.steps(); step++) {
            for (int state = 0; state < model.size(); state++) {
                requireEnclosed(
                        solution,
                        step,
                        state,
                        byStep[step][step % model.phases() * model.size() + state],
                        "a step's value");
            }
        }
    }

    private void requireEnclosed(Solution solution, Rational[] values, String what) {
        require(solution.states(0) == model.size(), () -> "the solution has other states");
        for (int flat = 0; flat < values.length; flat++) {
            requireEnclosed(solution, flat / model.size(), flat % model.size(), values[flat], what);
        }
    }

    private void requireEnclosed(Solution solution, int index, int state, Rational value, String what) {
        double lower = sign(solution) > 0 ? solution.lower(index, state) : -solution.upper(index, state);
        double upper = sign(solution) > 0 ? solution.upper(index, state) : -solution.lower(index, state);
        boolean holds = value == null
                ? lower == Double.NEGATIVE_INFINITY && (upper == lower || solution.status() != Status.CONVERGED)
                : lower < Double.POSITIVE_INFINITY
                        && upper > Double.NEGATIVE_INFINITY
                        && value.plus(TimedReference.SLACK).isWithin(lower, Double.POSITIVE_INFINITY)
                        && value.minus(TimedReference.SLACK).isWithin(Double.NEGATIVE_INFINITY, upper);
        require(
                holds,
                () -> what + " " + value + " is not between " + lower + " and " + upper + " in state " + state + " of "
                        + index);
    }
}
