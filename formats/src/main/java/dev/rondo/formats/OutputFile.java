package dev.rondo.formats;

import dev.rondo.formats.internal.source.BadFile;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;

/** A file that is written whole or not at all: a failed or interrupted write leaves the old one as it was. */
public final class OutputFile {
    /** Writes a file's bytes. */
    @FunctionalInterface
    public interface Content {
        /**
         * Writes to a stream, which it need not flush and must not close.
         *
         * @param out the stream
         * @throws IOException to abandon the write
         */
        void writeTo(OutputStream out) throws IOException;
    }

    static final String INTERRUPTED = "writing was interrupted, and nothing has changed";

    private OutputFile() {}

    /**
     * Throws unless a file could be written, so that long work need not be lost. It changes nothing.
     *
     * @param file the file
     * @throws FormatException if the file cannot be written
     */
    public static void check(Path file) throws FormatException {
        try {
            Files.delete(newTemporary(target(file)));
        } catch (IOException failure) {
            throw new FormatException(file, failure);
        }
    }

    /**
     * Writes beside the file, and then replaces it in one step. An interrupt that arrives meanwhile abandons the
     * write.
     *
     * @param file the file
     * @param content writes the bytes
     * @throws FormatException if the file cannot be written
     */
    public static void write(Path file, Content content) throws FormatException {
        try {
            Path target = target(file);
            Path temporary = newTemporary(target);
            try {
                if (Files.exists(target)
                        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                    Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
                }
                // A channel would close itself on a thread that an interrupted solve has left interrupted.
                try (FileOutputStream raw = new FileOutputStream(temporary.toFile())) {
                    OutputStream out = new BufferedOutputStream(
                            Thread.currentThread().isInterrupted() ? raw : interruptible(raw), 1 << 16);
                    content.writeTo(out);
                    out.flush();
                    raw.getFD().sync();
                }
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(temporary);
            }
        } catch (UncheckedIOException failure) {
            throw new FormatException(file, Objects.requireNonNull(failure.getCause()));
        } catch (IOException failure) {
            throw new FormatException(file, failure);
        }
    }

    /** Returns whether a name asks for an archive rather than a table, and refuses one that asks for neither. */
    static boolean isArchive(Path file) throws FormatException {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".npz") && !name.endsWith(".csv") && !name.endsWith(".tsv") && !name.endsWith(".xlsx")) {
            throw new FormatException(file, "the name must end in .xlsx, .tsv, .csv or .npz, or for a model in .umb");
        }
        return name.endsWith(".npz");
    }

    private static Path target(Path file) throws IOException {
        if (!Files.exists(file)) {
            return file.toAbsolutePath();
        }
        if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
            throw new BadFile(
                    file,
                    "it cannot be written: it is " + (Files.isRegularFile(file) ? "read-only" : "not a regular file"));
        }
        return file.toRealPath();
    }

    private static Path newTemporary(Path target) throws IOException {
        return Files.createFile(target.resolveSibling(
                ".rondo-" + Long.toHexString(new SplittableRandom().nextLong() ^ System.nanoTime()) + ".tmp"));
    }

    private static OutputStream interruptible(OutputStream raw) {
        return new FilterOutputStream(raw) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                if (Thread.currentThread().isInterrupted()) {
                    throw new IOException(INTERRUPTED);
                }
                raw.write(bytes, from, length);
            }
        };
    }
}
