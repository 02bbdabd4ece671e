package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.ring.Layer;
import java.util.Arrays;
import java.util.Objects;

/** An answer in the model's own numbering and sign, by phase or step and then by state. Immutable. */
public interface SolutionRows {
    int count();

    int states(int index);

    int action(int index, int state);

    double lower(int index, int state);

    double upper(int index, int state);

    /** Returns the lower or the upper bounds of all states, in a new array. */
    default double[] bounds(int index, boolean upper) {
        double[] all = new double[states(index)];
        Arrays.setAll(all, state -> upper ? upper(index, state) : lower(index, state));
        return all;
    }

    /** Returns the actions of all states, in a new array. */
    default int[] actions(int index) {
        int[] all = new int[states(index)];
        Arrays.setAll(all, state -> action(index, state));
        return all;
    }

    /** Returns zero unless the criterion is average reward. */
    default double relative(int index, int state) {
        return 0;
    }

    double gap();

    /** Returns a bound as a reward, given the sign of these numbers: from above with a side of 1, and from below with -1. */
    default double asReward(int sign, int index, int state, int side) {
        return sign * (sign == side ? upper(index, state) : lower(index, state));
    }

    /** A horizon that was handed over. If it was too long to keep, its steps are computed as they are read. */
    record OnDemand(Layer[] layers, int sign, Answer answer) implements SolutionRows {
        @Override
        public int count() {
            return layers.length;
        }

        @Override
        public int states(int step) {
            return layers[step].size();
        }

        @Override
        public int action(int step, int state) {
            return layers[step].action(state, answer.choice(step, Objects.checkIndex(state, states(step))));
        }

        @Override
        public double lower(int step, int state) {
            return bound(step, state, sign < 0);
        }

        @Override
        public double upper(int step, int state) {
            return bound(step, state, sign > 0);
        }

        private double bound(int step, int state, boolean upperReward) {
            Objects.checkIndex(state, states(step));
            return sign * (upperReward ? answer.upper(step, state) : answer.lower(step, state));
        }

        @Override
        public double gap() {
            return answer.gap();
        }
    }
}
