package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Decides whether the upper bounds, or the lower ones, of an endless criterion prove themselves. All is in rewards. */
final class SideProof {
    private final Problem problem;
    private final BuiltRows rows;
    private final Ring ring;
    private final int sign;
    private final double[][] bounds;
    private final Cover cover;
    private final ExactSweep sweep;

    /** Whether a total must reach a goal, whether a miss is then a reward of plus infinity, and whether it is one as this side sees it. */
    private final boolean hasGoal;

    private final boolean missIsAGain;
    private final boolean missGains;
    private final boolean allowsInfinite;
    private @Nullable NodeGraph graph;
    private long first = Proof.NONE;

    /** Takes the upper bounds with a sign of 1, or the lower bounds with -1. */
    SideProof(Problem problem, BuiltRows rows, int sign, StateNumbers claimed, Cover cover) {
        this.problem = problem;
        this.rows = rows;
        this.sign = sign;
        this.cover = cover;
        ring = rows.ring;
        hasGoal = rows.goal != null && rows.prize == 0;
        missIsAGain = rows.goal != null && hasGoal && rows.goal.missGains(rows.dynamics);
        missGains = hasGoal && missIsAGain == sign > 0;
        // Steps that take no time can add up to infinity under any discount.
        allowsInfinite = problem.objective().termination().allowsInfinite() || rows.perUnit < 1;
        sweep = new ExactSweep(rows, sign, hasGoal && !missGains);
        bounds = ring.newValues();
        forEachState((phase, state) -> read(phase, state, claimed.of(phase, state)));
    }

    private interface StateAction {
        void accept(int phase, int state);
    }

    /** Where a dead end cannot be avoided, any number is an upper bound, and only minus infinity a lower one. Nothing covered leads there. */
    private void read(int phase, int state, double bound) {
        boolean lost = cover instanceof SafeChoices safe && safe.isLost(phase, state);
        bounds[phase][state] = lost ? sign * Double.POSITIVE_INFINITY : bound;
        if (Double.isNaN(bound)
                || (lost
                        ? sign < 0 && bound != Double.NEGATIVE_INFINITY
                        : isLost(phase, state) && (!allowsInfinite || missGains))) {
            fail(phase, state);
        }
    }

    /** Returns the first state that fails, as {@link Proof#place} names it. {@code widest} covers the choices of both sides. */
    long firstFailure(StateNumbers relative, Cover widest, Proof.Help help) {
        if (problem.kind() == Objective.Kind.AVERAGE) {
            average(relative);
        } else if (rows.perStep < 1) {
            requireNoGain(ring.period(), true, this::fail);
        } else {
            total(widest, help);
        }
        return first;
    }

    private NodeGraph graph() {
        graph = graph == null ? new NodeGraph(rows, cover) : graph;
        return graph;
    }

    /** A bound that a sweep cannot raise holds, unless the process can idle for ever where that bound is below zero. */
    private void total(Cover widest, Proof.Help help) {
        Set<List<Integer>> doubted = ConcurrentHashMap.newKeySet();
        Set<List<Integer>> level =
                requireNoGain(ring.period(), true, (phase, state) -> doubted.add(List.of(phase, state)));
        if (!doubted.isEmpty()) {
            recompute(doubted, widest, help);
        }
        if (allowsInfinite) {
            checkInfinities(help);
        }
        if (!level.isEmpty() && !hasGoal) {
            BitSet idling = new BitSet();
            level.forEach(place -> idling.set(graph().choice(place.get(0), place.get(1), place.get(2))));
            EndComponents idle = new EndComponents(
                    graph().flat(),
                    choice -> idling.get(choice)
                            || !graph().isClaimed(graph().flat().owner(choice)));
            forEachState((phase, state) -> {
                if (idle.of(graph().node(phase, state)) != EndComponents.NONE && sign * bounds[phase][state] < 0) {
                    fail(phase, state);
                }
            });
        }
    }

