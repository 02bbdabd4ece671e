package dev.rondo.kernels;

/**
 * A block's rows with one vector lane for each state. A tile is {@link #LANES} neighbouring states, and its slot n holds their n-th rows.
 * A slot is a list of terms, each a vector of weights times either consecutive values (a diagonal) or one value (a column). A lane that lacks a
 * term has a weight of 0 there. Every lane meets its targets in ascending order, so equal rows have equal sums.
 *
 * <p>This is sliced ELLPACK (Kreutzer and others, SIAM J. Sci. Comput. 36, 2014) with diagonals in place of gathers. Where targets are near
 * each other and yet form no diagonals, as when a stock shrinks by a share, a pass of its own first copies each term's values side by side.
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

    /** Each term's target in each lane, if the values must be gathered, and otherwise nothing. */
    private final int[] targets;

    /** What a term costs, with its share of the weights. */
    private final int termCost;

    Tiles(int[] firstSlots, int[] firstTerms, long[] terms, double[] low, double[] high, int[] targets) {
        this.targets = targets;
        this.firstSlots = firstSlots;
        this.firstTerms = firstTerms;
        this.terms = terms;
        this.low = low;
        this.high = high;
        termCost = Tuning.TILE_TERM_COST
                + (targets.length == 0 ? 0 : Tuning.TILE_GATHER_COST)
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

    /** Returns how long a scratch array {@link #sum} needs for some slots. */
    public int scratchLength(int fromSlot, int toSlot) {
        return targets.length == 0 ? 0 : LANES * (firstTerms[toSlot] - firstTerms[fromSlot]);
    }

    /** Does {@link TileKernels#sum}, after gathering the values where that is needed. */
    public void sum(
            TileKernels kernels,
            int firstSlot,
            int[] places,
            int count,
            double[] values,
            double scale,
            double[] rewards,
            int stride,
            double[] scratch,
            double[] worth) {
        boolean gathers = targets.length > 0;
        int origin = gathers ? LANES * firstTerms[firstSlot] : 0;
        for (int from = 0, to = 1; gathers && from < count; from = to++) {
            while (to < count && places[to] == places[to - 1] + 1) {
                to++;
            }
            gather(
                    LANES * firstTerms[firstSlot + places[from]],
                    LANES * firstTerms[firstSlot + places[to - 1] + 1],
                    values,
                    scratch,
                    origin);
        }
        kernels.sum(this, firstSlot, places, count, gathers ? scratch : values, origin, scale, rewards, stride, worth);
    }

    private void gather(int from, int to, double[] values, double[] out, int origin) {
        for (int k = from; k < to; k++) {
            out[k - origin] = values[targets[k]];
        }
    }
}
