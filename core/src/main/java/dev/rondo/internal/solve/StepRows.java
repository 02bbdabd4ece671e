package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.support.Rounding;

/** The steps of a backward induction as they are found, with the bounds that its rounding errors leave. Immutable after the first step. */
public final class StepRows implements SolutionRows {
    /** What a state takes in each step, and a step besides. */
    public static final int BYTES_PER_STATE = 12;

    public static final int BYTES_PER_STEP = 64;

    private final int sign;
    private final double discount;
    private final int[][] actions;
    private final double[][] values;
    private final double[] widths;
    private double input;
    private double error;
    private double largest;
    private double gap;

    /** Starts from the rewards after the last step. */
    public StepRows(int steps, int sign, double discount, double[] terminal) {
        this.sign = sign;
        this.discount = discount;
        actions = new int[steps][];
        values = new double[steps][];
        widths = new double[steps];
        for (double value : terminal) {
            input = Math.max(input, Math.abs(value));
        }
    }

    /** Keeps the arrays of the step before those that it has, which a sweep of this phase gave, with values of this magnitude. */
    public void add(int step, Phase phase, int[] chosen, double[] swept, double magnitude) {
        actions[step] = chosen;
        values[step] = swept;
        error = Rounding.up(phase.sweepError(discount * input, magnitude, 0) + discount * error);
        double storage = Math.ulp(2 * (magnitude + error));
        widths[step] = Rounding.up(error + storage);
        gap = Math.max(gap, 2 * (widths[step] + storage));
        largest = Math.max(largest, magnitude - widths[step] - storage);
        input = magnitude;
    }

    public boolean meets(Tolerance tolerance) {
        if (tolerance.scale() != Tolerance.Scale.EACH) {
            return gap <= tolerance.allowedGap(largest);
        }
        for (int step = 0; step < values.length; step++) {
            for (int state = 0; state < values[step].length; state++) {
                double lower = lower(step, state);
                double upper = upper(step, state);
                if (upper - lower > tolerance.allowedGap(Tolerance.magnitude(lower, upper))) {
                    return false;
                }
            }
        }
        return true;
    }

    @Override
    public int count() {
        return values.length;
    }

    @Override
    public int states(int step) {
        return values[step].length;
    }

    @Override
    public int action(int step, int state) {
        return actions[step][state];
    }

    @Override
    public double lower(int step, int state) {
        return sign * values[step][state] - widths[step];
    }

    @Override
    public double upper(int step, int state) {
        return sign * values[step][state] + widths[step];
    }

    @Override
    public double gap() {
        return gap;
    }
}
