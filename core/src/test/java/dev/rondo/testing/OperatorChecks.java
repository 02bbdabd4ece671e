package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.RandomPolicy;
import dev.rondo.Solution;
import dev.rondo.SolutionChances;
import dev.rondo.Solver;
import dev.rondo.StateFunction;
import dev.rondo.StateSet;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Compares logit choice, intervals and risks with plain value iteration, for the best policy and for given ones, also after an early stop. */
final class OperatorChecks {
    private static final double SLACK = 1e-9;
    private static final int MOST_CYCLES = 20_000;

    private final SplittableRandom random;
    private final Criterion.Kind kind;
    private final OperatorCase given;
    private final Model model;
    private final int salt;
    private final boolean hasGoal;
    private final Criterion criterion;

    OperatorChecks(SplittableRandom random) {
        this.random = random;
        kind = Criterion.Kind.values()[random.nextInt(Criterion.Kind.values().length)];
        given = new OperatorCase(
                random, kind != Criterion.Kind.AVERAGE, kind == Criterion.Kind.TOTAL || kind == Criterion.Kind.REACH);
        model = given.build(true);
        salt = random.nextInt();
        hasGoal = kind == Criterion.Kind.REACH || (kind == Criterion.Kind.TOTAL && random.nextInt(3) > 0);
        Criterion reach = given.sign > 0 ? Criterion.reach(this::isGoal) : Criterion.leastReach(this::isGoal);
        criterion = given.applyTo(
                switch (kind) {
                    case DISCOUNTED -> Criterion.discounted(new double[] {0, 0.5, 0.9, 0.99}[random.nextInt(4)]);
                    case AVERAGE -> Criterion.average();
                    case HORIZON ->
                        Criterion.horizon(1 + random.nextInt(7), random.nextBoolean() ? 1 : 0.8)
                                .startPhase(random.nextInt(model.phases()))
                                .terminal((phase, state) -> given.sign * state);
                    case TOTAL ->
                        hasGoal
                                ? Criterion.totalUntil(this::isGoal)
                                : Criterion.total().allowInfinite();
                    case REACH -> random.nextInt(3) == 0 ? reach.within(1 + random.nextInt(5)) : reach;
                });
    }

    private boolean isGoal(int phase, int state) {
        return hasGoal && (salt >>> 2 * (4 * phase + state) & 3) == 0;
    }

    void run() {
        Solver solver = Solver.of(criterion).tolerance(1e-7).threads(1 + random.nextInt(2));
        Solver chosen =
                criterion.steps() == 0 && random.nextInt(4) == 0 ? solver.lambda(1 + random.nextInt(3)) : solver;
        Solution best = chosen.maxCycles(kind == Criterion.Kind.AVERAGE ? 300 : MOST_CYCLES)
                .solve(model);
        double[][] optimum = check(best, null);
        requireWithin(solver.maxCycles(1 + random.nextInt(3)).solve(model), optimum, true);
        if (best.status() == Status.CONVERGED) {
            SolutionChances chances = SolutionChances.of(best);
            requireWithin(best, truth(chances), false);
            requireNoForgery(best);
        }
        RandomPolicy drawn = new RandomPolicy() {
            @Override
            public double probability(int index, int state, int action) {
                int choices =
                        model.actions(criterion.steps() > 0 ? criterion.phaseAt(model, index) : index, state).length;
                return (salt >>> index + state & 1) == 0
                        ? 1.0 / choices
                        : action == Math.floorMod(salt + index, choices) ? 1 : 0;
            }

            @Override
            public boolean byStep() {
                return criterion.steps() > 0;
            }
        };
        RandomPolicy.Applied applied = drawn.applyTo(model, criterion);
        check(
                Solver.of(applied.criterion())
                        .maxCycles(kind == Criterion.Kind.AVERAGE ? 300 : MOST_CYCLES)
                        .solve(applied.model()),
                drawn);
        Solution first = solver.maxCycles(kind == Criterion.Kind.AVERAGE ? 300 : MOST_CYCLES)
                .evaluate(model, (phase, state) -> 0);
        check(first, (index, state, action) -> action == 0 ? 1 : 0);
    }

    private double[][] check(Solution solution, RandomPolicy policy) {
        require(solution.status() == Status.CONVERGED || kind == Criterion.Kind.AVERAGE, solution::toString);
        double[][] truth = truth(policy);
        requireWithin(solution, truth, true);
        return truth;
    }

