package dev.rondo.internal.build;

import dev.rondo.internal.ring.RowSink;
import dev.rondo.internal.sum.Intervals;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;

/** The transitions of the open row whose probabilities are intervals. They wait for its end, where one distribution within them becomes the row. */
final class IntervalRow {
    private final IntArrayList targets = new IntArrayList();

    /** The lower end, the upper end and the reward of each. */
    private final DoubleArrayList numbers = new DoubleArrayList();

    private double lows;
    private double highs;

    boolean isEmpty() {
        return targets.isEmpty();
    }

    void add(int next, double low, double high, double reward, RowCalls calls) {
        String complaint = Intervals.complaint(low, high);
        if (complaint != null) {
            throw calls.errorHere(complaint);
        }
        RewardSum parts = Objects.requireNonNull(calls.rewardSum());
        parts.keepOutcomes(true);
        if (!parts.isAllPlaced()) {
            throw calls.errorHere(
                    "an interval follows a transition with a reward of its own, which was not kept; call keepOutcomes() on the builder");
        }
        lows = (isEmpty() ? 0 : lows) + low;
        highs = (isEmpty() ? 0 : highs) + high;
        targets.add(next);
        numbers.add(low);
        numbers.add(high);
        numbers.add(reward);
    }

    /** Passes them on, after the row's other transitions, whose probabilities have this sum. */
    void close(double others, RowSink row, RowCalls calls) {
        int[] successors = targets.toIntArray();
        double[] given = numbers.toDoubleArray();
        targets.clear();
        numbers.clear();
        String complaint = Intervals.complaintOfSums(others + lows, others + highs);
        if (complaint != null) {
            throw calls.errorHere(complaint);
        }
        for (int k = 0; k < successors.length; k++) {
            double probability = Intervals.middle(given[3 * k], given[3 * k + 1], others + lows, others + highs);
            calls.toWithReward(successors[k], probability, given[3 * k + 2]);
            if (probability > 0 && Intervals.leaveAChoice(others + lows, others + highs)) {
                SpreadNotes.kept(calls).setInterval(row.width() - 1, given[3 * k], given[3 * k + 1]);
            }
        }
    }
}
