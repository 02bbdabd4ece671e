package dev.rondo.internal.linear;

import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The plan of a multifrontal elimination (Duff and Reid, ACM TOMS 9, 1983). A front is a dense block: some consecutive pivots, and their
 * border, the later nodes that they are linked with by then. What is left of it passes to its parent, which has the first of those.
 * Fronts are numbered so that each comes straight after all that lie below it.
 */
final class FrontTree {
    static final int NONE = -1;

    /** The node at each place of the new order. */
    final int[] nodes;

    /** For each front: the place of its first pivot, its border's places in ascending order, and the first front of its branch. */
    final int[] firstPivots;

    final int[][] borders;
    final int[] branchStarts;

    /** The work of the fronts before each, in terms. */
    final double[] workBefore;

    /** The entries of the factors, and the most rows of a front. */
    double entries;

    int widest;

    /** Makes the tree of an order in groups. */
    FrontTree(int[][] neighbours, int[] order, int[] ends) {
        Groups groups = new Groups(neighbours, order, ends);
        int count = groups.fronts;
        nodes = new int[order.length];
        firstPivots = new int[count + 1];
        borders = new int[count][];
        branchStarts = new int[count];
        workBefore = new double[count + 1];
        int[] frontOf = groups.number(branchStarts);
        for (int group = 0; group < ends.length; group++) {
            if (!groups.merged[group]) {
                firstPivots[frontOf[group] + 1] = groups.pivots[group];
                borders[frontOf[group]] = groups.borders[group];
            }
        }
        for (int front = 0; front < count; front++) {
            firstPivots[front + 1] += firstPivots[front];
        }
        int[] free = firstPivots.clone();
        int[] places = new int[order.length];
        for (int group = 0, rank = 0; group < ends.length; group++) {
            for (; rank < ends[group]; rank++) {
                places[rank] = free[frontOf[group]]++;
                nodes[places[rank]] = order[rank];
            }
        }
        for (int front = 0; front < count; front++) {
            int[] border = borders[front];
            for (int i = 0; i < border.length; i++) {
                border[i] = places[border[i]];
            }
            Arrays.sort(border);
            workBefore[front + 1] = workBefore[front] + cost(pivots(front), border.length);
            entries += pivots(front) * (pivots(front) + 2.0 * border.length);
            widest = Math.max(widest, pivots(front) + border.length);
        }
    }

    int count() {
        return borders.length;
    }

    int pivots(int front) {
        return firstPivots[front + 1] - firstPivots[front];
    }

    /** Returns the work of the whole elimination, in terms. */
    double work() {
        return workBefore[count()] + entries;
    }

    private static double cost(double pivots, double border) {
        double size = pivots + border;
        return (size * size * size - border * border * border) / 3 / Tuning.DENSE_GAIN
                + (Tuning.FRONT_COST_PER_ENTRY * size + Tuning.FRONT_COST_PER_ROW) * size;
    }

    /** The tree of the groups themselves. A group is merged into its parent where one block with some zeros costs less than two. */
    private static final class Groups {
        final int[] parents;
        final int[] pivots;
        final boolean[] merged;

        /** By rank in the given order. */
        final int[][] borders;

        int fronts;

        Groups(int[][] neighbours, int[] order, int[] ends) {
            parents = new int[ends.length];
            pivots = new int[ends.length];
            merged = new boolean[ends.length];
            borders = new int[ends.length][];
            int[] ranks = new int[order.length];
            int[] groupOf = new int[order.length];
            for (int rank = 0, group = 0; rank < order.length; rank++) {
                group += rank == ends[group] ? 1 : 0;
                ranks[order[rank]] = rank;
                groupOf[rank] = group;
                pivots[group]++;
            }
            int[] children = new int[ends.length];
            int[] siblings = new int[ends.length];
            Arrays.fill(children, NONE);
            Border border = new Border(order.length);
            for (int group = 0; group < ends.length; group++) {
                border.begin(ends[group]);
                for (int rank = ends[group] - pivots[group]; rank < ends[group]; rank++) {
                    for (int neighbour : neighbours[order[rank]]) {
                        border.add(ranks[neighbour]);
                    }
                }
                for (int child = children[group]; child != NONE; child = siblings[child]) {
                    for (int rank : borders[child]) {
                        border.add(rank);
                    }
                }
                borders[group] = border.ranks.toIntArray();
                for (int child = children[group]; child != NONE; child = siblings[child]) {
                    mergeIfCheaper(child, group);
                }
                fronts++;
                parents[group] = borders[group].length == 0 ? NONE : groupOf[border.least];
                if (parents[group] != NONE) {
                    siblings[group] = children[parents[group]];
                    children[parents[group]] = group;
                }
            }
        }

        private void mergeIfCheaper(int child, int parent) {
            int border = borders[parent].length;
            double zeros = 2.0 * pivots[child] * (pivots[parent] + border - borders[child].length);
            if (cost(pivots[child] + pivots[parent], border) + zeros
                    <= cost(pivots[child], borders[child].length) + cost(pivots[parent], border)) {
                pivots[parent] += pivots[child];
                merged[child] = true;
                borders[child] = new int[0];
                fronts--;
            }
        }

        /** Returns each group's front, and fills {@code branchStarts} (output). */
        int[] number(int[] branchStarts) {
            int[] below = new int[parents.length];
            for (int group = 0; group < parents.length; group++) {
                if (parents[group] != NONE) {
                    below[parents[group]] += below[group] + (merged[group] ? 0 : 1);
                }
            }
            int[] frontOf = new int[parents.length];
            // The end of the numbers that are still free below each front.
            int[] free = new int[fronts];
            for (int group = parents.length - 1, freeAtTheTop = fronts; group >= 0; group--) {
                if (merged[group]) {
                    frontOf[group] = frontOf[parents[group]];
                    continue;
                }
                int front = (parents[group] == NONE ? freeAtTheTop : free[frontOf[parents[group]]]) - 1;
                frontOf[group] = front;
                free[front] = front;
                branchStarts[front] = front - below[group];
                if (parents[group] == NONE) {
                    freeAtTheTop = branchStarts[front];
                } else {
                    free[frontOf[parents[group]]] = branchStarts[front];
                }
            }
            return frontOf;
        }
    }

    /** A set of the ranks from some rank on. */
    private static final class Border {
        final IntArrayList ranks = new IntArrayList();
        int least;
        private final int[] addedFrom;
        private int from;

        Border(int size) {
            addedFrom = new int[size];
        }

        void begin(int first) {
            from = first;
            least = Integer.MAX_VALUE;
            ranks.clear();
        }

        void add(int rank) {
            if (rank >= from && addedFrom[rank] != from) {
                addedFrom[rank] = from;
                ranks.add(rank);
                least = Math.min(least, rank);
            }
        }
    }
}
