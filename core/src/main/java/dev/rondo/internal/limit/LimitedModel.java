package dev.rondo.internal.limit;

import static dev.rondo.internal.limit.Restated.asAMeasure;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.prepare.UnrolledSteps;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Route;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a problem and its limits to a search, in terms of solves and evaluations. */
public final class LimitedModel implements LimitProblem {
    /** What a search found, and why it ended. */
    public record Found(LimitSearch.Result result, StopReason stop) {}

    /** A few policies, and the frequencies of some. */
    private static final int BYTES_PER_STATE_OF_A_STEP = 64;

    private final BuiltModel model;
    private final Problem problem;
    private final List<MeasureLimit> limits;
    private final Start start;
    private final List<Ring> amounts;
    private final InnerSolves solves;
    private final InnerSolves.Series priced;
    private final InnerSolves.Series rewards;
    private final List<InnerSolves.Series> uses;
    private final InnerSolves.Reuse pricing;
    private final Evaluations evaluations;
    private @Nullable ForwardPasses passes;
    private boolean settles;

    /** Whether it has all the model's choices, so that its gap is the search's. */
    private boolean isWhole = true;

    /** The last policy that was followed forwards, and what it earned and used. */
    private @Nullable Mixture followed;

    private double[] estimate = new double[0];

    public LimitedModel(BuiltModel model, Problem problem, List<MeasureLimit> limits, Start start, InnerSolves solves) {
        this.model = model;
        this.problem = problem;
        this.limits = limits;
        this.start = start;
        this.solves = solves;
        amounts = limits.stream()
                .map(limit -> MeasureRows.ring(model, limit.measure()))
                .toList();
        priced = solves.new Series();
        pricing = solves.new Reuse(false);
        evaluations = new Evaluations(solves);
        rewards = solves.new Series();
        uses = limits.stream().map(limit -> solves.new Series()).toList();
        settles = problem.dynamics().clock() == Clock.STEPS
                && (isFinite() || (isAverage() && states() > LimitSearch.FEW_STATES));
    }

    /** Refuses what no search could answer. */
    void check() {
        Memory.require(
                (double) BYTES_PER_STATE_OF_A_STEP
                        * problem.objective().steps()
                        * problem.ring().states()
                        / problem.ring().period(),
                "a policy for each of " + problem.objective().steps() + " steps");
        if (!problem.dynamics().deadEnds().isEmpty()
                && ReductionChain.of(problem, Teams.NONE, null).isLost(index(), start.state())) {
            throw lost();
        }
    }

    private Fault lost() {
        return new Fault(start.phase(), start.state(), "no policy avoids a dead end from here");
    }

    public Found solve() {
        check();
        LimitSearch.Result result;
        try {
            result = LimitSearch.run(
                    this,
                    limits.stream()
                            .mapToDouble(limit -> limit.side() * limit.amount())
                            .toArray());
        } catch (NotKept none) {
            throw new Refusal(problem, limits, start, model.labels()).of(none, solves);
        } catch (Undefined refused) {
            throw (Fault) Objects.requireNonNull(refused.getCause());
        }
        double lower = result.best().reward().lower();
        double gap = result.ceiling() == lower ? 0 : result.ceiling() - lower;
        return new Found(result, solves.end(gap, result.isClosed(), result.lacksMixture()));
    }

    /** Prepares the evaluation of a sure policy as it was asked, which starts from the values of the search's last one. */
    public PreparedProblem evaluation(Mixture sure) {
        PreparedProblem evaluation = evaluations.of(problem, sure);
        rewards.warm(evaluation);
        return evaluation;
    }

    private boolean isFinite() {
        return problem.objective().isFinite();
    }

    private boolean isChance() {
        return problem.kind() == Objective.Kind.REACH;
    }

    /** Returns the start's index in an answer. */
    private int index() {
        return isFinite() ? 0 : start.phase();
    }

    private Interval atStart(SolutionRows rows, int sign) {
        return new Interval(
                rows.asReward(sign, index(), start.state(), -1), rows.asReward(sign, index(), start.state(), 1));
    }

