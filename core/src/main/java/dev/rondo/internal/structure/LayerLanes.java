package dev.rondo.internal.structure;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.LaneLoops;
import java.util.Arrays;

/** A layer's numbers for some models, with a lane for each. For one thread at a time. */
public final class LayerLanes {
    public final LayerPattern pattern;

    /** By entry and by row, and then by lane. */
    public final double[][] weights;

    public final double[][] rewards;

    /** By lane: the least and the greatest mass of a row, and the least and the greatest reward. */
    private final double[][] extremes;

    /** Where each declared probability goes: among the weights, or if it repeats a target to an item of its own. */
    private final double[][] declared;

    private final double[] sum;
    private final double[] farthest;
    private final double[] negatives;

    /** For a model whose rows need more than copying. */
    private final LayerExtremes found = new LayerExtremes();

    private double[] ownWeights = new double[0];
    private double[] ownRewards = ownWeights;

    public LayerLanes(LayerPattern pattern, int lanes) {
        this.pattern = pattern;
        weights = new double[pattern.targets.length][lanes];
        rewards = new double[pattern.actions.length][lanes];
        extremes = new double[4][lanes];
        declared = new double[pattern.entryOf.length][];
        Arrays.setAll(
                declared, k -> pattern.entryOf[k] < weights.length ? weights[pattern.entryOf[k]] : new double[lanes]);
        sum = new double[lanes];
        farthest = new double[lanes];
        negatives = new double[lanes];
    }

    /** Takes the numbers of the first so many lanes, and clears {@code plain} (output) for those that a builder must judge. */
    public void fill(int lanes, double[][] probabilities, double[][] amounts, boolean[] plain) {
        int base = pattern.declaredStarts[0];
        LaneLoops.interleave(lanes, probabilities, base, 1, declared);
        LaneLoops.interleave(lanes, amounts, pattern.firstReward, pattern.rules.minimizes() ? -1 : 1, rewards);
        Arrays.fill(farthest, 0);
        Arrays.fill(negatives, 0);
        Arrays.fill(extremes[0], 1);
        Arrays.fill(extremes[1], 1);
        Arrays.fill(extremes[2], 0);
        Arrays.fill(extremes[3], 0);
        for (int row = 0; row < rewards.length; row++) {
            LaneLoops.sumAndNegatives(
                    lanes,
                    declared,
                    pattern.declaredStarts[row] - base,
                    pattern.declaredStarts[row + 1] - base,
                    sum,
                    negatives);
            LaneLoops.distanceFromOne(lanes, sum, farthest);
            LaneLoops.lesser(lanes, extremes[2], rewards[row], extremes[2]);
            LaneLoops.greater(lanes, extremes[3], rewards[row], extremes[3]);
        }
        for (int i = 0; i < pattern.repeats.length; i += 2) {
            double[] weight = weights[pattern.repeats[i + 1]];
            LaneLoops.add(lanes, weight, declared[pattern.repeats[i] - base], weight);
        }
        for (int lane = 0; lane < lanes; lane++) {
            boolean copied = farthest[lane] <= Rounding.sumSlack(pattern.longestRow)
                    && negatives[lane] == 0
                    && Math.max(-extremes[2][lane], extremes[3][lane]) <= LayerPattern.LARGEST_REWARD;
            plain[lane] = plain[lane] && (copied || fillWithCare(lane, probabilities[lane], amounts[lane]));
        }
    }

    private boolean fillWithCare(int lane, double[] probabilities, double[] amounts) {
        if (ownWeights.length == 0) {
            ownWeights = pattern.newWeights();
            ownRewards = new double[rewards.length];
        }
        boolean plain = pattern.fill(probabilities, amounts, ownWeights, ownRewards, found);
        for (int entry = 0; entry < weights.length; entry++) {
            weights[entry][lane] = ownWeights[entry];
        }
        extremes[0][lane] = found.leastMass;
        extremes[1][lane] = found.greatestMass;
        return plain;
    }

    public boolean leaks(int lane) {
        return extremes[0][lane] < 1;
    }

    /** Gives a layer of this pattern the extremes of one lane. */
    public void show(int lane, Layer layer) {
        layer.restate(extremes[0][lane], extremes[1][lane], extremes[2][lane], extremes[3][lane]);
    }

    /** Moves some lanes to the front, in order. */
    public void keep(int[] kept, int count) {
        LaneLoops.keep(kept, count, weights);
        LaneLoops.keep(kept, count, rewards);
        LaneLoops.keep(kept, count, extremes);
    }
}
