package dev.rondo.internal.method;

import dev.rondo.internal.linear.ChainSolver;
import dev.rondo.internal.linear.Krylov;
import dev.rondo.internal.linear.LinearMap;
import dev.rondo.internal.linear.LinearisedChain;
import dev.rondo.internal.linear.MarkovChain;
import dev.rondo.internal.linear.PolicyChain;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes phase 0's values to the policy's own by the correction x with {@code (I - Q) x = W(f) v - v}, for the cycle
 * product Q. Whatever comes of it is only a starting point for the next bounding sweep.
 */
final class PolicySystem implements LinearMap {
    /** Without a discount, a policy that never ends or has several classes would make the matrix singular. */
    private static final double ALMOST_ONE = 1 - 1e-10;

    private final Iterate iterate;
    private final CycleStep cycle;
    private final double[] start;
    private double[] correction;

    /** Writes the policy's chain at a discount. It is null where the rows are elsewhere or a copy would not fit, so that only sweeps can use them. */
    private final @Nullable DoubleConsumer writer;

    private final ChainSolver solver = new ChainSolver();
    private final Krylov krylov = new Krylov(this);
    private double[] rightSide = new double[0];
    private final Spans.Task summing = this::sum;
    private final Spans.Task subtracting = this::subtract;
    private double[] factor = rightSide;
    private double[] product = rightSide;
    private double mean;
    private boolean planned;
    private boolean factored;
    private boolean exact;

    /** In policy sweeps: the chain's solve, as last planned or done, and what the other way took to shrink the change by e. */
    private double chainCost;

    private double costPerFall;

    private double cost;
    private double before;

    PolicySystem(Iterate iterate, CycleStep cycle) {
        this.iterate = iterate;
        this.cycle = cycle;
        start = new double[iterate.ring.size(0)];
        correction = new double[start.length];
        writer = PolicyChain.fits(iterate.ring, (double) iterate.bellman.policyWork())
                ? writerOf(iterate.bellman, solver.chain)
                : null;
        reset();
    }

    private static DoubleConsumer writerOf(Bellman bellman, MarkovChain chain) {
        if (bellman.ring().hasPlainRows()) {
            PolicyChain rows = new PolicyChain(bellman.ownRing());
            return discount -> rows.write(bellman.policy(), discount, chain);
        }
        LinearisedChain derivative = new LinearisedChain(bellman.ring(), bellman.linearised());
        return discount -> derivative.write(discount, chain);
    }

    void reset() {
        solver.reset(0);
        chainCost = 0;
        costPerFall = 0;
        invalidate();
    }

    /** Notes that the policy has changed. */
    void invalidate() {
        planned = false;
        factored = false;
    }

    /** Returns the cost of the last solve, in policy sweeps. */
    double cost() {
        return cost;
    }

    /** Returns whether the last solve was an elimination, which leaves nothing for sweeps to do. */
    boolean wasExact() {
        return exact;
    }

    /** Returns the size of the change before the last solve. */
    double before() {
        return before;
    }

    /**
     * Moves towards the policy's values, and returns the size of the change that remains. A Krylov method on the sweeps
     * themselves needs no copy and uses all threads, so it goes first for as long as it beats the chain's solver.
     */
    double solve(double goal, double rate, Budget budget) {
        Route.Leg outer = budget.route().enter(Route.Leg.LINEAR_SOLVES);
        try {
            exact = false;
            cost = 1;
            before = pose();
            if (!(before > goal) || budget.hasPassed()) {
                return before;
            }
            double fall = Math.log(before / goal);
            // Where errors spread as heat does, a Krylov method's rate is about the root of that of sweeps.
            double expected = costPerFall > 0 ? costPerFall : productCost() / Math.sqrt(2 * Math.max(0, -rate));
            boolean waits = writer != null
                    && iterate.bellman.discount() == 1
                    && iterate.bellman.changedShare() > Tuning.SETTLED_FOR_KRYLOV;
            if (writer != null && chainCost <= expected * fall) {
                plan(writer);
            }
            if (budget.hasPassed() || (waits && (!planned || !solver.isExact()))) {
                return before;
            }
            double size = before;
            if (writer == null || (!waits && chainCost > expected * fall)) {
                size = solveBySweeps(goal, Math.min(rate, writer == null ? 0 : -2 * fall / chainCost), budget);
                costPerFall = cost / Math.max(0, Math.log(before / size));
                if (writer == null || size <= Math.sqrt(goal * before) || budget.isSpent()) {
                    return size;
                }
                size = pose();
            }
            return solveChain(writer, size, goal, budget);
        } finally {
            budget.route().enter(outer);
        }
    }

