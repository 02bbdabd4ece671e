package dev.rondo.internal.spread;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import java.util.function.IntUnaryOperator;

/** One layer that this process has built, served in chunks as a share wants them. It is every layer of its one phase. */
record LayerChunks(Layer rows, boolean decides, int successors) implements ChunkSource {
    @Override
    public int phases() {
        return 1;
    }

    @Override
    public int layers(int phase) {
        return 2;
    }

    @Override
    public int size(int phase, int layer) {
        return rows.size();
    }

    @Override
    public int targets(int phase, int layer) {
        return successors;
    }

    @Override
    public int identity(int phase, int layer) {
        return 0;
    }

    @Override
    public Built build(int phase, int layer, int from, int to) {
        BlockWriter writer = new BlockWriter(decides, null);
        writer.startAt(from);
        Cursor row = new Cursor(rows);
        for (int state = from; state < to; state++) {
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                writer.copyRow(row, IntUnaryOperator.identity());
            }
            writer.endState();
        }
        return new Built(new Layer(writer.finish(), rows.roundings()), false);
    }

    @Override
    public boolean isParallel() {
        return true;
    }

    @Override
    public long bytes() {
        return 0;
    }
}
