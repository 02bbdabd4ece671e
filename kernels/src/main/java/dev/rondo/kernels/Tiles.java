package dev.rondo.kernels;

/**
 * A block's rows with one vector lane for each state. A tile is {@link #LANES} neighbouring states, and its slot n holds their n-th rows.
 * A slot is a list of terms, each a vector of weights times either consecutive values (a diagonal) or one value (a column). A lane that lacks a
 * term has a weight of 0 there. Every lane meets its targets in ascending order, so equal rows have equal sums.
 *
 * <p>This is sliced ELLPACK (Kreutzer and others, SIAM J. Sci. Comput. 36, 2014) with diagonals in place of gathers.
 */
public final class Tiles {
    /** The states of a tile. It is the same on every processor, and so are the results. */
    public static final int LANES = 16;

    static final int HALF = LANES / 2;

    /** Where each tile's slots begin, and where the last one's end. */
    final int[] firstSlots;

    /** The same for each slot's terms. */
    final int[] firstTerms;

    /** A term's first target in the low half. In the high half is where its weights begin, or for a column the complement of that. */
    final long[] terms;

    /** The weights of the first and of the last eight lanes. Two streams come from memory a third faster than one. */
    final double[] low;

    final double[] high;

    /** What a term costs, with its share of the weights. */
    private final int termCost;

    Tiles(int[] firstSlots, int[] firstTerms, long[] terms, double[] low, double[] high) {
        this.firstSlots = firstSlots;
        this.firstTerms = firstTerms;
        this.terms = terms;
        this.low = low;
        this.high = high;
        termCost = Tuning.TILE_TERM_COST
                + (int) Math.round((double) Tuning.TILE_WEIGHTS_COST * low.length / HALF / Math.max(1, terms.length));
    }

    /** Returns how many tiles hold this many states. */
    public static int holding(int states) {
        return (states + LANES - 1) / LANES;
    }

    /** Returns a tile's first slot, or for the tile after the last the number of slots. */
    public int firstSlot(int tile) {
        return firstSlots[tile];
    }

    /** Returns what a slot costs to evaluate, in the terms of a plain sweep. */
    public int cost(int slot) {
        return Tuning.SLOT_COST + termCost * (firstTerms[slot + 1] - firstTerms[slot]);
    }
}
