package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.ring.Ring;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** An answer held by the flat numbers of an unrolled ring's states, and read in the numbering of the ring itself. */
class FlatAnswer implements Answer {
    final int[] choices;
    final double[] lower;
    final double[] upper;
    final int[] firstState;

    private double gap = Double.POSITIVE_INFINITY;
    private double magnitude;
    private final int[] sizes;

    FlatAnswer(Ring ring) {
        Ring unrolled = ring.unrolled();
        IntArrayList firsts = new IntArrayList();
        IntArrayList counts = new IntArrayList();
        int states = 0;
        for (int layer = 0; layer < unrolled.period(); layer++) {
            if (unrolled.phase(layer).isTimed()) {
                firsts.add(states);
                counts.add(unrolled.size(layer));
            }
            states += unrolled.size(layer);
        }
        firstState = firsts.toIntArray();
        sizes = counts.toIntArray();
        choices = new int[states];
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

    /** Returns values by phase in one array, with zeros for the nodes of stages. */
    final double[] flattened(double[][] byPhase) {
        double[] flat = new double[choices.length];
        for (int phase = 0; phase < sizes.length; phase++) {
            System.arraycopy(byPhase[phase], 0, flat, firstState[phase], sizes[phase]);
        }
        return flat;
    }

    /** Does the opposite. */
    final double[][] byPhase(double[] flat) {
        double[][] values = new double[sizes.length][];
        Arrays.setAll(values, phase -> Arrays.copyOfRange(flat, firstState[phase], firstState[phase] + sizes[phase]));
        return values;
    }

    /** Finds the gap among the states, leaving out the nodes of stages. */
    final void measure() {
        gap = 0;
        magnitude = 0;
        for (int phase = 0; phase < firstState.length; phase++) {
            for (int state = firstState[phase], end = state + sizes[phase]; state < end; state++) {
                measure(lower[state], upper[state]);
            }
        }
    }

    private void measure(double low, double high) {
        if (high - low > gap) {
            gap = high - low;
        }
        if ((low > magnitude || -high > magnitude) && Double.isFinite(high - low)) {
            magnitude = Tolerance.magnitude(low, high);
        }
    }

    @Override
    public final double knownMagnitude() {
        return magnitude;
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
