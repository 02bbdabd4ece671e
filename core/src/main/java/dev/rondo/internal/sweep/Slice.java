package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Rows;
import dev.rondo.kernels.Tiles;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A range of a block's states: one piece of parallel work. Slices depend on the model alone, so results are the same
 * for any number of threads.
 */
record Slice(Block block, int from, int to, int work) {

    /** Cuts a layer into slices of about equal transition count. */
    static Slice[] cut(Layer layer) {
        List<Slice> slices = new ArrayList<>();
        for (Block block : layer.blocks()) {
            slices.addAll(cut(layer, block));
        }
        return slices.toArray(new Slice[0]);
    }

    /** Cuts one block of a layer. */
    static List<Slice> cut(Layer layer, Block block) {
        return whole(block).cut(block.rows().workPerRange(work(layer)), 1);
    }

    /** Cuts one block between its tiles. */
    static List<Slice> cutAtTiles(Layer layer, Block block) {
        return whole(block).cut(Rows.leastWorkPerRange(work(layer)), Tiles.LANES);
    }

    private static Slice whole(Block block) {
        return new Slice(block, 0, block.states(), (int) Math.min(
                Integer.MAX_VALUE,
                block.totals().entries() + (long) Tuning.ROW_COST * block.rows().count()));
    }

    /** Cuts this slice of a layer as finely as rows that are taken one by one allow. */
    List<Slice> cutFiner(Layer layer) {
        // Twice the work, so that a slice that was cut for such rows stays whole.
        return cut(2 * Rows.leastWorkPerRange(work(layer)), 1);
    }

    /** A layer can have a hundred million rows, so its blocks are cut by their totals without reading them. */
    private List<Slice> cut(long wanted, int multiple) {
        List<Slice> slices = new ArrayList<>();
        int[] starts = block.starts();
        long rows = (long) endRow() - firstRow();
        int pieces = (int) Math.min(to - from, Math.ceil((double) work / (double) wanted));
        for (int piece = 1, first = from; piece <= pieces; piece++) {
            int found = Arrays.binarySearch(starts, from, to + 1, firstRow() + (int) (rows * piece / pieces));
            int end = Math.min(to, ((found >= 0 ? found : -found - 1) + multiple - 1) / multiple * multiple);
            if (end > first) {
                slices.add(new Slice(block, first, end, (int) (work * ((long) starts[end] - starts[first]) / rows)));
                first = end;
            }
        }
        return slices;
    }

    static long work(Layer layer) {
        return layer.entries() + Tuning.ROW_COST * layer.rows();
    }

    /** Returns how many threads this much work can keep busy. */
    static int threadsFor(long work) {
        return (int) Math.min(Short.MAX_VALUE, work / Tuning.SWEEP_WORK_PER_THREAD);
    }

    /** Returns an evaluator of the rows: the best that their layout has, or one that costs nothing to make. */
    RowRange range(boolean analysed) {
        return analysed
                ? block.rows().range(firstRow(), endRow())
                : block.rows().rowByRow(firstRow(), endRow());
    }

    /** Returns the same states of a block with other rewards. */
    Slice in(Block other) {
        return new Slice(other, from, to, work);
    }

    int firstRow() {
        return block.starts()[from];
    }

    int endRow() {
        return block.starts()[to];
    }
}
