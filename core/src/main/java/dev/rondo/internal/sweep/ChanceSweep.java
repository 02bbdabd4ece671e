package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tiles;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes the expectations of one chance layer. */
final class ChanceSweep implements Team.Job {

    private final Engine engine;
    private final Slice[] slices;
    private final RowRange[] ranges;
    private final Scratch[] scratch;
    private final long work;
    private double[] input = Block.NO_REWARDS;
    private double[] output = Block.NO_REWARDS;
    private double scale;
    private boolean rewarded;

    /** Creates the sweep; {@code scratch} has an entry per thread, and may be filled after {@link #scratchLength}. */
    ChanceSweep(Layer layer, long rowsOfWhole, Engine engine, Scratch[] scratch, Tiling tiling, Team builders) {
        this.engine = engine;
        this.scratch = scratch;
        work = Slice.work(layer);
        if (rowsOfWhole > Tuning.MOST_RANGED_ROWS || engine.defersAnalysis()) {
            slices = rowsOfWhole > Tuning.MOST_RANGED_ROWS ? byFirstTarget(layer) : Slice.cut(layer);
            ranges = new RowRange[0];
            return;
        }
        Block[] blocks = layer.blocks();
        Tiles[] tiles = new Tiles[blocks.length];
        builders.run(
                (b, member) -> tiles[b] =
                        blocks[b].rows().slides() ? null : tiling.of(blocks[b]).orElse(null),
                blocks.length,
                Slice.threadsFor(work));
        List<Slice> cut = new ArrayList<>();
        List<RowRange> evaluators = new ArrayList<>();
        for (int b = 0; b < blocks.length; b++) {
            for (Slice slice : tiles[b] == null ? Slice.cut(layer, blocks[b]) : Slice.cutAtTiles(layer, blocks[b])) {
                cut.add(slice);
                evaluators.add(
                        tiles[b] == null
                                ? slice.range(true)
                                : new TileRange(tiles[b], slice.from(), slice.to(), engine));
            }
        }
        slices = cut.toArray(new Slice[0]);
        ranges = evaluators.toArray(new RowRange[0]);
    }

    /** Slices that start at the same values mostly read the same ones, which are in the cache if they run one after another. */
    private static Slice[] byFirstTarget(Layer layer) {
        Slice[] cut = Slice.cut(layer);
        Cursor row = new Cursor(layer);
        long[] keys = new long[cut.length];
        for (int i = 0; i < cut.length; i++) {
            row.seek(cut[i].block().first() + cut[i].from());
            row.load(0);
            keys[i] = (row.width() == 0 ? 0L : (long) row.target(0) << Integer.SIZE) | i;
        }
        Arrays.sort(keys);
        Slice[] sorted = new Slice[cut.length];
        for (int i = 0; i < cut.length; i++) {
            sorted[i] = cut[(int) keys[i]];
        }
        return sorted;
    }

    int scratchLength() {
        int most = 0;
        for (int i = 0; i < ranges.length; i++) {
            most = Math.max(most, Math.max(ranges[i].scratchLength(), slices[i].to() - slices[i].from()));
        }
        return most;
    }

    long work() {
        return work;
    }

    void apply(double[] values, double factor, boolean withRewards, double[] out) {
        if (engine.runsHere(slices.length, work)) {
            apply(0, 0, values, factor, withRewards, out);
            return;
        }
        input = values;
        output = out;
        scale = factor;
        rewarded = withRewards;
        engine.run(this, slices.length, work);
    }

    @Override
    public void run(int piece, int member) {
        apply(piece, member, input, scale, rewarded, output);
    }

    private void apply(int piece, int member, double[] values, double factor, boolean withRewards, double[] out) {
        Slice slice = slices[piece];
        Block block = slice.block();
        double[] rewards = withRewards ? block.rewards() : Block.NO_REWARDS;
        if (ranges.length == 0) {
            block.rows()
                    .expect(engine.kernels(), slice.from(), slice.to(), rewards, factor, values, out, block.first());
        } else {
            double[] worth = scratch[member].worth();
            ranges[piece].expect(engine.kernels(), rewards, factor, values, scratch[member].window(), worth);
            System.arraycopy(worth, 0, out, block.first() + slice.from(), slice.to() - slice.from());
        }
    }
}
