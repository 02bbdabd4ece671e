package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.flow.AcyclicStates;
import dev.rondo.internal.flow.FlowBounds;
import dev.rondo.internal.flow.StateBounds;
import dev.rondo.internal.flow.SweepCounters;
import dev.rondo.internal.flow.ZeroOneComponents;
import dev.rondo.internal.graph.ComponentSearch;
import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.RingRows;
import dev.rondo.internal.graph.SubModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one route that proves a total. One search finds the components. A state on no cycle gets its bounds as the search
 * leaves it, unless it must wait for a cyclic component; only those are copied.
 */
final class GraphTotals {
    /** The components may use up this share of the tolerance; the rest is for rounding. */
    private static final double COMPONENTS_SHARE = 0.8;

    /** Values that will not settle beyond nine digits are held up by rounding. */
    private static final Tolerance NEAR_THE_FLOOR = new Tolerance(SmallModel.NEAR_THE_FLOOR, Tolerance.Scale.LARGEST);

    final RingRows rows;
    final FlatAnswer answer;
    private final Termination termination;
    private final @Nullable BitSet goal;
    private final Settings settings;
    private final FlowBounds.Aim aim;
    private final StateBounds known;
    private final AcyclicStates acyclic;
    private final ZeroOneComponents zeroOne;
    private final SweepCounters counters;

    /** A small model is analysed whatever the limits, since that gives its plain bounds. */
    private final Deadline deadline;

    private Deadline limits = Deadline.NONE;
    private Rounds found = new Rounds();
    private @Nullable ComponentSearch search;
    private List<Rounds.Round> rounds = List.of();
    private final List<CopiedComponents> copies = new ArrayList<>();
    private int[] numbers = new int[0];

    /** Thrown where a copy of some cyclic components would not fit. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    GraphTotals(Ring ring, Termination termination, Settings settings, boolean extended) {
        this.termination = termination;
        this.settings = settings;
        rows = new RingRows(ring);
        answer = new FlatAnswer(ring);
        known = new StateBounds(answer.lower, answer.upper, answer.choices);
        goal = termination.hasGoal() ? termination.flatGoal(answer.firstState) : null;
        boolean gains = false;
        boolean loses = false;
        for (int phase = 0; phase < rows.ring().period(); phase++) {
            gains |= rows.ring().phase(phase).decision().greatestReward() > 0;
            loses |= rows.ring().phase(phase).decision().leastReward() < 0;
        }
        // With a goal, a policy must be shown to reach it, which no bound that holds for every policy does.
        aim = new FlowBounds.Aim(
                loses || (termination.hasGoal() && !termination.missGains()) ? termination.least() : 0,
                gains ? termination.greatest() : 0,
                settings.tolerance(),
                COMPONENTS_SHARE,
                extended);
        acyclic = new AcyclicStates(rows, termination, goal, aim, known);
        zeroOne = new ZeroOneComponents(rows, aim, known);
        counters = new SweepCounters(settings.engine().fullTeam());
        boolean large = ring.entries() > Budget.BRIEF_WORK / 20;
        deadline = () -> large && limits.hasPassed();
    }

    /** Bounds every state, beginning from values by flat state if there are any. */
    Verdict solve(Budget budget, double @Nullable [] start) {
        limits = budget;
        Arrays.fill(known.lower, termination.least());
        Arrays.fill(known.upper, termination.greatest());
        Arrays.fill(known.choices, 0);
        counters.begin(budget, aim.greatest() - aim.least());
        Verdict shortOfTolerance = null;
        Route.Leg outer = budget.route().enter(Route.Leg.GRAPH_SEARCH);
        try {
            search();
            for (int round = 0; round < rounds.size(); round++) {
                budget.route().enter(Route.Leg.GUESS_AND_CHECK);
                bound(round, budget, start);
            }
        } catch (Deadline.Passed late) {
            shortOfTolerance = Verdict.CUT_SHORT;
        } catch (InfiniteTotals.Undecided close) {
            shortOfTolerance = TotalSolver.undecided(budget);
        } finally {
            limits = Deadline.NONE;
            budget.route().enter(outer);
        }
        answer.measure();
        boolean cutShort = counters.finish(1, answer.gap());
        if (answer.isWithin(settings.tolerance())) {
            return Verdict.CLOSED;
        }
        return shortOfTolerance != null
                ? shortOfTolerance
                : cutShort
                        ? Verdict.CUT_SHORT
                        : counters.isStuck() && !answer.isWithin(NEAR_THE_FLOOR) ? Verdict.STUCK : Verdict.AT_FLOOR;
    }

    private void search() {
        if (search != null) {
            search.repeat();
            return;
        }
        found = new Rounds();
        search = ComponentSearch.run(rows.graph(), this::leave, deadline);
        rounds = found.plan(search);
        found = new Rounds();
    }

    private int leave(int[] order, int from, int to, int deepest) {
        if (to - from > 1) {
            if (deepest == 0 && goal == null && zeroOne.settle(order, from, to)) {
                return 0;
            }
            found.addCyclic(order, from, to, deepest + 1);
            return deepest + 1;
        }
        if (deepest == 0) {
            acyclic.bound(order[from]);
        } else {
            found.addAcyclic(order[from], deepest);
        }
        return deepest;
    }

    private void bound(int index, Budget budget, double @Nullable [] start) {
        Rounds.Round round = rounds.get(index);
        if (index == copies.size()) {
            SubModel part = copy(round.copied().toIntArray()).inComponents(round.ends());
            copies.add(new CopiedComponents(
                    part,
                    new InfiniteTotals(part, termination, settings, budget),
                    aim.withShare(aim.share() * round.share()),
                    counters));
        }
        // What the sweeps have proven is handed on, however late it is.
        limits = Deadline.NONE;
        copies.get(index).bound(known, start);
        for (int i = 0; i < round.acyclic().size(); i++) {
            acyclic.bound(round.acyclic().getInt(i));
        }
        limits = budget;
    }

    private SubModel copy(int[] states) {
        double share = (double) states.length / rows.states();
        double besides = TotalSolver.bytesBesidesTheRows(rows.states(), share);
        if (goal == null && !settings.engine().hasRoomForAGraph(FlatModel.bytes(rows.ring(), share) + besides)) {
            throw new TooLarge();
        }
        FlatModel.requireRoom(rows.ring(), share, besides, TotalSolver.PURPOSE);
        numbers = numbers.length == 0 ? new int[rows.states()] : numbers;
        return new SubModel(rows, states, goal, state -> known.signs[state], numbers, deadline);
    }

    /** Returns the whole model without its infinite states and cycles of no reward, for the sweeps of a named method. */
    FinitePart reduced(Budget budget) {
        limits = budget;
        try {
            return new InfiniteTotals(copy(IntStream.range(0, rows.states()).toArray()), termination, settings, budget)
                    .reduced;
        } finally {
            limits = Deadline.NONE;
        }
    }

    /** Returns the values in hand, by flat state. */
    double[] guesses() {
        double[] values = Arrays.stream(known.lower)
                .map(bound -> Double.isFinite(bound) ? bound : 0)
                .toArray();
        copies.forEach(copy -> copy.guesses(values));
        return values;
    }
}
