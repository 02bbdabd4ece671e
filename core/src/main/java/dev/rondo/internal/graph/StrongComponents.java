package dev.rondo.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Tarjan's strongly connected components over some of a model's choices, without recursion. */
public final class StrongComponents {
    private static final int UNSEEN = 0;
    private static final int OPEN = -1;

    private final FlatModel model;
    private final boolean[] usable;
    private final int[] component;
    private final int[] order;
    private final int[] lowest;
    private final int[] postorder;
    private int left;
    private final int[] nextChoice;
    private final int[] nextEntry;
    private final IntArrayList path = new IntArrayList();
    private final IntArrayList open = new IntArrayList();
    private int visited;
    private int count;

    private StrongComponents(FlatModel model, boolean[] usable) {
        this.model = model;
        this.usable = usable;
        component = new int[model.states()];
        order = new int[component.length];
        lowest = new int[component.length];
        postorder = new int[component.length];
        nextChoice = new int[component.length];
        nextEntry = new int[component.length];
    }

    /**
     * What a search finds.
     *
     * @param components the number of each state's component; a choice leads only to components with the same or a lower one
     * @param postorder the states as the search left them: each after those that it leads to, unless that closes a cycle
     */
    public record Found(int[] components, int[] postorder) {}

    public static Found of(FlatModel model, boolean[] usable) {
        if (model.searched != null && Arrays.equals(usable, FinitePart.everyChoice(model))) {
            return model.searched;
        }
        StrongComponents search = new StrongComponents(model, usable);
        for (int state = 0; state < model.states(); state++) {
            if (search.order[state] == UNSEEN) {
                search.explore(state);
            }
        }
        return new Found(search.component, search.postorder);
    }

    private void explore(int root) {
        enter(root);
        while (!path.isEmpty()) {
            int state = path.topInt();
            int choice = nextChoice[state];
            if (choice == model.firstChoice(state + 1)) {
                leave(path.popInt());
            } else if (!usable[choice] || nextEntry[state] == model.firstEntry(choice + 1)) {
                nextEntry[state] = model.firstEntry(++nextChoice[state]);
            } else {
                follow(state, model.target(nextEntry[state]++));
            }
        }
    }

    private void follow(int state, int target) {
        if (order[target] == UNSEEN) {
            enter(target);
        } else if (component[target] == OPEN) {
            lowest[state] = Math.min(lowest[state], order[target]);
        }
    }

    private void enter(int state) {
        model.heedDeadline(visited);
        order[state] = ++visited;
        lowest[state] = visited;
        component[state] = OPEN;
        nextChoice[state] = model.firstChoice(state);
        nextEntry[state] = model.firstEntry(nextChoice[state]);
        path.push(state);
        open.push(state);
    }

    private void leave(int state) {
        postorder[left++] = state;
        if (lowest[state] == order[state]) {
            while (component[state] == OPEN) {
                component[open.popInt()] = count;
            }
            count++;
        } else {
            lowest[path.topInt()] = Math.min(lowest[path.topInt()], lowest[state]);
        }
    }
}
