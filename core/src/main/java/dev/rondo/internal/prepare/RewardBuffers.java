package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Two sets of arrays for the choices' rewards, which take turns, so that a change that fails halfway spoils nothing. */
public final class RewardBuffers {
    private double[][][] spare;
    private double[][][] inUse;

    public RewardBuffers(int period) {
        spare = new double[period][0][];
        inUse = new double[period][0][];
    }

    /** Returns the ring with other rewards, which are in the spare arrays. */
    public Ring fill(Ring ring, IntFunction<Layer.RewardRule> rules) {
        return ring.map(c -> {
            Layer decision = ring.phase(c).decision();
            spare[c] = Arrays.copyOf(spare[c], decision.blocks().length);
            return ring.phase(c).withDecision(decision.withRewards(rules.apply(c), spare[c]));
        });
    }

    /** Notes that the last ring filled has replaced the one before. */
    public void turn() {
        double[][][] free = inUse;
        inUse = spare;
        spare = free;
    }
}
