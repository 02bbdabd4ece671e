package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Solution;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What must hold of every solve. A failure is an {@link AssertionError}. */
public final class Checks {
    private static final int MOST_POLICIES = 100;
    private static final int MOST_EXACT_STATES = 10;
    private static final long[] EVERY_EARLY_CYCLE = {1, 2, 3, 4, 5, 6, 9, 30};
    private static final long[] SOME_EARLY_CYCLES = {1, 3};
    private static final long SLOW_METHOD_CYCLES = 300;

    /** The dense reference's own error, relative to the largest value. */
    private static final double DENSE_ERROR = 1e-10;

    private final Trial trial;
    private final TestModel model;
    private final Criterion criterion;
    private final Model built;

    private Checks(Trial trial) {
        this.trial = trial;
        model = trial.model();
        criterion = trial.criterion();
        built = model.build();
    }

    /**
     * Checks, early and at the end, that the bounds enclose the optimum and what the policy earns and that they prove
     * themselves; that the automatic method finishes; and that the threads change no bit.
     */
    public static void check(Trial trial) {
        Checks checks = new Checks(trial);
        boolean tiny = trial.model().policies() <= MOST_POLICIES
                && trial.model().firstState(trial.model().phases()) <= MOST_EXACT_STATES;
        if (tiny) {
            checks.checkTiny();
        } else {
            checks.checkLarge();
        }
    }

    private static void require(boolean holds, Supplier<String> failure) {
        if (!holds) {
            throw new AssertionError(failure.get());
        }
    }

    private List<Solution> solutions(long[] early, boolean beyondDoubles) {
        List<Solution> solutions = new ArrayList<>();
        Arrays.stream(early).forEach(cycles -> solutions.add(trial.solve(built, cycles)));
        boolean mustFinish = trial.method() == Method.AUTO && trial.delta() == 0;
        Solution last = trial.solve(built, mustFinish ? Long.MAX_VALUE : SLOW_METHOD_CYCLES);

        require(!mustFinish || last.status() == Status.CONVERGED || beyondDoubles, () -> "it did not finish: " + last);
        require(
                last.status() != Status.CONVERGED || last.gap() <= trial.tolerance(),
                () -> "the gap is above the tolerance: " + last);
        solutions.add(last);
        if (!last.byStep()) {
            solutions.forEach(solution -> Verifier.firstFailure(built, criterion, solution)
                    .ifPresent(failure -> require(false, () -> solution + ": " + failure.message())));
        }
        return solutions;
    }

    /** An optimum that must pay a huge penalty has an ulp above the tolerance. */
    private boolean paysPenalty(Stream<Rational> optimum) {
        return optimum.anyMatch(value -> value != null && Math.abs(value.toDouble()) > 1e9 * trial.scale());
    }

    /** Even a gain is beyond doubles if the way to it leads through a huge penalty, which the relative values must hold. */
    private boolean needsPenalty(Rational[] best) {
        Row[][][][] mild = Arrays.stream(model.rows())
                .map(phase -> Arrays.stream(phase)
                        .map(layer -> Arrays.stream(layer)
                                .map(rows -> Arrays.stream(rows)
                                        .filter(row -> Math.abs(row.reward()) <= 1e9 * trial.scale())
                                        .toArray(Row[]::new))
                                .toArray(Row[][]::new))
                        .toArray(Row[][][]::new))
                .toArray(Row[][][][]::new);
        TestModel without = new TestModel(mild, model.minimizes());
        return without.policies() < model.policies()
                && !Arrays.equals(best, new ExactReference(without).optimum(criterion));
    }

