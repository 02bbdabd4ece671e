package dev.rondo.internal.linear;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A process that draws which of some policies to follow, at its start and perhaps again now and then. Its chain has
 * each policy's states, a node for the end and one for the start, and then each policy's nodes of stages.
 */
public final class SeveralPolicies {
    private final Ring ring;
    private final List<int[][]> policies;
    private final double discount;
    private final boolean average;
    private final int states;
    private final int end;

    /** Takes each policy's choices. Under the {@code average}, the visits on the way count only where the long run has none. */
    public SeveralPolicies(Ring ring, List<int[][]> policies, double discount, boolean average) {
        this.ring = ring;
        this.policies = policies;
        this.discount = discount;
        this.average = average;
        states = (int) ring.states();
        end = policies.size() * states;
    }

    /**
     * Returns the visits by policy, phase and state (Hordijk and Kallenberg, Mathematics of Operations Research 9,
     * 1984), or nothing if time, memory or the range of doubles runs out.
     *
     * @param chances each policy's chance in a draw
     * @param rate how often in a step the draw is made again
     */
    public Optional<double[][][]> visits(int phase, int state, double[] chances, double rate, Deadline deadline) {
        if (!PolicyChain.fits(ring, 1.5 * policies.size() * terms())) {
            return Optional.empty();
        }
        double[] shares;
        double[] passes;
        try {
            // Rare draws join the parts too faintly for anything but an elimination.
            LongRun run = new LongRun(
                    ring,
                    (writer, chain) -> write(writer, writer.firstState(phase) + state, chances, rate, chain),
                    rate > 0 ? LongRun.ALLOWANCE : 0,
                    deadline);
            shares = run.shares(end + 1, end + 1);
            passes = run.visits(end + 1);
        } catch (Fault | Deadline.Passed unknown) {
            return Optional.empty();
        }
        double[][][] visits = new double[policies.size()][][];
        Arrays.setAll(visits, which -> ring.newValues());
        for (int c = 0, first = 0; c < ring.period(); first += ring.size(c++)) {
            for (int i = 0; i < ring.size(c); i++) {
                int own = first + i;
                boolean lasts = average
                        && IntStream.range(0, visits.length).anyMatch(which -> shares[which * states + own] > 0);
                for (int which = 0; which < visits.length; which++) {
                    int node = which * states + own;
                    visits[which][c][i] =
                            lasts || shares[node] > 0 ? shares[node] : passes[node] > 0 ? passes[node] : 0;
                }
            }
        }
        return Optional.of(visits);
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

    private void write(PolicyChain writer, int start, double[] chances, double rate, MarkovChain joint) {
        MarkovChain[] own = new MarkovChain[policies.size()];
        int[] firstNodes = new int[own.length + 1];
        firstNodes[0] = end + 2;
        for (int which = 0; which < own.length; which++) {
            own[which] = new MarkovChain();
            writer.write(policies.get(which), discount, own[which]);
            firstNodes[which + 1] = firstNodes[which] + own[which].size - states;
        }
        joint.begin(
                firstNodes[own.length],
                Arrays.stream(own).mapToInt(chain -> chain.entries).sum());
        for (int which = 0; which < own.length; which++) {
            for (int state = 0; state < states; state++) {
                for (int other = 0; rate > 0 && other < own.length; other++) {
                    joint.add(other * states + state, rate * chances[other]);
                }
                copy(own[which], which * states, firstNodes[which], state, joint);
            }
        }
        joint.endNode(0);
        for (int which = 0; which < own.length; which++) {
            joint.add(which * states + start, chances[which]);
        }
        joint.endNode(0);
        for (int which = 0; which < own.length; which++) {
            for (int node = states; node < own[which].size; node++) {
                copy(own[which], which * states, firstNodes[which], node, joint);
            }
        }
    }

    private void copy(MarkovChain chain, int firstState, int firstNode, int node, MarkovChain joint) {
        for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
            joint.add(
                    chain.columns[k] + (chain.columns[k] < states ? firstState : firstNode - states), chain.weights[k]);
        }
        if (chain.leaks[node] > 0) {
            joint.add(end, chain.leaks[node]);
        }
        joint.endNode(0);
    }
}
