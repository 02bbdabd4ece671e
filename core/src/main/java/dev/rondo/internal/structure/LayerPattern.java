package dev.rondo.internal.structure;

import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.SummedRewards;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.PlainRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A layer's targets in compressed rows, and where each declared probability goes among them. A zero keeps its place. Immutable. */
public final class LayerPattern {
    /** A sum this far below 1 leaks beyond doubt. */
    private static final double LEAKING = 1 - 2 * RowChecker.SUM_TOLERANCE;

    /** With larger rewards a stage could overflow, and a weight of zero would make that NaN. */
    static final double LARGEST_REWARD = 1e300;

    public final int states;
    public final int[] stateStarts;
    public final int[] actions;
    public final int[] rowStarts;
    public final int[] targets;

    final RowRules rules;
    final int firstReward;

    /** Each row's first probability in the model's array, and then the end. */
    final int[] declaredStarts;

    /** The entry of each declared transition. One that repeats a target goes to the spare entry after the last. */
    final int[] entryOf;

    /** Pairs of such a transition and the entry that it adds to. */
    final int[] repeats;

    int longestRow;

    LayerPattern(Transcript layer, RowRules rules) {
        this.rules = rules;
        states = layer.states();
        firstReward = layer.firstChoice.getInt(0);
        stateStarts = layer.firstChoice
                .intStream()
                .map(choice -> choice - firstReward)
                .toArray();
        actions = layer.actions.toIntArray();
        declaredStarts = layer.firstTransition.toIntArray();
        rowStarts = new int[actions.length + 1];
        int[] declared = layer.targets.toIntArray();
        int[] order = IntStream.range(0, declared.length).toArray();
        IntArrayList distinct = new IntArrayList();
        IntArrayList repeated = new IntArrayList();
        entryOf = new int[declared.length];
        for (int row = 0; row < actions.length; row++) {
            int from = declaredStarts[row] - declaredStarts[0];
            int to = declaredStarts[row + 1] - declaredStarts[0];
            longestRow = Math.max(longestRow, to - from);
            it.unimi.dsi.fastutil.ints.IntArrays.quickSortIndirect(order, declared, from, to);
            for (int k = from; k < to; k++) {
                if (k > from && declared[order[k]] == distinct.topInt()) {
                    repeated.add(declaredStarts[0] + order[k]);
                    repeated.add(distinct.size() - 1);
                } else {
                    entryOf[order[k]] = distinct.size();
                    distinct.add(declared[order[k]]);
                }
            }
            rowStarts[row + 1] = distinct.size();
        }
        targets = distinct.toIntArray();
        repeats = repeated.toIntArray();
        for (int i = 0; i < repeats.length; i += 2) {
            entryOf[repeats[i] - declaredStarts[0]] = targets.length;
        }
    }

    /** Returns room for the weights. */
    double[] newWeights() {
        return new double[targets.length + 1];
    }

    long roundings() {
        return Rounding.ofRow(longestRow);
    }

    /**
     * Writes one model's numbers as a builder would store them, to {@code weights} and {@code
     * earned} (outputs). Returns false unless they are plainly valid; a builder must judge those.
     *
     * @param extremes (output) what the bounds must know of them
     */
    boolean fill(double[] probabilities, double[] rewards, double[] weights, double[] earned, LayerExtremes extremes) {
        int base = declaredStarts[0];
        long signs = 0;
        for (int k = 0; k < entryOf.length; k++) {
            double probability = probabilities[base + k] + 0.0;
            signs |= Double.doubleToRawLongBits(probability);
            weights[entryOf[k]] = probability;
        }
        for (int i = 0; i < repeats.length; i += 2) {
            weights[repeats[i + 1]] += probabilities[repeats[i]];
        }
        extremes.clear();
        return signs >= 0 && checkSums(probabilities, weights, extremes) && fillRewards(rewards, earned, extremes);
    }

    private boolean checkSums(double[] probabilities, double[] weights, LayerExtremes extremes) {
        double slack = Rounding.sumSlack(longestRow);
        int leaking = 0;
        for (int row = 0, k = declaredStarts[0]; row < actions.length; row++) {
            double sum = 0;
            for (int end = declaredStarts[row + 1]; ((k - end) >>> 31) != 0; k++) {
                sum += probabilities[k];
            }
            if (Math.abs(sum - 1) <= slack) {
                continue;
            }
            if (Math.abs(sum - 1) <= RowChecker.SUM_TOLERANCE
                    || (rules.normalizes() && sum > 0 && sum <= Double.MAX_VALUE)) {
                for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
                    weights[entry] /= sum;
                }
            } else if (rules.allowsLeaks() && sum < LEAKING) {
                extremes.includeLeak(row, sum);
                leaking++;
            } else {
                return false;
            }
        }
        extremes.greatestMass = leaking < actions.length ? 1 : extremes.greatestMass;
        return true;
    }

    private boolean fillRewards(double[] rewards, double[] earned, LayerExtremes extremes) {
        double sign = rules.minimizes() ? -1 : 1;
        double least = 0;
        double greatest = 0;
        for (int row = 0; row < actions.length; row++) {
            double reward = sign * rewards[firstReward + row] + 0.0;
            earned[row] = reward;
            if (!(reward >= least && reward <= greatest)) {
                least = Math.min(least, reward);
                greatest = Math.max(greatest, reward);
            }
        }
        extremes.leastReward = least;
        extremes.greatestReward = greatest;
        return least >= -LARGEST_REWARD && greatest <= LARGEST_REWARD;
    }

    /** Returns a layer over some weights. Each block has rewards and leaks of its own, which start empty. */
    Layer over(double[] weights) {
        List<Block> blocks = new ArrayList<>();
        for (int first = 0, end = 1; first < states; first = end++) {
            int from = stateStarts[first];
            while (end < states
                    && stateStarts[end] - from < Block.FULL_ROWS
                    && rowStarts[stateStarts[end]] - rowStarts[from] < Block.FULL_ENTRIES) {
                end++;
            }
            int to = stateStarts[end];
            blocks.add(new Block(
                    first,
                    end - first,
                    Arrays.stream(stateStarts, first, end + 1)
                            .map(row -> row - from)
                            .toArray(),
                    Arrays.copyOfRange(actions, from, to),
                    new double[to - from],
                    new PlainRows(to - from, Arrays.copyOfRange(rowStarts, from, to + 1), targets, weights),
                    new BitSet(to - from),
                    Map.of(),
                    new Block.Rounded(new BitSet(), 0),
                    SummedRewards.NONE,
                    new Block.Totals(rowStarts[to] - rowStarts[from], longestRow, 1, 1)));
        }
        return new Layer(blocks, roundings());
    }
}