    @Override
    public Optimum maximise(double[] prices, boolean usesAlone, double gap) {
        Ring ring = usesAlone || isChance() ? Restated.withoutRewards(problem.ring()) : problem.ring();
        for (int i = 0; i < prices.length; i++) {
            ring = PricedRows.of(ring, amounts.get(i), limits.get(i).side() * prices[i]);
        }
        // What a miss of the goal is worth still follows from the model's own rewards.
        Problem other = usesAlone ? Restated.withoutTerminalRewards(problem.with(ring)) : problem.with(ring);
        SolutionRows rows;
        try {
            if (isChance()) {
                boolean isFree = !usesAlone && Arrays.stream(prices).allMatch(price -> price == 0);
                rows = solves.solveApart(isFree ? problem : Restated.withPrize(other, !usesAlone), gap);
            } else if (usesAlone) {
                rows = solves.solveApart(missGains() ? asAMeasure(other) : other, gap);
            } else {
                rows = priced.change(other, gap, pricing);
            }
        } catch (Fault refused) {
            rows = untilAnyEnd(other, gap, refused);
        }
        double upper = atStart(rows, problem.sign()).upper();
        if (isFinite() && upper == Double.NEGATIVE_INFINITY) {
            throw lost();
        }
        int[] sizes = problem.sizes();
        int[][] actions = new int[sizes.length][];
        for (int index = 0; index < sizes.length; index++) {
            actions[index] = Arrays.copyOf(rows.actions(index), sizes[index]);
        }
        return new Optimum(actions, upper);
    }

    private boolean missGains() {
        Goal goal = problem.objective().goal();
        return goal != null && goal.missGains(problem.dynamics());
    }

    /**
     * Lets a policy stay short of the goal, as a measure does. Where a cycle gains without bound, that gives one to blend
     * with, and its total still bounds those of the policies that arrive.
     */
    private SolutionRows untilAnyEnd(Problem other, double gap, Fault before) {
        if (problem.objective().goal() == null || isChance() || missGains()) {
            throw new Undefined(before);
        }
        try {
            return solves.solveApart(asAMeasure(other), gap);
        } catch (Fault refused) {
            throw new Undefined(refused);
        }
    }

    private Problem measured(int limit) {
        return asAMeasure(problem.with(problem.dynamics()
                .restated(amounts.get(limit), false, problem.dynamics().leaks())));
    }

    @Override
    public Interval reward(Mixture policy, double gap) {
        return atStart(rewards.solve(evaluations.of(InnerSolves.within(problem, gap), policy)), problem.sign());
    }

    @Override
    public Interval use(int limit, Mixture policy, double gap) {
        PreparedProblem measured = evaluations.of(InnerSolves.within(measured(limit), gap), policy);
        Interval bounds = atStart(uses.get(limit).solve(measured), 1);
        if (isFinite() && bounds.lower() == Double.NEGATIVE_INFINITY) {
            // A solve that was cut short may have left a policy that meets a dead end.
            return Interval.ANY;
        }
        // A limit that is met exactly leaves no room for rounding, and only the graph can show that it is kept.
        double amount = limits.get(limit).amount();
        double exact = isAverage() && bounds.contains(amount) ? amount : 0;
        return (bounds.contains(exact) && alwaysEarns(exact, measured.problem(), policy)
                        ? new Interval(exact, exact)
                        : bounds)
                .times(limits.get(limit).side());
    }

    /** A quotient by a duration may have been rounded to that amount, unless it is 0. */
    private boolean alwaysEarns(double amount, Problem measured, Mixture followedPolicy) {
        Problem steps = ReductionChain.toSteps(
                        isFinite() && followedPolicy.isSure()
                                ? new UnrolledSteps(measured.following(null)).drawing(followedPolicy::probability)
                                : measured)
                .last();
        PolicyTable policy = steps.request().policy();
        return (amount == 0 || measured.dynamics().clock() != Clock.DURATIONS)
                && PricedRows.alwaysEarns(
                        amount,
                        policy == null ? steps.ring() : steps.ring().restrictedTo(policy.choices()),
                        index(),
                        start.state(),
                        isAverage());
    }

