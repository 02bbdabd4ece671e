package dev.rondo.internal.linear;

import dev.rondo.internal.support.Deadline;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/**
 * The wells of a component: sets of nodes that only rare moves enter or leave. A common shift of one hardly changes a product,
 * which stalls a Krylov method. So the shifts are solved for apart, in the chain that has a node for each well (Simon and
 * Ando, Econometrica 29, 1961).
 */
final class Wells {

    private static final double ACCURACY = 1e-12;
    private static final int NONE = -1;

    private final ChainSolver solver = new ChainSolver();
    private int[] roots = new int[0];
    private int[] wells = new int[0];
    /** The nodes of each well, as a list from its first. */
    private int[] firstMembers = new int[0];

    private int[] nextMembers = new int[0];
    private double[] shifts = new double[0];
    private int size;
    private int count;

    /** Finds the wells among some rows, whose columns count from the first, and returns whether there are any. */
    boolean find(SparseRows rows, double[] exits, int from, int length) {
        size = length;
        if (roots.length < size) {
            roots = new int[size];
            wells = new int[size];
            firstMembers = new int[size];
            nextMembers = new int[size];
            shifts = new double[size];
        }
        join(rows, exits, from);
        if (count > 0) {
            write(rows, exits, from);
            solver.reset(0);
            solver.plan();
            solver.factor(Deadline.NONE);
        }
        return count > 0;
    }

    private void join(SparseRows rows, double[] exits, int from) {
        Arrays.setAll(roots, node -> node);
        for (int node = 0; node < size; node++) {
            double moving = 0;
            double likeliest = 0;
            for (int k = rows.starts[from + node]; k < rows.starts[from + node + 1]; k++) {
                moving += rows.weights[k];
                likeliest = Math.max(likeliest, rows.weights[k]);
            }
            for (int k = rows.starts[from + node]; k < rows.starts[from + node + 1]; k++) {
                if (rows.weights[k] >= Tuning.RARE_MOVE * likeliest) {
                    roots[root(node)] = root(rows.columns[k]);
                }
            }
            nextMembers[node] = exits[from + node] > Tuning.RARE_MOVE * moving ? 1 : 0;
        }
        Arrays.fill(wells, 0, size, 0);
        for (int node = 0; node < size; node++) {
            wells[root(node)] = nextMembers[node] != 0 ? NONE : wells[root(node)];
        }
        count = 0;
        for (int node = 0; node < size; node++) {
            if (roots[node] == node && wells[node] != NONE) {
                firstMembers[count] = NONE;
                wells[node] = count++;
            }
        }
        for (int node = 0; node < size; node++) {
            int well = wells[root(node)];
            wells[node] = well;
            if (well != NONE) {
                nextMembers[node] = firstMembers[well];
                firstMembers[well] = node;
            }
        }
    }

    private int root(int node) {
        int at = node;
        while (roots[at] != at) {
            roots[at] = roots[roots[at]];
            at = roots[at];
        }
        return at;
    }

    /** Each well's row is the sum of those of its nodes. */
    private void write(SparseRows rows, double[] exits, int from) {
        solver.chain.begin(count, 0);
        for (int well = 0; well < count; well++) {
            double leaving = 0;
            for (int node = firstMembers[well]; node != NONE; node = nextMembers[node]) {
                leaving += exits[from + node];
                for (int k = rows.starts[from + node]; k < rows.starts[from + node + 1]; k++) {
                    if (wells[rows.columns[k]] == NONE) {
                        leaving += rows.weights[k];
                    } else {
                        solver.chain.add(wells[rows.columns[k]], rows.weights[k]);
                    }
                }
            }
            solver.chain.endNode(leaving);
        }
    }

    /** Sets {@code out} (output) to each node's shift, for the right side {@code x} in these units. Returns the work. */
    long solve(double[] x, double[] units, double[] out) {
        long before = solver.spent();
        Arrays.fill(shifts, 0, count, 0);
        for (int node = 0; node < size; node++) {
            if (wells[node] != NONE) {
                shifts[wells[node]] += x[node] * units[node];
            }
        }
        double largest = 0;
        for (int well = 0; well < count; well++) {
            largest = Math.max(largest, Math.abs(shifts[well]));
        }
        solver.solve(shifts, null, ACCURACY * largest, () -> true);
        for (int node = 0; node < size; node++) {
            out[node] = wells[node] == NONE ? 0 : shifts[wells[node]];
        }
        return solver.spent() - before;
    }
}
