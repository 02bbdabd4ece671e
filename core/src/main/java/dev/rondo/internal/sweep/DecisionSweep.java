package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tiles;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Maximises over one decision layer, or follows its policy. */
final class DecisionSweep {

    private final Engine engine;
    private final ChoiceSlice[] slices;
    private final Scratch[] scratch;
    private final RangeScan scan;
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

    private Layer layer;
    private long changes;
    private long lastWork;

    @Nullable
    ChangedValues changed;

    /** Creates the sweep; {@code scratch} has an entry per thread, and may be filled after {@link #scratchLength}. */
    DecisionSweep(
            Layer layer,
            Engine engine,
            int[] policy,
            Scratch[] scratch,
            RangeScan scan,
            boolean skips,
            Tiling tiling,
            Team builders) {
        this.engine = engine;
        this.layer = layer;
        this.scratch = scratch;
        this.scan = scan;
        this.skips = skips;
        Block[] blocks = layer.blocks();
        ChoiceSlice[][] parts = new ChoiceSlice[blocks.length][];
        work = Slice.work(layer);
        builders.run(
                (i, member) -> parts[i] = analyse(blocks[i], policy, tiling), blocks.length, Slice.threadsFor(work));
        List<ChoiceSlice> all = new ArrayList<>();
        for (ChoiceSlice[] part : parts) {
            Collections.addAll(all, part);
        }
        slices = all.toArray(new ChoiceSlice[0]);
        policyWork = (long) ((double) work / layer.rows() * layer.size());
    }

    private ChoiceSlice[] analyse(Block block, int[] policy, Tiling tiling) {
        List<ChoiceSlice> parts = new ArrayList<>();
        Optional<Tiles> tiles = tiling.of(block);
        for (Slice slice : tiles.isPresent() ? Slice.cutAtTiles(layer, block) : Slice.cut(layer, block)) {
            if (tiles.isPresent()) {
                parts.add(new TileChoices(slice, policy, skips, tiles.get(), engine));
            } else {
                addRows(slice, policy, parts);
            }
        }
        return parts.toArray(new ChoiceSlice[0]);
    }

    /** A long slice whose rows turn out to share no lanes would hold up the others, and is cut again. */
    private void addRows(Slice slice, int[] policy, List<ChoiceSlice> parts) {
        RowRange range = slice.range(!engine.defersAnalysis());
        if (range.joinsRows()) {
            parts.add(new RowChoices(slice, policy, skips, range, engine));
            return;
        }
        for (Slice finer : slice.cutFiner(layer)) {
            parts.add(new RowChoices(finer, policy, skips, finer.range(false), engine));
        }
    }

    /** Takes the rewards of another layer if that has the same rows, and returns whether it has. */
    boolean rebind(Layer other) {
        if (!other.sharesRowsWith(layer)) {
            return false;
        }
        layer = other;
        for (ChoiceSlice slice : slices) {
            slice.rebind(other.blockOf(slice.slice.block().first()));
        }
        return true;
    }

    boolean skips() {
        return skips;
    }

    /** Returns whether some state has a choice to skip, and skipping could pay. */
    static boolean isWorthSkipping(Layer layer) {
        return layer.rows() > layer.size() && Slice.work(layer) >= Tuning.LEAST_SKIPPED_WORK;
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
        return lastWork;
    }

    long changes() {
        return changes;
    }

    void invalidate() {
        for (ChoiceSlice slice : slices) {
            slice.invalidate();
        }
    }

    void restart() {
        for (ChoiceSlice slice : slices) {
            slice.restart();
        }
    }

    /** Maximises, and leaves a look at the results in the scan. */
    void maximise(double[] values, double factor, double[] out, double now, double wakeBy) {
        scan.tallies.begin();
        if (engine.runsHere(slices.length, work)) {
            maximise(slices[0], values, factor, out, now, wakeBy, 0);
        } else {
            bind(values, factor, out);
            clock = now;
            horizon = wakeBy;
            engine.run(maximiseSlice, slices.length, work);
        }
        Tally total = scan.tallies.total();
        changes = (long) total.sum;
        lastWork = (long) total.otherSum;
    }

    void follow(double[] values, double factor, boolean withRewards, double[] out) {
        if (engine.runsHere(slices.length, policyWork)) {
            slices[0].follow(values, factor, withRewards, out, scratch[0]);
        } else {
            bind(values, factor, out);
            rewarded = withRewards;
            engine.run(followSlice, slices.length, policyWork);
        }
    }

    private void bind(double[] values, double factor, double[] out) {
        input = values;
        scale = factor;
        output = out;
    }

    private void maximiseSlice(int piece, int member) {
        maximise(slices[piece], input, scale, output, clock, horizon, member);
    }

    private void maximise(
            ChoiceSlice choices, double[] values, double factor, double[] out, double now, double wakeBy, int member) {
        if (changed == null || !choices.maximiseWhereChanged(changed, values, factor, out, now, scratch[member])) {
            choices.maximise(values, factor, out, now, wakeBy, scratch[member]);
        }
        Tally tally = scan.tallies.of(member);
        int first = choices.block.first();
        scan.look(out, first + choices.slice.from(), first + choices.slice.to(), tally);
        tally.sum += choices.changes;
        tally.otherSum += (double) choices.lastWork();
    }

    private void followSlice(int piece, int member) {
        slices[piece].follow(input, scale, rewarded, output, scratch[member]);
    }
}
