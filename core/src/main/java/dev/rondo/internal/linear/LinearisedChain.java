package dev.rondo.internal.linear;

import dev.rondo.internal.ring.LinearisedStep;
import dev.rondo.internal.ring.Ring;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/** Writes the chain that an operator's derivative makes of a ring. Its nodes are the states, phase after phase, and then those of the stages. */
public final class LinearisedChain {
    private final Ring ring;
    private final List<LinearisedStep> steps;
    private final int[][] firsts;
    private final int nodes;
    private final LinearisedStep.Terms adding = this::add;

    /** The moves of the node in hand, since several choices may share a target. */
    private final IntArrayList targets = new IntArrayList();

    private final double[] weights;
    private int shift;

    public LinearisedChain(Ring ring, List<LinearisedStep> steps) {
        this.ring = ring;
        this.steps = steps;
        firsts = new int[ring.period()][];
        int count = 0;
        for (int phase = 0; phase < firsts.length; phase++) {
            firsts[phase] = new int[ring.phase(phase).layers().length];
            firsts[phase][0] = count;
            count += ring.size(phase);
        }
        for (int phase = 0; phase < firsts.length; phase++) {
            for (int layer = 1; layer < firsts[phase].length; layer++) {
                firsts[phase][layer] = count;
                count += ring.phase(phase).layers()[layer].size();
            }
        }
        nodes = count;
        weights = new double[count];
    }

    public int nodes() {
        return nodes;
    }

    public int first(int phase, int layer) {
        return firsts[phase][layer];
    }

    /** Returns the first of the nodes to which a layer leads. */
    public int firstAfter(int phase, int layer) {
        return layer + 1 < firsts[phase].length ? firsts[phase][layer + 1] : firsts[ring.next(phase)][0];
    }

    /** Fills {@code chain} (output). Each step of time goes on with the chance {@code discount}. */
    public void write(double discount, MarkovChain chain) {
        write(discount, -1, chain);
    }

    /** Does the same, but any move to the node {@code end} ends the process. */
    public void write(double discount, int end, MarkovChain chain) {
        chain.begin(nodes, nodes);
        for (int phase = 0; phase < firsts.length; phase++) {
            writeLayer(phase, 0, discount, end, chain);
        }
        for (int phase = 0; phase < firsts.length; phase++) {
            for (int layer = 1; layer < firsts[phase].length; layer++) {
                writeLayer(phase, layer, discount, end, chain);
            }
        }
    }

    private void writeLayer(int phase, int layer, double discount, int end, MarkovChain chain) {
        double factor = layer + 1 == firsts[phase].length ? discount : 1;
        shift = firstAfter(phase, layer);
        for (int node = 0, size = ring.phase(phase).layers()[layer].size(); node < size; node++) {
            steps.get(phase).weights(layer, node, factor, adding);
            double sum = 0;
            double ended = end < 0 ? 0 : weights[end];
            for (int i = 0; i < targets.size(); i++) {
                int target = targets.getInt(i);
                sum += weights[target];
                if (target != end) {
                    chain.add(target, weights[target]);
                }
                weights[target] = 0;
            }
            targets.clear();
            chain.endNode(ended + (ring.leaks() ? Math.max(1 - factor, 1 - sum) : 1 - factor));
        }
    }

    private void add(int target, double weight) {
        if (weight > 0 && weights[shift + target] == 0) {
            targets.add(shift + target);
        }
        weights[shift + target] += weight;
    }
}
