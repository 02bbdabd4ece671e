package dev.rondo.internal.graph;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** The maximal sets of states in which some of a model's choices can stay for ever and reach every member. */
public final class EndComponents {
    /** The component of a state that is in none. */
    public static final int NONE = -1;

    private final FlatModel model;
    private final boolean[] internal;
    /** For each state, its remaining choices that can lead to another state. */
    private final int[] moving;

    private final IntArrayList stranded = new IntArrayList();
    private final int[] componentOf;
    private final List<IntArrayList> members = new ArrayList<>();

    /** Finds the components that use only {@code allowed} choices. */
    public EndComponents(FlatModel model, IntPredicate allowed) {
        this.model = model;

        internal = new boolean[model.choices()];
        moving = new int[model.states()];
        boolean anyMoves = false;
        for (int choice = 0; choice < internal.length; choice++) {
            internal[choice] = !model.leaks(choice) && allowed.test(choice);
            if (internal[choice] && moves(choice)) {
                moving[model.owner(choice)]++;
                anyMoves = true;
            }
        }
        int[] strong = new int[moving.length];
        for (int state = 0; state < strong.length; state++) {
            strong[state] = state;
            if (anyMoves && moving[state] == 0) {
                stranded.add(state);
            }
        }
        for (boolean changed = anyMoves; changed; changed = dropChoicesLeaving(strong)) {
            dropChoicesIntoStranded();
            strong = StrongComponents.of(model, internal).components();
        }
        componentOf = number(strong);
    }

    private EndComponents(FlatModel model) {
        this.model = model;
        internal = new boolean[model.choices()];
        moving = new int[0];
        componentOf = new int[model.states()];
        Arrays.fill(componentOf, NONE);
    }

    static EndComponents none(FlatModel model) {
        return new EndComponents(model);
    }

    private boolean moves(int choice) {
        int entry = model.firstEntry(choice);
        return model.firstEntry(choice + 1) - entry > 1 || model.target(entry) != model.owner(choice);
    }

    private void drop(int choice) {
        internal[choice] = false;
        if (--moving[model.owner(choice)] == 0) {
            stranded.push(model.owner(choice));
        }
    }

    /** No path returns from a state that cannot move. This spares a search for each state of a long corridor. */
    private void dropChoicesIntoStranded() {
        while (!stranded.isEmpty()) {
            int state = stranded.popInt();
            Predecessors before = model.predecessors();
            for (int i = before.first(state); i < before.first(state + 1); i++) {
                if (internal[before.choice(i)] && moves(before.choice(i))) {
                    drop(before.choice(i));
                }
            }
        }
    }

    private boolean dropChoicesLeaving(int[] strong) {
        boolean dropped = false;
        for (int choice = 0; choice < internal.length; choice++) {
            model.heedDeadline(choice);
            for (int entry = model.firstEntry(choice);
                    internal[choice] && entry < model.firstEntry(choice + 1);
                    entry++) {
                if (strong[model.target(entry)] != strong[model.owner(choice)]) {
                    drop(choice);
                    dropped = true;
                }
            }
        }
        return dropped;
    }

    private int[] number(int[] strong) {
        int[] numbers = new int[strong.length];
        int[] ofRoot = new int[strong.length];
        Arrays.fill(numbers, NONE);
        Arrays.fill(ofRoot, NONE);
        for (int choice = 0; choice < internal.length; choice++) {
            int state = model.owner(choice);
            if (internal[choice] && numbers[state] == NONE) {
                if (ofRoot[strong[state]] == NONE) {
                    ofRoot[strong[state]] = members.size();
                    members.add(new IntArrayList(1));
                }
                numbers[state] = ofRoot[strong[state]];
                members.get(numbers[state]).add(state);
            }
        }
        return numbers;
    }

    public FlatModel model() {
        return model;
    }

    public int count() {
        return members.size();
    }

    public int of(int state) {
        return componentOf[state];
    }

    public int size(int component) {
        return members.get(component).size();
    }

    /** Returns a component's states in ascending order. */
    public int[] members(int component) {
        return members.get(component).toIntArray();
    }

    /** Returns whether a choice stays within its state's component. */
    public boolean isInternal(int choice) {
        return internal[choice];
    }

    /** Returns a component as a ring of its own: its members in order, and flat choice numbers as the actions. */
    public Ring ring(int component) {
        int[] states = members(component);
        Ring whole = model.ring();
        BlockWriter writer = new BlockWriter(true, null);
        return whole.map(phase -> {
            int shift = rank(states, model.firstState(whole.next(phase)));
            for (int i = rank(states, model.firstState(phase)), end = rank(states, model.firstState(phase + 1));
                    i < end;
                    i++) {
                for (int choice = model.firstChoice(states[i]); choice < model.firstChoice(states[i] + 1); choice++) {
                    if (internal[choice]) {
                        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
                            writer.add(rank(states, model.target(entry)) - shift, model.weight(entry));
                        }
                        writer.endRow(choice, model.reward(choice), false);
                    }
                }
                writer.endState();
            }
            return new Phase(
                    whole.phase(phase).isTimed(),
                    new Layer(writer.finish(), whole.phase(phase).decision().roundings()));
        });
    }

    private static int rank(int[] sorted, int state) {
        int found = Arrays.binarySearch(sorted, state);
        return found >= 0 ? found : -found - 1;
    }
}
