package dev.rondo.internal.limit;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ways out of the end components in which one policy stays and which another leaves. A policy that draws afresh in every step
 * cannot do some of each, since any chance of leaving adds up to certainty.
 */
public final class Exits {
    private final Ring ring;
    private final FlatModel model;
    private final EndComponents components;
    private final int[] firstState;

    /** Takes the rows as they were built, and the same choices in steps. */
    Exits(Ring ring, Ring steps, Deadline deadline) {
        this.ring = ring;
        model = new FlatModel(steps.unrolled(), "a limit", deadline);
        components = new EndComponents(model, choice -> true);
        firstState = model.firstTimedStates();
    }

    /**
     * Returns, for two policies' choices from a start, the ring in which those ways out are closed and the one in which they must
     * be taken. If there are none, the list is empty.
     */
    public List<Ring> settled(int[][] first, int[][] second, int phase, int state) {
        BitSet[] taken = {taken(first, firstState[phase] + state), taken(second, firstState[phase] + state)};
        BitSet exits = new BitSet();
        BitSet detours = new BitSet();
        for (int leaver = 0; leaver < 2; leaver++) {
            BitSet leaving = taken[leaver];
            stayedInAndLeft(taken[1 - leaver], leaving).stream()
                    .flatMap(component -> Arrays.stream(components.members(component)))
                    .forEach(member -> mark(member, leaving, exits, detours));
        }
        return Stream.of(exits, detours)
                .filter(dropped -> !dropped.isEmpty())
                .map(this::without)
                .toList();
    }

    /** Returns the ring without one choice of each closed class of a policy, in a state where another policy differs. */
    Optional<Ring> withoutCycles(int[][] endless, int[][] ending, @Nullable Goal goal) {
        BitSet taken = new BitSet();
        BitSet spare = new BitSet();
        taken.set(0, model.firstChoice(model.states()));
        for (int phase = 0; phase < endless.length; phase++) {
            for (int state = 0; state < endless[phase].length; state++) {
                int flat = firstState[phase] + state;
                int own = model.firstChoice(flat) + endless[phase][state];
                taken.clear(model.firstChoice(flat), model.firstChoice(flat + 1));
                taken.set(own, goal == null || !goal.endsIn(phase, state));
                spare.set(own, endless[phase][state] != ending[phase][state]);
            }
        }
        EndComponents classes = new EndComponents(model, taken::get);
        BitSet dropped = new BitSet();
        for (int each = 0; each < classes.count(); each++) {
            Arrays.stream(classes.members(each))
                    .map(member -> taken.nextSetBit(model.firstChoice(member)))
                    .filter(spare::get)
                    .findFirst()
                    .ifPresent(dropped::set);
        }
        return dropped.isEmpty() ? Optional.empty() : Optional.of(without(dropped));
    }

    private Ring without(BitSet dropped) {
        return ring.map(c -> ring.phase(c).withDecision(without(dropped, c)));
    }

    /** Adds a state's choices to {@code exits} and {@code detours} (outputs). One of them is always left. */
    private void mark(int state, BitSet leaving, BitSet exits, BitSet detours) {
        int from = model.firstChoice(state);
        int to = model.firstChoice(state + 1);
        int own = leaving.nextSetBit(from);
        IntStream.range(from, to).filter(this::isExit).forEach(exits::set);
        if (own >= from && own < to) {
            detours.set(from, to);
            detours.clear(own);
        }
    }

    /** Returns the flat choices that a policy may come to take. */
    private BitSet taken(int[][] policy, int start) {
        int[] own = new int[model.states()];
        for (int phase = 0; phase < policy.length; phase++) {
            System.arraycopy(policy[phase], 0, own, firstState[phase], policy[phase].length);
        }
        BitSet taken = new BitSet();
        for (IntArrayList open = IntArrayList.of(start); !open.isEmpty(); ) {
            int state = open.popInt();
            int choice = model.firstChoice(state) + own[state];
            if (!taken.get(choice)) {
                taken.set(choice);
                for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
                    open.add(model.target(entry));
                }
            }
        }
        return taken;
    }

    private BitSet stayedInAndLeft(BitSet staying, BitSet leaving) {
        EndComponents classes = new EndComponents(model, staying::get);
        BitSet stayedIn = new BitSet();
        for (int each = 0; each < classes.count(); each++) {
            stayedIn.set(components.of(classes.members(each)[0]));
        }
        BitSet left = new BitSet();
        leaving.stream().filter(this::isExit).forEach(choice -> left.set(components.of(model.owner(choice))));
        left.and(stayedIn);
        return left;
    }

    private boolean isExit(int choice) {
        return components.of(model.owner(choice)) != EndComponents.NONE && !components.isInternal(choice);
    }

    private Layer without(BitSet dropped, int phase) {
        Layer layer = ring.phase(phase).decision();
        BlockWriter writer = new BlockWriter(true, null);
        Cursor row = new Cursor(layer);
        for (int state = 0; state < layer.size(); state++) {
            int flat = firstState[phase] + state;
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                if (!dropped.get(model.firstChoice(flat) + choice)) {
                    row.load(choice);
                    writer.copyExactly(row, row.reward(), target -> false);
                }
            }
            writer.endState();
        }
        return new Layer(writer.finish(), layer.roundings());
    }
}
