package dev.rondo;

import dev.rondo.internal.graph.ChainTermination;
import dev.rondo.internal.linear.LongRun;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.Team;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a policy does from one starting state. Immutable and safe to share between threads.
 *
 * <pre>{@code
 * Estimate estimate = Simulation.of(model, best, 0, 0).estimate(Criterion.average(), 1000, 42);
 * }</pre>
 */
public final class Simulation {
    private static final int FEWEST_RUNS = 30;
    private static final int BYTES_PER_AMOUNT = 12;
    private static final int DEFAULT_STEPS = 10_000;
    private static final double MOST_STEPS = 1e10;

    /** A run whose discount has fallen to this goes on with probability 1/2 at twice the weight, so nothing is cut off. */
    private static final double LEAST_WEIGHT = 1e-4;

    private final Model model;
    private final Policy policy;
    private final int startPhase;
    private final int startState;
    private final int steps;
    private final boolean parallel;

    private Simulation(Model model, Policy policy, int startPhase, int startState, int steps, boolean parallel) {
        this.parallel = parallel;
        this.model = model;
        this.policy = policy;
        this.startPhase = startPhase;
        this.startState = startState;
        this.steps = steps;
    }

    /**
     * {@return the simulation of a policy from a state of a phase}
     *
     * @param model the model
     * @param policy the action of each state; kept, and read at each estimate
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IndexOutOfBoundsException if there is no such phase or state
     */
    public static Simulation of(Model model, Policy policy, int phase, int state) {
        Objects.checkIndex(state, model.states(Objects.checkIndex(phase, model.phases())));
        return new Simulation(model, Objects.requireNonNull(policy), phase, state, DEFAULT_STEPS, false);
    }

