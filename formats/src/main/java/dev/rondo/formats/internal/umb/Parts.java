package dev.rondo.formats.internal.umb;

import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** The files inside a UMB archive. Each is checked against the count of its elements before one is read. */
final class Parts {
    private static final int LONGEST_RATIONAL = 1 << 12;

    private static final int RECORD = 512;

    private final Source source;
    private final Map<String, byte[]> files = new HashMap<>();

    Parts(Source source) throws IOException {
        this.source = source;
        double bytes = 0;
        long end = 0;
        try (InputStream unpacked = source.bytes();
                TarArchiveInputStream tar = new TarArchiveInputStream(unpacked)) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                String name = entry.getName().replaceFirst("^\\.?/", "");
                if (!entry.isCheckSumOK() || entry.isSparse()) {
                    throw source.error("the tar archive is damaged at " + BadFile.quote(name));
                }
                if (entry.isFile() && !name.startsWith("valuations/")) {
                    bytes += (double) entry.getSize();
                    Limits.requireMemory(source.path, bytes, "its arrays");
                    if (entry.getSize() > Limits.COUNT) {
                        throw source.error(name + " is above the limit of " + Limits.COUNT + " bytes");
                    }
                    files.put(name, tar.readAllBytes());
                }
                end = tar.getBytesRead() + (files.containsKey(name) ? 0 : entry.getSize());
            }
            // UMB takes an absent array for zeros, so only the empty record after the last shows that none was cut off.
            if (tar.getBytesRead() < (end + RECORD - 1) / RECORD * RECORD + RECORD) {
                throw source.error("the file is truncated: the tar archive has no end mark");
            }
            // The checksum of a packed file comes last.
            unpacked.transferTo(OutputStream.nullOutputStream());
        }
    }

    Index index() throws IOException {
        byte[] text = files.get("index.json");
        if (text == null) {
            throw source.error("it is a tar archive without index.json, and so no UMB file");
        }
        return Index.parse(source, text);
    }

    boolean has(String name) {
        return files.containsKey(name);
    }

    private ByteBuffer get(String name, long size) throws BadFile {
        byte[] bytes = files.get(name);
        if (bytes == null || bytes.length != size) {
            throw source.error(name
                    + (bytes == null
                            ? " is missing"
                            : " has " + bytes.length + " bytes where the index calls for " + size));
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns unsigned numbers of 4 or 8 bytes, each below a limit; without the file they are 0. */
    int[] indices(String name, int count, int width, long limit) throws BadFile {
        if (!has(name)) {
            return new int[count];
        }
        ByteBuffer buffer = get(name, (long) count * width);
        int[] indices = new int[count];
        for (int i = 0; i < count; i++) {
            long index = width == Long.BYTES ? buffer.getLong() : buffer.getInt();
            if (index < 0 || index >= limit) {
                throw source.error(name + " has " + Long.toUnsignedString(index) + " at entry " + i
                        + ", which is not below " + limit);
            }
            indices[i] = (int) index;
        }
        return indices;
    }

    /** Returns where each item's range starts, and one more entry; without the file each has one target. */
    int[] ranges(String name, int items, int targets) throws BadFile {
        if (!has(name) && items != targets) {
            throw source.error(name + " is missing");
        }
        int[] starts = has(name)
                ? indices(name, items + 1, Long.BYTES, targets + 1L)
                : IntStream.rangeClosed(0, items).toArray();
        if (starts[0] != 0
                || starts[items] != targets
                || IntStream.range(0, items).anyMatch(item -> starts[item] > starts[item + 1])) {
            throw source.error(name + " must rise from 0 to " + targets);
        }
        return starts;
    }

    double[] numbers(String name, int count, Index type) throws BadFile {
        String kind = type.text("type", "");
        NumberedModel.requireSupported(source, kind.endsWith("interval") ? "intervals" : "");
        boolean rational = kind.equals("rational");
        int bits = type.count("size", rational ? 2 * Long.SIZE : Long.SIZE);
        if (rational
                ? bits == 0 || bits % (2 * Long.SIZE) != 0 || bits > Byte.SIZE * LONGEST_RATIONAL
                : !kind.equals("double") || bits != Long.SIZE) {
            throw source.error(name + " has the type " + BadFile.quote(kind) + " of " + bits
                    + " bits, which is no double or rational");
        }
        ByteBuffer buffer = get(name, (long) count * bits / Byte.SIZE);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            numbers[i] = rational ? rational(buffer, bits / Byte.SIZE / 2) : buffer.getDouble();
        }
        return numbers;
    }

    private static double rational(ByteBuffer buffer, int width) {
        BigDecimal numerator = new BigDecimal(new BigInteger(reversed(buffer, width)));
        BigDecimal denominator = new BigDecimal(new BigInteger(1, reversed(buffer, width)));
        return denominator.signum() == 0
                ? Double.NaN
                : numerator.divide(denominator, MathContext.DECIMAL128).doubleValue();
    }

    private static byte[] reversed(ByteBuffer buffer, int width) {
        byte[] bytes = new byte[width];
        for (int i = width - 1; i >= 0; i--) {
            bytes[i] = buffer.get();
        }
        return bytes;
    }

    IntArrayList members(String name, int states) throws BadFile {
        return has(name)
                ? IntArrayList.toList(
                        BitSet.valueOf(get(name, (states + Long.SIZE - 1L) / Long.SIZE * Long.BYTES))
                                .get(0, states)
                                .stream())
                : new IntArrayList();
    }

    /** Returns the strings of a folder, or none if it has none. */
    List<String> strings(String folder, int count) throws BadFile {
        byte[] text = files.get(folder + "strings.bin");
        if (text == null || !has(folder + "string-mapping.bin")) {
            return List.of();
        }
        int[] starts = ranges(folder + "string-mapping.bin", count, text.length);
        return IntStream.range(0, count)
                .mapToObj(i -> new String(text, starts[i], starts[i + 1] - starts[i], StandardCharsets.UTF_8))
                .toList();
    }
}
