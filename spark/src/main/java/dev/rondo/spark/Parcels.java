package dev.rondo.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Turns messages into bytes by Java's serialisation, so that Spark's own serialiser sees only arrays. A vector that
 * several messages hold is broadcast once, and they refer to that.
 */
final class Parcels implements AutoCloseable {
    /** A shorter vector costs less to repeat than to broadcast. */
    private static final int SHORTEST_SHARED = 1 << 15;

    private final JavaSparkContext context;
    private final List<Broadcast<?>> broadcasts = new ArrayList<>();
    private final ShareLocations locations;
    private final IdentityHashMap<double[], ScatteredVector> shared = new IdentityHashMap<>();
    private final long largestInTask;

    /** A whole message, which was too large for its task. */
    private record Forwarded(Broadcast<byte[]> bytes) implements Serializable {}

    /** Prepares to send messages that hold these requests. */
    Parcels(JavaSparkContext context, ShareLocations locations, List<Serializable> requests) {
        this.locations = locations;
        this.context = context;
        largestInTask = ((long) context.getConf().getInt("spark.rpc.message.maxSize", 128) << 20) / 2;
        IdentityHashMap<double[], Integer> uses = new IdentityHashMap<>();
        for (Serializable request : requests) {
            write(
                    request,
                    OutputStream.nullOutputStream(),
                    part -> part instanceof double[] vector ? uses.merge(vector, 1, Integer::sum) : part);
        }
        uses.forEach((vector, count) -> {
            if (count > 1 && vector.length >= SHORTEST_SHARED) {
                shared.put(vector, ScatteredVector.of(vector.length, locations.executorsInUse(), locations::newBlock));
            }
        });
    }

    /** Returns the tasks that must have stored the pieces of the shared vectors before any request is read. */
    List<byte[]> pieces() {
        List<byte[]> tasks = new ArrayList<>();
        shared.forEach((vector, scattered) -> IntStream.range(
                        0, scattered.pieces().size())
                .forEach(piece -> tasks.add(forTask(scattered.piece(piece, vector)))));
        return tasks;
    }

    private Broadcast<byte[]> broadcast(byte[] array) {
        Broadcast<byte[]> sent = context.broadcast(array);
        broadcasts.add(sent);
        return sent;
    }

    /** Returns a message in bytes that fit in a task. */
    byte[] forTask(Serializable message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        write(
                message,
                bytes,
                part -> part instanceof double[] vector && shared.containsKey(vector) ? shared.get(vector) : part);
        return bytes.size() > largestInTask ? pack(new Forwarded(broadcast(bytes.toByteArray()))) : bytes.toByteArray();
    }

    static byte[] pack(Serializable message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        write(message, bytes, UnaryOperator.identity());
        return bytes.toByteArray();
    }

    private static void write(Serializable message, OutputStream bytes, UnaryOperator<Object> replacement) {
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
    }

    /** Reads a message with the classes of the thread's context, where Spark puts the application's jars. */
    static Serializable unpack(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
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
                return part instanceof ScatteredVector vector ? vector.gather() : part;
            }
        }) {
            Serializable message = (Serializable) in.readObject();
            return message instanceof Forwarded large ? unpack(large.bytes.value()) : message;
        } catch (IOException | ClassNotFoundException failure) {
            throw new UncheckedIOException("a message could not be read: " + failure, new IOException(failure));
        }
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            broadcasts.forEach(Broadcast::destroy);
            shared.values().forEach(vector -> vector.pieces().forEach(locations::remove));
        }
    }
}
