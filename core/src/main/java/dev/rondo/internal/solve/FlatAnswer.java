package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.ring.Ring;
import java.util.function.IntUnaryOperator;

/** An answer held by the flat numbers of an unrolled ring's states, and read in the numbering of the ring itself. */
class FlatAnswer implements Answer {
    final int[] choices;
    final double[] lower;
    final double[] upper;
    final int[] firstState;

    private double gap = Double.POSITIVE_INFINITY;
    private final int[] sizes;

    FlatAnswer(FlatModel model) {
        firstState = model.firstTimedStates();
        sizes = new int[firstState.length];
        for (int phase = 0; phase < sizes.length; phase++) {
            sizes[phase] = model.ring().size(model.phaseOf(firstState[phase]));
        }
        choices = new int[model.states()];
        lower = new double[choices.length];
        upper = new double[choices.length];
    }

    /** Takes the policy and the lower bounds from one answer for a quotient, and the upper bounds from another. */
    final void lift(Quotient quotient, Ring nodes, Answer below, Answer above, IntUnaryOperator staying) {
        int[] lifted = quotient.lift(node -> nodes.phase(0).decision().action(node, below.choice(0, node)), staying);
        System.arraycopy(lifted, 0, choices, 0, choices.length);
        for (int state = 0; state < choices.length; state++) {
            lower[state] = below.lower(0, quotient.node(state));
            upper[state] = above.upper(0, quotient.node(state));
        }
        measure();
    }

    /** Finds the gap among the states, leaving out the nodes of stages. */
    final void measure() {
        gap = 0;
        for (int phase = 0; phase < firstState.length; phase++) {
            for (int state = firstState[phase]; state < firstState[phase] + sizes[phase]; state++) {
                gap = upper[state] - lower[state] > gap ? upper[state] - lower[state] : gap;
            }
        }
    }

    final boolean isWithin(Tolerance tolerance) {
        return tolerance.isMetBy(this, sizes);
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
    public final double gap() {
        return gap;
    }
}
