package dev.rondo.internal.reduce;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The states from which no policy is sure to avoid a dead end, or a given policy is not. They are found backwards from
 * the dead ends: a choice is lost if it may lead to a lost state, and a state if all its choices are.
 */
final class LostStates {
    private final Ring ring;
    private final int @Nullable [][] policy;
    private final FlatModel model;
    private final int[] firstState;
    private final BitSet lostChoices = new BitSet();
    private final BitSet lost = new BitSet();

    /** Searches a ring; {@code policy} gives each state's choice, or is null if any may be made. */
    LostStates(Ring ring, IntFunction<BitSet> deadEnds, int @Nullable [][] policy) {
        this.ring = ring;
        this.policy = policy;
        model = new FlatModel(ring.unrolled(), "finding what leads to dead ends");
        firstState = model.firstTimedStates();
        int[] choicesLeft = new int[model.states()];
        Arrays.setAll(choicesLeft, state -> model.firstChoice(state + 1) - model.firstChoice(state));
        int[] required = new int[model.states()];
        Arrays.fill(required, -1);
        IntArrayList open = new IntArrayList();
        for (int phase = 0; phase < ring.period(); phase++) {
            int first = firstState[phase];
            deadEnds.apply(phase).stream().forEach(state -> open.add(first + state));
            for (int state = 0; policy != null && state < ring.size(phase); state++) {
                required[first + state] = model.firstChoice(first + state) + policy[phase][state];
            }
        }
        open.forEach(lost::set);
        Predecessors before = model.predecessors();
        while (!open.isEmpty()) {
            int state = open.popInt();
            for (int i = before.first(state); i < before.first(state + 1); i++) {
                int choice = before.choice(i);
                int owner = model.owner(choice);
                if (!lostChoices.get(choice)
                        && !lost.get(owner)
                        && (--choicesLeft[owner] == 0 || choice == required[owner])) {
                    lost.set(owner);
                    open.add(owner);
                }
                lostChoices.set(choice);
            }
        }
    }

    /** Returns the lost states of each phase. */
    List<BitSet> byPhase() {
        return IntStream.range(0, ring.period())
                .mapToObj(phase -> lost.get(firstState[phase], firstState[phase] + ring.size(phase)))
                .toList();
    }

    /**
     * Returns the ring without its lost choices. Nothing leads to a lost state there, so its one row only has to be
     * harmless: it {@code ends}, or else it moves on to the rest of the model, and so forms no class of its own.
     */
    Ring rest(boolean ends) {
        return ring.map(phase -> ring.phase(phase).withDecision(rest(phase, ends)));
    }

    private Layer rest(int phase, boolean ends) {
        Layer layer = ring.phase(phase).decision();
        int following = model.ring().next(model.phaseOf(firstState[phase]));
        int survivor = lost.nextClearBit(model.firstState(following)) - model.firstState(following);
        BlockWriter writer = new BlockWriter(true, null);
        Cursor row = new Cursor(layer);
        for (int state = 0; state < layer.size(); state++) {
            int flat = firstState[phase] + state;
            for (int choice = 0, choices = lost.get(flat) ? 0 : row.seek(state); choice < choices; choice++) {
                if (!lostChoices.get(model.firstChoice(flat) + choice)) {
                    row.load(choice);
                    writer.copyExactly(row, row.reward(), target -> false);
                }
            }
            if (lost.get(flat)) {
                if (!ends) {
                    writer.add(survivor < model.ring().size(following) ? survivor : 0, 1);
                }
                writer.endRow(layer.action(state, policy == null ? 0 : policy[phase][state]), 0, ends);
            }
            writer.endState();
        }
        return new Layer(writer.finish(), layer.roundings());
    }
}
