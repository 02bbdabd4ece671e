package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Solution;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What must hold of every solve. A failure is an {@link AssertionError}. */
public final class Checks {

    private static final long[] EVERY_EARLY_CYCLE = {1, 2, 3, 4, 5, 6, 9, 30};
    private static final long[] SOME_EARLY_CYCLES = {1, 3};
    /** One trial in this many has a long model too. */
    private static final int SLOW_ODDS = 8;

    static final long SLOW_METHOD_CYCLES = 300;

    private final Trial trial;
    private final TestModel model;
    private final Criterion criterion;
    private final Model built;
    private final Truth truth;

    private Checks(Trial trial) {
        this.trial = trial;
        model = trial.model();
        criterion = trial.criterion();
        built = model.build();
        truth = new Truth(model, criterion);
    }

    /**
     * Checks, early and at the end, that the bounds enclose the optimum and what the policy earns and that they prove
     * themselves; that the automatic method finishes; and that the threads change no bit.
     */
    public static void check(Trial trial) {
        Checks checks = new Checks(trial);
        if (Truth.isTiny(trial.model())) {
            checks.checkTiny();
        } else {
            checks.checkLarge();
        }
    }

    /**
     * Drives a prepared solver, with or without a given policy, through a random sequence of its calls: new rewards, probabilities and discounts, warm starts, early stops and both ways to solve. Every answer is checked against the reference.
     */
    public static void checkCalls(Trial trial) {
        new CallSequence(trial).run();
    }

    /** Offers the verifier certificates that are false or nearly so, and checks each one that it accepts. */
    public static void checkForgeries(Trial trial) {
        if (Truth.isTiny(trial.model()) && trial.criterion().steps() == 0) {
            new Forgeries(trial).run();
        }
    }

    /** Asks a tiny model about random goals or for its infinite totals, and checks every answer and some forged ones. */
    public static void checkEnds(Trial trial) {
        if (Truth.isTiny(trial.model())) {
            new EndChecks(trial).run();
        }
    }

