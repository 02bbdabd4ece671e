package dev.rondo.spark;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.RDDBlockId;

/**
 * The shares that live in this process. Each is marked by a tiny persisted block, through which Spark knows that the
 * executor is in use. A share lasts for as long as its mark, so the driver frees it without having to place a task.
 * The rows themselves are no block, since Spark would evict them to make room for a round's values.
 */
final class ExecutorShares {
    private static final long POLL_MILLIS = 200;

    private static final Map<Key, UnaryOperator<Serializable>> SHARES = new ConcurrentHashMap<>();

    /** Contexts that follow each other in one process number their blocks alike. */
    private record Key(BlockManager blocks, RDDBlockId mark) {}

    /** Makes a share. */
    interface Maker {
        UnaryOperator<Serializable> make() throws IOException;
    }

    private ExecutorShares() {}

    static synchronized UnaryOperator<Serializable> of(RDDBlockId mark, Maker maker) throws IOException {
        dropUnmarked();
        Key key = new Key(SparkEnv.get().blockManager(), mark);
        UnaryOperator<Serializable> share = SHARES.get(key);
        if (share == null) {
            share = maker.make();
            ExecutorBlocks.store(mark, new byte[0]);
            SHARES.put(key, share);
            Thread watcher = new Thread(() -> watch(key), "rondo-share");
            watcher.setDaemon(true);
            watcher.start();
        }
        return share;
    }

    /** Forgets a share whose work was cut short. */
    static void drop(RDDBlockId mark) {
        SHARES.remove(new Key(SparkEnv.get().blockManager(), mark));
    }

    static int count() {
        return SHARES.size();
    }

    private static void dropUnmarked() {
        SHARES.keySet().removeIf(key -> key.blocks.getStatus(key.mark).isEmpty());
    }

    private static void watch(Key key) {
        while (SHARES.containsKey(key)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
            dropUnmarked();
        }
    }
}
