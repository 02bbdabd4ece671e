package dev.rondo.internal.flow;

/** The bounds and the policy of every state, by flat number, as they are filled in. */
public final class StateBounds {
    public final double[] lower;
    public final double[] upper;

    /** Each state's choice, counted within the state. */
    public final int[] choices;

    /** Each state's infinity, or 0 where its total is finite. Infinite bounds alone may only mean that nothing is proven. */
    public final byte[] signs;

    public StateBounds(double[] lower, double[] upper, int[] choices) {
        this.lower = lower;
        this.upper = upper;
        this.choices = choices;
        signs = new byte[choices.length];
    }

    public void set(int state, double low, double high, int choice) {
        lower[state] = low;
        upper[state] = high;
        choices[state] = choice;
    }

    public void setInfinite(int state, int sign, int choice) {
        signs[state] = (byte) sign;
        set(state, sign * Double.POSITIVE_INFINITY, sign * Double.POSITIVE_INFINITY, choice);
    }
}
