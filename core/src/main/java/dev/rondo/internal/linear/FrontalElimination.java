package dev.rondo.internal.linear;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.DenseRows;
import dev.rondo.kernels.RowLoops;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Eliminates one component front by front, as {@link Factors} does row by row, and so without subtraction. Branches of the tree go to
 * different threads, and the large fronts above them are shared by rows. No bit depends on the threads.
 *
 * <p>A front has a row and a column for each pivot and then for each node of its border, and a last column for leaving the component.
 */
final class FrontalElimination {
    private final MarkovChain chain;
    private final ChainComponents components;
    private final FrontTree tree;
    private final int from;
    private final double[] stays;
    private final Deadline deadline;

    /** Each front's rows. Once its parent has taken the rest, those of its border keep only the pivots' columns. */
    private final double[][][] fronts;

    /** The moves to earlier places, by their targets; the weights are those of the chain. */
    private final SparseRows backward = new SparseRows();

    private volatile boolean late;

    /** Takes the component that begins at the place {@code from}, and where to put one over each pivot. */
    FrontalElimination(
            MarkovChain chain,
            ChainComponents components,
            FrontTree tree,
            int from,
            double[] stays,
            Deadline deadline) {
        this.chain = chain;
        this.components = components;
        this.tree = tree;
        this.from = from;
        this.stays = stays;
        this.deadline = deadline;
        fronts = new double[tree.count()][][];
        listBackwardMoves(tree.nodes.length);
    }

