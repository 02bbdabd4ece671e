package dev.rondo.internal.linear;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Team;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;

/**
 * A policy's long-run distribution from one start: each closed component's stationary distribution, weighted by the chance of
 * ending there.
 */
public final class LongRun {
    /** Only an elimination keeps the digits of small shares, so it may cost this many more multiplications than a Krylov solve. */
    public static final double ALLOWANCE = 2e9;

    /** Where a Krylov solve has failed, an elimination of some minutes is better than a refusal. */
    public static final double GREATEST_ALLOWANCE = 2e11;

    private static final double KRYLOV_GOAL = 1e-13;
    private static final double MOST_LOST = 1e-7;

    private final Ring ring;
    private final PolicyChain writer;
    private final SweepPermit permit;
    private final ChainSolver solver = new ChainSolver();
    private final Deadline deadline;
    private boolean factored;
    private boolean severalEnds;

    /** Takes a policy's chain, which is eliminated if that costs no more than a Krylov solve and this allowance. The ring must not leak. */
    public static LongRun of(Ring ring, int[][] policy, double allowance) {
        return new LongRun(ring, (states, chain) -> states.write(policy, 1, chain), allowance, Deadline.NONE);
    }

    /** Plans the solves of any chain that does not leak. They throw once the deadline has passed. */
    LongRun(Ring ring, BiConsumer<PolicyChain, MarkovChain> write, double allowance, Deadline deadline) {
        this.ring = ring;
        this.deadline = deadline;
        permit = () -> !deadline.hasPassed();
        writer = new PolicyChain(ring);
        write.accept(writer, solver.chain);
        solver.reset(allowance);
        solver.plan();
    }

    private void factor() {
        if (!factored) {
            Team team = Team.of(ForkJoinPool.commonPool());
            factored = solver.factor(team, deadline);
            team.rest();
            deadline.check();
        }
    }

    /** Returns whether the last distribution's Krylov solves, if it had any, came near their goal. */
    public boolean hasConverged() {
        return solver.hasReachedItsGoals();
    }

    /** Returns whether the last distribution has several closed classes. */
    public boolean hasSeveralEnds() {
        return severalEnds;
    }

    /** Returns whether all was found by elimination, and nothing by a method that only stops when little moves. */
    public boolean isExact() {
        return solver.isExact();
    }

    /** Returns the share of each phase's visits that go to each of its states. */
    public double[][] from(int phase, int state) {
        double[] shares = shares(writer.firstState(phase) + state, writer.firstState(ring.period()));
        double[][] byPhase = new double[ring.period()][];
        Arrays.setAll(byPhase, c -> Arrays.copyOfRange(shares, writer.firstState(c), writer.firstState(c + 1)));
        return byPhase;
    }

    /** Returns the expected visits to each node that is left for good, and for any other the chance of entering its component there. */
    double[] visits(int start) {
        factor();
        double[] visits = new double[solver.chain.size];
        visits[start] = 1;
        solver.solveTransposed(visits, KRYLOV_GOAL, permit);
        return visits;
    }

    /** Returns each node's visits in a cycle, in the long run. Only the first so many nodes take time. */
    double[] shares(int start, int timed) {
        factor();
        List<Closed> ends = closedComponents(reachedFrom(start));
        severalEnds = ends.size() > 1;
        double[] entered = ends.size() == 1 ? new double[solver.chain.size] : visits(start);
        if (ends.size() == 1) {
            entered[solver.components.nodes[ends.get(0).first]] = 1;
        }
        double total = ends.stream()
                .mapToDouble(closed -> sum(closed, entered, entered.length))
                .sum();
        boolean found = Math.abs(total - 1) < MOST_LOST;
        double[] shares = new double[entered.length];
        for (Closed closed : ends) {
            shares[solver.components.nodes[closed.first]] = 1;
            found &= closed.component < 0 || solver.stationary(closed.component, shares, KRYLOV_GOAL, permit);
            double weight = sum(closed, entered, entered.length)
                    / total
                    * (ring.period() - ring.leadIn())
                    / sum(closed, shares, timed);
            found &= Double.isFinite(weight);
            for (int place = closed.first; place < closed.end; place++) {
                int node = solver.components.nodes[place];
                shares[node] = Math.max(0, weight * shares[node]);
            }
        }
        if (!found) {
            throw new Fault("the long-run distribution was not found: it depends on chances too small for doubles");
        }
        return shares;
    }

    /** Some places that no move leaves, and their component, which is -1 for a lone node. */
    private record Closed(int first, int end, int component) {}

    private double sum(Closed closed, double[] byNode, int nodes) {
        double sum = 0;
        for (int place = closed.first; place < closed.end; place++) {
            sum += solver.components.nodes[place] < nodes ? byNode[solver.components.nodes[place]] : 0;
        }
        return sum;
    }

    private BitSet reachedFrom(int start) {
        MarkovChain chain = solver.chain;
        BitSet reached = new BitSet();
        reached.set(start);
        for (IntArrayList open = IntArrayList.of(start); !open.isEmpty(); ) {
            int node = open.popInt();
            for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
                if (!reached.get(chain.columns[k])) {
                    reached.set(chain.columns[k]);
                    open.add(chain.columns[k]);
                }
            }
        }
        return reached;
    }

    private List<Closed> closedComponents(BitSet reached) {
        List<Closed> found = new ArrayList<>();
        for (int place = 0, component = 0; place < solver.chain.size; ) {
            boolean cyclic = component < solver.cyclicComponents() && solver.first(component) == place;
            int end = cyclic ? solver.end(component++) : place + 1;
            if (reached.get(solver.components.nodes[place]) && solver.components.isClosed(place, end)) {
                found.add(new Closed(place, end, cyclic ? component - 1 : -1));
            }
            place = end;
        }
        return found;
    }
}
