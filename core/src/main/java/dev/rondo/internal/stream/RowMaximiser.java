package dev.rondo.internal.stream;

import dev.rondo.internal.ring.RowSink;

/** Takes each row's expectation as it comes, and keeps only each state's best. For one thread at a time. */
final class RowMaximiser extends RowSink {
    private double[] next = new double[0];
    private double[] out = next;
    private int[] chosen = new int[0];
    private double scale;
    private int state;
    private boolean hasRow;

    /** The greatest reward since it was last aimed, or zero if that is more; and the first state without an available action, or -1. */
    double greatestReward;

    int deadEnd;

    /** Starts at a state; {@code best} and {@code actions} are outputs. */
    void aim(int first, double[] values, double factor, double[] best, int[] actions) {
        state = first;
        next = values;
        scale = factor;
        out = best;
        chosen = actions;
        greatestReward = 0;
        deadEnd = -1;
    }

    @Override
    public void noteSum(double reward, boolean isRounded, double plain) {
        // The error of a sweep allows for a reward that was rounded.
    }

    @Override
    public boolean fold(double[] discounts, double[] durations, boolean leaking) {
        for (int k = 0; k < entries; k++) {
            weights[k] *= discounts[k];
        }
        return true;
    }

    @Override
    public void endRow(int action, double reward, boolean leaking) {
        double sum = 0;
        for (int k = 0, end = entries; ((k - end) >>> 31) != 0; k++) {
            sum += weights[k] * next[targets[k]];
        }
        entries = 0;
        double worth = reward + scale * sum;
        if (!hasRow || worth > out[state]) {
            out[state] = worth;
            chosen[state] = action;
            deadEnd = reward == Double.NEGATIVE_INFINITY && deadEnd < 0 ? state : deadEnd;
        }
        hasRow = true;
        if (reward > greatestReward) {
            greatestReward = reward;
        }
    }

    @Override
    public boolean endState() {
        state++;
        hasRow = false;
        return false;
    }
}
