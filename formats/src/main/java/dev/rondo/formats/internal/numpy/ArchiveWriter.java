package dev.rondo.formats.internal.numpy;

import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.source.Sink;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a stored .npz archive that NumPy loads without pickles. Each array is produced twice, first for its checksum. */
public final class ArchiveWriter {
    private static final int ALIGNMENT = 64;
    private static final int PREAMBLE = 10;

    private final ZipOutputStream zip;

    public ArchiveWriter(OutputStream out, int version) throws IOException {
        zip = new ZipOutputStream(out);
        scalar(Archive.VERSION_NAME, "<i4", sink -> sink.putInt(version));
    }

    public void scalar(String name, String type, Consumer<Sink> element) throws IOException {
        write(name, type, "()", element);
    }

    public void list(String name, String type, long length, Consumer<Sink> elements) throws IOException {
        write(name, type, "(" + length + ",)", elements);
    }

    public void ints(String name, int[] numbers) throws IOException {
        list(name, "<i4", numbers.length, sink -> sink.putInts(numbers));
    }

    public void doubles(String name, double[] numbers) throws IOException {
        list(name, "<f8", numbers.length, sink -> sink.putDoubles(numbers));
    }

    /** Writes labels as integers if all of them are, and otherwise as text. */
    public void labels(String name, List<String> labels) throws IOException {

        int[] numbers = new int[labels.size()];
        int whole = 0;
        while (whole < numbers.length && LabelOrder.isInteger(labels.get(whole))) {
            numbers[whole] = Integer.parseInt(labels.get(whole));
            whole++;
        }
        if (whole == numbers.length) {
            ints(name, numbers);
            return;
        }
        int width = Math.max(
                1,
                labels.stream()
                        .mapToInt(label -> label.codePointCount(0, label.length()))
                        .max()
                        .orElse(0));
        list(name, "<U" + width, labels.size(), sink -> labels.forEach(label -> sink.putText(label, width)));
    }

    private void write(String name, String type, String shape, Consumer<Sink> elements) throws IOException {
        String fields = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }";
        String text = fields + " ".repeat(Math.floorMod(-PREAMBLE - fields.length() - 1, ALIGNMENT)) + "\n";
        byte[] header = ("\u0093NUMPY\1\0" + (char) (text.length() & 0xFF) + (char) (text.length() >> 8) + text)
                .getBytes(StandardCharsets.ISO_8859_1);
        CheckedOutputStream measure = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
        ZipEntry entry = new ZipEntry(name + ".npy");
        entry.setMethod(ZipEntry.STORED);
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        entry.setSize(new Sink(measure).run(header, elements));
        entry.setCrc(measure.getChecksum().getValue());
        zip.putNextEntry(entry);
        new Sink(zip).run(header, elements);
        zip.closeEntry();
    }

    public void finish() throws IOException {
        zip.finish();
    }
}
