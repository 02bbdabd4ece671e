package dev.rondo.internal.linear;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;

/**
 * A process that draws which of two policies to follow, at its start and perhaps again now and then. Its chain has the first
 * policy's states, the second's, a node for the end and one for the start, and then each policy's nodes of stages.
 */
public final class TwoPolicies {
    private final Ring ring;
    private final int[][][] policies;
    private final double discount;
    private final boolean average;
    private final int states;

    /** Takes each policy's choices. Under the {@code average}, the visits on the way count only where the long run has none. */
    public TwoPolicies(Ring ring, int[][] first, int[][] second, double discount, boolean average) {
        this.ring = ring;
        policies = new int[][][] {first, second};
        this.discount = discount;
        this.average = average;
        states = (int) ring.states();
    }

    /**
     * Returns each state's visits under the second policy over those under the first, or 0 if it has none (Hordijk and Kallenberg,
     * Mathematics of Operations Research 9, 1984). If time, memory or the range of doubles runs out, all are the odds of the draw.
     *
     * @param share the chance that a draw gives the second
     * @param rate how often in a step it is made again
     */
    public double[][] odds(int phase, int state, double share, double rate, Deadline deadline) {
        double[][] odds = ring.newValues();
        Arrays.stream(odds).forEach(row -> Arrays.fill(row, share / (1 - share)));
        if (!PolicyChain.fits(ring, 3 * terms())) {
            return odds;
        }
        double[] shares;
        double[] visits;
        try {
            // Rare draws join the two halves too faintly for anything but an elimination.
            LongRun run = new LongRun(
                    ring,
                    (writer, chain) -> write(writer, writer.firstState(phase) + state, share, rate, chain),
                    rate > 0 ? LongRun.ALLOWANCE : 0,
                    deadline);
            shares = run.shares(2 * states + 1, 2 * states + 1);
            visits = run.visits(2 * states + 1);
        } catch (Fault | Deadline.Passed unknown) {
            return odds;
        }
        int node = 0;
        for (double[] row : odds) {
            for (int i = 0; i < row.length; i++, node++) {
                double passing = average && shares[node] + shares[states + node] > 0 ? 0 : 1;
                double ratio = count(shares, visits, passing, states + node) / count(shares, visits, passing, node);
                row[i] = ratio > 0 ? ratio : 0;
            }
        }
        return odds;
    }

    private static double count(double[] shares, double[] visits, double passing, int node) {
        return shares[node] > 0 || passing == 0 ? shares[node] : Math.max(0, visits[node]);
    }

    /** Returns about how many terms and rows one policy's chain has. */
    private double terms() {
        double terms = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            terms += Arrays.stream(ring.phase(phase).layers())
                    .mapToDouble(layer -> layer.size() * (2 + (double) layer.entries() / layer.rows()))
                    .sum();
        }
        return terms;
    }

    private void write(PolicyChain writer, int start, double share, double rate, MarkovChain joint) {
        MarkovChain[] own = {new MarkovChain(), new MarkovChain()};
        writer.write(policies[0], discount, own[0]);
        writer.write(policies[1], discount, own[1]);
        double[] chances = {1 - share, share};
        joint.begin(own[0].size + own[1].size + 2, own[0].entries + own[1].entries);
        for (int which = 0; which < 2; which++) {
            for (int state = 0; state < states; state++) {
                if (rate > 0) {
                    joint.add((1 - which) * states + state, rate * chances[1 - which]);
                }
                copy(own, which, state, joint);
            }
        }
        joint.endNode(0);
        joint.add(start, chances[0]);
        joint.add(states + start, chances[1]);
        joint.endNode(0);
        for (int which = 0; which < 2; which++) {
            for (int node = states; node < own[which].size; node++) {
                copy(own, which, node, joint);
            }
        }
    }

    private void copy(MarkovChain[] own, int which, int node, MarkovChain joint) {
        MarkovChain chain = own[which];
        int stages = 2 + (which == 0 ? states : own[0].size);
        for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
            joint.add(chain.columns[k] + (chain.columns[k] < states ? which * states : stages), chain.weights[k]);
        }
        if (chain.leaks[node] > 0) {
            joint.add(2 * states, chain.leaks[node]);
        }
        joint.endNode(0);
    }
}
