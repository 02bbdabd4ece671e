package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.kernels.HashIndex;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.List;

/** Evaluates equal rows once: the choices then only pick a node, and a chance layer holds each distinct row. */
final class EqualRows {

    private final Layer layer;
    private final Cursor row;
    private final Cursor earlier;
    private final HashIndex index = new HashIndex();

    private final HashIndex kinds = new HashIndex();
    private final IntArrayList states = new IntArrayList();
    private final IntArrayList choices = new IntArrayList();

    /** Each node's kind of weights and its first target, in the order by which the nodes are sorted. */
    private final LongArrayList keys = new LongArrayList();

    private long distinctEntries;

    private EqualRows(Layer layer) {
        this.layer = layer;
        row = new Cursor(layer);
        earlier = new Cursor(layer);
    }

    /** Returns the phase with its equal rows merged, or as it is if too few are equal. */
    static Phase merge(Phase phase, Team team) {
        Layer layer = phase.decision();
        if (!areCommon(layer)) {
            return phase;
        }
        return new EqualRows(layer).split(phase, team);
    }

    /** Returns whether a sample has enough equal rows, and wide enough ones, to merge. */
    static boolean areCommon(Layer layer) {
        return layer.entries() >= Tuning.NARROWEST_MERGED * layer.rows() && new EqualRows(layer).sampleRepeats();
    }

    /** Looks at a window of states in the middle, since those at the edges repeat for reasons of their own. */
    private boolean sampleRepeats() {
        int window = (int) Math.min(
                layer.size(),
                Math.max(
                        Tuning.MERGE_SAMPLE_STATES,
                        Math.min(Tuning.MERGE_SAMPLE_ENTRIES, layer.entries() / 8) * layer.size() / layer.entries()));
        long seen = 0;
        long distinct = 0;
        for (int state = (layer.size() - window) / 2, end = state + window; state < end; state++) {
            Block block = layer.blockOf(state);
            int first = block.starts()[state - block.first()];
            for (int choice = 0, count = row.seek(state); choice < count; choice++) {
                long hash = HashIndex.mix(block.first(), block.rows().identity(first + choice));
                if (!block.rows().knowsEqualRows()) {
                    row.load(choice);
                    hash = row.hash();
                }
                int width = block.rows().width(first + choice);
                seen += width;
                if (index.get(hash) == HashIndex.ABSENT) {
                    index.put(hash, 0);
                    distinct += width;
                }
            }
        }
        return distinct <= Tuning.MOST_DISTINCT_IN_SAMPLE * seen;
    }

    /** Each block finds its own distinct rows, on any thread; only those are then compared between the blocks. */
    private Phase split(Phase phase, Team team) {
        Block[] blocks = layer.blocks();
        int[][] nodes = new int[blocks.length][];
        int[][] firstRows = new int[blocks.length][];
        EqualRows[] workers = new EqualRows[team.size()];
        team.run(
                (b, member) -> {
                    workers[member] = workers[member] == null ? new EqualRows(layer) : workers[member];
                    nodes[b] = new int[blocks[b].rows().count()];
                    firstRows[b] = workers[member].findNodes(blocks[b], nodes[b]);
                },
                blocks.length);
        for (int b = 0; b < blocks.length; b++) {
            int[] common = new int[firstRows[b].length / 2];
            for (int node = 0; node < common.length; node++) {
                common[node] = node(firstRows[b][2 * node], firstRows[b][2 * node + 1]);
            }
            if (distinctEntries > Tuning.MOST_DISTINCT * layer.entries()) {
                return phase;
            }
            renumber(nodes[b], common);
        }
        int[] rank = new int[states.size()];
        if (neighboursDiffer(blocks[blocks.length / 2], nodes[blocks.length / 2])) {
            for (int node = 0; node < rank.length; node++) {
                keys.set(node, Long.rotateLeft(keys.getLong(node), Integer.SIZE));
            }
        }
        Layer distinct = distinctRows(rank);
        List<Block> picks = new ArrayList<>();
        for (int[] nodeOfRow : nodes) {
            renumber(nodeOfRow, rank);
            picks.add(layer.blocks()[picks.size()].leadingTo(nodeOfRow));
        }
        return new Phase(layer.withLayouts(picks.toArray(new Block[0]), 1), distinct);
    }

