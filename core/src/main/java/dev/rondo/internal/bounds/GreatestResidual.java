package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;

/** Lets the solver loop search for values that no sweep can raise by much: its gap is the greatest residual. */
public final class GreatestResidual extends Bounds {
    public GreatestResidual(Ring ring) {
        super(ring);
    }

    @Override
    void assess(double[][] swept, Residual residual, double discount) {
        offeredGap = residual.greatest();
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
