package dev.rondo.internal.limit;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.linear.TwoPolicies;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.Options;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.run.Result;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a problem and a limit to the search, in terms of solves and evaluations. */
public final class LimitedModel implements LimitProblem {
    /** What a search found, why it ended, and what its solves did in all. */
    public record Found(LimitSearch.Result result, StopReason stop, List<Route.Entry> route) {}

    private final Options options;
    private final BuiltModel model;
    private final Problem problem;
    private final MeasureLimit limit;
    private final Ring amounts;
    private final Budget budget;
    private final Map<String, Route.Entry> route;
    private @Nullable PreparedProblem priced;
    private double pricedGap;

    /** The last solution for a multiplier, for a reward and for a use; each is the start of the next. */
    private final @Nullable SolutionRows[] latest = new SolutionRows[3];

    private StopReason shortfall = StopReason.STALLED;

    public LimitedModel(BuiltModel model, Problem problem, MeasureLimit limit, Options options) {
        this(model, problem, limit, options, options.budget(), new LinkedHashMap<>());
        if (!problem.dynamics().deadEnds().isEmpty()
                && ReductionChain.of(problem, Teams.NONE, null).isLost(limit.phase(), limit.state())) {
            throw new Fault(limit.phase(), limit.state(), "no policy avoids a dead end from here");
        }
    }

    private LimitedModel(
            BuiltModel model,
            Problem problem,
            MeasureLimit limit,
            Options options,
            Budget budget,
            Map<String, Route.Entry> route) {
        this.model = model;
        this.problem = problem;
        this.limit = limit;
        this.options = options;
        this.budget = budget;
        this.route = route;
        amounts = MeasureRows.ring(model, limit.measure());
    }

    public Found solve() {
        budget.begin();
        LimitSearch.Result result;
        try {
            result = new LimitSearch(this, limit.side() * limit.amount()).run();
        } catch (LimitSearch.NotKept least) {
            throw refusal(new Interval(least.lower, least.upper));
        } catch (Undefined refused) {
            throw (Fault) Objects.requireNonNull(refused.getCause());
        }
        StopReason stop = result.isClosed()
                ? StopReason.CONVERGED
                : Thread.currentThread().isInterrupted()
                        ? StopReason.INTERRUPTED
                        : budget.isOutOfTime()
                                ? StopReason.TIME_LIMIT
                                : result.lacksMixture() && shortfall == StopReason.PRECISION
                                        ? StopReason.STALLED
                                        : shortfall;
        return new Found(result, stop, List.copyOf(route.values()));
    }

    /** Starts an evaluation from the values of the search's last one. */
    public void warm(PreparedProblem evaluation) {
        startFromLatest(evaluation, 1);
    }

    /** The least use is only among the policies that are not ruled out for another reason, so the message names those. */
    private Fault refusal(Interval least) {
        if (least.lower() == Double.POSITIVE_INFINITY && problem.objective().goal() != null && !missGains()) {
            return new Fault(limit.phase(), limit.state(), "no policy is sure to reach the goal from here");
        }
        List<String> duties = new ArrayList<>();
        if (problem.objective().goal() != null && !missGains()) {
            duties.add("is sure to reach the goal");
        }
        if (!problem.dynamics().deadEnds().isEmpty()) {
            duties.add("risks no dead end");
        }
        Interval reach = least.times(limit.side());
        return new Fault("no policy " + (duties.isEmpty() ? "" : "that " + String.join(" and ", duties) + " ")
                + (least.lower() > limit.side() * limit.amount() ? "keeps " : "could be proven to keep ") + limit
                + " from "
                + model.labels().place(limit.phase(), limit.state()) + ": the " + (limit.side() > 0 ? "least" : "most")
                + " that can be had"
                + (duties.isEmpty() ? "" : " by one") + " is between " + reach.lower() + " and " + reach.upper());
    }

    private static Problem within(Problem asked, double gap) {
        return asked.with(asked.request()
                .withAccuracy(gap == 0 ? new Tolerance(0x1p-40, Tolerance.Scale.LARGEST) : Tolerance.absolute(gap), 0));
    }

