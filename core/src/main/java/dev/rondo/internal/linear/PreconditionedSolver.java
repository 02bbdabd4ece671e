package dev.rondo.internal.linear;

import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.RowLoops;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Solves the components that would fill too much, by a Krylov method with their incomplete factors as its preconditioner. */
final class PreconditionedSolver implements LinearMap {

    private static final double NEAR_ENOUGH = 100;

    private final MarkovChain chain;
    private final ChainComponents components;
    private final Factors factors;

    /** The moves within each component, laid out as the factors are, and the chance of leaving it. */
    private final SparseRows inner = new SparseRows();

    private double[] exits = new double[0];
    private final Krylov krylov = new Krylov(this);
    private final Spans.Task subtracting = this::subtract;
    private Team team = Team.alone();
    private Spans spans = new Spans(0);
    private final Spans.Task scaling = this::scale;
    private final Team.Job forwards = this::forwards;
    private final Team.Job backwards = this::backwards;

    /** Where the independent parts of the component in hand begin, and then the nodes between them. */
    private IntArrayList parts = new IntArrayList();

    /** The input and the output of the pass in hand. */
    private double[] factor = new double[0];

    private double[] product = factor;
    private double[] guess = new double[0];
    private double[] spare = new double[0];
    private double[] units = new double[0];
    private int from;
    private int size;
    private boolean transposed;

    private @Nullable Wells wells;
    /** Those, if the component in hand has any and is solved by rows, and each node's share of their shifts. */
    private @Nullable Wells shifted;

    private double[] shifts = new double[0];
    private boolean stationary;

    /** The work of all products so far. */
    long spent;

    PreconditionedSolver(MarkovChain chain, ChainComponents components, Factors factors) {
        this.chain = chain;
        this.components = components;
        this.factors = factors;
    }

    void begin(Team threads) {
        team = threads;
        inner.size = 0;
    }

    /** Copies a component. */
    void add(int first, int end) {
        if (inner.size == 0) {
            inner.clear(chain.size);
            exits = exits.length < chain.size ? new double[chain.size] : exits;
        }
        if (guess.length < end - first) {
            guess = new double[components.largest];
            spare = new double[guess.length];
            units = new double[guess.length];
            shifts = new double[guess.length];
            spans = new Spans(guess.length);
        }
        inner.skipTo(first);
        for (int place = first; place < end; place++) {
            int node = components.nodes[place];
            double out = chain.leaks[node];
            inner.reserve(chain.starts[node + 1] - chain.starts[node]);
            for (int k = chain.starts[node]; k < chain.starts[node + 1]; k++) {
                int column = components.places[chain.columns[k]] - first;
                if (column < 0) {
                    out += chain.weights[k];
                } else {
                    inner.put(column, chain.weights[k]);
                }
            }
            exits[place] = out;
            inner.endRow();
        }
    }

    /** Replaces a component's right side by its solution, and returns whether no residual, in its node's unit, is far above the goal. By columns, a closed component with a right side of ones gives a multiple of its stationary distribution. */
    boolean solve(
            IntArrayList firstOfPart,
            int end,
            double[] b,
            boolean byColumns,
            double @Nullable [] unitOfNode,
            double goal,
            SweepPermit permit) {
        int first = firstOfPart.getInt(0);
        parts = firstOfPart;
        from = first;
        size = end - first;
        transposed = byColumns;
        stationary = byColumns && components.isClosed(first, end);
        wells = wells == null ? new Wells() : wells;
        shifted = !byColumns && wells.find(inner, exits, from, size) ? wells : null;
        Arrays.fill(shifts, 0, size, 0);
        for (int i = 0; i < size; i++) {
            units[i] = unitOfNode == null ? 1 : unitOfNode[components.nodes[from + i]];
            b[i] /= units[i];
        }
        double reached = krylov.solve(size, b, guess, goal, Tuning.MOST_PRECONDITIONED_PRODUCTS, 0, permit);
        precondition(guess, b);
        for (int i = 0; i < size; i++) {
            b[i] += shifts[i];
        }
        return reached <= NEAR_ENOUGH * goal;
    }

    private double mean(double[] x) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += x[i];
        }
        return sum / size;
    }

    /** The wells' shifts are kept apart from {@code out} (output), since they may be so vast as to take all its digits. */
    private void precondition(double[] x, double[] out) {
        factor = x;
        product = out;
        spans.overFirst(team, size, scaling);
        if (transposed) {
            factors.solveTransposed(from, from + size, out);
        } else {
            int last = parts.size() - 1;
            team.run(forwards, last);
            factors.forwards(from, parts.getInt(last), from + size, out);
            factors.backwards(from, parts.getInt(last), from + size, out);
            team.run(backwards, last);
        }
        spent += shifted == null ? 0 : shifted.solve(x, units, shifts);
    }

    private void scale(int vector, int first, int end, Tally tally) {
        for (int i = first; i < end; i++) {
            product[i] = factor[i] * units[i];
        }
    }

    private void forwards(int part, int member) {
        factors.forwards(from, parts.getInt(part), parts.getInt(part + 1), product);
    }

    private void backwards(int part, int member) {
        factors.backwards(from, parts.getInt(part), parts.getInt(part + 1), product);
    }

    @Override
    public void multiply(double[] x, double[] out) {
        precondition(x, spare);
        spent += factors.work(from, from + size)
                + inner.starts[from + size]
                - inner.starts[from]
                + (long) Tuning.PRECONDITIONED_OVERHEAD * size;
        if (transposed) {
            multiplyTransposed(stationary ? mean(x) : 0, out);
            return;
        }
        product = out;
        spans.overFirst(team, size, subtracting);
    }

    private void subtract(int vector, int first, int end, Tally tally) {
        for (int i = first; i < end; i++) {
            product[i] = -RowLoops.differencesInParts(
                            -exits[from + i] * (spare[i] + shifts[i]),
                            inner.columns,
                            inner.weights,
                            inner.starts[from + i],
                            inner.starts[from + i + 1],
                            spare,
                            shifts,
                            i)
                    / units[i];
        }
    }

    private void multiplyTransposed(double added, double[] out) {
        Arrays.fill(out, 0, size, added);
        for (int i = 0; i < size; i++) {
            double leaving = exits[from + i];
            for (int k = inner.starts[from + i]; k < inner.starts[from + i + 1]; k++) {
                leaving += inner.weights[k];
            }
            out[i] += leaving * spare[i];
            inner.scatter(from + i, -spare[i], out);
        }
    }

    @Override
    public Kernels kernels() {
        return Kernels.scalar();
    }

    @Override
    public Team team() {
        return team;
    }
}
