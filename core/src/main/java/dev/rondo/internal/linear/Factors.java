package dev.rondo.internal.linear;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/**
 * Each component of a chain's matrix as a product of a lower and an upper triangle, by elimination row by row. Each pivot is
 * the sum of what leaves its node, so nothing is subtracted and a rare transition keeps its digits (Grassmann, Taksar and
 * Heyman, Operations Research 33, 1985). An incomplete elimination drops small entries, and is a preconditioner (Saad's
 * ILUT, 1994, relaxed towards keeping the row sums). Rows are by place, and columns by their place within the component.
 */
final class Factors {
    private static final int WORK_BETWEEN_LOOKS = 1 << 20;
    private static final int FRACTION_BITS = 52;

    /** The weights that were eliminated, and the chances of each later node. */
    final SparseRows lower = new SparseRows();

    final SparseRows upper = new SparseRows();

    /** One over each pivot, or 0 for a node from which nothing leaves. */
    double[] stays = new double[0];

    /** The work since {@link #begin}. */
    long spent;

    private final MarkovChain chain;
    private final ChainComponents components;

    /** The chance that the component is left before a later node is entered. */
    private double[] exits = new double[0];

    /** The row in hand, and its columns: a heap of those before its place, and a list of those after. */
    private double[] row = new double[0];

    private int[] heap = new int[0];
    private int[] later = new int[0];
    private int heapSize;
    private int laterSize;
    private int from;
    private long nextLook;

    Factors(MarkovChain chain, ChainComponents components) {
        this.chain = chain;
        this.components = components;
    }

    void begin() {
        stays = stays.length < chain.size ? new double[chain.size] : stays;
        if (row.length < components.largest) {
            exits = new double[components.largest];
            row = new double[components.largest];
            heap = new int[components.largest];
            later = new int[components.largest];
        }
        lower.clear(chain.size);
        upper.clear(chain.size);
        spent = 0;
        nextLook = 0;
    }

    /** Eliminates a component, unless the deadline passes. */
    boolean eliminate(int first, int end, boolean complete, Deadline deadline) {
        from = first;
        lower.skipTo(first);
        upper.skipTo(first);
        long allowed = spent + WORK_BETWEEN_LOOKS;
        for (int place = first; place < end; place++) {
            if (spent >= nextLook) {
                if (deadline.hasPassed()) {
                    return false;
                }
                nextLook = spent + WORK_BETWEEN_LOOKS;
            }
            int node = components.nodes[place];
            allowed += (long) Tuning.MOST_FILLING_PASSES * (chain.starts[node + 1] - chain.starts[node] + 2);
            eliminateRow(
                    node,
                    place - first,
                    complete ? 0 : spent < allowed ? Tuning.DROPPED_SHARE : Double.POSITIVE_INFINITY);
        }
        return true;
    }

    /** Eliminates a component completely, by dense blocks, unless the deadline passes. */
    boolean eliminate(int first, FrontTree tree, Team team, Deadline deadline) {
        lower.skipTo(first);
        upper.skipTo(first);
        spent += (long) tree.work();
        FrontalElimination fronts = new FrontalElimination(chain, components, tree, first, stays, deadline);
        if (!fronts.run(team)) {
            return false;
        }
        fronts.write(lower, upper, team);
        return true;
    }

    private void eliminateRow(int node, int place, double drop) {
        int first = chain.starts[node];
        int end = chain.starts[node + 1];
        double out = chain.leaks[node];
        double moving = 0;
        laterSize = 0;
        for (int k = first; k < end; k++) {
            int column = components.places[chain.columns[k]] - from;
            if (column < 0) {
                out += chain.weights[k];
            } else {
                moving += chain.weights[k];
                add(place, column, chain.weights[k]);
            }
        }
        spent += end - first + 2;
        boolean fills = drop < Double.POSITIVE_INFINITY;
        double least = fills ? drop * moving / (end - first) : 0;
        while (heapSize > 0) {
            int column = pop();
            double weight = row[column];
            row[column] = 0;
            if (weight < least) {
                out += Tuning.RELAXATION * weight;
                continue;
            }
            lower.reserve(1);
            lower.put(column, weight);
            out += weight * (fills ? exits[column] : 1);
            if (fills) {
                addRow(place, from + column, weight);
            }
        }
        lower.endRow();
        close(place, out, least);
    }

    private void addRow(int place, int pivot, double factor) {
        int first = upper.starts[pivot];
        int end = upper.starts[pivot + 1];
        for (int k = first; k < end; k++) {
            add(place, upper.columns[k], factor * upper.weights[k]);
        }
        spent += end - first + 2;
    }

    /** What returns to the node itself only delays its leaving, and so counts for nothing. */
    private void add(int place, int column, double weight) {
        double before = row[column];
        if (before != 0) {
            row[column] = before + weight;
        } else if (column != place && weight > Rounding.UNDERFLOW) {
            row[column] = weight;
            if (column > place) {
                later[laterSize++] = column;
            } else {
                push(column);
            }
        }
    }