    private double productCost() {
        return 1 + Tuning.KRYLOV_OVERHEAD * start.length / (double) iterate.bellman.policyWork();
    }

    private double solveBySweeps(double goal, double rivalRate, Budget budget) {
        long sweeps = budget.sweeps();
        rightSide = rightSide.length == 0 ? new double[start.length] : rightSide;
        System.arraycopy(correction, 0, rightSide, 0, start.length);
        krylov.solve(
                start.length,
                rightSide,
                correction,
                goal / 2,
                Tuning.MOST_PRODUCTS_BY_SWEEPS,
                Math.min(0, rivalRate) * productCost(),
                budget);
        cost += 2 + productCost() * (double) (budget.sweeps() - sweeps);
        return adopt(before);
    }

    private void plan(DoubleConsumer chain) {
        if (!planned) {
            long spent = solver.spent();
            chain.accept(Math.min(ALMOST_ONE, iterate.bellman.discount()));
            chainCost = inSweeps(solver.plan());
            cost += inSweeps((double) (solver.spent() - spent));
            planned = true;
        }
    }

    private double inSweeps(double terms) {
        return (solver.isExact() ? 1 : Tuning.SERIAL_KRYLOV_PENALTY)
                * Tuning.SOLVE_COST_PER_TERM
                * terms
                / (double) iterate.bellman.policyWork();
    }

    private double solveChain(DoubleConsumer chain, double size, double goal, Budget budget) {
        plan(chain);
        long spent = solver.spent();
        factored = factored || solver.factor(team(), budget);
        if (factored && !budget.hasPassed()) {
            int nodes = solver.chain.size();
            correction = correction.length < nodes ? Arrays.copyOf(correction, nodes) : correction;
            Arrays.fill(correction, start.length, nodes, 0);
            solver.solve(correction, null, goal / 2 / iterate.ring.period(), budget);
        }
        chainCost = inSweeps((double) (solver.spent() - spent));
        cost += 2 + chainCost;
        exact = factored && solver.isExact();
        return adopt(size);
    }

    /** Sets the right side, and returns the size of the change. */
    private double pose() {
        System.arraycopy(iterate.values[0], 0, start, 0, start.length);
        cycle.follow();

        // Where a shift changes nothing, its part of the right side would only hide the rest.
        double shift = iterate.ring.leaks() ? 0 : iterate.change.middle();
        for (int i = 0; i < start.length; i++) {
            correction[i] = iterate.values[0][i] - start[i] - shift;
        }
        return cycle.size();
    }

    /** Applies the correction, unless it leaves a larger change than before. */
    private double adopt(double size) {
        double shift = iterate.ring.leaks() ? 0 : correction[0];
        for (int i = 0; i < start.length; i++) {
            iterate.values[0][i] = start[i] + (correction[i] - shift);
        }
        cycle.follow();
        double after = cycle.size();
        if (!(after <= 2 * size)) {
            System.arraycopy(start, 0, iterate.values[0], 0, start.length);
            exact = false;
            return size;
        }
        iterate.relax(1, 1);
        return after;
    }

    @Override
    public Kernels kernels() {
        return iterate.bellman.kernels();
    }

    /** Multiplies by the matrix. Adding the mean moves the eigenvalue of a common shift from near 0 to near 1. */
    @Override
    public void multiply(double[] x, double[] out) {
        cycle.follow(x, false, out);
        factor = x;
        product = out;
        mean = iterate.ring.leaks() ? 0 : iterate.bellman.overStates(0, 1, summing).sum / start.length;
        iterate.bellman.overStates(0, 1, subtracting);
    }

    private void sum(int phase, int from, int to, Tally tally) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += factor[i];
        }
        tally.sum = sum;
    }

    private void subtract(int phase, int from, int to, Tally tally) {
        double keep = iterate.bellman.discount() == 1 ? ALMOST_ONE : 1;
        for (int i = from; i < to; i++) {
            product[i] = factor[i] - keep * product[i] + mean;
        }
    }

    @Override
    public Team team() {
        return iterate.bellman.team();
    }
}
