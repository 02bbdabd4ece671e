package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;

/** Bounds on the average reward that hold for every state, whatever the chain structure: the mean residual. */
public final class GainBounds extends Bounds {
    /** What makes the swept values relative values, with the first state's at zero. */
    private final double[] offsets;

    private double offeredLower;
    private double offeredUpper;
    private double lower;
    private double upper;

    public GainBounds(Ring ring) {
        super(ring);
        offsets = new double[ring.period()];
    }

    @Override
    void assess(double[][] swept, Residual residual, double discount) {
        double low = 0;
        double high = 0;
        double noise = 0;
        double absolute = 0;
        for (int c = 0; c < offsets.length; c++) {
            low = Math.nextDown(low + residual.low[c]);
            high = Math.nextUp(high + residual.high[c]);
            noise += residual.noise[c];
            absolute += Math.max(-residual.low[c], residual.high[c]);
        }
        // No relative value is larger than this, and rounding one moves two residuals by half an ulp each.
        double storage = Math.ulp(2.01 * (residual.valueMagnitude() + absolute)) * offsets.length;
        // The second rounding covers that of rewards which were divided by their durations.
        offeredLower = Rounding.down(Rounding.down((low - storage) / ring.steps()));
        offeredUpper = Rounding.up(Rounding.up((high + storage) / ring.steps()));
        offeredGap = Rounding.up(offeredUpper - offeredLower);
        offeredFloor = 2 * (noise + storage) / ring.steps()
                + 2 * Math.ulp(absolute)
                + 48 * Rounding.UNIT * Math.abs(offeredUpper);
        offeredMagnitude = Math.max(0, Math.max(offeredLower, -offeredUpper));
    }

    @Override
    void keep(Residual residual) {
        lower = offeredLower;
        upper = offeredUpper;
        double gain = lower / 2 + upper / 2;
        offsets[0] = -values[0][0];
        for (int c = 1; c < offsets.length; c++) {
            double earned = ring.phase(c - 1).isTimed() ? gain : 0;
            offsets[c] = offsets[c - 1] + earned - (residual.low[c - 1] / 2 + residual.high[c - 1] / 2);
        }
    }

    @Override
    public double lower(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY ? lower : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double upper(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY ? upper : Double.POSITIVE_INFINITY;
    }

    @Override
    double start(int phase, int state) {
        return relative(phase, state);
    }

    @Override
    public double relative(int phase, int state) {
        return values[phase][state] + offsets[phase];
    }
}
