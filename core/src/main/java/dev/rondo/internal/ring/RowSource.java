package dev.rondo.internal.ring;

import dev.rondo.kernels.HashIndex;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads rows one at a time into buffers that it owns, for everything but the sweeps. One thread at a time. */
public abstract sealed class RowSource permits Cursor, Product {
    private static final int HASHED = 5;

    int[] targets;
    double[] weights;
    int width;
    int action;
    double reward;
    boolean leaks;

    RowSource(int widest) {
        targets = new int[widest];
        weights = new double[widest];
    }

    /** Returns a reader of a phase's rows, multiplied out if it is staged. */
    public static RowSource of(Phase phase) {
        return phase.isStaged() ? new Product(phase) : new Cursor(phase.decision());
    }

    /** Moves to a state and returns its number of choices. */
    public abstract int seek(int state);

    /** Loads one choice of the current state. */
    public abstract void load(int choice);

    /** Returns the loaded row with its per-transition discounts, where its weights alone do not say all of it. */
    public abstract @Nullable DiscountedRow discounted();

    /** Returns how many roundings the rows loaded so far add to those of their layers. */
    public abstract long extraRoundings();

    public final int width() {
        return width;
    }

    public final int target(int k) {
        return targets[k];
    }

    public final double weight(int k) {
        return weights[k];
    }

    /** Returns the array that begins with the loaded weights. Not to be changed. */
    public final double[] weights() {
        return weights;
    }

    public final int action() {
        return action;
    }

    public final double reward() {
        return reward;
    }

    /** Returns the reward, with its digits even where the rewards of stages cancel. */
    public double netReward() {
        return reward;
    }

    /** Returns whether the reward is the rounded sum of the parts that were given. */
    public abstract boolean isRewardRounded();

    /** Returns the reward as releases up to 0.3.0 summed it. */
    public abstract double plainReward();

    public final boolean leaks() {
        return leaks;
    }

    /** Returns a hash of a few of the loaded row's transitions, the first and the last among them. */
    public final long hash() {
        long hash = width;
        for (int k = width - 1, step = 1 + width / HASHED; k > -step && width > 0; k -= step) {
            hash = HashIndex.mix(
                    HashIndex.mix(hash, targets[Math.max(0, k)]), Double.doubleToRawLongBits(weights[Math.max(0, k)]));
        }
        return hash;
    }

    /** Returns whether both have loaded the same transitions. */
    public final boolean sameRow(RowSource other) {
        return leaks == other.leaks
                && Arrays.equals(targets, 0, width, other.targets, 0, other.width)
                && Arrays.equals(weights, 0, width, other.weights, 0, other.width);
    }

    /** Returns the loaded row as it was given, in arrays that are not to be changed. */
    public final DiscountedRow asGiven() {
        DiscountedRow given = discounted();
        if (given != null) {
            return given;
        }
        double[] ones = new double[width];
        Arrays.fill(ones, 1);
        return new DiscountedRow(
                Arrays.copyOf(targets, width), Arrays.copyOf(weights, width), ones, DiscountedRow.NO_DURATIONS, leaks);
    }
}
