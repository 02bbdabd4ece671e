package dev.rondo.internal.linear;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Solves a chain's linear system component by component: a lone node at once, a component by elimination where its counted cost
 * allows, and any other by a Krylov method. It keeps its order while the chain's moves stay the same.
 */
public final class ChainSolver {

    private static final int BYTES_PER_ENTRY = 36;

    /** The chain, to be written before each {@link #plan}. */
    public final MarkovChain chain = new MarkovChain();

    final ChainComponents components = new ChainComponents(chain);
    final Factors factors = new Factors(chain, components);
    private final EliminationOrder order = new EliminationOrder(chain, components);
    private final PreconditionedSolver iterative = new PreconditionedSolver(chain, components, factors);

    /** For each component of several nodes: by how much its elimination would cost more than a Krylov solve, and whether it was done. */
    private final DoubleArrayList surcharges = new DoubleArrayList();

    private final BitSet incomplete = new BitSet();
    private double[] local = new double[0];
    private boolean ordered;

    /** The size of the last component for which bands did not help, and what an elimination may cost beyond a Krylov solve. */
    private int beyondBands;

    private double credit;
    private long spent;
    private double planned;

    /** Forgets all earlier chains, and lets an elimination cost this much more than a Krylov solve. */
    public void reset(double allowance) {
        ordered = false;
        beyondBands = Integer.MAX_VALUE;
        credit = allowance;
    }

    /** Returns the work so far, in terms. */
    public long spent() {
        return spent + iterative.spent;
    }

    /** Returns whether the plan is to eliminate every component completely. */
    public boolean isExact() {
        return incomplete.isEmpty();
    }

    /** Orders the chain as it now is, and returns the work, in terms, that factoring it and one solve should take. */
    public double plan() {
        spent += chain.work();
        if (!ordered || chain.hasNewMoves()) {
            findOrder();
        }
        incomplete.clear();
        for (int component = 0; component < surcharges.size(); component++) {
            incomplete.set(component, surcharges.getDouble(component) > credit);
        }
        return planned;
    }

    /** Factors the chain that was planned, unless the deadline passes. */
    public boolean factor(Deadline deadline) {
        factors.begin();
        iterative.begin();
        for (int component = 0; component < surcharges.size(); component++) {
            boolean complete = !incomplete.get(component);
            if (!factors.eliminate(first(component), end(component), complete, deadline)) {
                return false;
            }
            if (!complete) {
                iterative.add(first(component), end(component));
            }
        }
        spent += factors.spent;
        return true;
    }

    private void findOrder() {
        components.find();
        order.begin();
        surcharges.clear();
        local = local.length < components.largest ? new double[components.largest] : local;
        spent += 2 * chain.work();
        double stored = 0;
        planned = (double) chain.work();
        for (int component = 0; component < components.cyclic.size() / 2; component++) {
            int size = end(component) - first(component);
            double cost = order.order(first(component), end(component), size < beyondBands / 2 || credit > 0);
            boolean fits = stored + order.entries < Memory.LONGEST_ARRAY
                    && Memory.fits(BYTES_PER_ENTRY * (stored + order.entries));
            double surcharge = fits ? cost - Tuning.KRYLOV_PASSES * (double) order.work : Double.POSITIVE_INFINITY;
            surcharges.add(surcharge);
            planned += Math.min(cost, Tuning.KRYLOV_PASSES * (double) order.work);
            stored += surcharge <= credit ? order.entries : 0;
            beyondBands = surcharge > credit ? Math.min(beyondBands, size) : beyondBands;
        }
        ordered = true;
    }

    int cyclicComponents() {
        return surcharges.size();
    }

    int first(int component) {
        return components.cyclic.getInt(2 * component);
    }

    int end(int component) {
        return components.cyclic.getInt(2 * component + 1);
    }

    /**
     * Replaces b by the x with {@code A x = b}. A Krylov solve goes on until no residual exceeds {@code goal}; returns
     * whether each came near that.
     *
     * @param units what each node's residual is measured in, or null for 1
     */
    public boolean solve(double[] b, double @Nullable [] units, double goal, SweepPermit permit) {
        boolean reached = true;
        spent += chain.work();
        for (int component = 0, place = 0; component <= cyclicComponents(); component++) {
            for (int end = component < cyclicComponents() ? first(component) : chain.size; place < end; place++) {
                int node = components.nodes[place];
                double leaving = chain.leaving(node);
                b[node] = leaving > 0 ? (b[node] + chain.dot(node, b)) / leaving : 0;
            }
            if (component < cyclicComponents()) {
                gather(component, b);
                for (int i = 0; i < end(component) - place; i++) {
                    local[i] += chain.dot(components.nodes[place + i], b);
                }
                reached &= solveComponent(component, b, false, units, goal, permit);
                place = end(component);
            }
        }
        return reached;
    }

    /** Replaces the chances of a start by the expected visits to each node, and in a closed component by the chances of entering there. */
    void solveTransposed(double[] b, double goal, SweepPermit permit) {
        for (int component = cyclicComponents() - 1, place = chain.size; component >= -1; component--) {
            for (int first = component >= 0 ? end(component) : 0; place > first; place--) {
                int node = components.nodes[place - 1];
                double leaving = chain.leaving(node);
                b[node] = leaving > 0 ? b[node] / leaving : b[node];
                chain.scatter(node, b[node], b);
            }
            if (component >= 0 && components.isClosed(first(component), end(component))) {
                place = first(component);
            } else if (component >= 0) {
                gather(component, b);
                solveComponent(component, b, true, null, goal, permit);
                for (; place > first(component); place--) {
                    chain.scatter(components.nodes[place - 1], local[place - 1 - first(component)], b);
                }
                put(component, b);
            }
        }
    }

    /** Sets a closed component's entries of {@code out} (output) to a multiple of its stationary distribution, and returns whether there is one. */
    boolean stationary(int component, double[] out, double goal, SweepPermit permit) {
        if (incomplete.get(component)) {
            Arrays.fill(local, 1);
            solveComponent(component, out, true, null, goal, permit);
            return true;
        }
        boolean found = factors.stationary(first(component), end(component), local);
        put(component, out);
        return found;
    }

    /** Takes a component's entries out of b, leaving zeros. */
    private void gather(int component, double[] b) {
        for (int first = first(component), place = first, end = end(component); place < end; place++) {
            local[place - first] = b[components.nodes[place]];
            b[components.nodes[place]] = 0;
        }
    }

    private void put(int component, double[] b) {
        for (int first = first(component), place = first, end = end(component); place < end; place++) {
            b[components.nodes[place]] = local[place - first];
        }
    }

    private boolean solveComponent(
            int component, double[] b, boolean transposed, double @Nullable [] units, double goal, SweepPermit permit) {
        spent += factors.work(first(component), end(component));
        boolean reached = true;
        if (incomplete.get(component)) {
            long before = iterative.spent;
            reached = iterative.solve(first(component), end(component), local, transposed, units, goal, permit);
            credit += reached ? 0 : Tuning.FAILED_KRYLOV_PENALTY * (double) (iterative.spent - before);
        } else if (transposed) {
            factors.solveTransposed(first(component), end(component), local);
        } else {
            factors.solve(first(component), end(component), local);
        }
        put(component, b);
        return reached;
    }
}