    private void checkTiny() {
        ExactReference exact = new ExactReference(model);
        if (criterion.kind() == Criterion.Kind.HORIZON) {
            Rational[][] best = exact.horizon(criterion, Optional.empty());
            for (Solution solution :
                    solutions(SOME_EARLY_CYCLES, paysPenalty(Arrays.stream(best).flatMap(Arrays::stream)))) {
                Rational[][] earned = exact.horizon(criterion, Optional.of(solution));
                requireWithin(solution, step -> best[step], "optimum");
                requireWithin(solution, step -> earned[step], "policy's value");
            }
            return;
        }
        Rational[] best = exact.optimum(criterion);
        boolean total = criterion.kind() == Criterion.Kind.TOTAL;
        boolean hopeless = Arrays.asList(best).contains(null);
        boolean beyondDoubles = needsPenalty(best) || (total && trial.scale() > 0 && trial.scale() < 1e-280);
        List<Solution> solutions;
        try {
            solutions = solutions(EVERY_EARLY_CYCLE, beyondDoubles);
        } catch (ModelException refused) {
            require(
                    total
                            && (hopeless
                                    || exact.canGoOnWithoutLoss(1e-12 * trial.scale() + 1e-280)
                                    || mayCancelWithinAStep()),
                    () -> "a finite answer was refused: " + refused.getMessage());
            return;
        }
        if (total && (hopeless || exact.canGoOnWithoutLoss(0))) {
            require(
                    !hopeless
                            && beyondDoubles
                            && solutions.stream().allMatch(solution -> Double.isInfinite(solution.gap())),
                    () -> "an infinite or undefined total was not refused");
            return;
        }
        for (Solution solution : solutions) {
            Rational[] earned = ExactReference.value(exact.chain(solution), criterion);
            requireWithin(solution, phase -> best, "optimum");
            requireWithin(solution, phase -> earned, "policy's value");
        }
        Solution first = solutions.get(0);
        Rational[] earned = ExactReference.value(exact.chain(first), criterion);
        if (!Arrays.asList(earned).contains(null) && !(total && mayCancelWithinAStep())) {
            requireWithin(
                    trial.solver().maxCycles(SLOW_METHOD_CYCLES).evaluate(built, first),
                    phase -> earned,
                    "evaluated policy's value");
        }
    }

    /** The reference sees only a step's sum, while the solver refuses a cycle whose stages' rewards cancel out. */
    private boolean mayCancelWithinAStep() {
        return Arrays.stream(model.rows()).anyMatch(phase -> phase.length > 1)
                && model.allRows().anyMatch(row -> row.reward() > 0)
                && model.allRows().anyMatch(row -> row.reward() < 0);
    }

    private void requireWithin(Solution solution, IntFunction<Rational[]> values, String what) {
        for (int index = 0; index < solution.phases(); index++) {
            for (int state = 0; state < solution.states(index); state++) {
                Rational value = values.apply(index)[model.firstState(index % model.phases()) + state];
                double lower = solution.lower(index, state);
                double upper = solution.upper(index, state);
                String place = solution + ", phase " + index + ", state " + state;
                require(
                        value == null
                                ? Double.isInfinite(model.minimizes() ? upper : lower)
                                : value.isWithin(lower, upper),
                        () -> place + ": the " + what + " " + value + " is outside " + lower + " to " + upper);
            }
        }
    }

    private void checkLarge() {
        List<Solution> solutions = solutions(SOME_EARLY_CYCLES, false);
        Solution alone = new Trial(
                        model,
                        criterion,
                        trial.method(),
                        trial.lambda(),
                        trial.delta(),
                        trial.kernel(),
                        1,
                        trial.startSeed())
                .solve(built, SOME_EARLY_CYCLES[1]);
        require(
                digest(alone).equals(digest(solutions.get(1))),
                () -> "one thread gives other bits than " + trial.threads());
        if (criterion.kind() != Criterion.Kind.AVERAGE) {
            DenseReference dense = new DenseReference(model, criterion.discount());
            double[][] best = dense.optimum(solutions.get(solutions.size() - 1));
            for (Solution solution : solutions) {
                requireNear(solution, best, "optimum");
                requireNear(solution, dense.value(solution), "policy's value");
            }
        }
    }

    private static void requireNear(Solution solution, double[][] values, String what) {
        double error = DENSE_ERROR
                * Arrays.stream(values)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .max()
                        .orElseThrow();
        for (int phase = 0; phase < values.length; phase++) {
            for (int state = 0; state < values[phase].length; state++) {
                double value = values[phase][state];
                if (!(solution.lower(phase, state) <= value + error && value - error <= solution.upper(phase, state))) {
                    throw new AssertionError(solution + ", phase " + phase + ", state " + state + ": the " + what + " "
                            + value + " is outside the bounds");
                }
            }
        }
    }

    /** Returns every action and bound of a solution, for comparing two to the last bit. */
    public static List<Double> digest(Solution solution) {
        return IntStream.range(0, solution.phases())
                .boxed()
                .flatMap(phase -> IntStream.range(0, solution.states(phase))
                        .boxed()
                        .flatMap(state -> Stream.of(
                                (double) solution.action(phase, state),
                                solution.lower(phase, state),
                                solution.upper(phase, state))))
                .toList();
    }
}