    private void close(int place, double exit, double least) {
        double out = exit;
        double moving = 0;
        int first = upper.entries;
        upper.reserve(laterSize);
        for (int i = 0; i < laterSize; i++) {
            double weight = row[later[i]];
            row[later[i]] = 0;
            if (weight < least) {
                out += Tuning.RELAXATION * weight;
            } else {
                upper.put(later[i], weight);
                moving += weight;
            }
        }
        double stay = moving + out > Rounding.UNDERFLOW ? 1 / (moving + out) : 0;
        for (int k = first; k < upper.entries; k++) {
            upper.weights[k] *= stay;
        }
        upper.endRow();
        stays[from + place] = stay;
        exits[place] = stay == 0 ? 1 : out * stay;
    }

    private void push(int column) {
        int at = heapSize++;
        for (; at > 0 && heap[(at - 1) / 2] > column; at = (at - 1) / 2) {
            heap[at] = heap[(at - 1) / 2];
        }
        heap[at] = column;
    }

    private int pop() {
        int least = heap[0];
        int last = heap[--heapSize];
        int at = 0;
        for (int child = 1; child < heapSize; child = 2 * at + 1) {
            child += child + 1 < heapSize && heap[child + 1] < heap[child] ? 1 : 0;
            if (heap[child] >= last) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = last;
        return least;
    }

    /** Returns the terms and rows of one solve of a component. */
    long work(int first, int end) {
        return (long) lower.starts[end]
                - lower.starts[first]
                + upper.starts[end]
                - upper.starts[first]
                + 4L * (end - first);
    }

    /** Replaces a component's b by the x with {@code A x = b}. */
    void solve(int first, int end, double[] b) {
        forwards(first, first, end, b);
        backwards(first, first, end, b);
    }

    /** Solves with the lower triangle, for some places of the component that begins at {@code origin}. */
    void forwards(int origin, int first, int end, double[] b) {
        for (int place = first; place < end; place++) {
            b[place - origin] = (b[place - origin] + lower.dot(place, b)) * stays[place];
        }
    }

    /** Does the same with the upper triangle. */
    void backwards(int origin, int first, int end, double[] b) {
        for (int place = end - 1; place >= first; place--) {
            b[place - origin] += upper.dot(place, b);
        }
    }

    /** Replaces it by the x with {@code x A = b}: the expected visits to each node, from a start with the chances b. */
    void solveTransposed(int first, int end, double[] b) {
        for (int place = first; place < end; place++) {
            upper.scatter(place, b[place - first], b);
        }
        for (int place = end - 1; place >= first; place--) {
            b[place - first] *= stays[place];
            lower.scatter(place, b[place - first], b);
        }
    }

    /**
     * Sets {@code out} (output) to a multiple of a closed component's stationary distribution, and returns false if its
     * wells are joined too weakly for doubles. Shares may differ by more than a double's range, so each has its own exponent.
     */
    boolean stationary(int first, int end, double[] out) {
        long[] exponents = new long[end - first];
        Arrays.fill(out, 0, end - first, 0);
        int anchors = 0;
        long greatest = 0;
        for (int i = end - first - 1; i >= 0; i--) {
            anchors += stays[first + i] == 0 ? 1 : 0;
            if (stays[first + i] == 0) {
                out[i] = 1;
                exponents[i] = 0;
            } else if (out[i] > 0) {
                normalise(out, exponents, i);
                out[i] *= stays[first + i];
                normalise(out, exponents, i);
                greatest = Math.max(greatest, exponents[i]);
            }
            for (int k = lower.starts[first + i]; out[i] > 0 && k < lower.starts[first + i + 1]; k++) {
                int column = lower.columns[k];
                long common = out[column] == 0 ? exponents[i] : Math.max(exponents[i], exponents[column]);
                out[column] = scaled(out[column], exponents[column] - common)
                        + scaled(out[i] * lower.weights[k], exponents[i] - common);
                exponents[column] = common;
            }
        }
        for (int i = 0; i < end - first; i++) {
            out[i] = scaled(out[i], exponents[i] - greatest);
        }
        return anchors == 1;
    }

    private static void normalise(double[] values, long[] exponents, int i) {
        int exponent = Math.getExponent(values[i]);
        values[i] = Math.scalb(values[i], -exponent);
        exponents[i] += exponent;
    }

    private static double scaled(double value, long exponent) {
        return exponent >= Double.MIN_EXPONENT
                ? value * Double.longBitsToDouble((Math.min(0, exponent) + Double.MAX_EXPONENT) << FRACTION_BITS)
                : Math.scalb(value, (int) Math.max(Integer.MIN_VALUE, exponent));
    }
}