    private void listBackwardMoves(int size) {
        backward.clear(size + 1);
        int[] starts = backward.starts;
        for (int pass = 0; pass < 2; pass++) {
            for (int place = 0; place < size; place++) {
                int node = components.nodes[from + place];
                for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
                    int column = components.places[chain.columns[k]] - from;
                    if (column >= 0 && column < place && pass == 0) {
                        starts[column + 2]++;
                    } else if (column >= 0 && column < place) {
                        backward.columns[starts[column + 1]] = place;
                        backward.weights[starts[column + 1]++] = chain.weights[k];
                    }
                }
            }
            for (int place = 0; place <= size && pass == 0; place++) {
                starts[place + 1] += starts[place];
            }
            backward.reserve(starts[size + 1]);
        }
    }

    /** Returns false if the deadline passes. */
    boolean run(Team team) {
        IntArrayList branches = new IntArrayList();
        IntArrayList trunk = new IntArrayList();
        for (int front = tree.count() - 1; front >= 0; ) {
            boolean small = tree.workBefore[front + 1] - tree.workBefore[tree.branchStarts[front]]
                    <= Tuning.BRANCH_SHARE * tree.work();
            (small ? branches : trunk).add(front);
            front = (small ? tree.branchStarts[front] : front) - 1;
        }
        int[][] indices = new int[team.size()][];
        indices[0] = new int[tree.nodes.length];
        Team alone = Team.alone();
        team.run(
                (piece, member) -> {
                    indices[member] = indices[member] == null ? new int[tree.nodes.length] : indices[member];
                    int top = branches.getInt(piece);
                    // Only the calling thread can see its interrupt.
                    for (int front = tree.branchStarts[top]; front <= top && !late; front++) {
                        eliminate(front, indices[member], alone, member == 0);
                    }
                },
                branches.size(),
                (int) (tree.work() / Tuning.SWEEP_WORK_PER_THREAD));
        for (int i = trunk.size() - 1; i >= 0 && !late; i--) {
            eliminate(trunk.getInt(i), indices[0], team, true);
        }
        return !late;
    }

    private void eliminate(int front, int[] indexOfPlace, Team team, boolean watches) {
        int first = tree.firstPivots[front];
        int pivots = tree.pivots(front);
        int[] border = tree.borders[front];
        double[][] rows = new double[pivots + border.length][];
        fronts[front] = rows;
        for (int i = 0; i < rows.length; i++) {
            indexOfPlace[i < pivots ? first + i : border[i - pivots]] = i;
        }
        byRows(team, 0, rows.length, rows.length, (fromRow, toRow) -> {
            for (int i = fromRow; i < toRow; i++) {
                rows[i] = new double[rows.length + 1];
            }
        });
        for (int place = first; place < first + pivots; place++) {
            addMoves(place, rows, indexOfPlace);
        }
        for (int child = front - 1; child >= tree.branchStarts[front]; child = tree.branchStarts[child] - 1) {
            takeOver(child, rows, indexOfPlace, team);
        }
        for (int pivot = 0; pivot < pivots && !late; pivot += Tuning.DENSE_PIVOTS) {
            eliminatePivots(rows, pivot, Math.min(pivots, pivot + Tuning.DENSE_PIVOTS), first, team);
            if (watches && rows.length > Tuning.DENSE_ROWS && deadline.hasPassed()) {
                late = true;
            }
        }
    }

    /** Adds a pivot's moves to later places and out of the component, and theirs to it. */
    private void addMoves(int place, double[][] rows, int[] indexOfPlace) {
        int node = components.nodes[from + place];
        int own = indexOfPlace[place];
        rows[own][rows.length] += chain.leaks[node];
        for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
            int column = components.places[chain.columns[k]] - from;
            if (column < 0 || column > place) {
                rows[own][column < 0 ? rows.length : indexOfPlace[column]] += chain.weights[k];
            }
        }
        for (int k = backward.starts[place]; k < backward.starts[place + 1]; k++) {
            rows[indexOfPlace[backward.columns[k]]][own] += backward.weights[k];
        }
    }

    private void takeOver(int child, double[][] rows, int[] indexOfPlace, Team team) {
        double[][] theirs = fronts[child];
        int pivots = tree.pivots(child);
        int[] indices = new int[theirs.length + 1];
        for (int i = pivots; i < theirs.length; i++) {
            indices[i] = indexOfPlace[tree.borders[child][i - pivots]];
        }
        indices[theirs.length] = rows.length;
        byRows(team, pivots, theirs.length, theirs.length, (fromRow, toRow) -> {
            for (int i = fromRow; i < toRow; i++) {
                RowLoops.scatter(1, indices, theirs[i], pivots, indices.length, rows[indices[i]]);
                theirs[i] = Arrays.copyOf(theirs[i], pivots);
            }
        });
    }

    private void eliminatePivots(double[][] rows, int first, int end, int firstPlace, Team team) {
        for (int pivot = first; pivot < end; pivot++) {
            DenseRows.eliminate(rows, first, pivot, pivot, pivot + 1, Rounding.UNDERFLOW);
            stays[from + firstPlace + pivot] = toChances(rows[pivot], pivot + 1);
        }
        byRows(
                team,
                end,
                rows.length,
                (long) (end - first) * (rows.length - end),
                (fromRow, toRow) -> DenseRows.eliminate(rows, first, end, fromRow, toRow, Rounding.UNDERFLOW));
    }

    /** Divides what leaves a node by its sum, and returns one over that. A node from which nothing leaves counts as an exit. */
    private static double toChances(double[] row, int first) {
        double leaving = 0;
        for (int k = first; k < row.length; k++) {
            leaving += row[k];
        }
        double stay = leaving > Rounding.UNDERFLOW ? 1 / leaving : 0;
        for (int k = first; k < row.length; k++) {
            row[k] *= stay;
        }
        row[row.length - 1] += stay == 0 ? 1 : 0;
        return stay;
    }

    @FunctionalInterface
    private interface RowWork {
        void run(int fromRow, int toRow);
    }

    private static void byRows(Team team, int first, int end, long workPerRow, RowWork work) {
        team.run(
                (piece, member) -> work.run(
                        first + piece * Tuning.DENSE_ROWS, Math.min(end, first + (piece + 1) * Tuning.DENSE_ROWS)),
                (end - first + Tuning.DENSE_ROWS - 1) / Tuning.DENSE_ROWS,
                (int) Math.min(Short.MAX_VALUE, workPerRow * (end - first) / Tuning.SWEEP_WORK_PER_THREAD));
    }

    /** Appends the factors' rows, without their zeros, and lets go of the fronts. */
    void write(SparseRows lower, SparseRows upper, Team team) {
        int size = tree.nodes.length;
        int[] lowerAt = new int[size];
        int[] upperAt = new int[size];
        for (int front = 0; front < fronts.length; front++) {
            count(front, lowerAt, upperAt);
        }
        lower.appendRows(lowerAt);
        upper.appendRows(upperAt);
        for (int front = 0; front < fronts.length; front++) {
            double[][] rows = fronts[front];
            int pivots = tree.pivots(front);
            int[] places = places(front);
            byRows(team, 0, rows.length, pivots, (fromRow, toRow) -> {
                for (int i = fromRow; i < toRow; i++) {
                    lowerAt[places[i]] = copy(rows[i], 0, Math.min(i, pivots), places, lower, lowerAt[places[i]]);
                    if (i < pivots) {
                        copy(rows[i], i + 1, rows.length, places, upper, upperAt[places[i]]);
                    }
                }
            });
            fronts[front] = new double[0][];
        }
    }

    private int[] places(int front) {
        int pivots = tree.pivots(front);
        int[] places = new int[pivots + tree.borders[front].length];
        for (int i = 0; i < pivots; i++) {
            places[i] = tree.firstPivots[front] + i;
        }
        System.arraycopy(tree.borders[front], 0, places, pivots, places.length - pivots);
        return places;
    }

    private void count(int front, int[] lowerWidths, int[] upperWidths) {
        double[][] rows = fronts[front];
        int pivots = tree.pivots(front);
        int[] places = places(front);
        for (int i = 0; i < rows.length; i++) {
            lowerWidths[places[i]] += positive(rows[i], 0, Math.min(i, pivots));
            upperWidths[places[i]] += i < pivots ? positive(rows[i], i + 1, rows.length) : 0;
        }
    }

    private static int positive(double[] row, int first, int end) {
        int count = 0;
        for (int k = first; k < end; k++) {
            count += row[k] > 0 ? 1 : 0;
        }
        return count;
    }

    private static int copy(double[] row, int first, int end, int[] places, SparseRows out, int start) {
        int at = start;
        for (int k = first; k < end; k++) {
            if (row[k] > 0) {
                out.columns[at] = places[k];
                out.weights[at++] = row[k];
            }
        }
        return at;
    }
}
