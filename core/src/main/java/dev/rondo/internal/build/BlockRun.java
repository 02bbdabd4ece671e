package dev.rondo.internal.build;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.support.Rounding;
import java.util.ArrayList;
import java.util.List;

/** The blocks of a range of states, and the most transitions that one of its rows was given as. */
public record BlockRun(List<Block> blocks, int longestRow, boolean sawLeak) {
    /** Returns consecutive runs as one. */
    public static BlockRun joined(BlockRun[] runs) {
        List<Block> blocks = new ArrayList<>();
        int longestRow = 0;
        boolean sawLeak = false;
        for (BlockRun run : runs) {
            blocks.addAll(run.blocks);
            longestRow = Math.max(longestRow, run.longestRow);
            sawLeak |= run.sawLeak;
        }
        return new BlockRun(blocks, longestRow, sawLeak);
    }

    public Layer toLayer() {
        return new Layer(blocks, Rounding.ofRow(longestRow));
    }
}
