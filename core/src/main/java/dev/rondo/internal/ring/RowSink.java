package dev.rondo.internal.ring;

import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import java.util.Arrays;

/** Where checked rows go, one by one. The open row's transitions are at the end of two arrays, in the order in which they came. */
public abstract class RowSink {
    protected int[] targets = new int[64];
    protected double[] weights = new double[64];

    /** Where the open row begins and ends. */
    protected int start;

    protected int entries;

    /** Adds a transition to the open row. */
    public final void add(int target, double weight) {
        int at = entries;
        if (at == targets.length) {
            grow(1);
        }
        targets[at] = target;
        weights[at] = weight;
        entries = at + 1;
    }

    /** Adds two. */
    public final void addBoth(int target, double weight, int otherTarget, double otherWeight) {
        int at = entries;
        if (at + 1 >= targets.length) {
            grow(2);
        }
        targets[at + 1] = otherTarget;
        targets[at] = target;
        weights[at + 1] = otherWeight;
        weights[at] = weight;
        entries = at + 2;
    }

    /** Adds transitions to consecutive targets to the open row. */
    public final void addConsecutive(int firstTarget, double[] more) {
        if (more.length > targets.length - entries) {
            grow(more.length);
        }
        for (int k = 0; k < more.length; k++) {
            targets[entries + k] = firstTarget + k;
        }
        System.arraycopy(more, 0, weights, entries, more.length);
        entries += more.length;
    }

    private void grow(int more) {
        long needed = (long) entries + more;
        if (needed > Memory.LONGEST_ARRAY) {
            throw new Fault("one state has more than " + Memory.LONGEST_ARRAY + " transitions");
        }
        targets = Arrays.copyOf(targets, (int) Math.min(Memory.LONGEST_ARRAY, 2 * needed));
        weights = Arrays.copyOf(weights, targets.length);
    }

    /** Returns the number of transitions in the open row. */
    public final int width() {
        return entries - start;
    }

    /** Forgets the open row's transitions. */
    public final void dropRow() {
        entries = start;
    }

    public final int[] copyTargets() {
        return Arrays.copyOfRange(targets, start, entries);
    }

    public final double[] copyWeights() {
        return Arrays.copyOfRange(weights, start, entries);
    }

    /** Returns what the open row is expected to earn. Its weights must still be those that were given. */
    public final double expected(RewardSum parts, boolean whole) {
        return parts.over(weights, start, whole ? entries : start);
    }

    /** Divides the open row's weights. */
    public void divide(double sum) {
        for (int k = start; k < entries; k++) {
            // A transition that underflowed to 0 would still be an edge of the graph.
            weights[k] = Math.max(Double.MIN_VALUE, weights[k] / sum);
        }
    }

    /** Returns the sum of the open row's weights. */
    protected final double mass() {
        double mass = 0;
        for (int k = start; k < entries; k++) {
            mass += weights[k];
        }
        return mass;
    }

    /** Says whether the open row's reward was rounded, and what its parts come to in plain floating point. */
    public abstract void noteSum(double reward, boolean isRounded, double plain);

    /** Folds a discount per transition into the open row, keeps any durations, and returns whether a discount is below 1. */
    public abstract boolean fold(double[] discounts, double[] durations, boolean leaking);

    /** Closes the open row. */
    public abstract void endRow(int action, double reward, boolean leaking);

    /** Closes a state, and returns whether that completed a block. */
    public abstract boolean endState();
}
