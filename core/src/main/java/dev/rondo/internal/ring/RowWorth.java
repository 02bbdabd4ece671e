package dev.rondo.internal.ring;

import dev.rondo.internal.support.Rounding;

/**
 * {@code r + β P v} for one choice at a time, with the magnitude of all that was summed for it. That bounds its own
 * rounding error, where a sweep has one bound for all states.
 */
public final class RowWorth {
    private final Phase phase;
    private final Cursor decision;
    private double[] values = new double[0];
    private double[] magnitudes = values;
    private double scale;
    private double magnitude;

    public RowWorth(Phase phase) {
        this.phase = phase;
        decision = new Cursor(phase.decision());
    }

    /** Takes the next phase's values back through the stages. A discount of 0 does not read them. */
    public void lookAhead(double[] next, double discount) {
        values = next;
        magnitudes = next;
        scale = discount;
        Layer[] layers = phase.layers();
        for (int i = layers.length - 1; i > 0; i--) {
            Cursor row = new Cursor(layers[i]);
            double[] worth = new double[layers[i].size()];
            double[] sizes = new double[worth.length];
            for (int node = 0; node < worth.length; node++) {
                row.seek(node);
                worth[node] = of(row, 0);
                sizes[node] = magnitude;
            }
            values = worth;
            magnitudes = sizes;
            scale = 1;
        }
    }

    /** Moves to a state and returns its number of choices. */
    public int seek(int state) {
        return decision.seek(state);
    }

    public double of(int choice) {
        return of(decision, choice);
    }

    private double of(Cursor row, int choice) {
        row.load(choice);
        double sum = 0;
        double size = 0;
        boolean any = false;
        for (int k = 0; scale > 0 && k < row.width; k++) {
            sum += row.weights[k] * values[row.targets[k]];
            size += row.weights[k] * Math.abs(magnitudes[row.targets[k]]);
            any |= magnitudes[row.targets[k]] != 0;
        }
        // A sum that underflowed must not pass for one of zeros.
        magnitude = Math.max(any ? Double.MIN_VALUE : 0, Math.abs(row.reward) + scale * size);
        return row.reward + scale * sum;
    }

    /** Returns the expected magnitude of the terms of the last choice. */
    public double magnitude() {
        return magnitude;
    }

    /** Returns a bound on the rounding error of the last choice's worth, which is zero if all its terms were. */
    public double error() {
        return magnitude == 0
                ? 0
                : 2 * phase.relativeError(2L * phase.layers().length) * magnitude + Rounding.UNDERFLOW;
    }
}
