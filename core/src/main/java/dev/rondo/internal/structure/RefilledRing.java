package dev.rondo.internal.structure;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;

/**
 * A ring whose numbers are overwritten in place. Its rows may hold zeros, so it is for sweeps and never for a search of the
 * graph, and no solution may keep it. For one thread at a time.
 */
public final class RefilledRing {
    public final Ring ring;

    private final DeclaredStructure structure;
    private final LayerPattern[] patterns;
    private final Layer[] layers;
    private final double[][] weights;
    private final double[][] earned;
    private final LayerExtremes extremes = new LayerExtremes();

    /** The numbers in force as they were given, from which the model can be built. */
    private final double[] probabilities;

    private final double[] rewards;
    private boolean inForce;

    public RefilledRing(DeclaredStructure structure, RingPattern pattern) {
        this.structure = structure;
        patterns = pattern.layers;
        weights = new double[patterns.length][];
        earned = new double[patterns.length][];
        for (int place = 0; place < patterns.length; place++) {
            weights[place] = patterns[place].newWeights();
            earned[place] = new double[patterns[place].actions.length];
        }
        layers = pattern.layersOver(weights);
        ring = pattern.ringOf(layers);
        probabilities = new double[structure.probabilities.length];
        rewards = new double[structure.rewards.length];
    }

    /** Takes numbers if they are plainly valid, and returns whether it did. If not, nothing has changed. */
    public boolean take(double[] chances, double[] amounts, boolean mayLeak) {
        structure.requireLengths(chances, amounts);
        if (!fill(chances, amounts) || (ring.leaks() && !mayLeak)) {
            if (inForce) {
                fill(probabilities, rewards);
            }
            return false;
        }
        System.arraycopy(chances, 0, probabilities, 0, probabilities.length);
        System.arraycopy(amounts, 0, rewards, 0, rewards.length);
        inForce = true;
        return true;
    }

    private boolean fill(double[] chances, double[] amounts) {
        for (int place = 0; place < patterns.length; place++) {
            if (!patterns[place].fill(chances, amounts, weights[place], earned[place], extremes)) {
                return false;
            }
            extremes.applyTo(layers[place]);
            for (Block block : layers[place].blocks()) {
                int first = patterns[place].stateStarts[block.first()];
                int count = block.rewards().length;
                System.arraycopy(earned[place], first, block.rewards(), 0, count);
                block.leaks().clear();
                for (int row = extremes.leaks.nextSetBit(first);
                        row >= 0 && row < first + count;
                        row = extremes.leaks.nextSetBit(row + 1)) {
                    block.leaks().set(row - first);
                }
            }
        }
        ring.restate();
        return true;
    }

    /** Returns whether its numbers are newer than any model that was built. */
    public boolean isInForce() {
        return inForce;
    }

    /** Builds the model of the numbers in force. */
    public BuiltModel build() {
        return structure.build(probabilities, rewards);
    }

    /** Notes that a model has taken over. */
    public void retire() {
        inForce = false;
    }
}
