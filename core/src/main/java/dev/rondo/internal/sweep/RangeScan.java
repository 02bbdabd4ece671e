package dev.rondo.internal.sweep;

import dev.rondo.kernels.MemberTallies;
import dev.rondo.kernels.Tally;

/** The look at a vector that goes with a sweep: its extremes, and its change from another. Slices take it while their values are in the cache. */
final class RangeScan {
    static final double[] NOTHING = new double[0];

    final MemberTallies tallies;
    private final Engine engine;
    private double[] before = NOTHING;
    private boolean replaces;

    RangeScan(Engine engine) {
        this.engine = engine;
        tallies = new MemberTallies(engine.mostThreads());
    }

    /** Sets the vector to compare with, which may be empty, and whether the values then replace it. */
    void compareWith(double[] earlier, boolean thenReplace) {
        if (earlier.length > 0 || before.length > 0) {
            before = earlier;
        }
        replaces = thenReplace;
    }

    void look(double[] values, int from, int to, Tally tally) {
        engine.exactKernels().tiles().survey(values, before, from, to, tally);
        if (before.length > 0 && replaces) {
            System.arraycopy(values, from, before, from, to - from);
        }
    }
}
