package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;

/** Keeps the sweep that gave the narrowest bounds so far. A subclass says what a residual means under a criterion. */
public abstract class Bounds implements Answer {
    /** Storing a bound rounds it, which widens it, which may round it more; this settles at once or never. */
    static final int WIDENING_ROUNDS = 6;

    Ring ring;
    final double[][] values;
    /** Set by {@link #assess}: the gap on offer, its part due to rounding, and a lower bound on the answer's size. */
    double offeredGap;

    double offeredFloor;
    double offeredMagnitude;

    private final int[][] policy;
    private final Spans spans;
    private final Spans.Task copying = this::copy;
    private double[][] offeredValues;
    private int[][] offeredPolicy;
    private double gap;
    private double magnitude;

    Bounds(Ring ring) {
        this.ring = ring;
        values = ring.newValues();
        policy = ring.newPolicy();
        spans = new Spans(ring.sizes());
        offeredValues = values;
        offeredPolicy = policy;
    }

    abstract void assess(double[][] swept, Residual residual, double discount);

    /** Adopts what was last assessed; {@link #values} already holds its sweep. */
    abstract void keep(Residual residual);

    /** Returns the kept sweep's value as a start for any method: sweeps may be centred on zero, so it is moved into its bounds. */
    double start(int phase, int state) {
        return Math.max(lower(phase, state), Math.min(upper(phase, state), values[phase][state]));
    }

    /** Returns values from which any method can go on, in new arrays. */
    public double[][] starts() {
        double[][] starts = ring.newValues();
        for (int phase = 0; phase < starts.length; phase++) {
            for (int state = 0; state < starts[phase].length; state++) {
                starts[phase][state] = start(phase, state);
            }
        }
        return starts;
    }

    /** Turns to a ring with the same states. The bounds that are kept can be read until the next {@link #reset}. */
    public final void rebind(Ring other) {
        ring = other;
    }

    public final void reset() {
        gap = Double.POSITIVE_INFINITY;
    }

    /** Looks at a sweep, and keeps it unless an earlier one was better. */
    public final void offer(double[][] swept, int[][] choices, Residual residual, double discount, Team team) {
        assess(swept, residual, discount);
        if (offeredGap <= gap) {
            gap = offeredGap;
            magnitude = offeredMagnitude;
            offeredValues = swept;
            offeredPolicy = choices;
            spans.overAll(team, copying);
            keep(residual);
        }
    }

    private void copy(int phase, int from, int to, Tally tally) {
        System.arraycopy(offeredValues[phase], from, values[phase], from, to - from);
        System.arraycopy(offeredPolicy[phase], from, policy[phase], from, to - from);
    }

    /** Sets the offer to bounds that say nothing. */
    final void offerNothing() {
        offeredGap = Double.POSITIVE_INFINITY;
        offeredFloor = 0;
        offeredMagnitude = 0;
    }

    @Override
    public final int choice(int phase, int state) {
        return policy[phase][state];
    }

    @Override
    public final double gap() {
        return gap;
    }

    /** Returns a lower bound on the largest magnitude in the exact answer. */
    public final double magnitude() {
        return magnitude;
    }

    public final double offeredGap() {
        return offeredGap;
    }

    /** Returns the gap that rounding alone would leave in the last sweep. */
    public final double offeredFloor() {
        return offeredFloor;
    }
}
