package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Model;
import dev.rondo.formats.internal.rows.ModelRow;
import dev.rondo.testdata.KnownAnswer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.function.Executable;

/** Shorthand for reading the tests' files and comparing models. */
final class Fixtures {
    private Fixtures() {}

    static ModelReader reader(KnownAnswer known, Path folder) throws IOException {
        ModelReader reader =
                ModelReader.of(KnownAnswer.copy(known.file(), folder)).allowLeaks();
        for (String rewards : known.rewards()) {
            reader = reader.rewards(KnownAnswer.copy(rewards, folder));
        }
        return reader;
    }

    /** Returns every label and number of a model, a line for each transition, in a fixed order. */
    static List<String> contents(Model model) {
        List<String> lines = new ArrayList<>();
        ModelRow.forEach(model, row -> {
            for (int k = 0; k < row.targets.size(); k++) {
                lines.add(List.of(
                                row.phase,
                                model.phaseLabel(row.phase),
                                model.stateLabel(row.phase, row.state),
                                model.actionLabel(row.action),
                                model.stateLabel((row.phase + 1) % model.phases(), row.targets.getInt(k)),
                                row.probabilities.getDouble(k),
                                row.discounts.getDouble(k),
                                row.reward,
                                model.minimizes())
                        .toString());
            }
        });
        Collections.sort(lines);
        return lines;
    }

    static void assertRefused(Executable work, String... phrases) {
        String message = assertThrows(FormatException.class, work).getMessage();
        for (String phrase : phrases) {
            assertTrue(message.contains(phrase), message);
        }
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    static Map<String, byte[]> unzip(byte[] archive) throws IOException {
        Map<String, byte[]> entries = new TreeMap<>();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(archive))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                entries.put(entry.getName(), in.readAllBytes());
            }
        }
        return entries;
    }

    static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                out.putNextEntry(new ZipEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return packed.toByteArray();
    }

    /** Returns an .npy file of doubles that declares any shape. */
    static byte[] npy(String shape, double... values) {
        byte[] header = ("{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }\n")
                .getBytes(StandardCharsets.US_ASCII);
        ByteBuffer file =
                ByteBuffer.allocate(10 + header.length + 8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put(HexFormat.of().parseHex("934e554d50590100"))
                .putShort((short) header.length)
                .put(header)
                .asDoubleBuffer()
                .put(values);
        return file.array();
    }
}
