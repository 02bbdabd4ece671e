package dev.rondo.internal.flow;

import dev.rondo.internal.linear.ChainSolver;

/** The linear system for the correction that takes one component's values to those of a policy. */
final class ComponentSystem {
    /** A policy that never leaves would make the matrix singular. */
    private static final double LEAST_LEAK = 1e-14;

    private static final double LEAST_REDUCTION = 1e-5;

    private final ChainSolver solver = new ChainSolver();

    /** Each node's unit, so that small values are solved as closely as large ones. */
    private double[] units = new double[0];

    private double[] correction = new double[0];

    void reset() {
        solver.reset(0);
    }

    /** Returns the work so far, in terms. */
    long spent() {
        return solver.spent();
    }

    /** Corrects the values of some places by what steps with the bonus would change, and returns the factor by which that fell. */
    double solve(
            FlowRows rows,
            int from,
            int to,
            double[] values,
            int[] policy,
            RewardShift bonus,
            double reduction,
            SweepCounter counter) {
        int size = to - from;
        if (units.length < size) {
            units = new double[size];
            correction = new double[size];
        }
        solver.chain.begin(size, 0);
        double before = 0;
        for (int row = 0; row < size; row++) {
            int choice = policy[from + row];
            double leaving = rows.leaks[choice];
            for (int k = rows.firstEntry[choice]; k < rows.firstEntry[choice + 1]; k++) {
                if (rows.targets[k] >= from) {
                    solver.chain.add(rows.targets[k] - from, rows.weights[k] * rows.stays[choice]);
                } else {
                    leaving += rows.weights[k];
                }
            }
            solver.chain.endNode(leaving * rows.stays[choice] + LEAST_LEAK);
            units[row] = bonus.size(values[from + row]);
            correction[row] = rows.step(choice, values, values[from + row]) + bonus.side * units[row];
            before = Math.max(before, Math.abs(correction[row]) / units[row]);
        }
        solver.plan();
        if (!solver.factor(counter)) {
            return 1;
        }
        solver.solve(correction, units, before * Math.max(LEAST_REDUCTION, reduction), counter);
        for (int row = 0; row < size; row++) {
            if (!FlowRows.isInRange(correction[row])) {
                return 1;
            }
        }
        for (int row = 0; row < size; row++) {
            values[from + row] += correction[row];
        }
        double after = 0;
        for (int row = 0; row < size; row++) {
            after = Math.max(
                    after,
                    Math.abs(rows.step(policy[from + row], values, values[from + row]) / bonus.size(values[from + row])
                            + bonus.side));
        }
        return after / before;
    }
}
