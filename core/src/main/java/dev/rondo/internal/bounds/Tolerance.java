package dev.rondo.internal.bounds;

import dev.rondo.internal.support.Rounding;

/** How wide a gap may be. */
public record Tolerance(double amount, Scale scale) {
    /** An answer of zero still has its underflow term. */
    private static final double LEAST_RELATIVE = 0x1p60 * Rounding.UNDERFLOW;

    /** What the amount is a multiple of: 1, the largest magnitude in the answer, or each state's own. */
    public enum Scale {
        ABSOLUTE,
        LARGEST,
        EACH
    }

    public static Tolerance absolute(double gap) {
        return new Tolerance(gap, Scale.ABSOLUTE);
    }

    public Tolerance times(double factor) {
        return new Tolerance(Math.min(Double.MAX_VALUE, amount * factor), scale);
    }

    /** Returns the widest gap allowed where the scale has this size. */
    public double allowedGap(double magnitude) {
        return scale == Scale.ABSOLUTE ? amount : Math.max(amount * magnitude, LEAST_RELATIVE);
    }

    /** Returns the least magnitude that lies between two bounds. */
    public static double magnitude(double lower, double upper) {
        return Math.max(0, Math.max(lower, -upper));
    }

    /** Returns whether an answer's bounds meet this tolerance, in phases or steps of these sizes. A known infinity does. */
    public boolean isMetBy(Answer answer, int[] sizes) {
        if (scale != Scale.EACH && answer.gap() <= allowedGap(answer.knownMagnitude())) {
            return true;
        }
        if (!answer.isStored()) {
            return answer.wasFoundWithinTolerance();
        }
        double gap = 0;
        double largest = 0;
        for (int index = 0; index < sizes.length; index++) {
            for (int state = 0; state < sizes[index]; state++) {
                double lower = answer.lower(index, state);
                double upper = answer.upper(index, state);
                if (Double.isFinite(lower) || lower != upper) {
                    gap = Math.max(gap, upper - lower);
                    largest = Math.max(largest, magnitude(lower, upper));
                    if (scale != Scale.LARGEST && !(upper - lower <= allowedGap(magnitude(lower, upper)))) {
                        return false;
                    }
                }
            }
        }
        return gap <= allowedGap(largest);
    }

    /** Returns the one gap that would satisfy every state of an answer, whose largest magnitude is known. */
    public double allowedGap(Answer answer, double[][] shape, int phases, double largest) {
        double least = largest;
        for (int phase = 0; scale == Scale.EACH && phase < phases; phase++) {
            for (int state = 0; state < shape[phase].length; state++) {
                least = Math.min(least, magnitude(answer.lower(phase, state), answer.upper(phase, state)));
            }
        }
        return allowedGap(least);
    }
}