    private PreparedProblem prepare(Problem asked, double gap, boolean once) {
        Options inner = options.copy();
        inner.listener = null;
        inner.once = once;
        return new PreparedProblem(within(asked, gap), inner);
    }

    private void startFromLatest(PreparedProblem prepared, int kind) {
        SolutionRows last = latest[kind];
        if (last != null) {
            prepared.startFrom(
                    isAverage()
                            ? last::relative
                            : (phase, state) -> last.lower(phase, state) / 2 + last.upper(phase, state) / 2,
                    prepared.problem().sign());
        }
    }

    private SolutionRows run(PreparedProblem prepared, int kind) {
        startFromLatest(prepared, kind);
        Result result = noted(prepared.solve());
        latest[kind] = isAverage() && isBeyondDoubles(result.rows()) ? latest[kind] : result.rows();
        shortfall =
                result.stop() == StopReason.CONVERGED || shortfall == StopReason.MAX_CYCLES ? shortfall : result.stop();
        return result.rows();
    }

    /** Adds a solve's route to those before. Each has layouts of its own, so they become one line. */
    private Result noted(Result result) {
        for (Route.Entry entry : result.route()) {
            String name = entry.kind() == Route.Kind.LAYOUT ? "the rows of each solve" : entry.name();
            Route.Entry before = route.get(name);
            route.put(
                    name,
                    new Route.Entry(entry.kind(), name, entry.seconds() + (before == null ? 0 : before.seconds())));
        }
        return result;
    }

    /** Where a policy has wells that it hardly ever leaves, the rounding of its relative values would swamp the next solve. */
    private static boolean isBeyondDoubles(SolutionRows rows) {
        return IntStream.range(0, rows.count())
                .anyMatch(phase -> IntStream.range(0, rows.states(phase))
                        .anyMatch(state -> Math.ulp(rows.relative(phase, state)) > rows.gap()));
    }

    private double atStart(SolutionRows rows, int side) {
        return rows.asReward(problem.sign(), limit.phase(), limit.state(), side);
    }

    @Override
    public Optimum maximise(double multiplier, double gap) {
        boolean useAlone = multiplier == Double.POSITIVE_INFINITY;
        // What a miss of the goal is worth still follows from the model's own rewards.
        Problem other = problem.with(
                useAlone
                        ? amounts.mapRewards(amount -> -limit.side() * amount + 0.0)
                        : PricedRows.of(problem.ring(), amounts, limit.side() * multiplier));
        SolutionRows rows;
        try {
            rows = useAlone && missGains() ? untilAnyEnd(other, gap) : solvePriced(other, useAlone, gap);
        } catch (Fault refused) {
            if (problem.objective().goal() == null || missGains()) {
                throw new Undefined(refused);
            }
            rows = untilAnyEnd(other, gap);
        }
        int[][] actions = new int[rows.count()][];
        Arrays.setAll(actions, rows::actions);
        return new Optimum(actions, atStart(rows, 1));
    }

    private boolean missGains() {
        Goal goal = problem.objective().goal();
        return goal != null && goal.missGains(problem.dynamics());
    }

    private SolutionRows solvePriced(Problem other, boolean useAlone, double gap) {
        if (useAlone) {
            return noted(prepare(other, gap, true).solve()).rows();
        }
        if (priced != null && pricedGap <= 2 * gap) {
            priced.change(within(other, pricedGap));
        } else {
            priced = prepare(other, gap, false);
            pricedGap = gap;
        }
        return run(priced, 0);
    }

    /**
     * Lets a policy stay short of the goal, as a measure does. Where a cycle gains without bound, that gives one to blend
     * with, and its total still bounds those of the policies that arrive.
     */
    private SolutionRows untilAnyEnd(Problem other, double gap) {
        try {
            return noted(prepare(asAMeasure(other), gap, true).solve()).rows();
        } catch (Fault refused) {
            throw new Undefined(refused);
        }
    }

