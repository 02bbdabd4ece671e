package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.operator.IntervalGraph;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A total or a chance with intervals, by guess and check. Values that settle under a small bonus in every step are a guess for the upper
 * bounds, and under a small loss for the lower. The states of a cycle that earns nothing share one value.
 */
public final class IntervalTotals implements CriterionSolver {
    private static final double MOST_WORK = 1e10;
    private static final int FIRST_SWEEPS = 200;
    private static final int STOP = -1;

    /** A push below this share of the largest value is lost in rounding. */
    private static final double LEAST_PUSH = 0x1p-50;

    private final Termination termination;
    private final Tolerance tolerance;
    private final IntervalGraph graph;
    private final FlatModel model;
    private final FlatAnswer answer;
    private final BitSet goal;

    /** The solver of the rows' own distribution, which finds the infinite values and a first guess. */
    private final GraphTotals nominal;

    /** The groups of finite nodes that share a value, the choices that leave each, and whether it may stop instead. */
    private final List<int[]> groups = new ArrayList<>();

    private final List<int[]> exits = new ArrayList<>();
    private final BitSet mayStop = new BitSet();
    private final BitSet internal = new BitSet();
    private Answer shown = Answer.UNKNOWN;

    public IntervalTotals(Ring ring, Termination termination, Settings settings) {
        this.termination = termination;
        tolerance = settings.tolerance();
        graph = new IntervalGraph(ring);
        model = graph.model;
        Ring plain = ring.map(phase -> new Phase(ring.phase(phase).layers()));
        nominal = new GraphTotals(
                plain, termination, settings.auxiliary(new Tolerance(1e-3, Tolerance.Scale.LARGEST)), false);
        answer = new FlatAnswer(plain);
        goal = termination.hasGoal() ? termination.flatGoal(answer.firstState) : new BitSet();
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        shown = Answer.between(termination.least(), termination.greatest());
        if (nominal.solve(budget.search(model.ring().entries()), null) == Verdict.CUT_SHORT) {
            return Verdict.CUT_SHORT;
        }
        double[] below = nominal.guesses();
        for (int node = 0; node < below.length; node++) {
            answer.lower[node] = isFinite(node) ? termination.least() : nominal.answer.lower[node];
            answer.upper[node] = isFinite(node) ? termination.greatest() : nominal.answer.upper[node];
            answer.choices[node] = nominal.answer.choices[node];
        }
        group();
        answer.measure();
        shown = answer;
        Route.Leg outer = budget.route().enter(Route.Leg.GUESS_AND_CHECK);
        try {
            return narrow(below, below.clone(), budget);
        } finally {
            budget.route().enter(outer);
        }
    }

    private boolean isFinite(int node) {
        return Double.isFinite(nominal.answer.lower[node]) || nominal.answer.lower[node] != nominal.answer.upper[node];
    }

    /** A choice is of no use if it risks an infinite loss, as a miss of the goal is. */
    private boolean isSafe(int choice) {
        int owner = model.owner(choice);
        return isFinite(owner)
                && !(termination.hasGoal() && model.leaks(choice) && !goal.get(owner))
                && IntStream.range(model.firstEntry(choice), model.firstEntry(choice + 1))
                        .allMatch(entry -> isFinite(model.target(entry)));
    }

    private void group() {
        groups.clear();
        exits.clear();
        EndComponents idle = new EndComponents(model, choice -> graph.isFree(choice) && isSafe(choice));
        IntStream.range(0, model.choices()).forEach(choice -> internal.set(choice, idle.isInternal(choice)));
        List<int[]> all = new ArrayList<>(
                IntStream.range(0, idle.count()).mapToObj(idle::members).toList());
        mayStop.set(0, termination.hasGoal() ? 0 : all.size());
        IntStream.range(0, model.states())
                .filter(node -> isFinite(node) && idle.of(node) == EndComponents.NONE)
                .forEach(node -> all.add(new int[] {node}));
        for (int[] members : all) {
            groups.add(members);
            exits.add(Arrays.stream(members)
                    .flatMap(node -> IntStream.range(model.firstChoice(node), model.firstChoice(node + 1)))
                    .filter(choice -> !internal.get(choice) && isSafe(choice))
                    .toArray());
        }
    }

