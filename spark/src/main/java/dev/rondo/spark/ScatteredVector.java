package dev.rondo.spark;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.RDDBlockId;

/**
 * A vector that is broadcast by a scatter and an all-gather (Barnett and others, 1994): the driver sends each piece to one
 * executor, and they fetch the rest from each other. Spark's own broadcast has executors that start together all ask the driver.
 */
record ScatteredVector(int length, List<RDDBlockId> pieces) implements Serializable {
    private static final int LONGEST_PIECE = 1 << 22;

    /** A piece on its way to whichever executor runs its task. */
    record Piece(RDDBlockId block, byte[] bytes) implements Serializable {
        static void store(byte[] packed) {
            Piece piece = (Piece) Parcels.unpack(packed);
            ExecutorBlocks.store(piece.block, piece.bytes);
        }
    }

    /** The executor that had a piece is gone. */
    static final class PieceLost extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    static ScatteredVector of(int length, int executors, Supplier<RDDBlockId> blocks) {
        return new ScatteredVector(
                length,
                Stream.generate(blocks)
                        .limit(Math.max(executors, 1 + length / LONGEST_PIECE))
                        .toList());
    }

    private int start(int piece) {
        return (int) ((long) length * piece / pieces.size());
    }

    Piece piece(int piece, double[] vector) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (start(piece + 1) - start(piece)))
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(vector, start(piece), start(piece + 1) - start(piece));
        return new Piece(pieces.get(piece), bytes.array());
    }

    /** Each executor begins at another piece, so that they do not all ask the same one. */
    double[] gather() {
        double[] vector = new double[length];
        for (int done = 0, first = SparkEnv.get().executorId().hashCode(); done < pieces.size(); done++) {
            int piece = Math.floorMod(first + done, pieces.size());
            byte[] bytes = ExecutorBlocks.replicate(pieces.get(piece));
            if (bytes == null) {
                throw new PieceLost();
            }
            ByteBuffer.wrap(bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .get(vector, start(piece), bytes.length / Double.BYTES);
        }
        return vector;
    }
}
