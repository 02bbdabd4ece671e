package dev.rondo.formats.internal.source;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** Takes elements in little-endian order. */
public final class Sink {
    private final OutputStream out;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN);
    private long written;

    public Sink(OutputStream out) {
        this.out = out;
    }

    /** Writes a header and some elements, and returns how many bytes that was. */
    public long run(byte[] header, Consumer<Sink> elements) {
        buffer.put(header);
        elements.accept(this);
        drain();
        return written;
    }

    public void putBoolean(boolean value) {
        room().put((byte) (value ? 1 : 0));
    }

    public void putInt(int value) {
        room().putInt(value);
    }

    public void putLong(long value) {
        room().putLong(value);
    }

    public void putDouble(double value) {
        room().putDouble(value);
    }

    public void putInts(int[] numbers) {
        for (int at = 0, part; at < numbers.length; at += part) {
            part = Math.min(numbers.length - at, room().remaining() / Integer.BYTES);
            buffer.asIntBuffer().put(numbers, at, part);
            buffer.position(buffer.position() + part * Integer.BYTES);
        }
    }

    public void putDoubles(double[] numbers) {
        for (int at = 0, part; at < numbers.length; at += part) {
            part = Math.min(numbers.length - at, room().remaining() / Double.BYTES);
            buffer.asDoubleBuffer().put(numbers, at, part);
            buffer.position(buffer.position() + part * Double.BYTES);
        }
    }

    public void putText(String text, int width) {
        int at = 0;
        for (int i = 0; i < width; i++) {
            int point = at < text.length() ? text.codePointAt(at) : 0;
            at += Character.charCount(point);
            putInt(point);
        }
    }

    private ByteBuffer room() {
        if (buffer.remaining() < Long.BYTES) {
            drain();
        }
        return buffer;
    }

    private void drain() {
        try {
            out.write(buffer.array(), 0, buffer.position());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        written += buffer.position();
        buffer.clear();
    }
}
