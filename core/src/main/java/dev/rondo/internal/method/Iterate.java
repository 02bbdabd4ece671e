package dev.rondo.internal.method;

import dev.rondo.internal.bounds.Residual;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values that a method works on, before and after its last sweep. */
public final class Iterate {
    final Bellman bellman;
    Ring ring;
    final double[][] values;
    final double[][] previous;
    final Residual residual;
    final Range change = new Range();
    private final Spans.Task measuring = this::measure;
    private final Spans.Task blending = this::blend;
    private final Spans.Task centring = this::centre;
    private final Spans.Task starting = this::start;
    private double @Nullable [][] start;
    private double weight;
    private double middle;

    /** What a step of several sweeps asks between them. */
    Deadline deadline = Deadline.NONE;

    public Iterate(Bellman bellman) {
        this.bellman = bellman;
        ring = bellman.ring();
        values = ring.newValues();
        previous = ring.newValues();
        residual = new Residual(ring.period());
    }

    /** Turns to a ring with the same states. */
    public void rebind(Ring other) {
        ring = other;
        bellman.rebind(other);
    }

    public void heed(Deadline limit) {
        deadline = limit;
    }

    public Bellman bellman() {
        return bellman;
    }

    public double[][] values() {
        return values;
    }

    public Residual residual() {
        return residual;
    }

    /** Sets the values to given ones, or to zero. */
    public void startFrom(double @Nullable [][] given) {
        start = given;
        bellman.overStates(0, values.length, starting);
    }

    private void start(int phase, int from, int to, Tally tally) {
        if (start == null) {
            Arrays.fill(values[phase], from, to, 0);
        } else {
            System.arraycopy(start[phase], from, values[phase], from, to - from);
        }
    }

    /** Makes the values the previous ones, leaving room for new ones. */
    void turn() {
        for (int phase = 0; phase < values.length; phase++) {
            double[] spare = previous[phase];
            previous[phase] = values[phase];
            values[phase] = spare;
        }
    }

    /** Maximises a phase against {@code next} and starts its residual. */
    void maximise(int phase, double[] next) {
        double error = bellman.maximise(phase, next, values[phase]);
        residual.start(phase, error, bellman.slack(), bellman.outputRange(phase));
    }

    /** Maximises the phases backwards from phase 0's previous values, starts their residuals, and measures phase 0's change. */
    void maximiseCycle() {
        bellman.maximiseCycle(previous[0], values, change);
        for (int phase = 0; phase < values.length; phase++) {
            residual.start(phase, bellman.error(phase), bellman.slack(), bellman.outputRange(phase));
        }
    }

    /** Sets {@link #change} to the extremes of the last sweep's change in the first {@code phases} phases. */
    void measure(int phases) {
        change.set(bellman.overStates(0, phases, measuring).change);
    }

    private void measure(int phase, int from, int to, Tally tally) {
        tally.change.includeDifferences(values[phase], previous[phase], from, to);
    }

    /** Adds to a phase's residual that all it read has since moved by {@link #change}. */
    void addChange(int phase) {
        double discount = bellman.discount();
        residual.add(
                phase,
                change,
                discount * ring.phase(phase).leastMass(),
                discount * ring.phase(phase).greatestMass());
    }

    /**
     * Moves the first {@code phases} phases to {@code previous + weight (values - previous)}, then centres them on zero
     * unless rows leak. No bound depends on a common shift, and small values have small rounding errors.
     */
    void relax(int phases, double stepWeight) {
        weight = stepWeight;
        if (weight != 1 || !ring.leaks()) {
            middle = bellman.overStates(0, phases, blending).values.middle();
        }
        if (!ring.leaks() && middle != 0) {
            bellman.overStates(0, phases, centring);
        }
    }

    private void blend(int phase, int from, int to, Tally tally) {
        double[] after = values[phase];
        double[] before = previous[phase];
        double share = weight;
        if (share != 1) {
            for (int i = from; i < to; i++) {
                after[i] = before[i] + share * (after[i] - before[i]);
            }
        }
        tally.values.includeEntries(after, from, to);
    }

    private void centre(int phase, int from, int to, Tally tally) {
        double[] after = values[phase];
        double shift = middle;
        for (int i = from; i < to; i++) {
            after[i] -= shift;
        }
    }

    /** Returns how far the measured change is from one that would close the bounds. */
    double size(boolean shiftsFreely) {
        return shiftsFreely && !ring.leaks() ? change.span() : change.magnitude();
    }
}
