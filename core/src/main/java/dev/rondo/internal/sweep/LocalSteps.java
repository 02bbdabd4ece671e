package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.PhaseStep;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import java.util.IdentityHashMap;

/** Makes the sweeps of a ring's phases and the buffers that they share. For a later ring it keeps all that still fits. */
final class LocalSteps {
    private final Engine engine;
    private final int[][] policy;
    private final RangeScan scan;

    private final Scratch[] scratch;
    private final double[][] between = new double[2][0];
    private final DecisionSweep[] decisions;
    private IdentityHashMap<Layer, ChanceSweep> chances = new IdentityHashMap<>();

    LocalSteps(Engine engine, int[][] policy, RangeScan scan) {
        this.engine = engine;
        this.policy = policy;
        this.scan = scan;

        scratch = new Scratch[engine.mostThreads()];
        decisions = new DecisionSweep[policy.length];
    }

    /** Fills {@code steps} (output). */
    void cut(Ring ring, PhaseStep[] steps) {
        engine.team().runParts((c, builders) -> cut(c, ring.phase(c).decision(), builders), ring.period());
        IdentityHashMap<Layer, ChanceSweep> earlier = chances;
        chances = new IdentityHashMap<>();
        int scratchLength = 0;
        int[] mostNodes = new int[2];
        for (int c = 0; c < ring.period(); c++) {
            Layer[] layers = ring.phase(c).layers();
            scratchLength = Math.max(scratchLength, decisions[c].scratchLength());
            ChanceSweep[] ofPhase = new ChanceSweep[layers.length - 1];
            for (int i = 0; i < ofPhase.length; i++) {
                ofPhase[i] = chances.computeIfAbsent(
                        layers[i + 1],
                        layer -> earlier.containsKey(layer)
                                ? earlier.get(layer)
                                : new ChanceSweep(layer, layer.rows(), engine, scratch, engine.team()));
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

    private void cut(int phase, Layer layer, Team builders) {
        if (decisions[phase] == null || !decisions[phase].rebind(layer)) {
            decisions[phase] = new DecisionSweep(
                    layer, engine, policy[phase], scratch, scan, DecisionSweep.hasAlternatives(layer), builders);
        }
    }
}
