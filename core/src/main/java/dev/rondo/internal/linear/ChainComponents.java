package dev.rondo.internal.linear;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * A chain's strongly connected components, each after those that it leads to, so that entries fill in only within one.
 * It is Tarjan's search in Pearce's form (Information Processing Letters 116, 2016), which lists a component's nodes as
 * it leaves them.
 */
final class ChainComponents {
    /** The node at each place, and the place of each node. */
    int[] nodes = new int[0];

    int[] places = new int[0];

    /** The first place and the end of each component of several nodes. */
    final IntArrayList cyclic = new IntArrayList();

    int largest;
    private int[] lows = new int[0];
    private int[] entered = new int[0];
    private int[] path = new int[0];
    private int[] next = new int[0];
    private int visited;
    private int placed;

    /** The nodes that wait for their component fill the places from the end. */
    private int waiting;

    void find(MarkovChain chain) {
        int size = chain.size;
        if (nodes.length < size) {
            nodes = new int[size];
            places = new int[size];
            lows = new int[size];
            entered = new int[size];
            path = new int[size];
            next = new int[size];
        }
        Arrays.fill(lows, 0, size, 0);
        cyclic.clear();
        largest = 0;
        visited = 0;
        placed = 0;
        waiting = size;
        for (int root = 0; root < size; root++) {
            if (lows[root] == 0) {
                search(chain, root);
            }
        }
    }

    /** Returns whether no move leaves some places. */
    boolean isClosed(MarkovChain chain, int first, int end) {
        for (int place = first; place < end; place++) {
            for (int k = chain.starts[nodes[place]]; k < chain.starts[nodes[place] + 1]; k++) {
                if (places[chain.columns[k]] < first) {
                    return false;
                }
            }
        }
        return true;
    }

    private void search(MarkovChain chain, int root) {
        int[] starts = chain.starts;
        int[] columns = chain.columns;
        for (int depth = 0, node = root; depth >= 0; ) {
            if (lows[node] == 0) {
                lows[node] = ++visited;
                path[depth] = node;
                entered[depth] = visited;
                next[depth] = starts[node];
            }
            int low = lows[node];
            int k = next[depth];
            int end = starts[node + 1];
            for (; k < end && lows[columns[k]] != 0; k++) {
                low = Math.min(low, lows[columns[k]]);
            }
            lows[node] = low;
            if (k < end) {
                next[depth++] = k;
                node = columns[k];
            } else {
                nodes[--waiting] = node;
                if (low == entered[depth]) {
                    close(low, chain.size);
                }
                node = --depth >= 0 ? path[depth] : node;
            }
        }
    }

    private void close(int low, int size) {
        int end = waiting + 1;
        while (end < size && lows[nodes[end]] >= low) {
            end++;
        }
        int members = end - waiting;
        if (members == 1) {
            nodes[placed] = nodes[waiting];
        } else {
            IntArrays.reverse(nodes, waiting, end);
            System.arraycopy(nodes, waiting, nodes, placed, members);
            cyclic.add(placed);
            cyclic.add(placed + members);
            largest = Math.max(largest, members);
        }
        for (int last = placed + members; placed < last; placed++) {
            places[nodes[placed]] = placed;
            lows[nodes[placed]] = Integer.MAX_VALUE;
        }
        waiting = end;
    }
}
