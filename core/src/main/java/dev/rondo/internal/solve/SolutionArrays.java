package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Team;

/**
 * An answer copied into the model's own numbering and sign, by phase or step and then by state.
 *
 * @param relative empty unless the criterion is average reward
 */
public record SolutionArrays(int[][] actions, double[][] lower, double[][] upper, double[][] relative, double gap)
        implements SolutionRows {
    @Override
    public int count() {
        return actions.length;
    }

    @Override
    public int states(int index) {
        return actions[index].length;
    }

    @Override
    public int action(int index, int state) {
        return actions[index][state];
    }

    @Override
    public double lower(int index, int state) {
        return lower[index][state];
    }

    @Override
    public double upper(int index, int state) {
        return upper[index][state];
    }

    @Override
    public double[] bounds(int index, boolean upperOnes) {
        return (upperOnes ? upper : lower)[index].clone();
    }

    @Override
    public int[] actions(int index) {
        return actions[index].clone();
    }

    @Override
    public double relative(int index, int state) {
        return relative.length == 0 ? 0 : relative[index][state];
    }

    /** Copies an answer, unless it can be handed over.
     * @param layers the decisions of each phase or step
     */
    public static SolutionRows of(Layer[] layers, int sign, boolean withRelative, Answer answer, Team team) {

        if (answer.handOver()) {
            return new OnDemand(layers, sign, answer);
        }
        int count = layers.length;
        int[] sizes = new int[count];
        for (int index = 0; index < count; index++) {
            sizes[index] = layers[index].size();
        }
        SolutionArrays arrays = new SolutionArrays(
                new int[count][], new double[count][], new double[count][], new double[withRelative ? count : 0][], 0);
        Spans spans = new Spans(sizes);
        // Clearing new memory takes as long as filling it.
        spans.overAll(team, (index, from, to, tally) -> arrays.allocate(index, sizes[index], from, to));
        double gap = spans.overAll(team, (index, from, to, tally) -> {
                    arrays.copyActions(layers[index], index, from, to, answer);
                    tally.change.include(0, arrays.copyBounds(index, from, to, answer, sign));
                })
                .change
                .high();

        return new SolutionArrays(arrays.actions, arrays.lower, arrays.upper, arrays.relative, gap);
    }

    /** Each of a phase's arrays is made by the piece that holds another of its states. */
    private void allocate(int index, int size, int from, int to) {
        if (from == 0) {
            actions[index] = new int[size];
            if (relative.length > 0) {
                relative[index] = new double[size];
            }
        }
        if (from <= size / 2 && size / 2 < to) {
            lower[index] = new double[size];
        }
        if (to == size) {
            upper[index] = new double[size];
        }
    }

    private void copyActions(Layer layer, int index, int from, int to, Answer answer) {
        int state = from;
        for (; layer.isRemote() && state < to; state++) {
            actions[index][state] = layer.action(state, answer.choice(index, state));
        }
        while (state < to) {
            Block block = layer.blockOf(state);
            for (int end = Math.min(to, block.first() + block.states()); state < end; state++) {
                actions[index][state] =
                        block.actions()[block.starts()[state - block.first()] + answer.choice(index, state)];
            }
        }
    }

    private double copyBounds(int index, int from, int to, Answer answer, int sign) {
        double[] below = sign > 0 ? lower[index] : upper[index];
        double[] above = sign > 0 ? upper[index] : lower[index];
        double widest = 0;
        for (int state = from; state < to; state++) {
            double low = answer.lower(index, state);
            double high = answer.upper(index, state);
            below[state] = sign * low;
            above[state] = sign * high;
            if (high - low > widest) {
                widest = high - low;
            }
        }
        for (int state = from; relative.length > 0 && state < to; state++) {
            relative[index][state] = sign * answer.relative(index, state) + 0.0;
        }
        return widest;
    }
}