    /** Under the average, the truth is a least and a greatest gain, of which the bounds may exclude neither all. */
    private void requireWithin(Solution solution, double[][] truth, boolean verifies) {
        for (int index = 0; index < solution.phases(); index++) {
            for (int state = 0; state < solution.states(index); state++) {
                double lower = given.sign > 0 ? solution.lower(index, state) : -solution.upper(index, state);
                double upper = given.sign > 0 ? solution.upper(index, state) : -solution.lower(index, state);
                double least = kind == Criterion.Kind.AVERAGE ? truth[0][0] : truth[index][state];
                double greatest = kind == Criterion.Kind.AVERAGE ? truth[0][1] : least;
                double slack = Double.isFinite(least) ? SLACK * (1 + Math.abs(least)) : 0;
                String place = solution + ", index " + index + ", state " + state + ": " + lower + " to " + upper;
                require(
                        lower <= greatest + slack && least - slack <= upper,
                        () -> place + ", not " + least + " to " + greatest);
            }
        }
        if (verifies) {
            (solution.isOptimum()
                            ? Verifier.firstFailure(solution.model(), solution.criterion(), solution)
                            : Verifier.firstFailureOfPolicy(model, criterion, solution))
                    .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
        }
    }

    private void requireNoForgery(Solution best) {
        int index = random.nextInt(best.phases());
        int state = random.nextInt(best.states(index));
        double shift = random.nextBoolean() ? 1e-5 : -1e-5;
        StateFunction moved = (i, s) -> i == index && s == state ? shift : 0;
        Claim forged = new Claim(
                "a forgery",
                best,
                (i, s) -> best.lower(i, s) + moved.of(i, s),
                (i, s) -> best.upper(i, s) + moved.of(i, s),
                best::relativeValue);
        require(
                Double.isInfinite(best.value(index, state))
                        || Verifier.firstFailure(model, criterion, forged).isPresent(),
                () -> best + ": bounds that were moved were verified");
    }

    private double[] step(int index, int phase, double[] next, double end, RandomPolicy policy) {
        boolean isChance = kind == Criterion.Kind.REACH;
        double[] values = given.step(
                phase,
                next,
                criterion.discount(),
                isChance ? 0 : 1,
                end,
                policy == null
                        ? null
                        : state -> IntStream.range(0, given.rows[phase][0][state].length)
                                .mapToDouble(action -> policy.probability(index, state, action))
                                .toArray());
        Arrays.setAll(values, state -> !isGoal(phase, state) ? values[state] : isChance ? given.sign : 0);
        return values;
    }

    private double[][] truth(RandomPolicy policy) {
        if (criterion.steps() > 0) {
            int last = criterion.phaseAt(model, criterion.steps());
            double[][] values = new double[criterion.steps() + 1][model.states(last)];
            Arrays.setAll(
                    values[criterion.steps()],
                    state -> kind == Criterion.Kind.HORIZON ? state : isGoal(last, state) ? given.sign : 0);
            for (int step = criterion.steps() - 1; step >= 0; step--) {
                values[step] = step(step, criterion.phaseAt(model, step), values[step + 1], 0, policy);
            }
            return values;
        }
        return kind == Criterion.Kind.AVERAGE ? gains(policy) : settled(policy);
    }

    /** What is infinite depends on the graph alone, and so is taken from the ordinary solver. A goal that must be reached is approached from below. */
    private double[][] settled(RandomPolicy policy) {
        double[][] values = IntStream.range(0, model.phases())
                .mapToObj(phase -> new double[model.states(phase)])
                .toArray(double[][]::new);
        Model plain = given.build(false);
        Solution nominal = kind == Criterion.Kind.TOTAL
                ? Solver.of(criterion.ordinary()).solve(policy == null ? plain : policy.applyTo(plain))
                : null;
        StateSet infinite = (phase, state) -> nominal != null && Double.isInfinite(nominal.value(phase, state));
        double end = kind == Criterion.Kind.TOTAL && hasGoal ? Double.NEGATIVE_INFINITY : 0;
        double change = 1;
        for (int cycle = 0; cycle < MOST_CYCLES && (cycle < 2 || change > 1e-14); cycle++) {
            change = 0;
            for (int phase = values.length - 1; phase >= 0; phase--) {
                double[] swept =
                        cycle == 0 ? values[phase] : step(phase, phase, values[given.next(phase)], end, policy);
                for (int state = 0; state < swept.length; state++) {
                    swept[state] = infinite.contains(phase, state)
                            ? given.sign * nominal.value(phase, state)
                            : cycle == 0 && end < 0 ? -1e7 : swept[state];
                    change = infinite.contains(phase, state)
                            ? change
                            : Math.max(change, Math.abs(swept[state] - values[phase][state]));
                }
                values[phase] = swept;
            }
        }
        return values;
    }

    private double[][] gains(RandomPolicy policy) {
        double[] values = new double[model.states(given.leadIn)];
        DoubleSummaryStatistics change = null;
        for (int cycle = 0; cycle < 300; cycle++) {
            double[] swept = values;
            for (int phase = model.phases() - 1; phase >= given.leadIn; phase--) {
                swept = step(phase, phase, swept, 0, policy);
            }
            change = new DoubleSummaryStatistics();
            for (int state = 0; state < values.length; state++) {
                change.accept((swept[state] - values[state]) / (model.phases() - given.leadIn));
                values[state] = (values[state] + swept[state]) / 2;
            }
        }
        return new double[][] {{change.getMin(), change.getMax()}};
    }
}
