package dev.rondo;

import dev.rondo.internal.build.BlockRun;
import dev.rondo.internal.build.BulkWriter;
import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.spread.Blueprint;
import dev.rondo.kernels.ArrayPool;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds any range of a builder's rows, for a share of a cluster. */
final class DraftChunks implements Blueprint {
    private final Assembler plan;
    private final ArrayPool pool = new ArrayPool();
    private final int[][] identities;

    DraftChunks(Assembler plan) {
        this.plan = plan;
        Map<Assembler.Use, Integer> numbers = new HashMap<>();
        identities = new int[plan.drafts.size()][];
        Arrays.setAll(
                identities,
                phase -> IntStream.rangeClosed(
                                0, plan.drafts.get(phase).stages().size())
                        .map(layer -> numbers.computeIfAbsent(plan.use(phase, layer), unseen -> numbers.size()))
                        .toArray());
    }

    @Override
    public int phases() {
        return identities.length;
    }

    @Override
    public int layers(int phase) {
        return identities[phase].length;
    }

    @Override
    public int size(int phase, int layer) {
        return plan.use(phase, layer).size();
    }

    @Override
    public int targets(int phase, int layer) {
        return plan.use(phase, layer).targets();
    }

    @Override
    public int identity(int phase, int layer) {
        return identities[phase][layer];
    }

    @Override
    public boolean isParallel() {
        return plan.team != null;
    }

    @Override
    public long bytes() {
        return pool.bytes();
    }

    @Override
    public BlockRun build(int phase, int layer, int from, int to) {
        Decisions rows = plan.drafts.get(phase).rows(layer);
        RowChecker.Blame blame = plan.drafts.get(phase).blame(plan.labels, phase, layer);
        if (rows instanceof CsrDecisions stored) {
            BulkWriter writer = new BulkWriter(plan.rules, pool);
            int[] edges = stored.pieces(from, to);
            return BlockRun.joined(IntStream.range(1, edges.length)
                    .mapToObj(i -> writer.write(stored, edges[i - 1], edges[i], targets(phase, layer), blame))
                    .toArray(BlockRun[]::new));
        }
        BlockWriter writer = new BlockWriter(layer == 0, pool);
        CheckedRows checked =
                new CheckedRows(new RowChecker(writer, plan.rules, targets(phase, layer), layer == 0, blame));
        writer.startAt(from);
        for (int state = from; state < to; state++) {
            checked.write(state, rows);
        }
        return new BlockRun(writer.finish(), checked.checker.longestRow(), checked.checker.sawLeak());
    }
}
