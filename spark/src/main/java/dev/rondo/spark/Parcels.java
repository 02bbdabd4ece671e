package dev.rondo.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Turns messages into {@link MessageBytes}, so that Spark's own serialiser sees only arrays. A vector that
 * three or more messages hold is broadcast once, and they refer to that.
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
            MessageBytes.serialise(
                    request, part -> part instanceof double[] vector ? uses.merge(vector, 1, Integer::sum) : part);
        }
        uses.forEach((vector, count) -> {
            // Two copies cost less than the scatter, which is a job of its own.
            if (count > 2 && vector.length >= SHORTEST_SHARED) {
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
        byte[] bytes = MessageBytes.of(
                message,
                part -> part instanceof double[] vector && shared.containsKey(vector) ? shared.get(vector) : part);
        return bytes.length > largestInTask ? pack(new Forwarded(broadcast(bytes))) : bytes;
    }

    static byte[] pack(Serializable message) {
        return MessageBytes.of(message, UnaryOperator.identity());
    }

    static Serializable unpack(byte[] bytes) {
        Serializable message =
                MessageBytes.read(bytes, part -> part instanceof ScatteredVector vector ? vector.gather() : part);
        return message instanceof Forwarded large ? unpack(large.bytes.value()) : message;
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            broadcasts.forEach(Broadcast::destroy);
            shared.values().forEach(vector -> vector.pieces().forEach(locations::remove));
        }
    }
}
