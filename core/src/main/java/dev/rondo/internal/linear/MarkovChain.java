package dev.rondo.internal.linear;

/**
 * A Markov chain as the matrix A with {@code (A x)(i) = leak(i) x(i) + Σ p(i, j) (x(i) - x(j))}, which is I - P. It has
 * no diagonal: that is the sum of what leaves a node, so nothing is ever subtracted from 1.
 */
public final class MarkovChain extends SparseRows {
    double[] leaks = new double[0];

    /** Not zero if the moves, whatever their weights, differ from those of the chain before. */
    private int moved;

    /** Starts again, with this many nodes. */
    public void begin(int nodes, int likelyEntries) {
        moved = nodes ^ size;
        clear(nodes);
        reserve(likelyEntries);
        leaks = leaks.length >= nodes ? leaks : new double[nodes];
    }

    /** Adds a move from the node in hand. One to itself counts for nothing. */
    public void add(int target, double weight) {
        if (target != size) {
            reserve(1);
            moved |= columns[entries] ^ target;
            put(target, weight);
        }
    }

    public void endNode(double leak) {
        leaks[size] = leak;
        moved |= starts[size + 1] ^ entries;
        endRow();
    }

    boolean hasNewMoves() {
        return moved != 0;
    }

    public int size() {
        return size;
    }

    /** Returns the terms and rows of one product. */
    public long work() {
        return entries + 2L * size;
    }

    /** Returns the chance that a node is left, by a move or by its leak. */
    double leaving(int node) {
        double sum = leaks[node];
        for (int k = starts[node], end = starts[node + 1]; k < end; k++) {
            sum += weights[k];
        }
        return sum;
    }
}
