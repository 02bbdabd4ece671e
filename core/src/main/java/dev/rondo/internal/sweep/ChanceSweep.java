package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.Team;

/** Takes the expectations of one chance layer. */
final class ChanceSweep implements Team.Job {
    private final Engine engine;
    private final Slice[] slices;
    private final long work;
    private double[] input = Block.NO_REWARDS;
    private double[] output = Block.NO_REWARDS;
    private double scale;
    private boolean rewarded;

    ChanceSweep(Layer layer, Engine engine) {
        this.engine = engine;
        slices = Slice.cut(layer);
        work = Slice.work(layer);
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
        block.rows()
                .expect(
                        engine.kernels(),
                        slice.from(),
                        slice.to(),
                        rewarded ? block.rewards() : Block.NO_REWARDS,
                        scale,
                        input,
                        output,
                        block.first());
    }
}
