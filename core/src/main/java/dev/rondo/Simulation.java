package dev.rondo;

import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.simulate.EstimateCheck;
import dev.rondo.internal.simulate.LongRunShares;
import dev.rondo.internal.simulate.Runs;
import dev.rondo.internal.simulate.TotalVariance;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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

    private final Model model;
    private final Policy policy;
    private final int startPhase;
    private final int startState;
    private final int steps;
    private final boolean parallel;
    private final LongRunShares longRun;

    private Simulation(Model model, Policy policy, int startPhase, int startState, int steps, boolean parallel) {
        this.parallel = parallel;
        this.model = model;
        this.policy = policy;
        this.startPhase = startPhase;
        this.startState = startState;
        this.steps = steps;
        longRun = new LongRunShares(model.stored.dynamics(), startPhase, startState);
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
        model.requireNoIntervals("a simulation");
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
        requireStart(criterion);
        return simulating(() -> estimate(problem(criterion), runs, seed));
    }

    private <T> T simulating(Supplier<T> work) {
        return ModelException.during("the simulation", CallScope.NO_BUDGET, model, work);
    }

    private Estimate estimate(Problem problem, int runs, long seed) {
        Supplier<PolicyTable> table = () -> Solution.read(problem, policy);
        boolean finite = problem.objective().isFinite();
        if (problem.objective().termination().allowsInfinite()
                || !problem.dynamics().deadEnds().isEmpty()) {
            SolutionRows known = PreparedProblem.solveOnce(problem.following(table.get()), 1);
            double lower = known.lower(finite ? 0 : startPhase, startState);
            if (Double.isInfinite(lower) && lower == known.upper(finite ? 0 : startPhase, startState)) {
                return Estimate.certain(lower, runs);
            }
        }
        IntBinaryOperator byStep = (step, state) -> problem.dynamics()
                .choiceOf(
                        problem.phaseAt(step),
                        state,
                        policy.action(policy.byStep() ? step : problem.phaseAt(step), state));
        Estimate all = new Estimate(
                new Runs(finite ? problem : problem.following(table.get()), byStep, startPhase, startState, steps)
                        .results(runs, seed, parallel, inSteps(problem)),
                problem.sign());
        Estimate estimate = model.time() == Time.STEPS ? all : all.withoutQuantiles();
        return EstimateCheck.of(
                        problem,
                        table,
                        longRun,
                        startPhase,
                        startState,
                        estimate.lower(),
                        estimate.upper(),
                        model.labels::error)
                .map(doubt -> estimate.widened(doubt.lower(), doubt.upper(), doubt.warning()))
                .orElse(estimate);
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
        return simulating(() -> {
            Problem asked = problem(criterion);
            Problem inSteps = ReductionChain.toSteps(asked).last();
            // A path in continuous time shows the model's own transitions, and not the equal steps that stand for them.
            Problem run = model.time() == Time.STEPS ? inSteps : asked;
            Policy checked = criterion.steps() > 0 ? policy : stationary();
            Sampler sampler = new Sampler(
                    model.stored.with(run.dynamics()),
                    asked.kind() == Objective.Kind.REACH ? OutcomeLookup.NONE : OutcomeLookup.of(model.stored));
            SplittableRandom random = new SplittableRandom(seed);
            return IntStream.range(0, runs)
                    .mapToObj(index -> new SamplePath(
                            model,
                            asked,
                            run.objective().terminal(),
                            sampler,
                            checked,
                            startPhase,
                            startState,
                            most,
                            random.split()))
                    .toList();
        });
    }

    /** A chance ignores the rewards, and the equal steps that stand for continuous time are not the model's transitions. */
    private OutcomeLookup inSteps(Problem problem) {
        return problem.kind() == Objective.Kind.REACH || model.time() != Time.STEPS
                ? OutcomeLookup.NONE
                : OutcomeLookup.of(model.stored);
    }

    private Problem problem(Criterion criterion) {
        return criterion.ordinary().problem(criterion.followedIn(model, "a simulation"), Solver.USUAL_REQUEST);
    }

    /**
     * Calculates the variance of the total that a run earns. A discount is a factor on later rewards, and not a chance of ending. It has six
     * digits or more, but carries no bounds, and it knows the rewards of single outcomes only if the builder {@linkplain Model.Builder#keepOutcomes kept} them.
     *
     * @param criterion what is summed: a horizon, a discount, a total or a chance
     * @return the variance, which is infinite if the total goes on varying for ever
     * @throws IllegalArgumentException under the average, or with rates or durations
     * @throws ModelException if the expected total is not finite, or doubles cannot find it closely enough
     */
    public double variance(Criterion criterion) {
        if (criterion.kind() == Criterion.Kind.AVERAGE || model.time() != Time.STEPS) {
            throw new IllegalArgumentException("a variance needs a total over steps, and not "
                    + (model.time() == Time.STEPS ? "an average" : model.time()));
        }
        requireStart(criterion);
        return simulating(() -> {
            Problem problem = problem(criterion);
            return new TotalVariance(problem.following(Solution.read(problem, policy)), inSteps(problem))
                    .from(startPhase, startState);
        });
    }

    private Policy stationary() {
        int[][] choices = choices();
        return (phase, state) -> model.ring.phase(phase).decision().action(state, choices[phase][state]);
    }

    private int[][] choices() {
        return PolicyTable.stationary(model.stored.dynamics(), policy::action, policy.byStep());
    }

    private void requireStart(Criterion criterion) {
        if (criterion.steps() > 0 && criterion.phaseAt(model, 0) != startPhase) {
            throw new IllegalArgumentException("the horizon starts in another phase than the simulation");
        }
    }

    /**
     * Returns, by phase and state, the long-run share of that phase's visits which go to the state, or with rates or durations the share of the time. It is computed,
     * not sampled, and checked against proven bounds.
     *
     * @return the shares, in new arrays
     * @throws ModelException if the process can end, or is too large to eliminate and mixes too slowly to check
     */
    public double[][] longRunDistribution() {
        return simulating(() -> longRun.of(choices()));
    }
}
