package dev.rondo.internal.spread;

import dev.rondo.internal.build.BlockRun;
import dev.rondo.internal.ring.Layer;

/** Builds any range of any layer's rows. Every process has its own, from the same recipe. */
public interface ChunkSource {
    int phases();

    int layers(int phase);

    int size(int phase, int layer);

    int targets(int phase, int layer);

    /** Returns a number that layers with the same rows share. */
    int identity(int phase, int layer);

    /** Builds some states' rows. Threads may call it at once, if {@link #isParallel} says so. */
    Built build(int phase, int layer, int from, int to);

    /** Some rows, and whether one of them was given with probabilities that sum to less than 1. */
    record Built(Layer rows, boolean sawLeak) {
        static Built of(BlockRun run) {
            return new Built(run.toLayer(), run.sawLeak());
        }
    }

    boolean isParallel();

    /** Returns the bytes of all that it has built. */
    long bytes();
}
