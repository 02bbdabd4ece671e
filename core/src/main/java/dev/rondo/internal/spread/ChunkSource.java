package dev.rondo.internal.spread;

import dev.rondo.internal.build.BlockRun;

/** Builds any range of any layer's rows. Every process has its own, from the same recipe. */
public interface ChunkSource {
    int phases();

    int layers(int phase);

    int size(int phase, int layer);

    int targets(int phase, int layer);

    /** Returns a number that layers with the same rows share. */
    int identity(int phase, int layer);

    /** Builds some states' rows. Threads may call it at once, if {@link #isParallel} says so. */
    BlockRun build(int phase, int layer, int from, int to);

    boolean isParallel();

    /** Returns the bytes of all that it has built. */
    long bytes();
}
