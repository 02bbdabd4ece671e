package dev.rondo.internal.build;

import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.ArrayPool;
import java.util.function.DoubleConsumer;

/** Reports the progress of a build, and refuses a model as soon as its size shows that it cannot fit. */
public final class BuildMeter {
    /** The solver's vectors and the solution. */
    private static final int BYTES_PER_STATE = 100;

    private static final int BYTES_PER_NODE = 2 * Double.BYTES;
    /** A layer's size is projected from this share of its states, or from this many bytes if they come first. */
    private static final double TELLING_SHARE = 0.02;

    private static final long TELLING_BYTES = 1 << 26;

    private final int[] phaseSizes;
    private final ArrayPool pool;
    private final DoubleConsumer progress;
    private final double solverBytes;
    private final double allNodes;

    private long done;
    private long layerSize;
    private long layerDone;
    private long bytesBeforeLayer;
    private long bytesBeforePhase;
    private long statesLeft;
    private double refusedBytes;

    /** Creates the meter of phases and distinct stages of these sizes. */
    public BuildMeter(int[] phaseSizes, int[] stageSizes, ArrayPool pool, DoubleConsumer progress) {
        this.phaseSizes = phaseSizes;
        this.pool = pool;
        this.progress = progress;
        long nodes = 0;
        int mostNodes = 0;
        for (int size : stageSizes) {
            nodes += size;
            mostNodes = Math.max(mostNodes, size);
        }
        for (int size : phaseSizes) {
            statesLeft += size;
        }
        allNodes = (double) (statesLeft + nodes);
        solverBytes = (double) BYTES_PER_STATE * statesLeft + (double) BYTES_PER_NODE * mostNodes;
    }

    /** Refuses a model whose states alone are too many. */
    public void begin() {
        require(0);
    }

    public void startLayer(long size) {
        layerSize = size;
        layerDone = 0;
        bytesBeforeLayer = pool.bytes();
    }

    public synchronized void count(int states) {
        done += states;
        layerDone += states;
        double layerBytes = (double) (pool.bytes() - bytesBeforeLayer);
        boolean telling = layerDone >= TELLING_SHARE * layerSize || layerBytes >= TELLING_BYTES;
        require(telling ? layerBytes * (layerSize - layerDone) / layerDone : 0);
        progress.accept(Math.min(1, done / allNodes));
    }

    /** Counts states whose rows an earlier phase has built. */
    public void skip(int states) {
        done += states;
        progress.accept(Math.min(1, done / allNodes));
    }

    /** Projects from each phase but the first, which alone pays for whatever the phases share. */
    public void endPhase(int phase) {
        int states = phaseSizes[phase];
        statesLeft -= states;

        require(
                phase == 0
                        ? 0
                        : (double) (pool.bytes() - bytesBeforePhase)
                                / states
                                * Math.min(statesLeft, (long) states * (phaseSizes.length - 1 - phase)));
        bytesBeforePhase = pool.bytes();
    }

    private void require(double bytesToCome) {
        double bytes = solverBytes + (double) pool.bytes() + bytesToCome;
        if (!Memory.fits(bytes, (double) pool.bytes())) {
            refusedBytes = bytes;
            throw new Fault("the model would not fit");
        }
    }

    boolean hasRefused() {
        return refusedBytes > 0;
    }

    /** Returns how many states of the layer in hand have been built. */
    long layerDone() {
        return layerDone;
    }

    /** Returns the refusal in full, now that it is known what the rows that were not built would take. */
    Fault refusal(double unbuiltBytes) {
        return Memory.refusal(Math.max(refusedBytes, solverBytes + (double) pool.bytes() + unbuiltBytes), "the model");
    }
}
