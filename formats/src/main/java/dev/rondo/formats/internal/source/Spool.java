package dev.rondo.formats.internal.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** A stream that can be read more than once, because what has been read of it is kept in a temporary file. */
final class Spool implements Closeable {
    private final InputStream given;
    private final Path name;
    private final Path file = Files.createTempFile("rondo", ".input");
    private final RandomAccessFile kept = new RandomAccessFile(file.toFile(), "rw");
    private long length;

    Spool(InputStream given, Path name) throws IOException {
        this.given = given;
        this.name = name;
    }

    private synchronized int read(long position, byte[] buffer, int offset, int most) throws IOException {
        kept.seek(position);
        if (position < length) {
            return kept.read(buffer, offset, most);
        }
        int got = given.read(buffer, offset, most);
        if (got > 0) {
            length += got;
            if (length > Limits.STREAM) {
                throw new BadFile(
                        name, "a stream may bring at most " + (Limits.STREAM >> 30) + " GiB; save it to a file first");
            }
            kept.write(buffer, offset, got);
        }
        return got;
    }

    InputStream open() {
        return new BlockStream() {
            private long position;

            @Override
            public int read(byte[] buffer, int offset, int most) throws IOException {
                int got = Spool.this.read(position, buffer, offset, most);
                position += Math.max(0, got);
                return got;
            }
        };
    }

    /** Reads to the end, and returns the file that holds it all. */
    Path whole() throws IOException {
        open().transferTo(OutputStream.nullOutputStream());
        return file;
    }

    @Override
    public void close() throws IOException {
        kept.close();
        Files.deleteIfExists(file);
    }
}
