package dev.rondo.spark;

import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.RDDBlockId;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.reflect.ClassTag;

/** Bytes that an executor keeps as a block of a persisted data set, where the driver and other executors can find them. */
final class ExecutorBlocks {
    private static final ClassTag<byte[]> BYTES = ClassTag.apply(byte[].class);

    private ExecutorBlocks() {}

    static void store(RDDBlockId block, byte[] bytes) {
        SparkEnv.get().blockManager().putSingle(block, bytes, StorageLevels.MEMORY_AND_DISK, true, BYTES);
    }

    /** Returns a block from wherever it is, or null if it is lost. */
    static byte @Nullable [] fetch(BlockManager blocks, RDDBlockId block) {
        Option<BlockResult> found = blocks.get(block, BYTES);
        // Only reading to the end releases the block.
        return found.isEmpty() ? null : (byte[]) found.get().data().toList().head();
    }

    /** Does the same and keeps a copy, so that an executor's tasks fetch it once between them. */
    static synchronized byte @Nullable [] replicate(RDDBlockId block) {
        BlockManager blocks = SparkEnv.get().blockManager();
        byte[] bytes = fetch(blocks, block);
        if (bytes != null && blocks.getStatus(block).isEmpty()) {
            store(block, bytes);
        }
        return bytes;
    }
}
