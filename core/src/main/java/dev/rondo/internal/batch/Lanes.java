package dev.rondo.internal.batch;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.structure.LayerLanes;
import dev.rondo.internal.structure.LayerPattern;
import dev.rondo.internal.structure.RingPattern;
import dev.rondo.kernels.LaneLoops;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The numbers and values of some models of one structure, side by side, and their sweeps. For one thread at a time. */
final class Lanes {
    /** What the bounds read: the sizes and actions of all lanes, and the extremes of the one that is {@link #show shown}. */
    final Ring ring;

    /** By lane: its discount, the place of its model among those that were taken, and whether it is still being solved. */
    final double[] discounts;

    final int[] models;
    final boolean[] open;

    /** By phase, state and lane: what the last sweep wrote. */
    final double[][][] values;

    /** The lanes that are swept, of which not all need be open. */
    int count;

    /** By phase, row and lane: what each choice was worth in the last sweep. */
    private final double[][][] worth;

    private final int[][] places;
    private final LayerLanes[] numbers;
    private final Layer[] layers;

    /** The values between stages, which the layers of a phase take in turn. */
    private final double[][][] between;

    private final double[] ones;
    private final double[] sum;

    Lanes(RingPattern pattern, int lanes) {
        places = pattern.places;
        numbers = new LayerLanes[pattern.layers.length];
        Arrays.setAll(numbers, place -> new LayerLanes(pattern.layers[place], lanes));
        layers = pattern.layersOver(new double[numbers.length][0]);
        ring = pattern.ringOf(layers);
        values = new double[ring.period()][][];
        worth = new double[ring.period()][][];
        int mostNodes = 0;
        for (int phase = 0; phase < values.length; phase++) {
            values[phase] = new double[ring.size(phase)][lanes];
            worth[phase] = new double[numbers[places[phase][0]].rewards.length][lanes];
            for (int layer = 1; layer < places[phase].length; layer++) {
                mostNodes = Math.max(mostNodes, layers[places[phase][layer]].size());
            }
        }
        between = new double[2][mostNodes][lanes];
        discounts = new double[lanes];
        models = new int[lanes];
        open = new boolean[lanes];
        sum = new double[lanes];
        ones = DoubleStream.generate(() -> 1).limit(lanes).toArray();
    }

    /** Takes the numbers of the first so many lanes, and closes those that are not plainly valid. */
    void fill(int lanes, double[][] probabilities, double[][] rewards) {
        count = lanes;
        Arrays.setAll(models, lane -> lane);
        for (LayerLanes layer : numbers) {
            layer.fill(count, probabilities, rewards, open);
        }
    }

    boolean leaks(int lane) {
        boolean leaks = false;
        for (LayerLanes layer : numbers) {
            leaks |= layer.leaks(lane);
        }
        return leaks;
    }

    int countOpen() {
        int lanes = 0;
        for (int lane = 0; lane < count; lane++) {
            lanes += open[lane] ? 1 : 0;
        }
        return lanes;
    }

    /** Moves the open lanes to the front, here and in some further items. */
    void closeUp(double[][]... further) {
        int[] kept = IntStream.range(0, count).filter(lane -> open[lane]).toArray();
        count = kept.length;
        for (LayerLanes layer : numbers) {
            layer.keep(kept, count);
        }
        for (double[][] items : further) {
            LaneLoops.keep(kept, count, items);
        }
        for (int lane = 0; lane < count; lane++) {
            discounts[lane] = discounts[kept[lane]];
            models[lane] = models[kept[lane]];
            open[lane] = true;
        }
    }

    /** Maximises a phase in all lanes; {@code next} is all {@code zeros} or not. */
    void sweep(int phase, double[][] next, boolean zeros) {
        double[][] input = next;
        for (int i = places[phase].length - 1; i > 0; i--) {
            LayerLanes stage = numbers[places[phase][i]];
            for (int node = 0; node < stage.rewards.length; node++) {
                evaluate(
                        stage,
                        node,
                        input,
                        i == places[phase].length - 1 ? discounts : ones,
                        zeros && i == places[phase].length - 1,
                        between[i % 2][node]);
            }
            input = between[i % 2];
        }
        LayerLanes choices = numbers[places[phase][0]];
        boolean direct = places[phase].length == 1;
        int[] starts = choices.pattern.stateStarts;
        for (int state = 0; state < values[phase].length; state++) {
            double[] best = worth[phase][starts[state]];
            for (int row = starts[state]; row < starts[state + 1]; row++) {
                evaluate(choices, row, input, direct ? discounts : ones, zeros && direct, worth[phase][row]);
                if (row > starts[state] || row + 1 == starts[state + 1]) {
                    LaneLoops.greater(count, best, worth[phase][row], values[phase][state]);
                    best = values[phase][state];
                }
            }
        }
    }

    private void evaluate(LayerLanes layer, int row, double[][] input, double[] scale, boolean zeros, double[] out) {
        if (zeros) {
            System.arraycopy(layer.rewards[row], 0, out, 0, count);
        } else {
            LaneLoops.dot(
                    count,
                    layer.weights,
                    layer.pattern.targets,
                    layer.pattern.rowStarts[row],
                    layer.pattern.rowStarts[row + 1],
                    input,
                    sum);
            LaneLoops.worth(count, layer.rewards[row], scale, sum, out);
        }
    }

    /** Makes the ring's extremes those of a lane, in one phase. */
    Phase show(int lane, int phase) {
        for (int place : places[phase]) {
            numbers[place].show(lane, layers[place]);
        }
        ring.phase(phase).summarise();
        return ring.phase(phase);
    }

    /** Copies a lane's last sweep of a phase to {@code own} and {@code policy} (outputs), and sets {@code range} (output) to its extremes. */
    void copy(int lane, int phase, double[] own, int[] policy, Range range) {
        int[] starts = numbers[places[phase][0]].pattern.stateStarts;
        double[][] ofRows = worth[phase];
        for (int state = 0; state < own.length; state++) {
            double best = values[phase][state][lane];
            int row = starts[state];
            while (ofRows[row][lane] < best) {
                row++;
            }
            own[state] = best;
            policy[state] = row - starts[state];
        }
        range.clear().includeEntries(own);
    }

    /** Turns a phase's choices into their actions, in place. */
    void toActions(int phase, int[] policy) {
        LayerPattern layer = numbers[places[phase][0]].pattern;
        for (int state = 0; state < policy.length; state++) {
            policy[state] = layer.actions[layer.stateStarts[state] + policy[state]];
        }
    }
}
