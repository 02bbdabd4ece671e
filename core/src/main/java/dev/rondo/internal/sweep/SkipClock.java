package dev.rondo.internal.sweep;

import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Range;

/** A phase's clock: a bound on how much any choice can have gained on another since the first sweep. */
final class SkipClock {
    /** The values that the last sweep read; empty if no choice sleeps. */
    final double[] seen;

    private boolean leaks;
    private boolean continues;
    private boolean started;
    private double clock;

    SkipClock(int size, boolean leaks) {
        seen = new double[size];
        this.leaks = leaks;
    }

    /** Returns a clock at its start for another phase, which is this one if that reads as many values. */
    SkipClock reusedFor(int size, boolean leaking) {
        reset(leaking);
        return size == seen.length ? this : new SkipClock(size, leaking);
    }

    void reset(boolean leaking) {
        leaks = leaking;
        reset();
    }

    void reset() {
        started = false;
        continues = false;
        clock = 0;
    }

    /** Moves the clock to a sweep whose values have just replaced {@link #seen}, with this change. */
    void advance(Range change, double discount) {
        continues = started;
        if (continues) {
            double high = leaks ? Math.max(0, change.high()) : change.high();
            double low = leaks ? Math.min(0, change.low()) : change.low();
            add(discount * (Rounding.up(high) - Rounding.down(low)));
        }
        started = seen.length > 0;
    }

    /** Returns the time by which a choice must wake to be looked at, which is infinite unless an earlier sweep set wake times. */
    double horizon(double slack) {
        return continues ? clock - Rounding.down(slack) : Double.POSITIVE_INFINITY;
    }

    /** Allows for a sweep's rounding: twice for the leads it measured, and twice for the choice that it preferred. */
    void allowFor(double error) {
        add(4 * error);
    }

    private void add(double amount) {
        clock = Rounding.up(clock + amount);
    }

    double now() {
        return clock;
    }
}
