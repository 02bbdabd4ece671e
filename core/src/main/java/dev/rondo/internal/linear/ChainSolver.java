package dev.rondo.internal.linear;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    private final Team alone = Team.alone();

    /** The components that are eliminated by dense blocks. */
    private final Int2ObjectOpenHashMap<FrontTree> trees = new Int2ObjectOpenHashMap<>();

    /** A component that is left to a Krylov method. Later orders use these objects again. */
    private static final class Iterated {
        final IntArrayList firstOfPart = new IntArrayList();
        double expectedWork;
    }

    private final List<Iterated> everIterated = new ArrayList<>();

    private final Int2ObjectOpenHashMap<Iterated> iterated = new Int2ObjectOpenHashMap<>();

    private double[] local = new double[0];
    private double stored;
    private boolean ordered;
    private boolean reachedItsGoals;

    /** The size of the last component that no order made cheap enough, and what an elimination may cost beyond a Krylov solve. */
    private int beyondElimination;

    private double credit;
    private double creditWhenOrdered;
    private long spent;
    private double planned;

    /** Forgets all earlier chains, and lets an elimination cost this much more than a Krylov solve. */
    public void reset(double allowance) {
        ordered = false;
        beyondElimination = Integer.MAX_VALUE;
        credit = allowance;
    }

    /** Returns the work so far, in terms. */
    public long spent() {
        return spent + iterative.spent;
    }

    /** Returns whether the plan is to eliminate every component completely. */
    public boolean isExact() {
        return iterated.isEmpty();
    }

    /** Returns whether every Krylov solve since the last plan came near its goal. */
    boolean hasReachedItsGoals() {
        return reachedItsGoals;
    }

    /** Orders the chain as it now is, and returns the work, in terms, that factoring it and one solve should take. */
    public double plan() {
        spent += chain.work();
        // With much more to spend, an elimination may do.
        boolean richer = credit > creditWhenOrdered
                && (!reachedItsGoals || credit > 2 * creditWhenOrdered + (double) chain.work());
        if (!ordered || chain.hasNewMoves() || richer) {
            findOrder();
        }
        reachedItsGoals = true;

        return planned;
    }

    /** Factors the chain that was planned, unless the deadline passes. */
    public boolean factor(Deadline deadline) {
        return factor(alone, deadline);
    }

    /** Does the same, and shares dense blocks and the later Krylov solves among a team. */
    public boolean factor(Team team, Deadline deadline) {
        factors.begin();
        iterative.begin(team);
        for (int component = 0; component < cyclicComponents(); component++) {
            boolean complete = !iterated.containsKey(component);
            FrontTree tree = trees.get(component);
            if (!(tree == null
                    ? factors.eliminate(first(component), end(component), complete, deadline)
                    : factors.eliminate(first(component), tree, team, deadline))) {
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

        trees.clear();
        iterated.clear();
        local = local.length < components.largest ? new double[components.largest] : local;
        spent += 2 * chain.work();
        stored = 0;
        planned = (double) chain.work();
        for (int component = 0; component < cyclicComponents(); component++) {
            order(component);
        }
        ordered = !CallScope.current().isEnding();
        creditWhenOrdered = credit;
    }

    /** Returns a node of the chain's closed class, or -1 if it has several. */
    public int onlyClosedClass() {
        components.find();
        ordered = false;
        IntArrayList closed = new IntArrayList();
        for (int place = 0, component = 0; place < chain.size; ) {
            int end = component < cyclicComponents() && first(component) == place ? end(component++) : place + 1;
            if (components.isClosed(place, end)) {
                closed.add(components.nodes[place]);
            }
            place = end;
        }
        return closed.size() == 1 ? closed.getInt(0) : -1;
    }

    private void order(int component) {
        int size = end(component) - first(component);
        boolean searches = size < beyondElimination / 2 || credit > 0;
        double cost = order.order(first(component), end(component), searches);
        double entries = order.entries;
        double krylov = Tuning.KRYLOV_PASSES * (double) order.work;
        double ordering = Tuning.MINIMUM_DEGREE_PASSES * (double) order.work;
        // Dense blocks must clearly beat an elimination by rows. A Krylov solve is often far cheaper than expected, and
        // gets its chance first.
        boolean byRows = fits(entries) && cost - krylov <= credit;
        double limit = byRows ? cost / 2 - ordering : credit > 0 ? krylov + credit : 0;
        FrontTree tree = searches && limit > 0 && !CallScope.current().isEnding() ? order.findFronts(limit) : null;
        spent += searches && limit > 0 ? (long) ordering : 0;
        if (tree != null && tree.work() <= limit && fits(tree.entries + 2.0 * tree.widest * tree.widest / 3)) {
            order.adopt(tree);
            trees.put(component, tree);
            cost = tree.work();
            entries = tree.entries;
        }
        double surcharge = fits(entries) ? cost - krylov : Double.POSITIVE_INFINITY;

        if (surcharge > credit) {
            if (iterated.size() == everIterated.size()) {
                everIterated.add(new Iterated());
            }
            Iterated left = everIterated.get(iterated.size());
            order.separate(left.firstOfPart);
            left.expectedWork = krylov;
            iterated.put(component, left);
        }
        planned += Math.min(cost, krylov);
        stored += surcharge <= credit ? entries : 0;
        beyondElimination = surcharge > credit ? Math.min(beyondElimination, size) : beyondElimination;
    }

    private boolean fits(double entries) {
        return stored + entries < Memory.LONGEST_ARRAY && Memory.fits(BYTES_PER_ENTRY * (stored + entries));
    }

    int cyclicComponents() {
        return components.cyclic.size() / 2;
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
        if (iterated.containsKey(component)) {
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
        if (iterated.containsKey(component)) {
            long before = iterative.spent;
            reached = iterative.solve(
                    iterated.get(component).firstOfPart, end(component), local, transposed, units, goal, permit);
            double took = (double) (iterative.spent - before);
            credit += reached
                    ? Math.max(0, took - iterated.get(component).expectedWork)
                    : Tuning.FAILED_KRYLOV_PENALTY * took;
            reachedItsGoals &= reached;
        } else if (transposed) {
            factors.solveTransposed(first(component), end(component), local);
        } else {
            factors.solve(first(component), end(component), local);
        }
        put(component, b);
        return reached;
    }
}