    private Verdict narrow(double[] below, double[] above, Budget budget) {
        int[] best = new int[groups.size()];
        double push = Math.max(tolerance.allowedGap(magnitude(below)) / 16, 1e-13 * magnitude(below));
        double work = 0;
        for (long sweeps = (long) FIRST_SWEEPS + model.states(); !answer.isWithin(tolerance); sweeps *= 2) {
            boolean settled = false;
            for (long sweep = 0;
                    sweep < sweeps && !settled;
                    sweep++, work += model.firstEntry(model.choices()) + FIRST_SWEEPS) {
                if (budget.isSpent() || work > MOST_WORK) {
                    return work > MOST_WORK ? Verdict.STUCK : Verdict.CUT_SHORT;
                }
                settled = Math.max(sweep(above, push, sweep, best), sweep(below, -push, sweep, best)) <= push / 4;
                if (settled) {
                    adopt(below, above, best);
                }
                budget.countCycle(answer.gap());
            }
            double least = LEAST_PUSH * Math.max(magnitude(below), magnitude(above)) + Rounding.UNDERFLOW;
            if (push <= least && (settled || answer.gap() < Double.POSITIVE_INFINITY)) {
                return Verdict.AT_FLOOR;
            }
            // The gap is in proportion to the push, and a bonus that never settles outweighs the loss of some cycle.
            double share = tolerance.allowedGap(answer.knownMagnitude()) / answer.gap() / 2;
            push = Math.max(least, push * (settled ? Math.max(1e-3, Math.min(0.25, share)) : 0.5));
        }
        return Verdict.CLOSED;
    }

    private static double magnitude(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    /** Sweeps in place, forwards and backwards in turn, notes each group's best choice, and returns the greatest change. */
    private double sweep(double[] values, double push, long turn, int[] best) {
        double change = 0;
        for (int i = 0; i < best.length; i++) {
            int group = turn % 2 == 0 ? best.length - 1 - i : i;
            double level = values[groups.get(group)[0]];
            double greatest = mayStop.get(group) ? -level : Double.NEGATIVE_INFINITY;
            best[group] = STOP;
            for (int choice : exits.get(group)) {
                double excess = graph.excess(choice, values, level)
                        + (graph.isEnded(choice) ? 0 : push + 2 * Math.signum(push) * graph.error());
                best[group] = excess > greatest ? choice : best[group];
                greatest = Math.max(greatest, excess);
            }
            double value = best[group] == STOP
                    ? 0
                    : graph.isEnded(best[group]) ? graph.excess(best[group], values, 0) : level + greatest;
            change = Math.max(change, Math.abs(value - level));
            for (int node : groups.get(group)) {
                values[node] = value;
            }
        }
        Bellman.requireInRange(change);
        return change;
    }

    /** Keeps each guess that holds. */
    private void adopt(double[] below, double[] above, int[] best) {
        boolean upperHolds = true;
        boolean lowerHolds = true;
        for (int group = 0; group < best.length; group++) {
            int node = groups.get(group)[0];
            upperHolds &= !mayStop.get(group) || above[node] >= 0;
            for (int choice : exits.get(group)) {
                upperHolds &= graph.isEnded(choice)
                        ? graph.excess(choice, above, 0) <= above[node]
                        : graph.excess(choice, above, above[node]) + graph.error() <= 0;
            }
            // A strict rise in every step shows that the policy cannot go round for ever.
            lowerHolds &= best[group] == STOP
                    ? mayStop.get(group) && below[node] <= 0
                    : graph.isEnded(best[group])
                            ? graph.excess(best[group], below, 0) >= below[node]
                            : graph.excess(best[group], below, below[node]) - graph.error() > 0;
        }
        BitSet taken = new BitSet();
        Arrays.stream(best).filter(choice -> choice != STOP).forEach(taken::set);
        int[] routes = model.predecessors().routes(taken::get, internal::get);
        for (int[] members : groups) {
            for (int node : members) {
                answer.upper[node] = upperHolds ? Math.min(termination.greatest(), above[node]) : answer.upper[node];
                if (lowerHolds) {
                    answer.lower[node] = Math.max(termination.least(), below[node]);
                    answer.choices[node] = (routes[node] == Predecessors.NONE
                                    ? internal.nextSetBit(model.firstChoice(node))
                                    : routes[node])
                            - model.firstChoice(node);
                }
            }
        }
        answer.measure();
    }

    @Override
    public Answer answer() {
        return shown;
    }
}
