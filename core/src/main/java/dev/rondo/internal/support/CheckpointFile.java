package dev.rondo.internal.support;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A saved solve, as docs/formats.md describes it.
 *
 * @param model the fingerprint of the rows
 * @param criterion that of the criterion and any given policy
 * @param values where to start again, by phase; none if the solve must start afresh
 */
public record CheckpointFile(long model, long criterion, double[][] values) {
    private static final long MARK = 0x526F6E646F434B50L;
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = 32;
    private static final int AT_ONCE = 1 << 13;

    /** Reads a file, and refuses one that is not whole. */
    public static CheckpointFile read(Path file) throws IOException {
        long size = Files.size(file);
        try (CheckedInputStream checked =
                new CheckedInputStream(new BufferedInputStream(new FileInputStream(file.toFile())), new CRC32())) {
            DataInputStream in = new DataInputStream(checked);
            if (size < Long.BYTES || in.readLong() != MARK) {
                throw new IOException("it is not a checkpoint");
            }
            int version = in.readInt();
            if (version != VERSION) {
                throw new IOException("it is a checkpoint of version " + version
                        + " or damaged, and this Rondo reads version " + VERSION);
            }
            long model = in.readLong();
            long criterion = in.readLong();
            long left = size - HEADER_BYTES;
            double[][] values = new double[count(in, left / Integer.BYTES)][];
            for (int phase = 0; phase < values.length; phase++) {
                values[phase] = new double[count(in, left / Double.BYTES)];
                left -= (long) Double.BYTES * values[phase].length;
                fill(in, values[phase]);
            }
            if ((int) checked.getChecksum().getValue() != in.readInt() || in.read() >= 0) {
                throw new EOFException();
            }
            return new CheckpointFile(model, criterion, values);
        } catch (EOFException damaged) {
            throw new IOException("the checkpoint is damaged or truncated", damaged);
        }
    }

    private static int count(DataInputStream in, long most) throws IOException {
        int count = in.readInt();
        if (count < 0 || count > most) {
            throw new EOFException();
        }
        return count;
    }

    private static void fill(DataInputStream in, double[] values) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Math.min(AT_ONCE, values.length) * Double.BYTES);
        for (int at = 0, part; at < values.length; at += part) {
            part = Math.min(AT_ONCE, values.length - at);
            in.readFully(buffer.array(), 0, part * Double.BYTES);
            buffer.asDoubleBuffer().get(values, at, part);
        }
    }

    /** A write that is killed leaves this file, which the next one replaces. */
    private static Path part(Path file) {
        return file.resolveSibling("." + file.getFileName() + ".part");
    }

    /** Throws unless a checkpoint could be written. */
    public static void requireWritable(Path file) throws IOException {
        Files.deleteIfExists(part(file));
        Files.delete(Files.createFile(part(file)));
    }

    /** Replaces a file, whole or not at all. It uses no channel, which an interrupt would close. */
    public void write(Path file) throws IOException {
        try {
            try (FileOutputStream raw = new FileOutputStream(part(file).toFile())) {
                CheckedOutputStream checked = new CheckedOutputStream(new BufferedOutputStream(raw), new CRC32());
                DataOutputStream out = new DataOutputStream(checked);
                out.writeLong(MARK);
                out.writeInt(VERSION);
                out.writeLong(model);
                out.writeLong(criterion);
                out.writeInt(values.length);
                ByteBuffer buffer = ByteBuffer.allocate(AT_ONCE * Double.BYTES);
                for (double[] phase : values) {
                    out.writeInt(phase.length);
                    for (int at = 0, part; at < phase.length; at += part) {
                        part = Math.min(AT_ONCE, phase.length - at);
                        buffer.asDoubleBuffer().put(phase, at, part);
                        out.write(buffer.array(), 0, part * Double.BYTES);
                    }
                }
                out.writeInt((int) checked.getChecksum().getValue());
                out.flush();
                raw.getFD().sync();
            }
            Files.move(part(file), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part(file));
        }
    }
}
