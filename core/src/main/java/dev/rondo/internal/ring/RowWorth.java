package dev.rondo.internal.ring;

import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.RowLoops;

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

    /** What a row that can end the process is worth, if that misses a goal; otherwise 0. */
    private double miss;

    public RowWorth(Phase phase) {
        this.phase = phase;
        decision = new Cursor(phase.decision());
    }

    /** Makes every row that can end the process worth an infinity, as is one that leads to both infinities. */
    public RowWorth missing(double infinity) {
        miss = infinity;
        return this;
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
        int width = scale > 0 ? row.width : 0;
        double size = RowLoops.magnitude(row.targets, row.weights, 0, width, magnitudes);
        // A sum that underflowed must not pass for one of zeros.
        magnitude = Math.max(Math.min(size, Double.MIN_VALUE), Math.abs(row.reward) + scale * size);
        double worth = row.reward + scale * RowLoops.dot(row.targets, row.weights, 0, width, values);
        return miss != 0 && (row.leaks || Double.isNaN(worth)) ? miss : worth;
    }

    /** Returns the expected magnitude of the terms of the last choice. */
    public double magnitude() {
        return magnitude;
    }

    /** Returns a bound on the rounding error of the last choice's worth, which is zero if all its terms were. */
    public double error() {
        return Rounding.ofSum(phase.roundings() + 2L * phase.layers().length, magnitude);
    }
}