    private void recompute(Set<List<Integer>> doubted, Cover widest, Proof.Help help) {
        BitSet nodes = new BitSet();
        doubted.forEach(place -> nodes.set(graph().node(place.get(0), place.get(1))));
        Termination termination = new Termination(
                hasGoal ? List.of(graph().goal()) : List.of(),
                missIsAGain,
                allowsInfinite,
                rows.prize == 0 ? Double.NEGATIVE_INFINITY : Math.min(0, rows.prize),
                rows.prize == 0 ? Double.POSITIVE_INFINITY : Math.max(0, rows.prize));
        double[] claims = graph().flattened(bounds);
        double[] proven = help.totals(
                graph(),
                widest.equals(cover) ? graph() : new NodeGraph(rows, widest),
                termination,
                sign,
                claims,
                nodes);
        for (List<Integer> place : doubted) {
            int node = graph().node(place.get(0), place.get(1));
            if (!(sign * proven[node] <= sign * claims[node])) {
                fail(place.get(0), place.get(1));
            }
        }
    }

    private boolean isLost(int phase, int state) {
        return sign * bounds[phase][state] == Double.NEGATIVE_INFINITY;
    }

    private void checkInfinities(Proof.Help help) {
        BitSet lost = new BitSet();
        int[] firstStates = ring.firstUnrolledStates();
        forEachState((phase, state) -> lost.set(firstStates[phase] + state, isLost(phase, state)));
        if (lost.isEmpty() && !missGains) {
            return;
        }
        InfiniteClaims claims = new InfiniteClaims(graph().flat(), sign);
        IntPredicate unbounded = missGains ? claims.mayMiss(graph().goal()) : state -> false;
        IntPredicate provenLost = lost.isEmpty()
                ? state -> false
                : hasGoal ? claims.mustRiskMissing(graph().goal()) : claims.mustRiskLosing(lost::get, help);
        forEachState((phase, state) -> {
            int node = graph().node(phase, state);
            if (lost.get(node)
                    ? !provenLost.test(node)
                    : unbounded.test(node) && sign * bounds[phase][state] < Double.POSITIVE_INFINITY) {
                fail(phase, state);
            }
        });
    }

    /** The mean over the phases of the greatest residual bounds the gain: of a whole connected part, or else end component by end component. */
    private void average(StateNumbers claimed) {
        if (ring.leaks()) {
            requireEndless();
        }
        double[][] relative = ring.newValues();
        forEachState((phase, state) -> relative[phase][state] =
                problem.sign() * Fault.requireFinite(claimed.of(phase, state), phase, state, "relative value"));
        // A lead-in adds nothing to a gain.
        requireNoGain(ring.leadIn(), false, this::fail);
        CyclicClasses classes = new CyclicClasses(rows, cover);
        if (first == Proof.NONE
                && unproven(relative, classes, (phase, state) -> classes.part(state), cover, part -> Double.NaN)
                        != Proof.NONE) {
            requireNoGain(ring.period(), false, this::fail);
            NodeGraph own = graph();
            EndComponents components = new EndComponents(own.flat(), choice -> true);
            Map<Integer, Double> gains = new HashMap<>();
            first = Math.min(
                    first,
                    unproven(
                            relative,
                            classes,
                            (phase, state) -> components.of(own.node(phase, state)),
                            (phase, state, choice) -> cover.covers(phase, state, choice)
                                    && components.isInternal(own.choice(phase, state, choice)),
                            component -> gains.computeIfAbsent(
                                    component,
                                    unseen -> SmallModel.of(components, component, sign, own::time)
                                            .gain(1, false, Deadline.NONE)
                                            .map(SmallModel.Result::gain)
                                            .orElse(Double.NaN))));
        }
    }

