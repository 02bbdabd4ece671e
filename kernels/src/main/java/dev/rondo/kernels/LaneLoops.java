package dev.rondo.kernels;

import java.util.Arrays;

/**
 * Loops across models of one structure. Each item, such as a weight, is an array with a lane for each model, and only the first so many
 * lanes count. The loops are plain and short enough for Java's compiler to turn them into vector code, with or without the Vector API, and a
 * lane's bits do not depend on its place.
 */
public final class LaneLoops {
    /** What {@link #interleave} needs. */
    public static final int FEWEST_LANES = 4;

    private LaneLoops() {}

    /** Sets {@code out} (output) to the sum of the entries {@code from} to {@code to}, each a weight times the values of its target. */
    public static void dot(
            int lanes, double[][] weights, int[] targets, int from, int to, double[][] values, double[] out) {
        int k = from + (to - from) % 2;
        if (k > from) {
            product(lanes, weights[from], values[targets[from]], out);
        } else if (k < to) {
            twoProducts(lanes, weights[k], values[targets[k]], weights[k + 1], values[targets[k + 1]], out);
            k += 2;
        } else {
            Arrays.fill(out, 0, lanes, 0);
        }
        for (; k < to; k += 2) {
            addTwoProducts(lanes, weights[k], values[targets[k]], weights[k + 1], values[targets[k + 1]], out);
        }
    }

    private static void product(int lanes, double[] a, double[] x, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = a[lane] * x[lane];
        }
    }

    private static void twoProducts(int lanes, double[] a, double[] x, double[] b, double[] y, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = a[lane] * x[lane] + b[lane] * y[lane];
        }
    }

    private static void addTwoProducts(int lanes, double[] a, double[] x, double[] b, double[] y, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = out[lane] + a[lane] * x[lane] + b[lane] * y[lane];
        }
    }

    /** Sets {@code out} (output) to {@code reward + scale * sum}. */
    public static void worth(int lanes, double[] reward, double[] scale, double[] sum, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = reward[lane] + scale[lane] * sum[lane];
        }
    }

    /** Sets {@code out} (output) to the greater of two; a NaN sticks. */
    public static void greater(int lanes, double[] a, double[] b, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = Math.max(a[lane], b[lane]);
        }
    }

    /** Sets {@code out} (output) to the lesser of two; a NaN sticks. */
    public static void lesser(int lanes, double[] a, double[] b, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = Math.min(a[lane], b[lane]);
        }
    }

    /** Sets {@code out} (output) to {@code a + b}. */
    public static void add(int lanes, double[] a, double[] b, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = a[lane] + b[lane];
        }
    }

    /** Sets {@code out} (output) to {@code a - b}. */
    public static void subtract(int lanes, double[] a, double[] b, double[] out) {
        for (int lane = 0; lane < lanes; lane++) {
            out[lane] = a[lane] - b[lane];
        }
    }

    /** Sets {@code sum} (output) to that of a range of items, and makes {@code negatives} (output) other than 0 if one of them is below 0. */
    public static void sumAndNegatives(
            int lanes, double[][] items, int from, int to, double[] sum, double[] negatives) {
        Arrays.fill(sum, 0, lanes, 0);
        int k = from + (to - from) % 2;
        if (k > from) {
            add(lanes, sum, items[from], sum);
            noteNegatives(lanes, items[from], items[from], negatives);
        }
        for (; k < to; k += 2) {
            addTwo(lanes, items[k], items[k + 1], sum);
            noteNegatives(lanes, items[k], items[k + 1], negatives);
        }
    }

    private static void addTwo(int lanes, double[] a, double[] b, double[] sum) {
        for (int lane = 0; lane < lanes; lane++) {
            sum[lane] = sum[lane] + a[lane] + b[lane];
        }
    }

    private static void noteNegatives(int lanes, double[] a, double[] b, double[] negatives) {
        for (int lane = 0; lane < lanes; lane++) {
            negatives[lane] = negatives[lane] + (Math.abs(a[lane]) - a[lane]) + (Math.abs(b[lane]) - b[lane]);
        }
    }

    /** Raises {@code farthest} (output) to the distance of a sum from 1; a NaN sticks. */
    public static void distanceFromOne(int lanes, double[] sum, double[] farthest) {
        for (int lane = 0; lane < lanes; lane++) {
            farthest[lane] = Math.max(farthest[lane], Math.abs(sum[lane] - 1));
        }
    }

    /** Copies a range of each model's numbers, times a sign, to its lane of some {@code items} (output). There are at least four lanes. */
    public static void interleave(int lanes, double[][] numbers, int first, double sign, double[][] items) {
        // Four models' arrays stay in registers. The last four overlap their neighbours.
        for (int next = 0; next < lanes; next += FEWEST_LANES) {
            int lane = Math.min(next, lanes - FEWEST_LANES);
            interleaveFour(
                    numbers[lane], numbers[lane + 1], numbers[lane + 2], numbers[lane + 3], first, sign, items, lane);
        }
    }

    private static void interleaveFour(
            double[] a, double[] b, double[] c, double[] d, int first, double sign, double[][] items, int lane) {
        for (int k = 0; k < items.length; k++) {
            double[] item = items[k];
            item[lane + 3] = sign * d[first + k];
            item[lane] = sign * a[first + k];
            item[lane + 1] = sign * b[first + k];
            item[lane + 2] = sign * c[first + k];
        }
    }

    /** Moves some lanes of each item to the front, in order. */
    public static void keep(int[] kept, int count, double[][] items) {
        for (double[] item : items) {
            for (int lane = 0; lane < count; lane++) {
                item[lane] = item[kept[lane]];
            }
        }
    }
}
