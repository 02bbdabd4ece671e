package dev.rondo.internal.build;

import dev.rondo.internal.model.KeptOutcomes;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Tuning;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs the callbacks for ranges of a layer's states, and checks and stores their rows. For one thread at a time. */
public final class LayerWriter {

    private static final int MOST_IN_CHUNK = 4 * Block.FULL_ROWS;

    private final RowRules rules;
    private final ArrayPool pool;
    private final Labels labels;
    private final IntConsumer written;
    private boolean borrows = true;
    private @Nullable KeptOutcomes outcomes;
    private @Nullable BulkWriter bulk;

    /** For decisions, and for stages. */
    private final @Nullable Desk[] desks = new Desk[2];

    private final IntConsumer reporting = this::report;
    private int reported;

    private record Desk(BlockWriter writer, RowRunner runner) {}

    /** Creates a writer that reports how many states it has {@code written}. */
    public LayerWriter(RowRules rules, ArrayPool pool, Labels labels, IntConsumer written) {
        this.rules = rules;
        this.pool = pool;
        this.labels = labels;
        this.written = written;
    }

    /** Makes it copy even the rows that are lent. */
    public LayerWriter owning() {
        borrows = false;
        return this;
    }

    /** Makes it note the rows whose outcomes differ. */
    public LayerWriter noting(KeptOutcomes kept) {
        outcomes = kept;
        return this;
    }

    /** Returns where a layer's chunks begin and end. They depend on the layer alone, so its blocks are the same for any number of threads. */
    static int[] edges(DeclaredRows rows, int size, boolean cutsCallbacks) {
        CsrRows stored = rows.compressed();
        if (stored != null) {
            return stored.pieces(0, size);
        }
        int count = cutsCallbacks
                ? Math.max(
                        1 + (size - 1) / MOST_IN_CHUNK,
                        Math.min(Tuning.WANTED_BUILD_PIECES, size / Tuning.FEWEST_BUILT_TOGETHER))
                : 1;
        int[] edges = new int[count + 1];
        for (int i = 0; i <= count; i++) {
            edges[i] = (int) ((long) size * i / count);
        }
        return edges;
    }

    /** Writes the ranges between some edges, one after another. */
    public BlockRun write(DeclaredPhase declared, int phase, int layer, int[] edges, int targets) {
        BlockRun[] runs = new BlockRun[edges.length - 1];
        for (int i = 0; i < runs.length; i++) {
            runs[i] = write(declared, phase, layer, edges[i], edges[i + 1], targets);
        }
        return BlockRun.joined(runs);
    }

    BlockRun write(DeclaredPhase declared, int phase, int layer, int from, int to, int targets) {
        DeclaredRows rows = declared.rows(layer);
        RowChecker.Blame blame = declared.blame(labels, phase, layer);
        CsrRows stored = rows.compressed();
        if (stored != null) {
            CallScope.current().heedInterrupt();
            bulk = bulk == null ? new BulkWriter(rules, pool) : bulk;
            BlockRun run = bulk.write(stored, stored.lends && borrows, from, to, targets, blame);
            written.accept(to - from);
            return run;
        }
        int kind = Math.min(layer, 1);
        Desk desk = desks[kind];
        if (desk == null) {
            BlockWriter writer = new BlockWriter(layer == 0, pool);
            desk = new Desk(writer, new RowRunner(writer, rules, layer == 0));
        }
        // A range that fails leaves half a row behind, and its thread goes on to earlier ones.
        desks[kind] = null;
        desk.writer.startAt(from);
        reported = from;
        desk.runner.noteIn(
                outcomes == null
                        ? null
                        : outcomes.toFill(
                                phase,
                                layer == 0
                                        ? null
                                        : declared.stages().get(layer - 1).labels()),
                pool);
        RowChecker checker = desk.runner.run(rows, from, to, targets, blame, reporting);
        List<Block> blocks = desk.writer.finish();
        desks[kind] = desk;
        report(to);
        return new BlockRun(blocks, checker.longestRow(), checker.sawLeak());
    }

    private void report(int end) {
        written.accept(end - reported);
        reported = end;
    }
}
