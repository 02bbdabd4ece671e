package dev.rondo;

import dev.rondo.internal.ring.Memory;
import dev.rondo.kernels.ArrayPool;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.DoubleConsumer;

/** Reports the progress of a build, and refuses a model as soon as its size shows that it cannot fit. */
final class BuildMeter {
    /** The solver's vectors and the solution. */
    private static final int BYTES_PER_STATE = 100;

    private static final int BYTES_PER_NODE = 2 * Double.BYTES;
    /** A layer's size is projected from this share of its states, or from this many bytes if they come first. */
    private static final double TELLING_SHARE = 0.02;

    private static final long TELLING_BYTES = 1 << 26;

    private final List<Assembler.Draft> drafts;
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

    BuildMeter(List<Assembler.Draft> drafts, ArrayPool pool, DoubleConsumer progress) {
        this.drafts = drafts;
        this.pool = pool;
        this.progress = progress;
        statesLeft = drafts.stream().mapToLong(draft -> draft.states().size()).sum();
        LongSummaryStatistics nodes = drafts.stream()
                .flatMap(draft -> draft.stages().stream())
                .distinct()
                .mapToLong(stage -> stage.nodes.size())
                .summaryStatistics();
        allNodes = (double) (statesLeft + nodes.getSum());
        solverBytes = (double) BYTES_PER_STATE * statesLeft + (double) BYTES_PER_NODE * Math.max(0, nodes.getMax());
        require(0);
    }

    void startLayer(int size) {
        layerSize = size;
        layerDone = 0;
        bytesBeforeLayer = pool.bytes();
    }

    synchronized void count(int states) {
        done += states;
        layerDone += states;
        double layerBytes = (double) (pool.bytes() - bytesBeforeLayer);
        boolean telling = layerDone >= TELLING_SHARE * layerSize || layerBytes >= TELLING_BYTES;
        require(telling ? layerBytes * (layerSize - layerDone) / layerDone : 0);
        progress.accept(Math.min(1, done / allNodes));
    }

    /** Counts states whose rows an earlier phase has built. */
    void skip(int states) {
        done += states;
    }

    /** Projects from each phase but the first, which alone pays for whatever the phases share. */
    void endPhase(int phase) {
        int states = drafts.get(phase).states().size();
        statesLeft -= states;

        require(
                phase == 0
                        ? 0
                        : (double) (pool.bytes() - bytesBeforePhase)
                                / states
                                * Math.min(statesLeft, (long) states * (drafts.size() - 1 - phase)));
        bytesBeforePhase = pool.bytes();
    }

    private void require(double bytesToCome) {
        Memory.require(solverBytes + (double) pool.bytes() + bytesToCome, "the model");
    }
}
