package dev.rondo.formats.internal.numpy;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;

/** An uncompressed entry of an archive, read by position from any thread. What is read counts towards its checksum. */
final class StoredEntry {
    private static final int LOCAL_HEADER = 30;
    private static final int SIGNATURE = 0x04034b50;
    private static final int CHUNK = 1 << 18;

    /** The polynomial of CRC-32, and the polynomial 1, with the lowest power in the highest bit. */
    private static final int POLYNOMIAL = 0xEDB88320;

    private static final int ONE = 0x80000000;

    private final ZipEntries file;
    private final long start;
    private final ZipEntry entry;

    /** The length and the checksum of each range that was read, by its position. */
    private final TreeMap<Long, long[]> ranges = new TreeMap<>();

    private StoredEntry(ZipEntries file, long start, ZipEntry entry) {
        this.file = file;
        this.start = start;
        this.entry = entry;
    }

    /** Returns the stored entries by name, as far as they lie one after another. The JDK does not say where they are. */
    static Map<String, StoredEntry> locate(ZipEntries file) throws IOException {
        Map<String, StoredEntry> found = new HashMap<>();
        ByteBuffer header = ByteBuffer.allocate(LOCAL_HEADER).order(ByteOrder.LITTLE_ENDIAN);
        long at = 0;
        for (ZipEntry entry : file.all()) {
            if (file.read(header.clear(), at) < LOCAL_HEADER
                    || header.getInt(0) != SIGNATURE
                    || header.getChar(26) != entry.getName().length()
                    || entry.getCompressedSize() < 0) {
                break;
            }
            at += LOCAL_HEADER + header.getChar(26) + header.getChar(28);
            if (entry.getMethod() == ZipEntry.STORED) {
                found.put(entry.getName(), new StoredEntry(file, at, entry));
            }
            at += entry.getCompressedSize();
        }
        return found;
    }

    /** Fills a buffer up to its limit from a position in the entry, and leaves it ready to be read. */
    void read(long position, ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            if (file.read(buffer, start + position + buffer.position()) < 0) {
                throw new EOFException();
            }
        }
        CRC32 sum = new CRC32();
        sum.update(buffer.flip());
        buffer.rewind();
        synchronized (ranges) {
            long[] known = ranges.get(position);
            if (known == null || known[0] < buffer.limit()) {
                ranges.put(position, new long[] {buffer.limit(), sum.getValue()});
            }
        }
    }

    /** Returns whether the entry has its checksum, reading only what has not been read. No other thread may be reading. */
    boolean isIntact() throws IOException {
        int whole = 0;
        for (long at = 0; at < entry.getSize(); ) {
            long[] range = ranges.get(at);
            if (range == null || range[0] == 0) {
                Long next = ranges.higherKey(at);
                read(at, ByteBuffer.allocate((int) Math.min(CHUNK, (next == null ? entry.getSize() : next) - at)));
            } else {
                whole = multiply(whole, powerOfX(Byte.SIZE * range[0])) ^ (int) range[1];
                at += range[0];
            }
        }
        return whole == (int) entry.getCrc();
    }

    /** Appending n bits multiplies a checksum by x^n, modulo the polynomial. */
    private static int powerOfX(long exponent) {
        int power = ONE;
        int square = ONE >>> 1;
        for (long rest = exponent; rest > 0; rest >>= 1) {
            power = (rest & 1) == 0 ? power : multiply(power, square);
            square = multiply(square, square);
        }
        return power;
    }

    private static int multiply(int a, int b) {
        int product = 0;
        int shifted = b;
        for (int bits = a; bits != 0; bits <<= 1) {
            product ^= shifted & (bits >> 31);
            shifted = (shifted >>> 1) ^ (POLYNOMIAL & -(shifted & 1));
        }
        return product;
    }
}
