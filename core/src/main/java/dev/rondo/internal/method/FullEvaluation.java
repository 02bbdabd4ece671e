package dev.rondo.internal.method;

import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Tuning;

/** Evaluates each policy by a linear solve, and by sweeps where that gets nowhere. */
final class FullEvaluation implements PolicyEvaluation {
    private static final int CHECKS = 32;

    private final CycleStep step;
    private final PolicySystem system;

    FullEvaluation(Iterate iterate, CycleStep step) {
        this.step = step;
        system = new PolicySystem(iterate, step);
    }

    @Override
    public void reset() {
        system.reset();
    }

    @Override
    public void run(Budget budget, double size, double finish) {
        system.invalidate();
        if (system.solve(finish, 0, budget) <= Math.max(10 * finish, system.before() / 2)) {
            return;
        }
        for (int check = 0; check < CHECKS; check++) {
            if (!(PolicyEvaluation.follow(step, budget, Tuning.LONGEST_BATCH) > finish)) {
                return;
            }
        }
    }
}
