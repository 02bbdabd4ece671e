package dev.rondo.internal.build;

import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.RowOrder;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Entries;
import dev.rondo.kernels.Tuning;
import dev.rondo.kernels.Window;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Checks a block's transitions where they lie, in one pass, and finds what {@link RowChecker} would make of each row. It
 * words no error: a block that it does not accept goes through that one. For one thread at a time.
 */
final class BulkChecker {
    /** A sweep divides by a row's sum only at its end, which within this factor of 1 can neither overflow nor underflow. */
    private static final double FARTHEST_SUM = 1000;

    /** What each row's weights must be divided by, or 0; empty if none must. */
    double[] sums = new double[0];
    /** How many entries each row loses by being tidied; empty if none loses any. */
    int[] losses = new int[0];

    BitSet leaks = new BitSet();
    BitSet rounded = new BitSet();
    int mostRoundings;
    /** The most transitions with a weight in an untidy row. */
    int longestUntidy;

    boolean ascend;
    double leastMass;
    double greatestLeakingMass;

    private final RowRules rules;
    private final Window spare = new Window();
    private final Window sorted = new Window();
    private final RowOrder order = new RowOrder();
    /** For each successor, the last untidy row that named it. */
    private int[] seenIn = new int[0];

    private int untidyRows;
    private int rows;
    private int successors;
    private int firstTarget;
    private BitSet unavailable = new BitSet();
    private Unavailable whatCounts = Unavailable.ALL;
    /** Of the last untidy row: its transitions with a weight, and whether a target repeats. */
    private int terms;

    private boolean repeats;

    /** What must be valid in the row of an unavailable choice. It need never sum to anything. */
    enum Unavailable {
        NOTHING,
        TARGETS,
        ALL
    }

    BulkChecker(RowRules rules) {
        this.rules = rules;
    }

    /** Turns to a block, whose targets count from {@code first}. */
    void begin(int count, int first, int targets, BitSet unavailableRows, Unavailable checked) {
        firstTarget = first;
        rows = count;
        successors = targets;
        unavailable = unavailableRows;
        whatCounts = checked;
        sums = new double[0];
        losses = new int[0];
        leaks = new BitSet();
        rounded = new BitSet();
        mostRoundings = 0;
        longestUntidy = 0;
        ascend = true;
        leastMass = 1;
        greatestLeakingMass = 0;
    }

    /** Returns whether all rows are valid. Each entry is fetched once, and in order. */
    boolean accepts(Entries entries, long base, int[] starts) {
        for (int from = 0, to; from < rows; from = to) {
            int found = Arrays.binarySearch(starts, from + 1, rows + 1, (int)
                    Math.min(Integer.MAX_VALUE, starts[from] + (long) Tuning.FETCH_WINDOW));
            to = Math.min(rows, found >= 0 ? found : -found - 1);
            Window window = entries.fetch(base + starts[from], starts[to] - starts[from], spare);
            if (!accepts(window.targets(), window.weights(), window.indexOf(base), starts, from, to)) {
                return false;
            }
        }
        return true;
    }

    private boolean accepts(int[] targets, double[] weights, int at, int[] starts, int from, int to) {
        for (int row = from; row < to; row++) {
            int first = at + starts[row];
            int end = at + starts[row + 1];
            double sum = tidySum(targets, weights, first, end);
            if (!(Math.abs(sum - 1) <= Rounding.sumSlack(end - first))
                    && !acceptsUnusual(row, sum, targets, weights, first, end)) {
                return false;
            }
        }
        return true;
    }

    /** Returns a row's sum, or NaN unless its weights are positive and its targets ascend within their range. */
    private double tidySum(int[] targets, double[] weights, int from, int to) {
        double sum = 0;
        int last = firstTarget - 1;
        for (int k = from; k < to; k++) {
            if (targets[k] <= last || !(weights[k] > 0)) {
                return Double.NaN;
            }
            last = targets[k];
            sum += weights[k];
        }
        return last - firstTarget < successors ? sum : Double.NaN;
    }

    private boolean acceptsUnusual(int row, double tidySum, int[] targets, double[] weights, int from, int to) {
        if (unavailable.get(row)) {
            return whatCounts == Unavailable.ALL
                    ? untidySum(targets, weights, from, to) <= Double.MAX_VALUE
                    : whatCounts == Unavailable.NOTHING || areInRange(targets, from, to);
        }
        terms = to - from;
        repeats = false;
        double sum = tidySum;
        if (Double.isNaN(sum)) {
            sum = untidySum(targets, weights, from, to);
            ascend = false;
            longestUntidy = Math.max(longestUntidy, terms);
        }
        boolean whole = RewardSum.isWhole(sum, terms, rules.normalizes());
        if (whole ? sum > FARTHEST_SUM || sum < 1 / FARTHEST_SUM : !(sum < 1 && rules.allowsLeaks())) {
            return false;
        }
        boolean divided = whole && Math.abs(sum - 1) > Rounding.sumSlack(terms);
        if (!whole) {
            leaks.set(row);
            leastMass = Math.min(leastMass, sum);
            greatestLeakingMass = Math.max(greatestLeakingMass, sum);
        } else if (divided) {
            sums = sums.length == 0 ? new double[rows] : sums;
            sums[row] = sum;
        }
        int width = repeats ? addUp(targets, weights, from, to, divided ? sum : 1) : terms;
        if (width < to - from) {
            losses = losses.length == 0 ? new int[rows] : losses;
            losses[row] = to - from - width;
        }
        int roundings = (divided ? 1 : 0) + (repeats ? order.roundings() : 0);
        if (roundings > 0) {
            rounded.set(row);
            mostRoundings = Math.max(mostRoundings, roundings);
        }
        return true;
    }

    private boolean areInRange(int[] targets, int from, int to) {
        for (int k = from; k < to; k++) {
            if (targets[k] < firstTarget || targets[k] - firstTarget >= successors) {
                return false;
            }
        }
        return true;
    }

    /** Returns the sum of a row in any order, or NaN if a target or a weight is out of range. */
    private double untidySum(int[] targets, double[] weights, int from, int to) {
        if (seenIn.length < successors || untidyRows == Integer.MAX_VALUE) {
            seenIn = new int[successors];
            untidyRows = 0;
        }
        int[] seen = seenIn;
        int mark = ++untidyRows;
        int limit = successors;
        double sum = 0;
        int count = 0;
        boolean again = false;
        for (int k = from; k < to; k++) {
            int target = targets[k] - firstTarget;
            if (targets[k] < firstTarget || target >= limit || !(weights[k] >= 0)) {
                return Double.NaN;
            }
            if (weights[k] > 0) {
                again |= seen[target] == mark;
                seen[target] = mark;
                sum += weights[k];
                count++;
            }
        }
        terms = count;
        repeats = again;
        return sum;
    }

    /** Tidies a copy of a row, to learn whether its repeats add up exactly, and returns its width. */
    private int addUp(int[] targets, double[] weights, int from, int to, double sum) {
        sorted.turnTo(0, to - from);
        int end = 0;
        for (int k = from; k < to; k++) {
            if (weights[k] > 0) {
                sorted.targets()[end] = targets[k];
                sorted.weights()[end++] = Math.max(Double.MIN_VALUE, weights[k] / sum);
            }
        }
        return order.canonical(sorted.targets(), sorted.weights(), 0, end);
    }
}
