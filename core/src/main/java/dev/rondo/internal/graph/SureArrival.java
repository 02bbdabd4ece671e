package dev.rondo.internal.graph;

import dev.rondo.kernels.Tuning;
import java.util.BitSet;

/**
 * A quick proof that every policy reaches a goal, which needs no list of predecessors. A state is left for good if each
 * of its choices can end, leave its strong component, or enter a state that is left for good. If all are, no policy
 * stays anywhere for ever; and if only the goal ends the process, every policy gets there.
 */
public final class SureArrival {

    private final FlatModel model;
    private final int[] strong;
    private final boolean[] usable;
    private final boolean[] left;
    private int openStates;

    private SureArrival(FinitePart whole) {
        model = whole.model();
        strong = whole.strong();
        usable = whole.usable();
        left = new boolean[strong.length];
    }

    /** Returns whether the process can end nowhere but in the goal. */
    public static boolean endsOnlyIn(BitSet goal, FlatModel model) {
        for (int choice = 0; choice < model.choices(); choice++) {
            if (model.leaks(choice) && !goal.get(model.owner(choice))) {
                return false;
            }
        }
        return true;
    }

    /** Returns true only if every policy of the usable choices ends. False proves nothing. */
    public static boolean plainlyEnds(FinitePart whole) {
        return of(whole).isComplete();
    }

    /** Finds states that are left for good, for as long as that is quick. */
    static SureArrival of(FinitePart whole) {
        SureArrival proof = new SureArrival(whole);
        int[] open = whole.postorder().clone();
        proof.openStates = open.length;
        int before = Integer.MAX_VALUE;
        for (long looks = (long) Tuning.SURE_ARRIVAL_LOOKS * open.length;
                proof.openStates < before && looks >= proof.openStates;
                looks -= before) {
            before = proof.openStates;
            proof.openStates = proof.keepOpen(open, before);
        }
        return proof;
    }

    boolean isComplete() {
        return openStates == 0;
    }

    /** Returns whether a choice may belong to an end component: no state of one is left for good. */
    boolean mayLast(int choice) {
        int state = model.owner(choice);
        return !left[state] && usable[choice] && !model.leaks(choice) && !leadsOn(choice, strong[state]);
    }

    private int keepOpen(int[] open, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            model.heedDeadline(i);
            left[open[i]] = isLeft(open[i]);
            if (!left[open[i]]) {
                open[kept++] = open[i];
            }
        }
        return kept;
    }

    private boolean isLeft(int state) {
        for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
            if (usable[choice] && !model.leaks(choice) && !leadsOn(choice, strong[state])) {
                return false;
            }
        }
        return true;
    }

    private boolean leadsOn(int choice, int component) {
        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
            if (strong[model.target(entry)] != component || left[model.target(entry)]) {
                return true;
            }
        }
        return false;
    }
}
