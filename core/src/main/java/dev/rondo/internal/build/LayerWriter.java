package dev.rondo.internal.build;

import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.kernels.ArrayPool;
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
    private @Nullable BulkWriter bulk;

    /** For decisions, and for stages. */
    private final @Nullable BlockWriter[] writers = new BlockWriter[2];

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
            bulk = bulk == null ? new BulkWriter(rules, pool) : bulk;
            BlockRun run = bulk.write(stored, stored.lends && borrows, from, to, targets, blame);
            written.accept(to - from);
            return run;
        }
        int kind = Math.min(layer, 1);
        BlockWriter kept = writers[kind];
        BlockWriter writer = kept == null ? new BlockWriter(layer == 0, pool) : kept;
        // A range that fails leaves half a row behind, and its thread goes on to earlier ones.
        writers[kind] = null;
        BlockRun run = write(
                from,
                to,
                rows,
                new RowChecker(writer, layer == 0 ? rules : rules.inSteps(), targets, layer == 0, blame),
                writer);
        writers[kind] = writer;
        return run;
    }

    private BlockRun write(int from, int to, DeclaredRows rows, RowChecker checker, BlockWriter writer) {
        IntConsumer describer = rows.describer(checker);
        writer.startAt(from);
        int counted = from;
        for (int state = from; state < to; state++) {
            checker.beginState(state);
            describer.accept(state);
            if (checker.endState()) {
                written.accept(state + 1 - counted);
                counted = state + 1;
            }
        }
        List<Block> blocks = writer.finish();
        written.accept(to - counted);
        return new BlockRun(blocks, checker.longestRow(), checker.sawLeak());
    }
}
