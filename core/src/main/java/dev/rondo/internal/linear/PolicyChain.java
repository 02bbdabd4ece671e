package dev.rondo.internal.linear;

import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Writes the chain that a policy makes of a ring. Its nodes are the states, phase after phase, and then the nodes of
 * stages that the policy enters, so nothing is multiplied out.
 */
public final class PolicyChain {
    /** What a term takes in a chain, its factors and their workspace. */
    private static final int BYTES_PER_TERM = 60;

    private final Ring ring;
    private final Cursor[][] cursors;
    private final int[] firstState;

    /** The nodes of stages in the order in which they were met, and for the stage in hand each one's number plus 1. */
    private final IntArrayList met = new IntArrayList();

    private final int[] numbers;
    private final int[][] ends;

    public PolicyChain(Ring ring) {
        this.ring = ring;
        cursors = new Cursor[ring.period()][];
        ends = new int[ring.period()][];
        firstState = new int[ring.period() + 1];
        int largest = 0;
        for (int phase = 0; phase < cursors.length; phase++) {
            Layer[] layers = ring.phase(phase).layers();
            cursors[phase] = new Cursor[layers.length];
            ends[phase] = new int[layers.length];
            for (int i = 0; i < layers.length; i++) {
                cursors[phase][i] = new Cursor(layers[i]);
                largest = Math.max(largest, i == 0 ? 0 : layers[i].size());
            }
            firstState[phase + 1] = firstState[phase] + ring.size(phase);
        }
        numbers = new int[largest];
    }

    /** Returns whether a chain of this many terms and rows is sure to leave room for the rest of a solve. */
    public static boolean fits(Ring ring, double work) {
        return work < Memory.LONGEST_ARRAY / 2.0
                && ring.allowsACopy(BYTES_PER_TERM * work + 12.0 * (double) ring.entries());
    }

    public int firstState(int phase) {
        return firstState[phase];
    }

    /** Fills {@code chain} (output). Each step of time goes on with the chance {@code discount}. */
    public void write(int[][] policy, double discount, MarkovChain chain) {
        int states = firstState[ring.period()];
        met.clear();
        long nodes = states;
        long entries = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            Layer decision = ring.phase(phase).decision();
            entries += decision.entries() * decision.size() / decision.rows();
            nodes += cursors[phase].length > 1 ? countNodes(phase, policy[phase]) : 0;
        }
        chain.begin((int) nodes, (int) entries);
        // The states must come first, so each phase's stages are written after those of all phases.
        for (int phase = 0; phase < ring.period(); phase++) {
            double factor = ring.phase(phase).isTimed() ? discount : 1;
            int shift = aim(phase, 0);
            for (int state = 0; state < policy[phase].length; state++) {
                writeRow(cursors[phase][0], state, policy[phase][state], factor, shift, chain);
            }
        }
        for (int phase = 0; phase < ring.period(); phase++) {
            for (int layer = 1; layer < cursors[phase].length; layer++) {
                int shift = aim(phase, layer);
                for (int i = ends[phase][layer - 1]; i < ends[phase][layer]; i++) {
                    writeRow(cursors[phase][layer], met.getInt(i), 0, 1, shift, chain);
                }
            }
        }
        Arrays.fill(numbers, 0);
    }

    /** Lists the nodes that a phase's policy enters, stage by stage and in their own order, and returns how many. */
    private int countNodes(int phase, int[] policy) {
        Cursor[] layers = cursors[phase];
        ends[phase][0] = met.size();
        for (int layer = 0; layer + 1 < layers.length; layer++) {
            int from = layer == 0 ? 0 : ends[phase][layer - 1];
            for (int i = from; i < (layer == 0 ? policy.length : ends[phase][layer]); i++) {
                layers[layer].seek(layer == 0 ? i : met.getInt(i));
                layers[layer].load(layer == 0 ? policy[i] : 0);
                for (int k = 0; k < layers[layer].width(); k++) {
                    numbers[layers[layer].target(k)] |= layers[layer].weight(k) > 0 ? 1 : 0;
                }
            }
            for (int node = 0, size = ring.phase(phase).layers()[layer + 1].size(); node < size; node++) {
                if (numbers[node] != 0) {
                    met.add(node);
                    numbers[node] = 0;
                }
            }
            ends[phase][layer + 1] = met.size();
        }
        return met.size() - ends[phase][0];
    }

    /** Returns what to add to a layer's targets or, if they are nodes of a stage, numbers them and returns -1. */
    private int aim(int phase, int layer) {
        if (layer + 1 == cursors[phase].length) {
            return firstState[ring.next(phase)];
        }
        for (int i = ends[phase][layer]; i < ends[phase][layer + 1]; i++) {
            numbers[met.getInt(i)] = firstState[ring.period()] + i;
        }
        return -1;
    }

    private void writeRow(Cursor row, int state, int choice, double factor, int shift, MarkovChain chain) {
        row.seek(state);
        row.load(choice);

        double mass = 0;
        for (int k = 0; k < row.width(); k++) {
            int target = shift < 0 ? numbers[row.target(k)] : shift + row.target(k);
            mass += row.weight(k);
            // Rows whose numbers are written in place keep their zeros, which are no edges.
            if (row.weight(k) > 0) {
                chain.add(target, factor * row.weight(k));
            }
        }
        chain.endNode((1 - factor) + (row.leaks() ? factor * Math.max(0, 1 - mass) : 0));
    }
}
