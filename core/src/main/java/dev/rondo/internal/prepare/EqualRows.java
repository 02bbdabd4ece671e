package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.kernels.HashIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates equal rows once: the choices then only pick a node, and a chance layer holds each distinct row. */
final class EqualRows {
    /** Picking a node costs about as much as this many terms, so narrower rows gain nothing. */
    private static final int NARROWEST = 4;

    private static final int SAMPLE_ENTRIES = 1 << 14;
    private static final int SAMPLE_STATES = 24;
    private static final double LARGEST_SAMPLE_SHARE = 0.7;
    private static final double LARGEST_SHARE = 0.5;

    private final Layer layer;
    private final Cursor row;
    private final Cursor earlier;
    private final HashIndex index = new HashIndex();
    private final IntArrayList states = new IntArrayList();
    private final IntArrayList choices = new IntArrayList();
    private final IntArrayList firstTargets = new IntArrayList();
    private long distinctEntries;

    private EqualRows(Layer layer) {
        this.layer = layer;
        row = new Cursor(layer);
        earlier = new Cursor(layer);
    }

    /** Returns the phase with its equal rows merged, or as it is if too few are equal. */
    static Phase merge(Phase phase) {
        Layer layer = phase.decision();
        if (phase.isStaged() || layer.entries() < NARROWEST * layer.rows() || !new EqualRows(layer).sampleRepeats()) {
            return phase;
        }
        return new EqualRows(layer).split(phase);
    }

    /** Looks at a window of states in the middle, since those at the edges repeat for reasons of their own. */
    private boolean sampleRepeats() {
        int window = (int)
                Math.min(layer.size(), Math.max(SAMPLE_STATES, SAMPLE_ENTRIES * (long) layer.size() / layer.entries()));
        long seen = 0;
        long distinct = 0;
        for (int state = (layer.size() - window) / 2, end = state + window; state < end; state++) {
            int count = row.seek(state);
            for (int choice = 0; choice < count; choice++) {
                row.load(choice);
                long hash = row.hash();
                seen += row.width();
                if (index.get(hash) == HashIndex.ABSENT) {
                    index.put(hash, 0);
                    distinct += row.width();
                }
            }
        }
        return distinct <= LARGEST_SAMPLE_SHARE * seen;
    }

    private Phase split(Phase phase) {
        List<int[]> nodes = new ArrayList<>();
        for (Block block : layer.blocks()) {
            int[] nodeOfRow = new int[block.rows().count()];
            int at = 0;
            for (int state = block.first(); state < block.first() + block.states(); state++) {
                int count = row.seek(state);
                for (int choice = 0; choice < count; choice++) {
                    nodeOfRow[at++] = node(state, choice);
                }
            }
            if (distinctEntries > LARGEST_SHARE * layer.entries()) {
                return phase;
            }
            nodes.add(nodeOfRow);
        }
        int[] rank = new int[states.size()];
        Layer distinct = distinctRows(rank);
        List<Block> picks = new ArrayList<>();
        for (int[] nodeOfRow : nodes) {
            for (int i = 0; i < nodeOfRow.length; i++) {
                nodeOfRow[i] = rank[nodeOfRow[i]];
            }
            picks.add(layer.blocks()[picks.size()].leadingTo(nodeOfRow));
        }
        return new Phase(new Layer(picks, 1), distinct);
    }

    private int node(int state, int choice) {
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
        firstTargets.add(row.width() > 0 ? row.target(0) : 0);
        distinctEntries += row.width();
        return node;
    }

    private Cursor load(int node) {
        earlier.seek(states.getInt(node));
        earlier.load(choices.getInt(node));
        return earlier;
    }

    /** Orders the rows by their first target, which brings shifted copies of one stencil together. */
    private Layer distinctRows(int[] rank) {
        long[] order = new long[rank.length];
        for (int node = 0; node < order.length; node++) {
            order[node] = (long) firstTargets.getInt(node) << 32 | node;
        }
        Arrays.sort(order);
        BlockWriter writer = new BlockWriter(false, null).compacting(true);
        for (int i = 0; i < order.length; i++) {
            rank[(int) order[i]] = i;
            Cursor source = load((int) order[i]);
            for (int k = 0; k < source.width(); k++) {
                writer.add(source.target(k), source.weight(k));
            }
            writer.endRow(0, 0, source.leaks());
            writer.endState();
        }
        return new Layer(writer.finish(), layer.roundings());
    }
}
