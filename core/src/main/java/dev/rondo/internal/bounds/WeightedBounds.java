package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Range;

/**
 * Bounds on total reward: the swept values plus a multiple of a weight per state, along which every residual falls.
 * <p>The weights b have {@code P b <= b - margin} for all choices. */
public final class WeightedBounds extends Bounds {
    private final double[][] reference;
    private final double margin;

    private final double longest;
    private double offeredRise;
    private double offeredFall;
    private double rise;
    private double fall;

    public WeightedBounds(Ring ring, double[][] weights, double margin) {
        super(ring);
        reference = weights;
        this.margin = margin;
        Range range = new Range();
        for (double[] ofPhase : weights) {
            range.includeEntries(ofPhase);
        }
        longest = range.magnitude();
    }

    @Override
    void assess(double[][] swept, Residual residual, double discount) {

        double storage = 0;
        for (int round = 0; round < WIDENING_ROUNDS; round++) {
            double excess = Math.max(0, residual.greatest());
            double above = Rounding.up(excess + storage);
            double below = Rounding.up(Math.max(0, -residual.least()) + storage);
            // A huge margin can make these quotients underflow.
            offeredRise = Math.nextUp(Rounding.up(above / margin));
            offeredFall = Math.nextUp(Rounding.up(below / margin));

            double reach = Math.max(offeredRise, offeredFall) * longest;
            double needed = Math.ulp(residual.valueMagnitude() + reach) + 4 * Rounding.UNIT * reach;
            if (needed <= storage) {
                offeredGap = Rounding.up((offeredRise + offeredFall) * longest + 2 * storage);
                offeredFloor = 2 * (residual.greatestNoise() + storage) * (longest / margin + 1);
                offeredMagnitude = Math.max(0, residual.valueMagnitude() - offeredGap);
                return;
            }
            storage = 2 * needed;
        }
        offerNothing();
    }

    @Override
    void keep(Residual residual) {
        rise = offeredRise;
        fall = offeredFall;
    }

    @Override
    public double lower(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY
                ? values[phase][state] - fall * reference[phase][state]
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double upper(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY
                ? values[phase][state] + rise * reference[phase][state]
                : Double.POSITIVE_INFINITY;
    }
}