    /** A sweep in which every end is a loss shows whether a covered choice has one. */
    private void requireEndless() {
        ExactSweep ending = new ExactSweep(rows, sign, true);
        for (int phase = 0; phase < ring.period(); phase++) {
            ending.sweep(
                    phase,
                    ending.exactly(new double[ring.size(ring.next(phase))]),
                    cover,
                    false,
                    (state, choice, worth) -> {
                        if (worth != null && worth.isLost()) {
                            throw rows.dynamics.endsUnderTheAverage();
                        }
                    });
        }
    }

    /** Reports each state of the first so many phases whose bound a sweep raises, and returns the choices without a discount per step that leave it level. */
    private Set<List<Integer>> requireNoGain(int phases, boolean rewarded, StateAction raised) {
        Set<List<Integer>> level = ConcurrentHashMap.newKeySet();
        for (int c = 0; c < phases; c++) {
            int phase = c;
            @Nullable Dyadic[] own = sweep.exactly(bounds[phase]);
            sweep.sweep(phase, sweep.exactly(bounds[ring.next(phase)]), cover, rewarded, (state, choice, worth) -> {
                Dyadic bound = own[state];
                int order = bound == null || bound.isLost() ? -1 : worth == null ? 1 : worth.compare(bound);
                if (order > 0) {
                    raised.accept(phase, state);
                } else if (order == 0 && rows.perStep == 1 && rewarded) {
                    level.add(List.of(phase, state, choice));
                }
            });
        }
        return level;
    }

    /** Returns the first state whose bound is below the gain that the relative values prove for its part, and below any that is found {@code again}. */
    private long unproven(
            double[][] relative,
            CyclicClasses classes,
            IntBinaryOperator partOf,
            Cover stays,
            IntToDoubleFunction again) {
        Map<List<Integer>, Dyadic> greatest = new ConcurrentHashMap<>();
        for (int c = ring.leadIn(); c < ring.period(); c++) {
            int phase = c;
            sweep.sweep(phase, sweep.exactly(relative[ring.next(phase)]), stays, true, (state, choice, worth) -> {
                List<Integer> place = List.of(partOf.applyAsInt(phase, state), classes.of(phase, state));
                Dyadic residual = perUnitOfTime(
                        Objects.requireNonNull(worth).minus(Dyadic.of(sign * relative[phase][state])), state, choice);
                // Most residuals are not the greatest, and need no lock to find that out.
                if (residual.compare(greatest.getOrDefault(place, residual)) >= 0) {
                    greatest.merge(place, residual, (one, other) -> one.compare(other) >= 0 ? one : other);
                }
            });
        }
        Map<Integer, Dyadic> perCycle = new HashMap<>();
        greatest.forEach((place, residual) -> perCycle.merge(place.get(0), residual, Dyadic::plus));
        Dyadic steps = Dyadic.of((double) classes.period());
        for (int phase = ring.leadIn(); phase < ring.period(); phase++) {
            @Nullable Dyadic[] own = sweep.exactly(bounds[phase]);
            for (int state = 0; state < own.length; state++) {
                Dyadic bound = own[state];
                Dyadic proven = perCycle.get(partOf.applyAsInt(phase, state));
                if (bound != null
                        && proven != null
                        && proven.compare(bound.times(steps)) > 0
                        && !(again.applyAsDouble(partOf.applyAsInt(phase, state)) <= sign * bounds[phase][state])) {
                    return Proof.place(phase, state);
                }
            }
        }
        return Proof.NONE;
    }

    private Dyadic perUnitOfTime(Dyadic residual, int state, int choice) {
        return rows.dynamics.clock() == Clock.DURATIONS
                ? residual.over(rows.meanDuration(state, choice, residual.signum() > 0 ? -1 : 1))
                : residual;
    }

    private void forEachState(StateAction action) {
        for (int phase = 0; phase < ring.period(); phase++) {
            for (int state = 0; state < ring.size(phase); state++) {
                action.accept(phase, state);
            }
        }
    }

    private synchronized void fail(int phase, int state) {
        first = Math.min(first, Proof.place(phase, state));
    }
}
