package dev.rondo.formats;

import dev.rondo.Model;
import dev.rondo.Time;
import dev.rondo.formats.internal.numpy.SparseWriter;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.table.TableWriter;
import dev.rondo.formats.internal.umb.UmbWriter;
import java.nio.file.Path;
import java.util.Locale;

/** Writes a model as a table, a workbook, a sparse NumPy archive or UMB. */
public final class ModelWriter {
    private ModelWriter() {}

    /**
     * Writes a {@code .csv}, {@code .tsv}, {@code .xlsx}, {@code .npz} or {@code .umb}, whole or not at all. Stages
     * are multiplied out, and a table does not keep the model's discount.
     *
     * @param model the model
     * @param file the file
     * @throws FormatException if the file cannot be written, or its format cannot hold the model
     */
    public static void write(Model model, Path file) throws FormatException {
        requireNoIntervals(model, file);
        boolean umb = isUmb(file);
        boolean archive = !umb && OutputFile.isArchive(file);
        double transitions = model.multipliedTransitions();
        if (transitions > Limits.COUNT) {
            throw new FormatException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "the multiplied-out rows would not fit: they have about %.2g transitions, and a file may hold %d",
                            transitions,
                            Limits.COUNT));
        }
        try {
            if (umb || archive) {
                OutputFile.write(file, umb ? new UmbWriter(model, file)::write : new SparseWriter(model, false)::write);
            } else {
                TableWriter.requireFaithful(model, file);
                OutputFile.write(file, out -> new TableWriter(model, file, out).write());
            }
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
    }

    /**
     * Writes an {@code .npz} that keeps the stages. It is smaller and solves faster, but only Rondo reads it.
     *
     * @param model the model
     * @param file the file
     * @throws FormatException if the file cannot be written, or its format cannot hold the model
     */
    public static void writeWithStages(Model model, Path file) throws FormatException {
        requireNoIntervals(model, file);
        if (isUmb(file) || !OutputFile.isArchive(file)) {
            throw new FormatException(file, "only an .npz can keep the stages");
        }
        if (model.time() == Time.DURATIONS && model.stages(0) > 0) {
            throw new FormatException(
                    file,
                    "an .npz cannot keep both durations and stages; write the model with its stages multiplied out");
        }
        OutputFile.write(file, new SparseWriter(model, true)::write);
    }

    /**
     * Throws unless a model file of this name could be written.
     *
     * @param file the file
     * @throws FormatException if the file cannot be written, or its format cannot hold the model
     */
    public static void check(Path file) throws FormatException {
        if (!isUmb(file)) {
            OutputFile.isArchive(file);
        }
        OutputFile.check(file);
    }

    private static boolean isUmb(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".umb");
    }

    private static void requireNoIntervals(Model model, Path file) throws FormatException {
        if (model.hasIntervals()) {
            throw new FormatException(file, "the model has intervals, which Rondo reads but does not write");
        }
    }
}
