package dev.rondo.internal.ring;

/**
 * A row with per-transition discounts or durations, kept as it was given, because the stored weights fold in the one and lack the other.
 *
 * @param durations empty unless the model has them
 */
public record DiscountedRow(
        int[] targets, double[] probabilities, double[] discounts, double[] durations, boolean leaks) {
    static final double[] NO_DURATIONS = new double[0];

    /** The discount of a transition that enters its target and then ends the process. It computes as 0 does, but reaches a goal. */
    public static final double ARRIVES = -0.0;

    public boolean arrives(int k) {
        return Double.compare(discounts[k], ARRIVES) == 0;
    }
}
