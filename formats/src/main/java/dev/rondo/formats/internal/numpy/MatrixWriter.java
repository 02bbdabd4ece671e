package dev.rondo.formats.internal.numpy;

import dev.rondo.formats.internal.rows.ModelRow;
import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Sink;
import java.io.IOException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;

/** Writes rows, which it visits once for each array, as a compressed-row matrix. */
final class MatrixWriter {
    private final ArchiveWriter archive;
    private final Consumer<Consumer<ModelRow>> rows;
    private long count;
    private long entries;
    private boolean discounted;
    private boolean timed;

    MatrixWriter(ArchiveWriter archive, Consumer<Consumer<ModelRow>> rows) {
        this.archive = archive;
        this.rows = rows;
    }

    /** Writes the transitions, given what to add to the targets of each phase. */
    MatrixWriter write(String prefix, IntUnaryOperator firstTarget) throws IOException {
        rows.accept(row -> {
            count++;
            entries += row.targets.size();
            discounted |= row.isDiscounted();
            timed |= !row.durations.isEmpty();
        });
        if (entries > Limits.COUNT) {
            throw new IOException("the rows have " + entries + " transitions, and an array may hold " + Limits.COUNT);
        }
        archive.list(prefix + "indptr", "<i8", count + 1, sink -> ModelRow.putStarts(sink, rows));
        byRow(
                prefix + "indices",
                "<i4",
                entries,
                (row, sink) ->
                        row.targets.forEach((int target) -> sink.putInt(firstTarget.applyAsInt(row.phase) + target)));
        byRow(
                prefix + "data",
                "<f8",
                entries,
                (row, sink) -> row.probabilities.forEach((double probability) -> sink.putDouble(probability)));
        if (timed) {
            byRow(
                    Archive.DURATIONS,
                    "<f8",
                    entries,
                    (row, sink) -> row.durations.forEach((double duration) -> sink.putDouble(duration)));
        }
        if (discounted) {
            byRow(
                    prefix + "discounts",
                    "<f8",
                    entries,
                    (row, sink) -> row.discounts.forEach((double discount) ->
                            sink.putDouble(discount == RowChains.ARRIVES ? SparseMatrix.ARRIVES : discount)));
        }
        return this;
    }

    /** They are always rewards, so that a solver which knows nothing of the sense still finds the right policy. */
    MatrixWriter rewards(String name, boolean costs) throws IOException {
        byRow(name, "<f8", count, (row, sink) -> sink.putDouble(costs ? 0 - row.reward : row.reward));
        return this;
    }

    MatrixWriter ints(String name, ToIntFunction<ModelRow> number) throws IOException {
        byRow(name, "<i4", count, (row, sink) -> sink.putInt(number.applyAsInt(row)));
        return this;
    }

    private void byRow(String name, String type, long length, BiConsumer<ModelRow, Sink> put) throws IOException {
        archive.list(name, type, length, sink -> rows.accept(row -> put.accept(row, sink)));
    }
}