    private static void renumber(int[] nodes, int[] numbers) {
        for (int i = 0; i < nodes.length; i++) {
            nodes[i] = numbers[nodes[i]];
        }
    }

    /** Returns whether most states' first rows have other weights than their neighbours', as where an income is the last axis. */
    private boolean neighboursDiffer(Block block, int[] nodeOfRow) {
        int differing = 0;
        for (int state = 1; state < block.states(); state++) {
            long both =
                    keys.getLong(nodeOfRow[block.starts()[state - 1]]) ^ keys.getLong(nodeOfRow[block.starts()[state]]);
            differing += both >>> Integer.SIZE == 0 ? 0 : 1;
        }
        return 2 * differing > block.states();
    }

    /**
     * Numbers a block's distinct rows in {@code nodeOfRow} (output), and returns the state and the choice of each in turn. Rows
     * that their layout knows to be equal are not read.
     */
    private int[] findNodes(Block block, int[] nodeOfRow) {
        index.clear();
        kinds.clear();
        states.clear();
        choices.clear();
        keys.clear();
        IntArrayList firsts = new IntArrayList();
        for (int state = 0; state < block.states(); state++) {
            for (int at = block.starts()[state]; at < block.starts()[state + 1]; at++) {
                int choice = at - block.starts()[state];
                nodeOfRow[at] = block.rows().knowsEqualRows()
                        ? knownNode(block, at, firsts.size() / 2)
                        : node(block.first() + state, choice);
                if (2 * nodeOfRow[at] == firsts.size()) {
                    firsts.add(block.first() + state);
                    firsts.add(choice);
                }
            }
        }
        return firsts.toIntArray();
    }

    private int knownNode(Block block, int at, int unused) {
        long identity = 2 * block.rows().identity(at) + (block.leaks().get(at) ? 1 : 0);
        int node = index.get(identity);
        if (node == HashIndex.ABSENT) {
            index.put(identity, unused);
        }
        return node == HashIndex.ABSENT ? unused : node;
    }

    private int node(int state, int choice) {
        row.seek(state);
        row.load(choice);
        long hash = row.hash();
        int node = index.get(hash);
        if (node != HashIndex.ABSENT && load(node).sameRow(row)) {
            return node;
        }
        node = states.size();
        index.put(hash, node);
        states.add(state);
        choices.add(choice);
        long weights = row.width() == 0 ? 0 : HashIndex.mix(row.width(), Double.doubleToRawLongBits(row.weight(0)));
        if (kinds.get(weights) == HashIndex.ABSENT) {
            kinds.put(weights, node);
        }
        keys.add((long) kinds.get(weights) << Integer.SIZE | (row.width() > 0 ? row.target(0) : 0));
        distinctEntries += row.width();
        return node;
    }

    private Cursor load(int node) {
        earlier.seek(states.getInt(node));
        earlier.load(choices.getInt(node));
        return earlier;
    }

    /** Orders the rows by their keys, so that neighbouring states mostly pick neighbouring nodes. */
    private Layer distinctRows(int[] rank) {
        int[] order = new int[rank.length];
        for (int node = 0; node < order.length; node++) {
            order[node] = node;
        }
        LongArrays.quickSortIndirect(order, keys.elements(), 0, order.length);
        BlockWriter writer = new BlockWriter(false, null);
        for (int i = 0; i < order.length; i++) {
            rank[order[i]] = i;
            Cursor source = load(order[i]);
            for (int k = 0; k < source.width(); k++) {
                writer.add(source.target(k), source.weight(k));
            }
            writer.endRow(0, 0, source.leaks());
            writer.endState();
        }
        return new Layer(writer.finish(), layer.roundings());
    }
}
