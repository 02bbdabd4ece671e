package dev.rondo.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.UnaryOperator;

/**
 * A message as one array of bytes: its long arrays as they lie in memory, then the rest by Java's serialisation, and then where that begins.
 * Serialising the arrays too would convert each number by itself, into a buffer that is copied whenever it grows.
 */
final class MessageBytes {
    private static final int SHORTEST_APART = 1 << 10;

    /** Stands in for a long array of doubles or bytes. */
    private record Apart(int offset, int length, boolean doubles) implements Serializable {}

    private final IdentityHashMap<Object, Apart> arrays = new IdentityHashMap<>();
    private int used;

    private MessageBytes() {}

    /** Writes a message, with what {@code replacement} gives for each of its parts. */
    static byte[] of(Serializable message, UnaryOperator<Object> replacement) {
        MessageBytes bytes = new MessageBytes();
        byte[] rest = serialise(message, part -> bytes.setApart(replacement.apply(part)));
        ByteBuffer whole = ByteBuffer.allocate(Math.addExact(bytes.used, rest.length + Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.arrays.forEach((array, apart) -> {
            if (array instanceof double[] vector) {
                whole.position(apart.offset).asDoubleBuffer().put(vector);
            } else {
                whole.put(apart.offset, (byte[]) array);
            }
        });
        return whole.position(bytes.used).put(rest).putInt(bytes.used).array();
    }

    private Object setApart(Object part) {
        boolean doubles = part instanceof double[];
        int length = doubles || part instanceof byte[] ? Array.getLength(part) : 0;
        if (length < SHORTEST_APART) {
            return part;
        }
        Apart apart = new Apart(used, length, doubles);
        arrays.put(part, apart);
        used = Math.toIntExact(used + (long) length * (doubles ? Double.BYTES : 1));
        return apart;
    }

    /** The stream asks once for each part, however often the message refers to it. */
    static byte[] serialise(Serializable message, UnaryOperator<Object> replacement) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object part) {
                return replacement.apply(part);
            }
        }) {
            out.writeObject(message);
        } catch (IOException failure) {
            throw new UncheckedIOException("a recipe, and what it throws, must be serialisable: " + failure, failure);
        }
        return bytes.toByteArray();
    }

    /** Reads a message with the classes of the thread's context, where Spark puts the application's jars. */
    static Serializable read(byte[] bytes, UnaryOperator<Object> resolution) {
        int rest = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - Integer.BYTES);
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes, rest, bytes.length - rest)) {
            {
                enableResolveObject(true);
            }

            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(
                            type.getName(), false, Thread.currentThread().getContextClassLoader());
                } catch (ClassNotFoundException elsewhere) {
                    return super.resolveClass(type);
                }
            }

            @Override
            protected Object resolveObject(Object part) {
                return part instanceof Apart apart ? array(bytes, apart) : resolution.apply(part);
            }
        }) {
            return (Serializable) in.readObject();
        } catch (IOException | ClassNotFoundException failure) {
            throw new UncheckedIOException("a message could not be read: " + failure, new IOException(failure));
        }
    }

    private static Object array(byte[] bytes, Apart apart) {
        if (!apart.doubles) {
            return Arrays.copyOfRange(bytes, apart.offset, apart.offset + apart.length);
        }
        double[] vector = new double[apart.length];
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(apart.offset)
                .asDoubleBuffer()
                .get(vector);
        return vector;
    }
}
