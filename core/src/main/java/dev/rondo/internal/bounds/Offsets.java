package dev.rondo.internal.bounds;

import dev.rondo.internal.support.Rounding;
import java.util.Arrays;

/**
 * An offset per phase with {@code t[c] >= push[c] + ρ t[c+1]} exactly, for every factor ρ of phase c. It is the sum
 * of a coarse and a fine part, since the last bit of a coarse offset would be paid again in every later step.
 */
final class Offsets {
    private static final int SIGN_ROUNDS = 8;

    final double[] coarse;
    final double[] fine;
    private final double[] defect;
    private final double[] factor;

    Offsets(int period) {
        coarse = new double[period];
        fine = new double[period];
        defect = new double[period];
        factor = new double[period];
    }

    /** Solves for the offsets; {@code lifetime} comes from {@link #cyclic} with pushes of 1 and the greatest factors. */
    void solve(double[] push, double[] least, double[] greatest, double[] lifetime) {
        approximate(push, least, greatest, coarse);
        for (int c = 0; c < push.length; c++) {
            defect[c] = defect(push[c], least[c], greatest[c], coarse, c);
        }
        approximate(defect, least, greatest, fine);
        double left = 0;
        for (int c = 0; c < push.length; c++) {
            // The second term is no less than four ulps of each of the two parts.
            double own = defect(defect[c], least[c], greatest[c], fine, c)
                    + (0x1p-50 * (Math.abs(fine[c]) + Math.abs(fine[next(c)])) + Double.MIN_NORMAL);
            left = own > left || Double.isNaN(own) ? own : left;
        }
        for (int c = 0; c < push.length; c++) {
            fine[c] += 4 * left * lifetime[c];
        }
    }

    /** Sets offsets of about the right size, which prove nothing. */
    void estimate(double[] push, double[] least, double[] greatest) {
        approximate(push, least, greatest, coarse);
        Arrays.fill(fine, 0);
    }

    void copy(Offsets other) {
        System.arraycopy(other.coarse, 0, coarse, 0, coarse.length);
        System.arraycopy(other.fine, 0, fine, 0, fine.length);
    }

    /** Returns the bound that the offset makes of a value. */
    double apply(int phase, double value) {
        return coarse[phase] + (value + fine[phase]);
    }

    private int next(int phase) {
        return phase + 1 == coarse.length ? 0 : phase + 1;
    }

    /** Returns by how much the inequality fails at most. The fused product loses nothing to cancellation. */
    private double defect(double push, double least, double greatest, double[] offsets, int phase) {
        double later = offsets[next(phase)];
        return Rounding.up(Math.nextUp(Math.fma(later < 0 ? least : greatest, later, -offsets[phase])) + push);
    }

    private void approximate(double[] push, double[] least, double[] greatest, double[] offsets) {
        if (Arrays.equals(least, greatest)) {
            cyclic(push, greatest, offsets);
            return;
        }
        System.arraycopy(greatest, 0, factor, 0, factor.length);
        boolean changed = true;
        for (int round = 0; changed && round < SIGN_ROUNDS; round++) {
            cyclic(push, factor, offsets);
            changed = false;
            for (int c = 0; c < factor.length; c++) {
                double worst = offsets[next(c)] < 0 ? least[c] : greatest[c];
                changed |= worst != factor[c];
                factor[c] = worst;
            }
        }
    }

    /** Solves {@code t[c] = push[c] + factor[c] t[c+1]} around the ring, to rounding. */
    static void cyclic(double[] push, double[] factor, double[] offsets) {
        double sum = 0;
        double lost = 0;
        for (int c = push.length - 1; c >= 0; c--) {
            sum = push[c] + factor[c] * sum;
            lost = (1 - factor[c]) + factor[c] * lost;
        }
        double later = sum / lost;
        for (int c = push.length - 1; c >= 0; c--) {
            later = push[c] + factor[c] * later;
            offsets[c] = later;
        }
    }
}
