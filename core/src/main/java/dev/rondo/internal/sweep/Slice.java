package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Rows;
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
            int rows = block.rows().count();
            long work = block.totals().entries() + (long) Tuning.ROW_COST * rows;
            cut(block, 0, block.states(), (double) work / rows, block.rows().workPerRange(work(layer)), slices);
        }
        return slices.toArray(new Slice[0]);
    }

    /** Cuts this slice of a layer as finely as rows that are taken one by one allow. */
    List<Slice> cutFiner(Layer layer) {
        List<Slice> slices = new ArrayList<>();
        // Twice the work, so that a slice that was cut for such rows stays whole.
        cut(block, from, to, (double) work / (endRow() - firstRow()), 2 * Rows.leastWorkPerRange(work(layer)), slices);
        return slices;
    }

    /** A layer can have a hundred million rows, so its blocks are cut by their totals without reading them. */
    private static void cut(Block block, int first, int end, double workPerRow, long wanted, List<Slice> slices) {
        int[] starts = block.starts();
        long rows = (long) starts[end] - starts[first];
        int pieces = (int) Math.min(end - first, Math.ceil(workPerRow * (double) rows / (double) wanted));
        for (int piece = 1, from = first; piece <= pieces; piece++) {
            int found = Arrays.binarySearch(starts, from, end + 1, starts[first] + (int) (rows * piece / pieces));
            int to = found >= 0 ? found : -found - 1;
            if (to > from) {
                slices.add(new Slice(
                        block, from, to, (int) Math.min(Integer.MAX_VALUE, workPerRow * (starts[to] - starts[from]))));
                from = to;
            }
        }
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
