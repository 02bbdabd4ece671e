package dev.rondo.internal.linear;

import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts the nodes of one component in an order that keeps fill low, and bounds the cost of its elimination without doing it. */
final class EliminationOrder {

    private final MarkovChain chain;
    private final ChainComponents components;

    /** How many rows of the whole chain enter each node, and the count above which only a few are, the hubs. */
    private int[] degrees = new int[0];

    private int hubDegree;

    /** The component's moves by their places within it: as they are, or in both directions. */
    private final SparseRows moves = new SparseRows();

    private int from;
    private int size;
    private int[] marks = new int[0];
    private int[] path = new int[0];
    private int[] next = new int[0];
    private int[] found = new int[0];
    private int[] before = new int[0];

    /** The terms and rows of the last component, and a bound on the entries that its elimination would store. */
    long work;

    double entries;

    EliminationOrder(MarkovChain chain, ChainComponents components) {
        this.chain = chain;
        this.components = components;
    }

    /** Looks at a new chain whose components have been found. */
    void begin() {
        if (marks.length <= components.largest) {
            marks = new int[components.largest + 1];
            path = new int[marks.length];
            next = new int[marks.length];
            found = new int[marks.length];
            before = new int[marks.length];
        }
        hubDegree = 0;
    }

    /**
     * Orders a component, and returns a bound on the multiplications of its elimination. The search has left it along the flow. If
     * that fills much, hubs go last; and if it still does, the nodes may go in bands (Cuthill and McKee, 1969).
     */
    double order(int first, int end, boolean triesBands) {
        from = first;
        size = end - first;
        double cost = count();
        for (int attempt = 0;
                attempt < (triesBands ? 2 : 1)
                        && !CallScope.current().isEnding()
                        && cost > Tuning.GOOD_ORDER_PASSES * (double) work;
                attempt++) {
            double kept = entries;
            System.arraycopy(components.nodes, from, before, 0, size);
            double other = reorder(attempt == 1) ? count() : cost;
            if (other > cost) {
                adopt(before);
                entries = kept;
            }
            cost = Math.min(cost, other);
        }
        return cost;
    }

    /** Returns the last component's fronts by {@link MinimumDegree}, unless their elimination is seen to cost more than a limit. */
    @Nullable
    FrontTree findFronts(double limit) {
        System.arraycopy(components.nodes, from, before, 0, size);
        listMoves(true);
        Arrays.fill(marks, 0, size, -1);
        int[][] neighbours = new int[size][];
        for (int place = 0; place < size; place++) {
            int count = 0;
            for (int k = moves.starts[place]; k < moves.starts[place + 1]; k++) {
                found[count] = moves.columns[k];
                count += marks[moves.columns[k]] == place ? 0 : 1;
                marks[moves.columns[k]] = place;
            }
            neighbours[place] = Arrays.copyOf(found, count);
        }
        MinimumDegree search = new MinimumDegree(neighbours);
        return search.find(Tuning.DENSE_GAIN * limit)
                ? new FrontTree(neighbours, search.order.toIntArray(), search.ends.toIntArray())
                : null;
    }

    /** Puts the last component in the order of its fronts. */
    void adopt(FrontTree tree) {
        for (int place = 0; place < size; place++) {
            found[place] = before[tree.nodes[place]];
        }
        adopt(found);
    }

    /**
     * Cuts the last component's order into parts with no move between them, by putting the nodes on their edges last. Lists in {@code firsts} (output) the place at which
     * each part begins, and then the first of those nodes. Where too many would have to go, there is no part.
     */
    void separate(IntArrayList firsts) {
        System.arraycopy(components.nodes, from, before, 0, size);
        int parts = Math.min(Tuning.MOST_TRIANGULAR_PARTS, size / Tuning.ENTRIES_PER_THREAD);
        // Edges grow in proportion to the parts.
        parts = parts < 2 ? 0 : (int) Math.min(parts, parts * Tuning.MOST_SEPARATING * size / (1 + markEdges(parts)));
        firsts.clear();
        firsts.add(from);
        if (parts < 2 || markEdges(parts) > 2 * Tuning.MOST_SEPARATING * size) {
            return;
        }
        firsts.size(parts + 1);
        int count = 0;
        for (int edge = 0; edge < 2; edge++) {
            for (int place = 0; place < size; place++) {
                found[count] = before[place];
                count += marks[place] == edge ? 1 : 0;
                if (edge == 0) {
                    firsts.set(partOf(place, parts) + 1, from + count);
                }
            }
        }
        adopt(found);
    }

    private int partOf(int place, int parts) {
        return place / ((size + parts - 1) / parts);
    }

    /** Marks the earlier end of every move between two parts, and returns how many nodes that is. */
    private int markEdges(int parts) {
        Arrays.fill(marks, 0, size, 0);
        int length = (size + parts - 1) / parts;
        int count = 0;
        for (int place = 0; place < size; place++) {
            int first = place - place % length;
            for (int k = chain.starts[before[place]]; k < chain.starts[before[place] + 1]; k++) {
                int column = components.places[chain.columns[k]] - from;
                if (column >= 0 && (column < first || column - first >= length)) {
                    count += 1 - marks[Math.min(place, column)];
                    marks[Math.min(place, column)] = 1;
                }
            }
        }
        return count;
    }