    /** Returns the problem whose goal only ends the process, and whose total has no weights. */
    private static Problem asAMeasure(Problem asked) {
        return asked.kind() == Objective.Kind.TOTAL
                ? asked.with(GoalRows.of(asked)).with(Objective.anyTotal())
                : asked;
    }

    private static Problem under(Problem asked, Mixture policy) {
        return policy.isSure()
                ? asked.following(new PolicyTable(choices(asked, policy.first()), false))
                : asked.drawing(policy::probability);
    }

    private static int[][] choices(Problem asked, int[][] actions) {
        return PolicyTable.stationary(asked.dynamics(), (phase, state) -> actions[phase][state], false);
    }

    @Override
    public Interval reward(Mixture policy, double gap) {
        SolutionRows earned = run(prepare(under(problem, policy), gap, true), 1);
        return new Interval(atStart(earned, -1), atStart(earned, 1));
    }

    @Override
    public Interval use(Mixture policy, double gap) {
        Problem measured = under(
                asAMeasure(problem.with(problem.dynamics()
                        .restated(amounts, false, problem.dynamics().leaks()))),
                policy);
        SolutionRows rows = run(prepare(measured, gap, true), 2);
        Interval bounds =
                new Interval(rows.lower(limit.phase(), limit.state()), rows.upper(limit.phase(), limit.state()));
        // A limit that is met exactly leaves no room for rounding, and only the graph can show that it is kept.
        double exact = isAverage() && bounds.contains(limit.amount()) ? limit.amount() : 0;
        return (bounds.contains(exact) && alwaysEarns(exact, measured) ? new Interval(exact, exact) : bounds)
                .times(limit.side());
    }

    /** A quotient by a duration may have been rounded to that amount, unless it is 0. */
    private boolean alwaysEarns(double amount, Problem measured) {
        Problem steps = ReductionChain.toSteps(measured).last();
        PolicyTable policy = steps.request().policy();
        return (amount == 0 || measured.dynamics().clock() != Clock.DURATIONS)
                && PricedRows.alwaysEarns(
                        amount,
                        policy == null ? steps.ring() : steps.ring().restrictedTo(policy.choices()),
                        limit.phase(),
                        limit.state(),
                        isAverage());
    }

    /** Returns a policy's choices in a problem's rows in steps. */
    private static int[][] inSteps(Problem asked, int[][] actions, Ring steps) {
        int[][] choices = choices(asked, actions);
        Arrays.setAll(choices, phase -> Arrays.copyOf(choices[phase], steps.size(phase)));
        return choices;
    }

    @Override
    public double[][] odds(int[][] first, int[][] second, double share, double rate) {
        Problem steps = ReductionChain.toSteps(asAMeasure(problem)).last();
        double[][] odds = new TwoPolicies(
                        steps.ring(),
                        inSteps(problem, first, steps.ring()),
                        inSteps(problem, second, steps.ring()),
                        steps.objective().discount(),
                        isAverage())
                .odds(limit.phase(), limit.state(), share, rate, budget);
        Arrays.setAll(odds, phase -> Arrays.copyOf(odds[phase], first[phase].length));
        return odds;
    }

    @Override
    public List<LimitProblem> settled(int[][] first, int[][] second) {
        try {
            Ring steps = ReductionChain.toSteps(problem.with(Objective.anyTotal()))
                    .last()
                    .ring();
            return new Exits(problem.ring(), steps, budget)
                    .settled(choices(problem, first), choices(problem, second), limit.phase(), limit.state()).stream()
                            .<LimitProblem>map(fewer -> new LimitedModel(
                                    model.with(problem.with(fewer).dynamics()),
                                    problem.with(fewer),
                                    limit,
                                    options,
                                    budget,
                                    route))
                            .toList();
        } catch (Fault | Deadline.Passed outOfRoomOrTime) {
            return List.of();
        }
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
    public double evenMultiplier() {
        double even = problem.ring().rewardMagnitude() / amounts.rewardMagnitude();
        return even > 0 && Double.isFinite(even) ? even : 1;
    }

    @Override
    public boolean isOutOfTime() {
        return budget.hasPassed();
    }
}
