package dev.rondo.internal.model;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The states that have no available action. Each has one row that earns nothing and is never followed. Immutable. */
public final class DeadEnds {
    public static final DeadEnds NONE = new DeadEnds(List.of());

    private static final BitSet NO_STATES = new BitSet();

    private final List<BitSet> byPhase;

    private DeadEnds(List<BitSet> byPhase) {
        this.byPhase = byPhase;
    }

    /** Returns the given states of each phase, which are kept. */
    public static DeadEnds of(List<BitSet> byPhase) {
        return byPhase.stream().allMatch(BitSet::isEmpty) ? NONE : new DeadEnds(byPhase);
    }

    /** Returns these dead ends, with those of some phases read anew from the mark that a builder gives them: a reward of minus infinity. */
    public DeadEnds marked(Ring ring, IntPredicate phases) {
        IdentityHashMap<Layer, BitSet> known = new IdentityHashMap<>();
        return of(IntStream.range(0, ring.period())
                .mapToObj(phase -> phases.test(phase)
                        ? known.computeIfAbsent(ring.phase(phase).decision(), DeadEnds::marked)
                        : in(phase))
                .toList());
    }

    private static BitSet marked(Layer layer) {
        BitSet states = new BitSet();
        for (int state = 0; hasMarks(layer) && state < layer.size(); state++) {
            states.set(state, layer.reward(state, 0) == Double.NEGATIVE_INFINITY);
        }
        return states;
    }

    private static boolean hasMarks(Layer layer) {
        return layer.leastReward() == Double.NEGATIVE_INFINITY;
    }

    /** Returns a ring without the marks. */
    public static Ring unmarked(Ring ring) {
        IdentityHashMap<Layer, Layer> known = new IdentityHashMap<>();
        return ring.map(c -> !hasMarks(ring.phase(c).decision())
                ? ring.phase(c)
                : ring.phase(c)
                        .withDecision(known.computeIfAbsent(
                                ring.phase(c).decision(),
                                layer -> layer.withRewards(
                                        (state, choice, action, old) -> Double.isInfinite(old) ? 0 : old))));
    }

    public boolean isEmpty() {
        return byPhase.isEmpty();
    }

    public boolean contains(int phase, int state) {
        return in(phase).get(state);
    }

    /** Returns those of a phase. Not to be changed. */
    public BitSet in(int phase) {
        return isEmpty() ? NO_STATES : byPhase.get(phase);
    }

    /** Returns those that are not among some states of each phase. */
    public DeadEnds without(List<BitSet> states) {
        return of(IntStream.range(0, byPhase.size())
                .mapToObj(phase -> {
                    BitSet rest = (BitSet) in(phase).clone();
                    rest.andNot(states.get(phase));
                    return rest;
                })
                .toList());
    }
}
