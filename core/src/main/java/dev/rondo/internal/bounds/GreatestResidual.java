package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;

/** Lets the solver loop search for values that no sweep can raise by much: its gap is the greatest residual. */
public final class GreatestResidual extends Bounds {
    private final boolean bothWays;

    /** Creates the measure, in which a fall counts too if it goes {@code bothWays}. */
    public GreatestResidual(Ring ring, boolean bothWays) {
        super(ring);
        this.bothWays = bothWays;
    }

    @Override
    void assess(double[][] swept, Residual residual, double discount) {
        offeredGap = bothWays ? Math.max(residual.greatest(), -residual.least()) : residual.greatest();
        offeredMagnitude = residual.valueMagnitude();
        offeredFloor = residual.greatestNoise();
    }

    @Override
    void keep(Residual residual) {}

    /** These values are for another problem. */
    @Override
    public double[][] starts() {
        return new double[0][];
    }

    /** Returns the values found. */
    public double[][] values() {
        return values;
    }

    @Override
    public double lower(int phase, int state) {
        return Double.NEGATIVE_INFINITY;
    }

    @Override
    public double upper(int phase, int state) {
        return Double.POSITIVE_INFINITY;
    }
}
