package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.ring.Ring;
import java.util.function.IntUnaryOperator;

/** An answer held by the flat numbers of an unrolled ring's states, and read in the numbering of the ring itself. */
class FlatAnswer implements Answer {
    final int[] choices;
    final double[] lower;
    final double[] upper;
    final double[] relative;
    private final int[] firstState;
    private double gap = Double.POSITIVE_INFINITY;
    private double magnitude;

    FlatAnswer(FlatModel model) {
        firstState = model.firstTimedStates();
        choices = new int[model.states()];
        lower = new double[choices.length];
        upper = new double[choices.length];
        relative = new double[choices.length];
    }

    /** Takes the policy and the lower bounds from one answer for a quotient, and the upper bounds from another. */
    final void lift(Quotient quotient, Ring nodes, Answer below, Answer above, IntUnaryOperator staying) {
        int[] lifted = quotient.lift(node -> nodes.phase(0).decision().action(node, below.choice(0, node)), staying);
        System.arraycopy(lifted, 0, choices, 0, choices.length);
        gap = 0;
        magnitude = 0;
        for (int state = 0; state < choices.length; state++) {
            lower[state] = below.lower(0, quotient.node(state));
            upper[state] = above.upper(0, quotient.node(state));
            gap = Math.max(gap, upper[state] - lower[state]);
            magnitude = Math.max(magnitude, Math.max(lower[state], -upper[state]));
        }
    }

    final double magnitude() {
        return magnitude;
    }

    @Override
    public final int choice(int phase, int state) {
        return choices[firstState[phase] + state];
    }

    @Override
    public final double lower(int phase, int state) {
        return lower[firstState[phase] + state];
    }

    @Override
    public final double upper(int phase, int state) {
        return upper[firstState[phase] + state];
    }

    @Override
    public final double relative(int phase, int state) {
        return relative[firstState[phase] + state];
    }

    @Override
    public final double gap() {
        return gap;
    }
}
