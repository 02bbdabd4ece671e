package dev.rondo.internal.graph;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Memory;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The one search for strongly connected components. It hands each over as the search leaves it, after all that it
 * leads to. It is Tarjan's search in Pearce's form (Information Processing Letters 116, 2016).
 */
public final class ComponentSearch {
    /** Takes the components. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes the states in a range of {@code order}, and returns their depth, given the greatest depth that they lead to. */
        int leave(int[] order, int from, int to, int deepest);
    }

    private static final int STATES_BETWEEN_LOOKS = 1 << 12;

    /** The path has, for each state: the state, its number, the part and entry to go on from, and the greatest depth seen. */
    private static final int FRAME = 5;

    /** The states that are done, in order. Those that wait for their component fill it from the end. */
    private int[] order = new int[0];

    /** 0 for a state not yet seen, the lowest number that it reaches while it is open, and then the complement of its depth. */
    private int[] lows = order;

    private final Successors graph;
    private final Visitor visitor;
    private final Deadline deadline;
    private final BitSet lastOfComponent = new BitSet();
    private int[] path = new int[FRAME];
    private int size;
    private int top;
    private int visited;
    private int placed;
    private int waiting;

    /** Creates a search that can be run again and again, and allocates only when its graph has grown. */
    public ComponentSearch(Successors graph, Visitor visitor, Deadline deadline) {
        this.graph = graph;
        this.visitor = visitor;
        this.deadline = deadline;
    }

    /** Searches once, and keeps only what was found. */
    public static ComponentSearch run(Successors graph, Visitor visitor, Deadline deadline) {
        ComponentSearch search = new ComponentSearch(graph, visitor, deadline);
        search.run();
        search.path = new int[FRAME];
        return search;
    }

    /** Searches the graph as it now is. */
    public void run() {
        size = graph.states();
        if (lows.length < size) {
            lows = new int[size];
            order = new int[size];
        } else {
            Arrays.fill(lows, 0, size, 0);
        }
        lastOfComponent.clear();
        top = -FRAME;
        visited = 0;
        placed = 0;
        waiting = size;
        for (int turn = 0; turn < size; turn++) {
            int root = graph.root(turn);
            if (lows[root] == 0) {
                explore(root);
            }
        }
    }

    /** Returns the states, component after component, and within each as the search left them. The array is the search's own. */
    public int[] order() {
        return order;
    }

    /** Returns whether the state at a place of the order is the last of its component. */
    public boolean endsComponent(int place) {
        return lastOfComponent.get(place);
    }

    public int depth(int state) {
        return ~lows[state];
    }

    /** Hands over the components of depth 0 once more. */
    public void repeat() {
        for (int from = 0, to; from < size; from = to) {
            to = lastOfComponent.nextSetBit(from) + 1;
            if (from % STATES_BETWEEN_LOOKS == 0) {
                deadline.check();
            }
            if (depth(order[from]) == 0) {
                visitor.leave(order, from, to, 0);
            }
        }
    }

    private void explore(int root) {
        enter(root);
        while (top >= 0) {
            int next = nextNew();
            if (next >= 0) {
                enter(next);
            } else {
                leave();
            }
        }
    }

    private void enter(int state) {
        top += FRAME;
        if (top == path.length) {
            path = Arrays.copyOf(path, (int) Math.min(Memory.LONGEST_ARRAY, 2L * top));
        }
        if (visited++ % STATES_BETWEEN_LOOKS == 0) {
            deadline.check();
        }
        lows[state] = visited;
        path[top] = state;
        path[top + 1] = visited;
        path[top + 2] = 0;
        path[top + 3] = 0;
        path[top + 4] = 0;
    }

    /** Returns the next new state that the last one leads to, or -1. It calls little, and so is compiled early and stays so. */
    private int nextNew() {
        int state = path[top];
        int low = lows[state];
        int deepest = path[top + 4];
        for (int part = path[top + 2], skipped = path[top + 3], next;
                part != Successors.LAST;
                part = next, skipped = 0) {
            next = graph.load(state, part);
            int[] targets = graph.targets;
            for (int k = graph.from + skipped, end = graph.to; k < end; k++) {
                int seen = lows[targets[k]];
                if (seen < 0) {
                    deepest = Math.max(deepest, ~seen);
                } else if (seen > 0) {
                    low = Math.min(low, seen);
                } else {
                    lows[state] = low;
                    path[top + 2] = part;
                    path[top + 3] = k - graph.from;
                    path[top + 4] = deepest;
                    return targets[k];
                }
            }
        }
        lows[state] = low;
        path[top + 4] = deepest;
        return -1;
    }

    private void leave() {
        int low = lows[path[top]];
        int deepest = path[top + 4];
        order[--waiting] = path[top];
        if (low == path[top + 1]) {
            close(low, deepest);
        } else {
            path[top - 1] = Math.max(path[top - 1], deepest);
        }
        top -= FRAME;
    }

    private void close(int low, int deepest) {
        int end = waiting + 1;
        while (end < size && lows[order[end]] >= low) {
            end++;
        }
        int from = placed;
        placed += end - waiting;
        if (end - waiting == 1) {
            order[from] = order[waiting];
        } else {
            IntArrays.reverse(order, waiting, end);
            System.arraycopy(order, waiting, order, from, end - waiting);
        }
        waiting = end;
        lastOfComponent.set(placed - 1);
        int depth = visitor.leave(order, from, placed, deepest);
        for (int place = from; place < placed; place++) {
            lows[order[place]] = ~depth;
        }
    }
}