    private void adopt(int[] nodes) {
        for (int place = 0; place < size; place++) {
            components.nodes[from + place] = nodes[place];
            components.places[nodes[place]] = from + place;
        }
    }

    private void countDegrees() {
        degrees = degrees.length < chain.size ? new int[chain.size] : degrees;
        Arrays.fill(degrees, 0);
        for (int k = 0; k < chain.entries; k++) {
            degrees[chain.columns[k]]++;
        }
        long hubs = chain.size;
        for (hubDegree = 4 + chain.entries / chain.size; hubs * hubs > chain.size; ) {
            hubDegree *= 2;
            hubs = 0;
            for (int node = 0; node < chain.size; node++) {
                hubs += degrees[node] > hubDegree ? 1 : 0;
            }
        }
    }

    /** Returns whether there was another order to try. */
    private boolean reorder(boolean inBands) {
        if (hubDegree == 0) {
            countDegrees();
        }
        int others = markHubs();
        if (others == size && !inBands) {
            return false;
        }
        listMoves(inBands);
        search(size - 1, inBands);
        if (inBands && others > 0) {
            // Bands are narrowest from one end, which is where a first search stops.
            int end = found[others - 1];
            markHubs();
            search(end, true);
        }
        for (int place = 0; place < size; place++) {
            found[place] = before[found[place]];
        }
        adopt(found);
        return true;
    }

    /** Puts the hubs last, and returns how many nodes are none. */
    private int markHubs() {
        int others = size;
        for (int place = 0; place < size; place++) {
            marks[place] = degrees[before[place]] > hubDegree ? 1 : 0;
            if (marks[place] != 0) {
                found[--others] = place;
            }
        }
        return others;
    }

    private void listMoves(boolean bothWays) {
        moves.clear(size);
        Arrays.fill(next, 0, size + 1, 0);
        for (int pass = 0; pass < 2; pass++) {
            for (int place = 0; place < size; place++) {
                for (int k = chain.starts[before[place]]; k < chain.starts[before[place] + 1]; k++) {
                    int column = components.places[chain.columns[k]] - from;
                    if (column >= 0) {
                        note(place, column, pass);
                        if (bothWays) {
                            note(column, place, pass);
                        }
                    }
                }
            }
            for (int place = 0; place < size && pass == 0; place++) {
                moves.starts[place + 1] = moves.starts[place] + next[place];
                next[place] = moves.starts[place];
            }
            moves.columns = moves.columns.length < moves.starts[size] ? new int[moves.starts[size]] : moves.columns;
        }
    }

    private void note(int place, int column, int pass) {
        if (pass > 0) {
            moves.columns[next[place]] = column;
        }
        next[place]++;
    }

    private void search(int first, boolean inBands) {
        for (int i = size, placed = 0; i >= 0; i--) {
            int root = i == size ? first : i;
            if (marks[root] == 0) {
                marks[root] = 1;
                placed = inBands ? spread(root, placed) : descend(root, placed);
            }
        }
    }

    private int descend(int root, int first) {
        int placed = first;
        path[0] = root;
        next[0] = moves.starts[root];
        for (int depth = 0; depth >= 0; ) {
            if (next[depth] == moves.starts[path[depth] + 1]) {
                found[placed++] = path[depth--];
            } else if (marks[moves.columns[next[depth]++]] == 0) {
                int place = moves.columns[next[depth++] - 1];
                marks[place] = 1;
                path[depth] = place;
                next[depth] = moves.starts[place];
            }
        }
        return placed;
    }

    private int spread(int root, int first) {
        int placed = first;
        found[placed++] = root;
        for (int head = first; head < placed; head++) {
            for (int k = moves.starts[found[head]]; k < moves.starts[found[head] + 1]; k++) {
                if (marks[moves.columns[k]] == 0) {
                    marks[moves.columns[k]] = 1;
                    found[placed++] = moves.columns[k];
                }
            }
        }
        return placed;
    }

    /** A column is open from the first row that reaches it until its own, and a row from the first column that it reaches. Only open ones fill. */
    private double count() {
        int[] openColumns = path;
        int[] rowsOpened = next;
        Arrays.fill(marks, 0, size, 0);
        Arrays.fill(rowsOpened, 0, size, 0);
        work = 2L * size;
        double cost = 0;
        for (int place = 0, open = 0; place < size; place++) {
            int node = components.nodes[from + place];
            int first = place;
            long updates = 0;
            open -= marks[place];
            for (int k = chain.starts[node], end = chain.starts[node + 1]; k < end; k++) {
                int column = components.places[chain.columns[k]] - from;
                if (column > place) {
                    open += 1 - marks[column];
                    marks[column] = 1;
                } else if (column >= 0) {
                    first = Math.min(first, column);
                    updates += marks[column] == 0 ? openColumns[column] : 0;
                }
            }
            openColumns[place] = open;
            rowsOpened[first]++;
            work += chain.starts[node + 1] - chain.starts[node];
            cost += (double) updates;
        }
        entries = (double) work;
        for (int place = 0, open = 0; place < size; place++) {
            open += rowsOpened[place] - 1;
            cost += (double) marks[place] * open * (openColumns[place] + 2);
            entries += (double) marks[place] * open + openColumns[place];
        }
        return cost + (double) work;
    }
}
