package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.PhaseStep;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.TilePool;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the sweeps of a ring's phases and the buffers that they share. For a later ring it keeps all that still fits. */
final class LocalSteps {
    private final Engine engine;
    private final int[][] policy;
    private final RangeScan scan;
    private final boolean skips;

    private final Scratch[] scratch;
    private final double[][] between = new double[2][0];
    private final DecisionSweep[] decisions;
    private IdentityHashMap<Layer, ChanceSweep> chances = new IdentityHashMap<>();

    LocalSteps(Engine engine, int[][] policy, RangeScan scan, boolean skips) {
        this.engine = engine;
        this.skips = skips;
        this.policy = policy;
        this.scan = scan;

        scratch = new Scratch[engine.mostThreads()];
        decisions = new DecisionSweep[policy.length];
    }

    /** Fills {@code steps} (output). */
    void cut(Ring ring, PhaseStep[] steps) {
        TilePool pool = engine.mayCopyRows() ? new TilePool() : null;
        engine.team()
                .runParts(
                        (c, builders) -> cut(c, ring.phase(c).decision(), tiling(pool, ring, c, 0), builders),
                        ring.period());
        IdentityHashMap<Layer, ChanceSweep> earlier = chances;
        chances = new IdentityHashMap<>();
        int scratchLength = 0;
        int[] mostNodes = new int[2];
        for (int c = 0; c < ring.period(); c++) {
            Layer[] layers = ring.phase(c).layers();
            scratchLength = Math.max(scratchLength, decisions[c].scratchLength());
            ChanceSweep[] ofPhase = new ChanceSweep[layers.length - 1];
            for (int i = 0; i < ofPhase.length; i++) {
                Tiling tiling = tiling(pool, ring, c, i + 1);
                ofPhase[i] = chances.computeIfAbsent(
                        layers[i + 1],
                        layer -> earlier.containsKey(layer)
                                ? earlier.get(layer)
                                : new ChanceSweep(layer, layer.rows(), engine, scratch, tiling, engine.team()));
                scratchLength = Math.max(scratchLength, ofPhase[i].scratchLength());
                mostNodes[i % 2] = Math.max(mostNodes[i % 2], layers[i + 1].size());
            }
            steps[c] = new LocalStep(decisions[c], ofPhase, between);
        }
        for (int member = 0; member < scratch.length; member++) {
            if (scratch[member] == null || scratch[member].worth().length < scratchLength) {
                scratch[member] = new Scratch(scratchLength);
            }
        }
        for (int i = 0; i < between.length; i++) {
            between[i] = between[i].length < mostNodes[i] ? new double[mostNodes[i]] : between[i];
        }
    }

    private static Tiling tiling(@Nullable TilePool pool, Ring ring, int phase, int layer) {
        Layer[] layers = ring.phase(phase).layers();
        return new Tiling(pool, layer + 1 < layers.length ? layers[layer + 1].size() : ring.size(ring.next(phase)));
    }

    private void cut(int phase, Layer layer, Tiling tiling, Team builders) {
        if (decisions[phase] == null || !decisions[phase].rebind(layer)) {
            decisions[phase] = new DecisionSweep(
                    layer,
                    engine,
                    policy[phase],
                    scratch,
                    scan,
                    skips && DecisionSweep.isWorthSkipping(layer),
                    tiling,
                    builders);
        }
    }
}
