package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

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
    ChanceSweep(Layer layer, long rowsOfWhole, Engine engine, Scratch[] scratch, Team builders) {
        this.engine = engine;
        this.scratch = scratch;
        slices = rowsOfWhole > Tuning.MOST_RANGED_ROWS ? byFirstTarget(layer) : Slice.cut(layer);
        work = Slice.work(layer);
        ranges = new RowRange[rowsOfWhole <= Tuning.MOST_RANGED_ROWS && !engine.defersAnalysis() ? slices.length : 0];
        builders.run((i, member) -> ranges[i] = slices[i].range(true), ranges.length, Slice.threadsFor(work));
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
        input = values;
        output = out;
        scale = factor;
        rewarded = withRewards;
        engine.run(this, slices.length, work);
    }

    @Override
    public void run(int piece, int member) {
        Slice slice = slices[piece];
        Block block = slice.block();
        double[] rewards = rewarded ? block.rewards() : Block.NO_REWARDS;
        if (ranges.length == 0) {
            block.rows()
                    .expect(engine.kernels(), slice.from(), slice.to(), rewards, scale, input, output, block.first());
        } else {
            double[] worth = scratch[member].worth();
            ranges[piece].expect(engine.kernels(), rewards, scale, input, scratch[member].window(), worth);
            System.arraycopy(worth, 0, output, block.first() + slice.from(), slice.to() - slice.from());
        }
    }
}
