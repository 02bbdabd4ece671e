package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An answer copied into the model's own numbering and sign, by phase or step and then by state.
 *
 * @param relative empty unless the criterion is average reward
 * @param terminal a horizon's terminal values, as rewards; otherwise empty
 */
public record SolutionArrays(
        int[][] actions, double[][] lower, double[][] upper, double[][] relative, double[] terminal, double gap)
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
    public double relative(int index, int state) {
        return relative.length == 0 ? 0 : relative[index][state];
    }

    /** Copies an answer, if it is stored.
     * @param layers the decisions of each phase or step
     * @param given the choice of each state, if the ring was cut down to a policy
     */
    public static SolutionRows of(
            Layer[] layers,
            int sign,
            boolean withRelative,
            Answer answer,
            Periods periods,
            @Nullable IntBinaryOperator given,
            double[] terminal) {
        if (!answer.isStored()) {
            return new OnDemand(layers, sign, answer, terminal);
        }
        int count = layers.length;
        SolutionArrays arrays = new SolutionArrays(
                new int[count][],
                new double[count][],
                new double[count][],
                new double[withRelative ? count : 0][],
                terminal,
                0);
        double gap = 0;
        for (int index = 0; index < count; index++) {
            Layer layer = layers[index];
            arrays.actions[index] = actions(layer, index, answer, periods, given);
            gap = Math.max(gap, arrays.copyBounds(index, layer.size(), answer, periods, sign));
            if (withRelative) {
                int phase = index;
                arrays.relative[phase] = new double[layer.size()];
                Arrays.setAll(
                        arrays.relative[phase],
                        state -> sign * answer.relative(periods.phase(phase, state), periods.state(state)) + 0.0);
            }
        }
        return new SolutionArrays(arrays.actions, arrays.lower, arrays.upper, arrays.relative, terminal, gap);
    }

    private static int[] actions(
            Layer layer, int index, Answer answer, Periods periods, @Nullable IntBinaryOperator given) {
        int[] actions = new int[layer.size()];
        if (layer.isRemote()) {
            Arrays.setAll(actions, state -> layer.action(state, answer.choice(index, state)));
            return actions;
        }
        for (Block block : layer.blocks()) {
            for (int i = 0; i < block.states(); i++) {
                int state = block.first() + i;
                int choice = given != null
                        ? given.applyAsInt(index, state)
                        : answer.choice(periods.phase(index, state), periods.state(state));
                actions[state] = block.actions()[block.starts()[i] + choice];
            }
        }
        return actions;
    }

    private double copyBounds(int index, int states, Answer answer, Periods periods, int sign) {
        double[] below = new double[states];
        double[] above = new double[states];
        double gap = 0;
        for (int state = 0; state < states; state++) {
            double low = answer.lower(periods.phase(index, state), periods.state(state));
            double high = answer.upper(periods.phase(index, state), periods.state(state));
            below[state] = sign * low;
            above[state] = sign * high;
            if (high - low > gap) {
                gap = high - low;
            }
        }
        lower[index] = sign > 0 ? below : above;
        upper[index] = sign > 0 ? above : below;
        return gap;
    }
}
