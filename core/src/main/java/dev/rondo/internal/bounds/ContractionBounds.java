package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Range;

/**
 * Bounds for a discount or a leak that every cycle has: the swept values plus an offset per phase. These are the
 * cycle bounds, MacQueen's or Porteus's, according to the residual that the method reports.
 */
public final class ContractionBounds extends Bounds {
    /** Beyond this many steps times phases, rounding leaves nothing of the lifetimes themselves. */
    private static final double LONGEST_LIFETIME = 1e14;

    private final double[] least;
    private final double[] greatest;
    private final double[] lifetime;
    private final double[] floors;
    private final double[] push;
    private final Offsets offeredUp;
    private final Offsets offeredDown;
    private final Offsets up;
    private final Offsets down;

    /** The greatest of the lifetimes, or 0 before there are any. */
    private double longest;

    public ContractionBounds(Ring ring) {
        super(ring);
        int period = ring.period();
        least = new double[period];
        greatest = new double[period];
        lifetime = new double[period];
        floors = new double[period];
        push = new double[period];
        offeredUp = new Offsets(period);
        offeredDown = new Offsets(period);
        up = new Offsets(period);
        down = new Offsets(period);
    }

    @Override
    void assess(double[][] swept, Residual residual, double discount) {
        findLifetimes(discount);
        double storage = longest * push.length <= LONGEST_LIFETIME ? likelyStorageError(residual) : 0;
        for (int round = 0; round < WIDENING_ROUNDS && longest * push.length <= LONGEST_LIFETIME; round++) {
            solve(residual.high, 1, storage, offeredUp);
            solve(residual.low, -1, storage, offeredDown);
            double needed = storageError(residual);
            if (needed <= storage) {
                measure(residual, storage);
                return;
            }
            storage = 2 * needed;
        }
        offerNothing();
        // Rounding alone makes the bounds infinite, so further sweeps are no use.
        offeredFloor = Double.POSITIVE_INFINITY;
    }

    private void findLifetimes(double discount) {
        boolean same = longest > 0;
        for (int c = 0; c < push.length; c++) {
            Phase phase = ring.phase(c);
            least[c] = phase.leastMass() == 1 ? discount : Rounding.down(discount * phase.leastMass());
            double factor = phase.greatestMass() == 1
                    ? discount
                    : Math.min(discount, Rounding.up(discount * phase.greatestMass()));
            same &= factor == greatest[c];
            greatest[c] = factor;
            push[c] = 1;
        }
        if (!same) {
            Offsets.cyclic(push, greatest, lifetime);
            longest = 0;
            for (double steps : lifetime) {
                longest = Math.max(longest, steps);
            }
        }
    }

    /** Rough offsets tell how large the bounds will be, so that the careful ones are mostly needed once. */
    private double likelyStorageError(Residual residual) {
        for (int c = 0; c < push.length; c++) {
            push[c] = -residual.low[c];
        }
        offeredUp.estimate(residual.high, least, greatest);
        offeredDown.estimate(push, least, greatest);
        return 1.01 * storageError(residual);
    }

    private void solve(double[] residuals, int sign, double storage, Offsets offsets) {
        for (int c = 0; c < push.length; c++) {
            push[c] = Math.nextUp(sign * residuals[c] + storage);
        }
        offsets.solve(push, least, greatest, lifetime);
    }

    /** Returns twice the most by which a stored bound can differ from its value plus its offset. */
    private double storageError(Residual residual) {
        double outer = 0;
        double inner = 0;
        for (int c = 0; c < push.length; c++) {
            Range range = residual.values[c];
            outer = Math.max(outer, Math.max(offeredUp.apply(c, range.high()), offeredDown.apply(c, -range.low())));
            inner = Math.max(
                    inner, range.magnitude() + Math.max(Math.abs(offeredUp.fine[c]), Math.abs(offeredDown.fine[c])));
        }
        return Math.ulp(outer) + Math.ulp(inner);
    }

    private void measure(Residual residual, double storage) {
        offeredGap = 0;
        offeredMagnitude = 0;
        for (int c = 0; c < push.length; c++) {
            double width = (offeredUp.coarse[c] + offeredDown.coarse[c]) + (offeredUp.fine[c] + offeredDown.fine[c]);
            offeredGap = Math.max(offeredGap, Rounding.up(width + 2 * storage));
            Range range = residual.values[c];
            offeredMagnitude = Math.max(
                    offeredMagnitude, -Math.min(offeredDown.apply(c, -range.high()), offeredUp.apply(c, range.low())));
            push[c] = 2 * (residual.noise[c] + storage);
        }
        Offsets.cyclic(push, greatest, floors);
        double floor = 0;
        for (double ofPhase : floors) {
            floor = ofPhase <= floor ? floor : ofPhase;
        }
        offeredFloor = floor + 2 * storage;
    }

    @Override
    void keep(Residual residual) {
        up.copy(offeredUp);
        down.copy(offeredDown);
    }

    @Override
    public double lower(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY ? -down.apply(phase, -values[phase][state]) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double upper(int phase, int state) {
        return gap() < Double.POSITIVE_INFINITY ? up.apply(phase, values[phase][state]) : Double.POSITIVE_INFINITY;
    }
}
