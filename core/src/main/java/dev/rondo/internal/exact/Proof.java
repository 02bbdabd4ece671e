package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.RingRows;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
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

/** Decides whether one side of a solution's bounds proves itself. docs/proofs.md gives the conditions. */
public final class Proof {
    /** The first failure of a side that holds. */
    public static final long NONE = Long.MAX_VALUE;

    private final Ring ring;
    private final int sign;
    private final double[][] bounds;
    private final ExactSweep sweep;
    private final Termination termination;

    /** Whether missing a goal is plus infinity as this side sees it. */
    private final boolean missGains;

    private long first = NONE;
    private double gainError;

    /** Takes the upper bounds with a sign of 1, or the lower bounds with -1. */
    public Proof(Ring ring, int sign, double[][] bounds, int[][] policy, Termination termination) {
        this.ring = ring;
        this.sign = sign;
        this.bounds = bounds;
        this.termination = termination;
        missGains = termination.missGains() == sign > 0;
        sweep = new ExactSweep(ring, sign, sign > 0 ? null : policy, missGains ? List.of() : termination.goal());
        boolean mayBeLost = termination.allowsInfinite() && !(termination.hasGoal() && missGains);
        forEachState((phase, state) -> {
            if (Double.isNaN(bounds[phase][state]) || (isLost(phase, state) && !mayBeLost)) {
                fail(phase, state);
            }
        });
    }

    private interface StateAction {
        void accept(int phase, int state);
    }

    private interface ChoiceTest {
        boolean test(int phase, int state, int choice);
    }

    /** Computes some states' totals again, from the claimed bounds of the components that they lead to. */
    @FunctionalInterface
    public interface Recomputation {
        /** Returns a proven bound on this side for each of some states by flat number, or NaN where it finds none. */
        IntToDoubleFunction bounds(BitSet states);
    }

    /** Returns the first state that fails, with its phase in the high half, or {@link #NONE}. */
    public long firstFailure() {
        return first;
    }

    public void discounted(double discount) {
        requireNoGain(discount, true, this::fail);
    }

    /** A bound that a sweep cannot raise holds, unless the process can idle for ever where that bound is below zero. */
    public void total(InfiniteClaims.Potentials potentials, Recomputation again) {
        int[] firstState = new RingRows(ring).firstTimedStates();
        BitSet doubted = new BitSet();
        Set<List<Integer>> level = requireNoGain(1, true, (phase, state) -> {
            synchronized (doubted) {
                doubted.set(firstState[phase] + state);
            }
        });
        if (!doubted.isEmpty()) {
            IntToDoubleFunction proven = again.bounds(doubted);
            forEachState((phase, state) -> {
                if (doubted.get(firstState[phase] + state)
                        && !(sign * proven.applyAsDouble(firstState[phase] + state) <= sign * bounds[phase][state])) {
                    fail(phase, state);
                }
            });
        }
        if (termination.allowsInfinite()) {
            checkInfinities(potentials);
        }
        if (!level.isEmpty() && !termination.hasGoal()) {
            Classes idle = new Classes((phase, state, choice) -> level.contains(List.of(phase, state, choice)));
            forEachState((phase, state) -> {
                if (idle.of(phase, state) != EndComponents.NONE && sign * bounds[phase][state] < 0) {
                    fail(phase, state);
                }
            });
        }
    }

    private boolean isLost(int phase, int state) {
        return sign * bounds[phase][state] == Double.NEGATIVE_INFINITY;
    }

    private void checkInfinities(InfiniteClaims.Potentials potentials) {
        FlatModel model = new FlatModel(ring.unrolled(), "verifying");
        int[] firstState = model.firstTimedStates();
        BitSet barred = barred(model, sweep::covers);
        InfiniteClaims claims = new InfiniteClaims(model, sign, choice -> !barred.get(choice));
        BitSet lost = new BitSet();
        forEachState((phase, state) -> lost.set(firstState[phase] + state, isLost(phase, state)));
        IntPredicate unbounded =
                termination.hasGoal() && missGains ? claims.mayMiss(termination.flatGoal(firstState)) : state -> false;
        IntPredicate provenLost = lost.isEmpty()
                ? state -> false
                : termination.hasGoal()
                        ? claims.mustRiskMissing(termination.flatGoal(firstState))
                        : claims.mustRiskLosing(lost::get, potentials);
        forEachState((phase, state) -> {
            int flat = firstState[phase] + state;
            if (lost.get(flat)
                    ? !provenLost.test(flat)
                    : unbounded.test(flat) && sign * bounds[phase][state] < Double.POSITIVE_INFINITY) {
                fail(phase, state);
            }
        });
    }

    /** Returns the flat choices of the ring's own states that fail a test. */
    private BitSet barred(FlatModel model, ChoiceTest allowed) {
        int[] firstState = model.firstTimedStates();
        BitSet barred = new BitSet();
        forEachState((phase, state) -> {
            int flat = firstState[phase] + state;
            for (int choice = model.firstChoice(flat); choice < model.firstChoice(flat + 1); choice++) {
                barred.set(choice, !allowed.test(phase, state, choice - model.firstChoice(flat)));
            }
        });
        return barred;
    }

