package dev.rondo.internal.linear;

import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An order of elimination that keeps fill low: approximate minimum degree (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17, 1996).
 *
 * <p>An eliminated node becomes an element, which stands for all the links among its neighbours, its members. Nodes that have come to have
 * the same neighbours are merged, and one of them carries the weight of all. Hubs are left to the end.
 */
final class MinimumDegree {
    private static final int NONE = -1;
    private static final int[] EMPTY = new int[0];

    /** The nodes in order, and where each group that is eliminated together ends. */
    final IntArrayList order = new IntArrayList();

    final IntArrayList ends = new IntArrayList();

    private final int size;

    /** A node's elements and then its other neighbours; an element's members, or none once it has been absorbed. */
    private final int[][] lists;

    private final int[] elements;
    private final int[] lengths;

    /** How many nodes each stands for; 0 once it is merged or eliminated, and for a hub. */
    private final int[] weights;

    /** A bound on a node's neighbours, or the weight of an element's members. */
    private final int[] degrees;

    /** The nodes that each stands for, as a ring. */
    private final int[] twins;

    /** Doubly linked lists of the nodes by degree. */
    private final int[] heads;

    private final int[] next;
    private final int[] previous;

    /** The last pivot that met each node or element, and then the weight of an element's members that are not that pivot's. */
    private final int[] metBy;

    private final int[] outside;
    private final int[] members;
    private final long[] keys;
    private final boolean[] marks;
    private int count;
    private int least;
    private int left;

    /** Takes each node's neighbours, in both directions and without repeats. */
    MinimumDegree(int[][] neighbours) {
        size = neighbours.length;
        lists = new int[size][];
        elements = new int[size];
        lengths = new int[size];
        weights = new int[size];
        degrees = new int[size];
        twins = new int[size];
        heads = new int[size + 1];
        next = new int[size];
        previous = new int[size];
        metBy = new int[size];
        outside = new int[size];
        members = new int[size];
        keys = new long[size];
        marks = new boolean[size];
        Arrays.fill(heads, NONE);
        Arrays.fill(metBy, NONE);
        for (int node = 0; node < size; node++) {
            twins[node] = node;
            lists[node] = neighbours[node].clone();
            lengths[node] = lists[node].length;
            degrees[node] = lengths[node];
            if (lengths[node] <= Tuning.HUB_LINKS * Math.sqrt(size)) {
                weights[node] = 1;
                left++;
                link(node);
            }
        }
    }

    /** Finds the order, unless the multiplications of its elimination would pass a limit or the call is ending. */
    boolean find(double limit) {
        int[] hubs = IntStream.range(0, size).filter(node -> weights[node] == 0).toArray();
        double done = 0;
        CallScope call = CallScope.current();
        while (left > 0) {
            while (heads[least] == NONE) {
                least++;
            }
            int pivot = heads[least];
            int before = order.size();
            eliminate(pivot);
            double border = degrees[pivot];
            done += (order.size() - before) * border * border;
            // Its members are now all linked, and are yet to go.
            if (done + border * border * border / 3 > limit || call.isEnding()) {
                return false;
            }
        }
        if (hubs.length > 0) {
            order.addElements(order.size(), hubs);
            ends.add(size);
        }
        return true;
    }

    private void eliminate(int pivot) {
        unlink(pivot);
        emit(pivot);
        count = 0;
        for (int k = 0; k < lengths[pivot]; k++) {
            int other = lists[pivot][k];
            if (k < elements[pivot]) {
                absorb(other, pivot);
            } else {
                enlist(other, pivot);
            }
        }
        for (int i = 0; i < count; i++) {
            countOutside(members[i], pivot);
        }
        int kept = 0;
        for (int i = 0; i < count; i++) {
            long hash = update(members[i], pivot);
            if (weights[members[i]] > 0) {
                keys[kept++] = hash << Integer.SIZE | members[i];
            }
        }
        mergeTwins(kept);
        close(pivot);
        ends.add(order.size());
    }

    private void emit(int node) {
        int twin = node;
        do {
            order.add(twin);
            twin = twins[twin];
        } while (twin != node);
        left -= weights[node];
        weights[node] = 0;
    }

