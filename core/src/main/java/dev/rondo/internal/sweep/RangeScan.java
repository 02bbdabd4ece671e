package dev.rondo.internal.sweep;

import dev.rondo.kernels.MemberTallies;
import dev.rondo.kernels.Tally;

/** The look at a vector that goes with a sweep: its extremes, and its change from another. Slices take it while their values are in the cache. */
final class RangeScan {
    static final double[] NOTHING = new double[0];

    final MemberTallies tallies;
    private double[] before = NOTHING;
    private boolean replaces;

    RangeScan(int members) {
        tallies = new MemberTallies(members);
    }

    /** Sets the vector to compare with, which may be empty, and whether the values then replace it. */
    void compareWith(double[] earlier, boolean thenReplace) {
        before = earlier;
        replaces = thenReplace;
    }

    void look(double[] values, int from, int to, Tally tally) {
        tally.values.includeEntries(values, from, to);
        if (before.length > 0) {
            tally.change.includeDifferences(values, before, from, to);
            if (replaces) {
                System.arraycopy(values, from, before, from, to - from);
            }
        }
    }
}
