package dev.rondo.kernels;

/**
 * The loops over one row in plain arrays, for all that is not a sweep of a layout. A row is the entries {@code from} to
 * {@code to} of {@code targets} and {@code weights}, and every array is an input unless it says otherwise.
 */
public final class RowLoops {
    private RowLoops() {}

    /** Returns {@code Σ p v(j)}. */
    public static double dot(int[] targets, double[] weights, int from, int to, double[] values) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += weights[k] * values[targets[k]];
        }
        return sum;
    }

    /** Returns {@code Σ p |v(j)|}, which is positive if any of those values is not 0, even where the products underflow. */
    public static double magnitude(int[] targets, double[] weights, int from, int to, double[] values) {
        double sum = 0;
        boolean any = false;
        for (int k = from; k < to; k++) {
            sum += weights[k] * Math.abs(values[targets[k]]);
            any |= values[targets[k]] != 0;
        }
        return any ? Math.max(Double.MIN_VALUE, sum) : 0;
    }

    /** Returns {@code Σ p v(j)}, with v from {@code ahead} for the entries that are marked and otherwise from {@code behind}. It leaves out a marked one to {@code own}. */
    public static double dotOfTwo(
            int[] targets,
            double[] weights,
            boolean[] marks,
            int from,
            int to,
            int own,
            int shift,
            double[] ahead,
            double[] behind) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            if (!marks[k] || targets[k] != own) {
                sum += weights[k] * (marks[k] ? ahead : behind)[targets[k] - shift];
            }
        }
        return sum;
    }

    /** Returns {@code start + Σ p (v(j) - own)}, which is exact wherever the values are level. */
    public static double differences(
            double start, int[] targets, double[] weights, int from, int to, double[] values, double own) {
        double sum = start;
        for (int k = from; k < to; k++) {
            sum += weights[k] * (values[targets[k]] - own);
        }
        return sum;
    }

    /** Does the same for values that are each kept as the sum of two parts. */
    public static double differencesInParts(
            double start, int[] targets, double[] weights, int from, int to, double[] small, double[] large, int own) {
        double sum = start;
        for (int k = from; k < to; k++) {
            sum += weights[k] * ((small[targets[k]] - small[own]) + (large[targets[k]] - large[own]));
        }
        return sum;
    }

    /**
     * Returns {@code side (reward + Σ p (v(j) - own) - leak own)}, raised by all that rounding can have taken from it.
     *
     * @param doubt the magnitude that is rounded along with the leak
     * @param termError the relative error in one term
     * @param underflow what a term can lose to underflow, for each unit of its difference and one more
     */
    public static double excess(
            int[] targets,
            double[] weights,
            int from,
            int to,
            double[] values,
            double own,
            double reward,
            double leak,
            double doubt,
            int side,
            double termError,
            double underflow) {
        double sum = 0;
        double spread = 0;
        double distance = 0;
        for (int k = from; k < to; k++) {
            double difference = values[targets[k]] - own;
            sum += weights[k] * difference;
            spread += weights[k] * Math.abs(difference);
            distance += Math.abs(difference);
        }
        if (leak > 0) {
            sum -= leak * own;
            spread += doubt;
            distance += doubt;
        }
        return side * (reward + sum) + (distance == 0 ? 0 : termError * spread + underflow * (1 + distance));
    }

    /** Returns the mean of {@code v(j)} over the targets below {@code end}, with a further weight and weighted sum; or NaN if all that weighs nothing. It sums differences from {@code pivot}. */
    public static double meanBelow(
            int end,
            double sum,
            double weight,
            int[] targets,
            double[] weights,
            int from,
            int to,
            double[] values,
            double pivot) {
        double total = sum;
        double mass = weight;
        for (int k = from; k < to; k++) {
            if (targets[k] < end) {
                total += weights[k] * (values[targets[k]] - pivot);
                mass += weights[k];
            }
        }
        return mass == 0 ? Double.NaN : pivot + total / mass;
    }

    /** Adds a multiple of the row to {@code values} (output). */
    public static void scatter(double factor, int[] targets, double[] weights, int from, int to, double[] values) {
        for (int k = from; k < to; k++) {
            values[targets[k]] += factor * weights[k];
        }
    }

    /**
     * Sets {@code best} and {@code policy} (outputs) to each state's greatest worth and its first choice with that, where states have few
     * choices. Returns how many have changed their choice.
     *
     * @param starts each state's first row, which is at that index less {@code firstRow} in {@code worth}
     * @param shift where state 0 is in the outputs
     */
    public static int chooseAmongFew(
            int[] starts, int first, int end, int firstRow, double[] worth, double[] best, int[] policy, int shift) {
        int changed = 0;
        int k = starts[first] - firstRow;
        for (int state = first; state < end; state++) {
            int from = k;
            int choice = 0;
            double greatest = worth[k++];
            // This form of the test keeps the compiler from unrolling, whose set-up would cost more than the loop.
            for (int to = starts[state + 1] - firstRow; ((k - to) >>> 31) != 0; k++) {
                if (worth[k] > greatest) {
                    greatest = worth[k];
                    choice = k - from;
                }
            }
            changed += Math.min(1, policy[shift + state] ^ choice);
            policy[shift + state] = choice;
            best[shift + state] = greatest;
        }
        return changed;
    }
}