    private void absorb(int element, int pivot) {
        for (int member : lists[element]) {
            enlist(member, pivot);
        }
        lists[element] = EMPTY;
    }

    private void enlist(int node, int pivot) {
        if (weights[node] > 0 && metBy[node] != pivot) {
            metBy[node] = pivot;
            members[count++] = node;
            unlink(node);
        }
    }

    private void countOutside(int node, int pivot) {
        int[] list = lists[node];
        for (int k = 0, end = elements[node], weight = weights[node]; k < end; k++) {
            int element = list[k];
            outside[element] = (metBy[element] == pivot ? outside[element] : degrees[element]) - weight;
            metBy[element] = pivot;
        }
    }

    /** Drops from a member's list what the new element covers, bounds its other neighbours, and returns a hash of the list. */
    private long update(int node, int pivot) {
        int[] list = lists[node];
        long degree = 0;
        long hash = 0;
        int length = 0;
        for (int k = 0; k < elements[node]; k++) {
            int element = list[k];
            if (outside[element] == 0) {
                lists[element] = EMPTY;
            } else if (lists[element].length > 0) {
                degree += outside[element];
                hash += element;
                list[length++] = element;
            }
        }
        int kept = length;
        for (int k = elements[node], end = lengths[node]; k < end; k++) {
            int other = list[k];
            if (weights[other] > 0 && metBy[other] != pivot) {
                degree += weights[other];
                hash += other;
                list[length++] = other;
            }
        }
        if (length == 0) {
            emit(node);
            return 0;
        }
        // The pivot or one of its elements has just been dropped, so there is room.
        list[length] = list[kept];
        list[kept] = pivot;
        elements[node] = kept + 1;
        lengths[node] = length + 1;
        degrees[node] = (int) Math.min(degrees[node], degree);
        return hash;
    }

    private void mergeTwins(int keyCount) {
        Arrays.sort(keys, 0, keyCount);
        for (int i = 0, end = 0; i < keyCount; i++) {
            while (end < keyCount && keys[end] >> Integer.SIZE == keys[i] >> Integer.SIZE) {
                end++;
            }
            int node = (int) keys[i];
            if (end > i + 1 && weights[node] > 0) {
                mark(node, true);
                for (int j = i + 1; j < end; j++) {
                    mergeIfMarked(node, (int) keys[j]);
                }
                mark(node, false);
            }
        }
    }

    private void mark(int node, boolean value) {
        for (int k = 0; k < lengths[node]; k++) {
            marks[lists[node][k]] = value;
        }
    }

    private void mergeIfMarked(int node, int other) {
        boolean same = weights[other] > 0 && lengths[other] == lengths[node];
        for (int k = 0; same && k < lengths[other]; k++) {
            same = marks[lists[other][k]];
        }
        if (same) {
            weights[node] += weights[other];
            weights[other] = 0;
            int after = twins[node];
            twins[node] = twins[other];
            twins[other] = after;
        }
    }

    /** Makes the pivot an element, and gives its members their degrees. */
    private void close(int pivot) {
        int kept = 0;
        int weight = 0;
        for (int i = 0; i < count; i++) {
            weight += weights[members[i]];
            members[kept] = members[i];
            kept += weights[members[i]] > 0 ? 1 : 0;
        }
        lists[pivot] = Arrays.copyOf(members, kept);
        degrees[pivot] = weight;
        for (int member : lists[pivot]) {
            degrees[member] = Math.min(degrees[member] + weight, left) - weights[member];
            link(member);
        }
    }

    private void link(int node) {
        int degree = degrees[node];
        next[node] = heads[degree];
        previous[node] = NONE;
        if (heads[degree] != NONE) {
            previous[heads[degree]] = node;
        }
        heads[degree] = node;
        least = Math.min(least, degree);
    }

    private void unlink(int node) {
        if (next[node] != NONE) {
            previous[next[node]] = previous[node];
        }
        if (previous[node] == NONE) {
            heads[degrees[node]] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
    }
}