    /** The mean over the phases of the greatest residual bounds the gain: of the whole model, or else class by class. It must leave room for a class's gain to be off by a {@code share} of itself. */
    public void average(double[][] relative, double share) {
        gainError = share;
        if (first == NONE
                && unproven(relative, (phase, state) -> 0, (phase, state, choice) -> true, component -> Double.NaN)
                        != NONE) {
            requireNoGain(1, false, this::fail);
            Classes classes = new Classes(sweep::covers);
            first = Math.min(first, unproven(relative, classes::of, classes::isInternal, classes::gain));
        }
    }

    /** Reports each state whose bound a sweep raises, and returns the undiscounted choices that leave it level. */
    private Set<List<Integer>> requireNoGain(double discount, boolean rewarded, StateAction raised) {
        Set<List<Integer>> level = ConcurrentHashMap.newKeySet();
        for (int c = 0; c < ring.period(); c++) {
            int phase = c;
            @Nullable Dyadic[] own = sweep.exactly(bounds[phase]);
            sweep.sweep(phase, bounds[ring.next(phase)], discount, rewarded, (state, choice, worth) -> {
                Dyadic bound = own[state];
                int order = bound == null || bound.isLost() ? -1 : worth == null ? 1 : worth.compare(bound);
                if (order > 0) {
                    raised.accept(phase, state);
                } else if (order == 0 && discount == 1 && rewarded) {
                    level.add(List.of(phase, state, choice));
                }
            });
        }
        return level;
    }

    /** Returns the first state whose bound is below the gain that the relative values prove for its class, and below any that is found {@code again}. */
    private long unproven(double[][] relative, IntBinaryOperator classOf, ChoiceTest stays, IntToDoubleFunction again) {
        Periods periods = Periods.find(ring);
        Map<List<Integer>, Dyadic> greatest = new ConcurrentHashMap<>();
        for (int c = 0; c < ring.period(); c++) {
            int phase = c;
            sweep.sweep(phase, relative[ring.next(phase)], 1, true, (state, choice, worth) -> {
                if (stays.test(phase, state, choice)) {
                    List<Integer> place = List.of(classOf.applyAsInt(phase, state), periods.phase(phase, state));
                    Dyadic residual = Objects.requireNonNull(worth).minus(Dyadic.of(sign * relative[phase][state]));
                    // Most residuals are not the greatest, and need no lock to find that out.
                    if (residual.compare(greatest.getOrDefault(place, residual)) >= 0) {
                        greatest.merge(place, residual, (one, other) -> one.compare(other) >= 0 ? one : other);
                    }
                }
            });
        }
        Map<Integer, Dyadic> perCycle = new HashMap<>();
        greatest.forEach((place, residual) -> perCycle.merge(place.get(0), residual, Dyadic::plus));
        Dyadic steps = Dyadic.of(periods.period(ring));
        for (int phase = 0; phase < ring.period(); phase++) {
            @Nullable Dyadic[] own = sweep.exactly(bounds[phase]);
            for (int state = 0; state < own.length; state++) {
                Dyadic bound = own[state];
                Dyadic proven = perCycle.get(classOf.applyAsInt(phase, state));
                if (bound != null
                        && proven != null
                        && widened(proven).compare(bound.times(steps)) > 0
                        && !isWithin(again.applyAsDouble(classOf.applyAsInt(phase, state)), bound)) {
                    return place(phase, state);
                }
            }
        }
        return NONE;
    }

    private Dyadic widened(Dyadic gain) {
        return gain.plus(gain.magnitude().times(Dyadic.of(gainError)));
    }

    private boolean isWithin(double gain, Dyadic bound) {
        return Double.isFinite(gain) && widened(Dyadic.of(gain)).compare(bound) <= 0;
    }

    private void forEachState(StateAction action) {
        for (int phase = 0; phase < ring.period(); phase++) {
            for (int state = 0; state < ring.size(phase); state++) {
                action.accept(phase, state);
            }
        }
    }

    private synchronized void fail(int phase, int state) {
        first = Math.min(first, place(phase, state));
    }

    /** Returns a state as {@link #firstFailure} names it. */
    public static long place(int phase, int state) {
        return (long) phase << Integer.SIZE | state;
    }

    /** The end components of some choices, in the ring's own numbering. */
    private final class Classes {
        private final FlatModel model = new FlatModel(ring.unrolled(), "verifying");
        private final int[] firstState = model.firstTimedStates();
        private final EndComponents components;
        private final Map<Integer, Double> gains = new HashMap<>();

        Classes(ChoiceTest allowed) {
            BitSet barred = barred(model, allowed);
            components = new EndComponents(model, choice -> !barred.get(choice));
        }

        int of(int phase, int state) {
            return components.of(firstState[phase] + state);
        }

        /** Returns a bound on a class's gain as this side sees it, from extended arithmetic, or NaN. */
        double gain(int component) {
            return gains.computeIfAbsent(
                    component,
                    key -> SmallModel.of(components, component, sign)
                            .gain(1, false, Deadline.NONE)
                            .map(SmallModel.Result::gain)
                            .orElse(Double.NaN));
        }

        boolean isInternal(int phase, int state, int choice) {
            return components.isInternal(model.firstChoice(firstState[phase] + state) + choice);
        }
    }
}