    /** Solves on shares that are lost at random, and again from the checkpoint of an early stop. */
    public static void checkResuming(Trial trial) {
        ResumeChecks checks = new ResumeChecks(trial);
        checks.checkShares();
        try {
            checks.checkCheckpoint();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /**
     * Asks a tiny model one question in several forms: with its stages and multiplied out, renumbered, as costs and as
     * rewards, under a sure policy and the random one equal to it, and by each method. The answers must agree.
     */
    public static void checkForms(Trial trial) {
        if (Truth.isTiny(trial.model())) {
            new FormChecks(trial).run();
        }
    }

    /** Requires a tiny model to have the same answers as a copy with the same states, such as one that went through a file. */
    public static void checkCopy(Trial trial, UnaryOperator<Model> copy) {
        if (Truth.isTiny(trial.model())) {
            new FormChecks(trial).checkCopy("copied", copy);
        }
    }

    /** Makes some transitions of a tiny model rare, and checks its distribution, a simulation and a goal against the exact ones. */
    public static void checkRare(Trial trial) {
        if (Truth.isTiny(trial.model())) {
            new RareChecks(trial).run();
        }
    }

    /** Gives a tiny model a random measure, and checks its bounds and the best policy within a limit on it against exact ones. */
    public static void checkLimits(Trial trial) {
        if (Truth.isTiny(trial.model()) && trial.criterion().steps() == 0) {
            new LimitChecks(trial).run();
        }
    }

    /** Checks a tiny model of the trial's seed that has rates, durations or dead ends. */
    public static void checkTime(Trial trial) {
        new TimeChecks(trial).run();
    }

    /** Checks, on a long model of the trial's seed, that the automatic method converges wherever the trial's own does. */
    public static void checkSlow(Trial trial) {
        new SlowChecks(trial).run();
    }

    /** Gives the trial's model as untidy compressed rows, copied or wrapped, which must mean and be refused the same. */
    public static void checkWrapped(Trial trial) {
        new WrappedChecks(trial).run();
    }

    /** Asks a tiny model of the trial's seed every question, with any features that go together, such as rates with stages and a random policy. */
    public static void checkFeatures(Trial trial) {
        FeatureChecks.checkAny(trial.model().table().hashCode());
    }

    /** Solves a tiny model's total in so many linked copies that threads share the sweeps of one component. */
    public static void checkLifted(Trial trial) {
        if (Truth.isTiny(trial.model()) && trial.criterion().kind() == Criterion.Kind.TOTAL) {
            LiftedChecks.check(trial);
        }
    }

    /** Gives the trial's model other numbers, in a batch and through a prepared solver, and sweeps its horizon from the callbacks. */
    public static void checkNumbers(Trial trial) {
        new NumberChecks(trial).run();
    }

    /** Puts a random lead-in before a tiny model, and compares its answers with those of the same process as one phase. */
    public static void checkLeadIn(Trial trial) {
        if (Truth.isTiny(trial.model())) {
            new LeadInChecks(trial).run();
        }
    }

    /** Gives a tiny model's transitions rewards of their own, and checks the variance and the paths of a sure or a random policy. */
    public static void checkSpread(Trial trial) {
        if (Truth.isTiny(trial.model())) {
            new SpreadChecks(trial).run();
        }
    }

    /**
     * Checks logit choice, intervals and risks on a small model of its own.
     *
     * @param trial the trial whose seed gives that model
     */
    public static void checkOperators(Trial trial) {
        new OperatorChecks(trial.random()).run();
    }

    /** Makes every check. */
    public static void checkAll(Trial trial) {
        check(trial);
        checkCalls(trial);
        checkForgeries(trial);
        checkEnds(trial);
        checkResuming(trial);
        checkForms(trial);
        checkRare(trial);
        checkLimits(trial);
        checkTime(trial);
        checkFeatures(trial);
        checkWrapped(trial);
        checkNumbers(trial);
        checkLeadIn(trial);
        checkSpread(trial);
        checkOperators(trial);
        DistributionChecks.check(trial);
        RewardChecks.check(trial.model().table().hashCode());
        if (trial.random().nextInt(SLOW_ODDS) == 0) {
            checkSlow(trial);
            checkLifted(trial);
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
        solutions.forEach(solution -> Verifier.firstFailure(built, criterion, solution)
                .ifPresent(failure -> require(false, () -> solution + ": " + failure.message())));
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
        if (criterion.kind() == Criterion.Kind.HORIZON) {
            solutions(
                            SOME_EARLY_CYCLES,
                            paysPenalty(Arrays.stream(truth.optimum()).flatMap(Arrays::stream)))
                    .forEach(truth::requireOptimal);
            return;
        }
        boolean total = criterion.kind() == Criterion.Kind.TOTAL;
        List<Solution> solutions;
        try {
            solutions = solutions(EVERY_EARLY_CYCLE, needsPenalty(truth.optimum()[0]));
        } catch (ModelException refused) {
            require(truth.mayBeRefused(trial.scale()), () -> "a finite answer was refused: " + refused.getMessage());
            return;
        }
        if (truth.isUnbounded()) {
            require(
                    !Arrays.asList(truth.optimum()[0]).contains(null)
                            && needsPenalty(truth.optimum()[0])
                            && solutions.stream().allMatch(solution -> Double.isInfinite(solution.gap())),
                    () -> "an infinite or undefined total was not refused");
            return;
        }
        solutions.forEach(truth::requireOptimal);
        Solution first = solutions.get(0);
        if (!Arrays.asList(truth.earned(first)[0]).contains(null) && !(total && truth.mayCancelWithinAStep())) {
            Solution evaluated = trial.solver().maxCycles(SLOW_METHOD_CYCLES).evaluate(built, first);
            truth.requireEarned(
                    new Claim("the evaluation", first, evaluated::lower, evaluated::upper, evaluated::relativeValue));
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
        // The last solution's policy is the best start for the reference's own policy iteration.
        Collections.reverse(solutions);
        solutions.forEach(truth::requireOptimal);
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