    /**
     * Sets the steps that a run averages over under average reward, after at least as many to settle; 10,000 at first.
     *
     * @param count the steps
     * @return a new simulation with this setting
     * @throws IllegalArgumentException if there is no step
     */
    public Simulation steps(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("steps must be at least 1, not " + count);
        }
        return new Simulation(model, policy, startPhase, startState, count, parallel);
    }

    /**
     * Shares the runs among all cores. Each run then has random numbers of its own, so a seed gives another estimate than
     * without this, but the same one on any number of cores. The policy and any terminal values must be safe for many threads.
     *
     * @return a new simulation with this setting
     */
    public Simulation parallel() {
        return new Simulation(model, policy, startPhase, startState, steps, true);
    }

    /**
     * Estimates the policy's value, or its gain, from at least 30 runs. The same seed gives the same estimate.
     * It is checked against the policy's proven bounds; see {@link Estimate#warning}.
     *
     * @param criterion what is summed or averaged
     * @param runs how many independent runs to make
     * @param seed the seed of the random numbers
     * @return the mean and its confidence interval
     * @throws IllegalArgumentException if there are too few runs, or they would take too long or never end
     */
    public Estimate estimate(Criterion criterion, int runs, long seed) {
        if (runs < FEWEST_RUNS) {
            throw new IllegalArgumentException(
                    "a confidence interval needs at least " + FEWEST_RUNS + " runs, not " + runs);
        }
        Question question = Question.of(model, criterion, policy);
        if (question.ending().allowsInfinite() || !model.deadEnds.isEmpty()) {
            requireStart(criterion);
            Solution known = Solver.of(criterion).maxCycles(1).evaluate(model, policy);
            int first = criterion.steps() > 0 ? 0 : startPhase;
            double lower = known.lower(first, startState);
            if (Double.isInfinite(lower) && lower == known.upper(first, startState)) {
                return Estimate.certain(lower, runs);
            }
        }
        Simulation posed =
                new Simulation(question.model(), question.posed(policy), startPhase, startState, steps, parallel);
        if (question.hiddenStates() > 0) {
            posed.requireFewSteps(criterion, runs);
        }
        Estimate estimate = posed.run(question.criterion(), runs, seed);
        return check().checked(model.time() == Time.STEPS ? estimate : estimate.withoutQuantiles(), criterion);
    }

    /** Refuses runs of a translated model that would take too long to reach the state in which its discount ends them. */
    private void requireFewSteps(Criterion criterion, int runs) {
        Solution length = Solver.of(Criterion.total().allowInfinite())
                .relativeTolerance(1)
                .evaluate(model.restated(model.ring, false, true).withRewards((phase, state, action) -> 1), policy);
        requireFew(runs * length.lower(startPhase, startState), criterion, runs);
    }

    private static void requireFew(double expectedSteps, Criterion criterion, int runs) {
        if (expectedSteps > MOST_STEPS) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%d runs at discount %s would take %.1e steps; use fewer runs, or evaluate the policy instead",
                    runs,
                    criterion.discount(),
                    expectedSteps));
        }
    }

    /**
     * Makes some runs and keeps every step. A run stops early where the process ends: at a leak, after the step in a goal or an
     * avoided state, or at the end of a horizon. The same seed gives the same runs, and more runs or steps only add to them.
     *
     * @param criterion what is summed, and where the process ends
     * @param runs how many independent runs to make
     * @param length the most steps of each
     * @param seed the seed of the random numbers
     * @return the runs, in a list that cannot be changed
     * @throws IllegalArgumentException if there is no run or step, or they would not fit in memory
     */
    public List<SamplePath> paths(Criterion criterion, int runs, int length, long seed) {
        if (runs < 1 || length < 1) {
            throw new IllegalArgumentException(
                    "paths need at least one run and one step, not " + runs + " and " + length);
        }
        requireStart(criterion);
        int most = criterion.steps() > 0 ? Math.min(length, criterion.steps()) : length;
        double bytesPerStep =
                BYTES_PER_AMOUNT * (3.0 + model.stages(0) + Measures.of(model).size());
        if (!Memory.fits(bytesPerStep * runs * most) || bytesPerStep * most > Memory.LONGEST_ARRAY) {
            throw new IllegalArgumentException(
                    runs + " paths of " + most + " steps would not fit in memory; ask for fewer");
        }
        Question question = Question.of(model, criterion);
        Policy checked = criterion.steps() > 0 ? policy : stationary();
        Sampler sampler = Sampler.of(model.time() == Time.STEPS ? question.whole() : model);
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, runs)
                .mapToObj(run -> new SamplePath(
                        question, criterion, sampler, checked, startPhase, startState, most, random.split()))
                .toList();
    }

    private void requireStart(Criterion criterion) {
        if (criterion.steps() > 0 && criterion.phaseAt(model, 0) != startPhase) {
            throw new IllegalArgumentException("the horizon starts in another phase than the simulation");
        }
    }

    private SimulationCheck check() {
        return new SimulationCheck(model, policy, startPhase, startState);
    }

    private Estimate run(Criterion criterion, int runs, long seed) {
        if (criterion.kind() == Criterion.Kind.DISCOUNTED && !model.ring.leaks()) {
            requireFew(runs * Math.log(LEAST_WEIGHT) / Math.log(criterion.discount()), criterion, runs);
        }
        ToDoubleBiFunction<Sampler, RandomGenerator> run =
                switch (criterion.kind()) {
                    case HORIZON -> (sampler, random) -> overHorizon(criterion, sampler, random);
                    case AVERAGE -> {
                        PreparedSolver.requireNoLeaks(model);
                        Policy checked = stationary();
                        yield (sampler, random) -> perStep(checked, sampler, random);
                    }
                    case DISCOUNTED, TOTAL, REACH -> {
                        Policy checked = stationary();
                        ChainTermination endings =
                                criterion.discount() < 1 ? null : explained(() -> new ChainTermination(chain()));
                        yield (sampler, random) -> untilTheEnd(checked, criterion.discount(), endings, sampler, random);
                    }
                };
        return new Estimate(results(run, runs, seed));
    }

    private double[] results(ToDoubleBiFunction<Sampler, RandomGenerator> run, int runs, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long[] seeds = random.longs(parallel ? runs : 0).toArray();
        Team team = parallel
                ? new Team(ForkJoinPool.commonPool(), Options.threadsOf(ForkJoinPool.commonPool()))
                : Team.alone();
        Sampler[] samplers = new Sampler[team.size()];
        double[] results = new double[runs];
        try {
            team.run(
                    (index, member) -> {
                        samplers[member] = samplers[member] == null ? Sampler.of(model) : samplers[member];
                        results[index] = run.applyAsDouble(
                                samplers[member], parallel ? new SplittableRandom(seeds[index]).split() : random);
                    },
                    runs);
        } finally {
            team.rest();
        }
        return results;
    }

    /**
     * Returns, by phase and state, the long-run share of that phase's visits which go to the state, or with rates or durations the share of the time. It is computed,
     * not sampled, and checked against proven bounds.
     *
     * @return the shares, in new arrays
     * @throws ModelException if the process can end, or is too large to eliminate and mixes too slowly to check
     */
    public double[][] longRunDistribution() {
        if (model.leaks()) {
            throw new ModelException("a process that can end has no long-run distribution");
        }
        if (model.time() != Time.STEPS || !model.deadEnds.isEmpty()) {
            Question question = Question.of(
                    model.time() == Time.STEPS ? model.withRing(model.ring.undiscounted()) : model,
                    Criterion.average(),
                    policy);
            if (question.isLost(startPhase, startState)) {
                throw model.labels.error(
                        startPhase,
                        startState,
                        "the policy may meet a dead end from here, so it has no long-run distribution");
            }
            return of(question.model(), question.posed(policy), startPhase, startState)
                    .longRunDistribution();
        }
        LongRun longRun = explained(() -> new LongRun(model.ring.undiscounted(), GivenPolicy.choices(model, policy)));
        double[][] shares = explained(() -> longRun.from(startPhase, startState));
        if (!check().accepts(shares, longRun.isExact())) {
            throw new ModelException("the long-run distribution could not be confirmed: the policy mixes too slowly");
        }
        return shares;
    }

    private Policy stationary() {
        int[][] choices = GivenPolicy.choices(model, policy);
        return (phase, state) -> model.ring.phase(phase).decision().action(state, choices[phase][state]);
    }

    private Ring chain() {
        return model.ring.restrictedTo(GivenPolicy.choices(model, policy));
    }

    private <T> T explained(Supplier<T> work) {
        try {
            return work.get();
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
    }

    private double overHorizon(Criterion criterion, Sampler sampler, RandomGenerator random) {
        requireStart(criterion);
        double sum = 0;
        double weight = 1;
        int state = startState;
        for (int step = 0; step < criterion.steps() && state != Sampler.END; step++) {
            int phase = criterion.phaseAt(model, step);
            state = sampler.next(phase, state, policy.action(policy.byStep() ? step : phase, state), random);
            sum += weight * sampler.reward();
            weight *= criterion.discount() * sampler.discount();
            // A transition that ends the process still names a state, which may be worth minus infinity.
            state = sampler.discount() == 0 ? Sampler.END : state;
        }
        return state == Sampler.END
                ? sum
                : sum + weight * criterion.terminal.of(criterion.phaseAt(model, criterion.steps()), state);
    }

    /** Settles for a random time, since a fixed one would meet a periodic chain at the same point in every run. */
    private double perStep(Policy checked, Sampler sampler, RandomGenerator random) {
        long counted = (steps + model.phases() - 1L) / model.phases() * model.phases();
        double sum = 0;
        int phase = startPhase;
        int state = startState;
        for (long step = -counted - random.nextLong(counted); step < counted; step++) {
            state = sampler.next(phase, state, checked.action(phase, state), random);
            sum += step < 0 ? 0 : sampler.reward();
            phase = model.ring.next(phase);
        }
        return sum / (double) counted;
    }

    private double untilTheEnd(
            Policy checked,
            double discount,
            @Nullable ChainTermination endings,
            Sampler sampler,
            RandomGenerator random) {
        double sum = 0;
        double weight = 1;
        int state = startState;
        for (int phase = startPhase; state != Sampler.END && weight > 0; phase = model.ring.next(phase)) {
            if (endings != null && endings.isOver(phase, state)) {
                break;
            }
            if (endings != null && endings.isEndless(phase, state)) {
                throw model.labels.error(
                        phase, state, "the total is infinite or undefined: from here the policy never ends");
            }
            state = sampler.next(phase, state, checked.action(phase, state), random);
            sum += weight * sampler.reward();
            weight *= discount * sampler.discount();
            while (weight > 0 && weight < LEAST_WEIGHT) {
                weight *= random.nextBoolean() ? 2 : 0;
            }
        }
        return sum;
    }
}