    private ForwardPasses passes() {
        if (passes == null) {
            Problem steps = ReductionChain.toSteps(problem).last();
            Stream<Ring> counted =
                    IntStream.range(0, limits.size()).mapToObj(i -> measured(i).ring());
            passes = new ForwardPasses(
                    steps, Stream.concat(Stream.of(steps.ring()), counted).toList(), start);
        }
        return passes;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // It only spares a pass.
    public Optional<double[]> estimate(Mixture policy) {
        if (settles && policy != followed) {
            long began = System.nanoTime();
            Optional<double[]> earned = passes().follow(policy, solves.budget);
            solves.note(List.of(new Route.Entry(
                    Route.Kind.METHOD, "distributions carried forwards", (System.nanoTime() - began) / 1e9)));
            settles = earned.isPresent();
            followed = policy;
            estimate = earned.orElse(new double[1 + limits.size()]);
            for (int i = 0; i < limits.size(); i++) {
                estimate[1 + i] *= limits.get(i).side();
            }
        }
        return settles ? Optional.of(estimate) : Optional.empty();
    }

    @Override
    public Mixture byFrequency(List<int[][]> policies, double[] shares, double rate) {
        double[] alike = MasterProgram.row(shares.length, which -> 1);
        return (isFinite() || (rate == 0 && settles)
                        ? carriedForwards(policies, shares)
                        : Optional.<double[][][]>empty())
                .map(visits -> new Mixture(policies, shares, visits))
                .or(() -> chains().visits(policies, shares, rate).map(visits -> new Mixture(policies, alike, visits)))
                .orElseGet(() -> Mixture.byChance(policies, shares));
    }

    /** Under the average, this serves only policies whose long runs have a state in common. */
    private Optional<double[][][]> carriedForwards(List<int[][]> policies, double[] shares) {
        double[][][] visits = new double[shares.length][][];
        for (int which = 0; which < visits.length; which++) {
            if (passes().follow(Mixture.sure(policies.get(which)), solves.budget)
                    .isEmpty()) {
                return Optional.empty();
            }
            visits[which] = passes().visits();
        }
        return Optional.of(visits);
    }

    private PolicyChains chains() {
        return new PolicyChains(problem, start, solves);
    }

    @Override
    public int[][] returning(int[][] policy) {
        return chains().returning(policy);
    }

    @Override
    public long states() {
        return Arrays.stream(problem.sizes()).asLongStream().sum();
    }

    @Override
    public double visits(int index, int state) {
        return settles && passes != null ? passes.visits(index, state) : 1;
    }

    @Override
    public void distrustEstimates() {
        settles = false;
    }

    @Override
    public List<LimitProblem> settled(int[][] first, int[][] second) {
        if (isFinite() || !(isAverage() || isChance())) {
            return List.of();
        }
        try {
            return exits()
                    .settled(chains().choices(first), chains().choices(second), start.phase(), start.state())
                    .stream()
                    .map(this::narrowedTo)
                    .toList();
        } catch (Fault | Deadline.Passed outOfRoomOrTime) {
            return List.of();
        }
    }

    @Override
    public Optional<LimitProblem> withoutCycles(int[][] endless, int[][] ending) {
        try {
            return exits().withoutCycles(
                            chains().choices(endless),
                            chains().choices(ending),
                            problem.objective().goal())
                    .map(this::narrowedTo);
        } catch (Fault | Deadline.Passed outOfRoomOrTime) {
            return Optional.empty();
        }
    }

    private Exits exits() {
        Problem steps = ReductionChain.toSteps(isChance() ? problem : problem.with(Objective.anyTotal()))
                .last();
        return new Exits(problem.ring(), steps.ring(), solves.budget);
    }

    private LimitProblem narrowedTo(Ring choices) {
        Problem fewer = problem.with(choices);
        LimitedModel narrower = new LimitedModel(model.with(fewer.dynamics()), fewer, limits, start, solves);
        narrower.distrustEstimates();
        narrower.isWhole = false;
        return narrower;
    }

    @Override
    public boolean mayBeEndless() {
        return !isFinite() && (isChance() || problem.kind() == Objective.Kind.TOTAL);
    }

    @Override
    public boolean isAverage() {
        return problem.kind() == Objective.Kind.AVERAGE;
    }

    @Override
    public double allowedGap(double magnitude) {
        Tolerance tolerance = problem.request().tolerance();
        return tolerance.scale() != Tolerance.Scale.ABSOLUTE && magnitude == 0 ? 0 : tolerance.allowedGap(magnitude);
    }

    @Override
    public double rewardMagnitude() {
        return isChance() ? 1 : problem.ring().rewardMagnitude();
    }

    @Override
    public double evenMultiplier(int limit) {
        double even = rewardMagnitude() / amounts.get(limit).rewardMagnitude();
        return even > 0 && Double.isFinite(even) ? even : 1;
    }

    @Override
    public void report(double gap) {
        if (isWhole) {
            solves.narrow(gap);
        }
    }

    @Override
    public boolean isOutOfTime() {
        return solves.budget.hasPassed();
    }
}
