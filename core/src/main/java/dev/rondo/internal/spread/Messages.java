package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RowRewrite;
import dev.rondo.internal.ring.RowSummary;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the driver asks of a share, and what that answers. A request names all it needs, so that an empty share can serve any. */
final class Messages {
    private Messages() {}

    /** Asks for some chunks of a layer to be built and described. */
    record Describe(int phase, int layer, BitSet chunks) implements Serializable {}

    /**
     * One chunk, described.
     *
     * @param lists the distinct lists of actions among its states; none for a stage
     * @param listOf each state's place in those; empty if there is only one
     */
    record ChunkFacts(int number, RowSummary summary, boolean leaks, boolean skips, int[][] lists, int[] listOf)
            implements Serializable {}

    /** The chunks that were described, the pages of values that they read, and the bytes that they added. */
    record Description(ChunkFacts[] chunks, BitSet pages, long bytes) implements Serializable {}

    /** Some chunks of a layer, with the fingerprint that they had when they were first built. */
    record Part(int layer, BitSet chunks, long fingerprint) implements Serializable {}

    /**
     * What to do with the choices.
     *
     * @param holds the stamp of the policy in force
     * @param becomes the stamp of the new one, or {@code holds} to follow the old
     * @param policy the policy in force, for a share that has asked for it
     */
    record Decide(long holds, long becomes, double clock, double horizon, int @Nullable [] policy)
            implements Serializable {}

    /** Asks for a sweep through some consecutive layers, the last of which reads these pages. Without values, all are 0. */
    record Sweep(
            int phase,
            Part[] parts,
            BitSet pages,
            double[] values,
            double scale,
            boolean rewarded,
            boolean vector,
            Decide decide)
            implements Serializable {}

    /** The values of the first layer's chunks, and their policy if the driver may not have it. */
    record Swept(double[] values, int @Nullable [] policy) implements Serializable {}

    /** Asks for the greatest result of a survey, which must be serializable, over some chunks of decisions. */
    record Survey(int phase, BitSet chunks, ToDoubleFunction<Layer> survey) implements Serializable {}

    /**
     * A phase as a rule restates it.
     *
     * @param origins each layer's number in the recipe, or -1 if the driver holds it
     */
    record Rewrite(RowRewrite rule, List<Integer> origins) implements Serializable {}

    /** Puts a request to the rewritten rows. */
    record Rewritten(Rewrite rewrite, Serializable request) implements Serializable {}

    record NeedsPolicy() implements Serializable {}

    record Failed(RuntimeException cause) implements Serializable {}
}
