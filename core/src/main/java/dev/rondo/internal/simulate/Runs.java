package dev.rondo.internal.simulate;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.ChainTermination;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.prepare.Compaction;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.Team;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Independent runs of a policy from one state. Each gives a number whose mean is the policy's value, or its gain. */
public final class Runs {
    private static final double MOST_STEPS = 1e10;

    /** A run whose discount has fallen to this goes on with probability 1/2 at twice the weight, so nothing is cut off. */
    private static final double LEAST_WEIGHT = 1e-4;

    private final Problem asked;
    private final Problem problem;
    private final IntBinaryOperator choices;
    private final int startPhase;
    private final int startState;
    private final int steps;

    /**
     * Prepares the runs.
     *
     * @param asked has the policy, unless it is a horizon
     * @param overHorizon the choice in each step of a horizon, which is asked only about the states that a run meets
     * @param steps how many an average is taken over
     */
    public Runs(Problem asked, IntBinaryOperator overHorizon, int startPhase, int startState, int steps) {
        this.asked = asked;
        problem = ReductionChain.toSteps(asked).last();
        PolicyTable policy = problem.request().policy();
        choices = policy == null ? overHorizon : (phase, state) -> policy.choices()[phase][state];
        this.startPhase = startPhase;
        this.startState = startState;
        this.steps = steps;
    }

    /** Returns each run's result. With more than one thread, each has random numbers of its own. */
    public double[] results(int runs, long seed, boolean parallel, OutcomeLookup outcomes) {
        if (asked.kind() == Objective.Kind.DISCOUNTED) {
            requireFewSteps(runs);
        }
        ToDoubleBiFunction<StepSampler, RandomGenerator> run = run();
        Dynamics drawn = forManySteps(runs);
        SplittableRandom random = new SplittableRandom(seed);
        long[] seeds = random.longs(parallel ? runs : 0).toArray();
        Team team = parallel ? Team.of(ForkJoinPool.commonPool()) : Team.alone();
        StepSampler[] samplers = new StepSampler[team.size()];
        double[] results = new double[runs];
        try {
            team.run(
                    (index, member) -> {
                        samplers[member] =
                                samplers[member] == null ? new StepSampler(drawn, outcomes) : samplers[member];
                        results[index] = run.applyAsDouble(
                                samplers[member], parallel ? new SplittableRandom(seeds[index]).split() : random);
                    },
                    runs);
        } finally {
            team.rest();
        }
        return results;
    }

    /** A borrowed row is fetched and tidied at every visit. A copy does that once for each, and has the same numbers. */
    private Dynamics forManySteps(int runs) {
        double length = problem.objective().isFinite()
                ? problem.objective().steps()
                : problem.kind() == Objective.Kind.AVERAGE
                        ? steps
                        : 1 / (1 - problem.objective().discount());
        Ring ring = problem.ring();
        return runs * length < (double) ring.choices()
                ? problem.dynamics()
                : problem.dynamics().withRing(Compaction.of(ring, Team.alone()));
    }

    private void requireFewSteps(int runs) {
        double discount = problem.objective().discount();
        double expected = runs
                * (discount == 1
                        ? lifetime()
                        : problem.ring().leaks() ? 0 : Math.log(LEAST_WEIGHT) / Math.log(discount));
        if (expected > MOST_STEPS) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%d runs at discount %s would take %.1e steps; use fewer runs, or evaluate the policy instead",
                    runs,
                    asked.objective().discount(),
                    expected));
        }
    }

    /** Returns a lower bound on the expected steps of a run. */
    private double lifetime() {
        Ring counting = problem.ring().mapRewards(reward -> 0).withRewards(phase -> (state, choice, action, old) -> 1);
        Problem length = problem.with(problem.dynamics().restated(counting, false, true))
                .with(problem.request().withAccuracy(new Tolerance(1, Tolerance.Scale.LARGEST), 0));
        return PreparedProblem.solveOnce(length, Long.MAX_VALUE).lower(startPhase, startState);
    }

    private ToDoubleBiFunction<StepSampler, RandomGenerator> run() {
        if (problem.objective().isFinite()) {
            return this::overHorizon;
        }
        if (problem.kind() == Objective.Kind.AVERAGE) {
            problem.dynamics().requireEndless();
            return this::perStep;
        }
        double discount = problem.objective().discount();
        ChainTermination ends = discount < 1
                ? null
                : new ChainTermination(problem.ring()
                        .restrictedTo(Objects.requireNonNull(problem.request().policy())
                                .choices()));
        return (sampler, random) -> untilTheEnd(discount, ends, sampler, random);
    }

    private double overHorizon(StepSampler sampler, RandomGenerator random) {
        Objective horizon = problem.objective();
        double sum = 0;
        double weight = 1;
        int state = startState;
        for (int step = 0; step < horizon.steps() && state != StepSampler.END; step++) {
            state = sampler.next(problem.phaseAt(step), state, choices.applyAsInt(step, state), random);
            sum += weight * sampler.reward();
            weight *= horizon.discount() * sampler.discount();
            // A transition that ends the process still names a state, which may be worth minus infinity.
            state = sampler.discount() == 0 ? StepSampler.END : state;
        }
        return state == StepSampler.END ? sum : sum + weight * problem.sign() * horizon.terminal()[state];
    }

    /** Settles for a random time, since a fixed one would meet a periodic chain at the same point in every run. */
    private double perStep(StepSampler sampler, RandomGenerator random) {
        int period = problem.ring().steps();
        long counted = (steps - 1L + period) / period * period;
        double sum = 0;
        int phase = startPhase;
        int state = startState;
        for (long step = -counted - random.nextLong(counted) - problem.ring().leadIn(); step < counted; step++) {
            state = sampler.next(phase, state, choices.applyAsInt(phase, state), random);
            sum += step < 0 ? 0 : sampler.reward();
            phase = problem.ring().next(phase);
        }
        return sum / (double) counted;
    }

    private double untilTheEnd(
            double discount, @Nullable ChainTermination ends, StepSampler sampler, RandomGenerator random) {
        double sum = 0;
        double weight = 1;
        int state = startState;
        for (int phase = startPhase;
                state != StepSampler.END && weight > 0;
                phase = problem.ring().next(phase)) {
            if (ends != null && ends.isOver(phase, state)) {
                break;
            }
            if (ends != null && ends.isEndless(phase, state)) {
                throw new Fault(phase, state, "the total is infinite or undefined: from here the policy never ends");
            }
            state = sampler.next(phase, state, choices.applyAsInt(phase, state), random);
            sum += weight * sampler.reward();
            weight *= discount * sampler.discount();
            while (weight > 0 && weight < LEAST_WEIGHT) {
                weight *= random.nextBoolean() ? 2 : 0;
            }
        }
        return sum;
    }
}
