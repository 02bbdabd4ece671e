package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.Team;
import org.jspecify.annotations.Nullable;

/** Maximises over one decision layer, or follows its policy. */
final class DecisionSweep {
    /** Asking whether a row sleeps costs about as much as evaluating one narrower than this. */
    private static final double NARROWEST_SKIPPED = 2.5;

    private final Engine engine;
    private final ChoiceSlice[] slices;
    private final Scratch[] scratch;
    private final boolean skips;
    private final long work;
    private final long policyWork;
    private final Team.Job maximiseSlice = this::maximiseSlice;
    private final Team.Job followSlice = this::followSlice;
    private double[] input = Block.NO_REWARDS;
    private double[] output = Block.NO_REWARDS;
    private double scale;
    private double clock;
    private double horizon;
    private boolean rewarded;

    @Nullable
    ChangedValues changed;

    /** Creates the sweep; {@code scratch} has an entry per thread, and may be filled after {@link #scratchLength}. */
    DecisionSweep(Layer layer, Engine engine, int[] policy, Scratch[] scratch, boolean skips) {
        this.engine = engine;
        this.scratch = scratch;
        this.skips = skips;
        Slice[] cut = Slice.cut(layer);
        slices = new ChoiceSlice[cut.length];
        for (int i = 0; i < cut.length; i++) {
            slices[i] = new ChoiceSlice(cut[i], policy, skips, !engine.defersAnalysis());
        }
        work = Slice.work(layer);
        policyWork = (long) ((double) work / layer.rows() * layer.size());
    }

    boolean skips() {
        return skips;
    }

    static boolean mayBeWorthSkipping(Layer layer, boolean whateverTheWidth) {
        return layer.rows() > layer.size() && (whateverTheWidth || layer.entries() >= NARROWEST_SKIPPED * layer.rows());
    }

    long policyWork() {
        return policyWork;
    }

    int scratchLength() {
        int most = 0;
        for (ChoiceSlice slice : slices) {
            most = Math.max(most, slice.scratchLength());
        }
        return most;
    }

    long lastWork() {
        long sum = 0;
        for (ChoiceSlice slice : slices) {
            sum += slice.lastWork();
        }
        return sum;
    }

    long changes() {
        long sum = 0;
        for (ChoiceSlice slice : slices) {
            sum += slice.changes();
        }
        return sum;
    }

    void invalidate() {
        for (ChoiceSlice slice : slices) {
            slice.invalidate();
        }
    }

    void maximise(double[] values, double factor, double[] out, double now, double wakeBy) {
        bind(values, factor, out);
        clock = now;
        horizon = wakeBy;
        engine.run(maximiseSlice, slices.length, work);
    }

    void follow(double[] values, double factor, boolean withRewards, double[] out) {
        bind(values, factor, out);
        rewarded = withRewards;
        engine.run(followSlice, slices.length, policyWork);
    }

    private void bind(double[] values, double factor, double[] out) {
        input = values;
        scale = factor;
        output = out;
    }

    private void maximiseSlice(int piece, int member) {
        if (changed == null
                || !slices[piece].maximiseWhereChanged(
                        changed, engine.kernels(), input, scale, output, clock, scratch[member])) {
            slices[piece].maximise(engine.kernels(), input, scale, output, clock, horizon, scratch[member]);
        }
    }

    private void followSlice(int piece, int member) {
        slices[piece].follow(engine.kernels(), input, scale, rewarded, output);
    }
}
