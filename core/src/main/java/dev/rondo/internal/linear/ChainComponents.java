package dev.rondo.internal.linear;

import dev.rondo.internal.graph.ComponentSearch;
import dev.rondo.internal.graph.Successors;
import dev.rondo.internal.support.Deadline;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A chain's strongly connected components, each after those that it leads to, so that entries fill in only within one. */
final class ChainComponents extends Successors implements ComponentSearch.Visitor {
    /** The node at each place, and the place of each node. */
    int[] nodes = new int[0];

    int[] places = new int[0];

    /** The first place and the end of each component of several nodes. */
    final IntArrayList cyclic = new IntArrayList();

    int largest;
    private final MarkovChain chain;
    private final ComponentSearch search = new ComponentSearch(this, this, Deadline.NONE);

    ChainComponents(MarkovChain chain) {
        this.chain = chain;
    }

    /** Searches the chain as it now is. */
    void find() {
        places = places.length < chain.size ? new int[chain.size] : places;
        targets = chain.columns;
        cyclic.clear();
        largest = 0;
        search.run();
        nodes = search.order();
    }

    @Override
    protected int states() {
        return chain.size;
    }

    @Override
    protected int load(int node, int part) {
        from = chain.starts[node];
        to = chain.starts[node + 1];
        return LAST;
    }

    @Override
    public int leave(int[] order, int first, int end, int deepest) {
        if (end - first > 1) {
            cyclic.add(first);
            cyclic.add(end);
            largest = Math.max(largest, end - first);
        }
        for (int place = first; place < end; place++) {
            places[order[place]] = place;
        }
        return 0;
    }

    /** Returns whether no move leaves some places. */
    boolean isClosed(int first, int end) {
        for (int place = first; place < end; place++) {
            for (int k = chain.starts[nodes[place]]; k < chain.starts[nodes[place] + 1]; k++) {
                if (places[chain.columns[k]] < first) {
                    return false;
                }
            }
        }
        return true;
    }
}
