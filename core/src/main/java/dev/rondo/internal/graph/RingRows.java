package dev.rondo.internal.graph;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads an unrolled ring's rows where they lie, with its states numbered phase after phase. One thread at a time. */
public final class RingRows {
    /** Blocks are looked up by pages of two to this power of states. */
    private static final int PAGE_BITS = 6;

    private static final int TARGETS_AT_ONCE = 256;

    /** The loaded row. */
    public final int[] targets;

    public final double[] weights;

    /** How many choices {@link #loadTargets} has room for. */
    private final int choicesAtOnce;

    private final Ring ring;
    private final int[] firstState;
    private final Block[] blocks;

    /** For each block, the number of its first state and what to add to its targets. */
    private final int[] firsts;

    private final int[] shifts;
    private final int[] blockOfPage;
    private Block block;
    private int shift;
    private int firstRow;

    public RingRows(Ring given) {
        ring = given.unrolled();
        if (ring.states() > Memory.LONGEST_ARRAY) {
            throw new Fault("the graph would have more than 2^31 states");
        }
        firstState = new int[ring.period() + 1];
        for (int phase = 0; phase < ring.period(); phase++) {
            firstState[phase + 1] = firstState[phase] + ring.size(phase);
        }
        List<Block> all = new ArrayList<>();
        IntArrayList starts = new IntArrayList();
        IntArrayList added = new IntArrayList();
        int widest = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            for (Block each : ring.phase(phase).decision().blocks()) {
                all.add(each);
                starts.add(firstState[phase] + each.first());
                added.add(firstState[ring.next(phase)]);
                widest = Math.max(widest, each.totals().widest());
            }
        }
        starts.add(states());
        blocks = all.toArray(new Block[0]);
        firsts = starts.toIntArray();
        shifts = added.toIntArray();
        block = blocks[0];
        choicesAtOnce = Math.max(1, TARGETS_AT_ONCE / Math.max(1, widest));
        targets = new int[choicesAtOnce * widest];
        weights = new double[widest];
        blockOfPage = new int[(states() >> PAGE_BITS) + 1];
        for (int b = blocks.length - 1; b >= 0; b--) {
            Arrays.fill(blockOfPage, firsts[b] >> PAGE_BITS, ((firsts[b + 1] - 1) >> PAGE_BITS) + 1, b);
        }
    }

    /** Moves to a state, and returns its number of choices. */
    public int seek(int state) {
        int b = blockOfPage[state >> PAGE_BITS];
        while (state >= firsts[b + 1]) {
            b++;
        }
        block = blocks[b];
        shift = shifts[b];
        int[] starts = block.starts();
        firstRow = starts[state - firsts[b]];
        return starts[state - firsts[b] + 1] - firstRow;
    }

    /** Loads one of that state's choices, and returns its width. */
    public int load(int choice) {
        return shifted(block.rows().copy(firstRow + choice, targets, weights));
    }

    /** Loads only the targets of some of its choices, one after another, and returns how many they are. */
    public int loadTargets(int from, int to) {
        return shifted(block.rows().copyTargets(firstRow + from, firstRow + to, targets, 0));
    }

    /** Returns the graph of all choices. It loads its parts into this reader. */
    public Successors graph() {
        return new Successors() {
            @Override
            protected int states() {
                return RingRows.this.states();
            }

            /** States are mostly numbered as they were found, so from the last one the paths are short. */
            @Override
            protected int root(int turn) {
                return states() - 1 - turn;
            }

            @Override
            protected int load(int state, int part) {
                int choices = seek(state);
                int end = Math.min(choices, part + choicesAtOnce);
                targets = RingRows.this.targets;
                to = loadTargets(part, end);
                return end < choices ? end : LAST;
            }
        };
    }

    private int shifted(int width) {
        for (int k = 0; shift != 0 && k < width; k++) {
            targets[k] += shift;
        }
        return width;
    }

    public double reward(int choice) {
        return block.rewards()[firstRow + choice];
    }

    public boolean leaks(int choice) {
        return block.leaks().get(firstRow + choice);
    }

    public Ring ring() {
        return ring;
    }

    public int states() {
        return firstState[ring.period()];
    }

    int[] firstStates() {
        return firstState;
    }

    /** Returns the first state of each phase of the ring as it was given. */
    public int[] firstTimedStates() {
        return IntStream.range(0, ring.period())
                .filter(phase -> ring.phase(phase).isTimed())
                .map(phase -> firstState[phase])
                .toArray();
    }

    private int layerOf(int state) {
        int found = Arrays.binarySearch(firstState, state);
        return found >= 0 ? found : -found - 2;
    }

    /** Returns whether a state is the model's own, and no node of a stage. */
    public boolean isTimed(int state) {
        return ring.phase(layerOf(state)).isTimed();
    }

    /** Returns a fault that names one of the model's own states. */
    public Fault fault(int state, String reason) {
        if (!isTimed(state)) {
            return new Fault(reason);
        }
        int first = firstState[layerOf(state)];
        return new Fault(Arrays.binarySearch(firstTimedStates(), first), state - first, reason);
    }
}
