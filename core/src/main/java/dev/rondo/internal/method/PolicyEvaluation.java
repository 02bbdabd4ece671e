package dev.rondo.internal.method;

import dev.rondo.internal.support.Budget;

/** What happens between two maximising sweeps, with the policy of the first held fixed. */
public interface PolicyEvaluation {
    /** The λ that leaves the number of sweeps to the method. */
    int AUTO_LAMBDA = 0;

    /** Forgets any earlier solve. */
    default void reset() {}

    /** Follows the policy after a sweep whose change had this size, and which must fall to {@code finish} to end the solve. */
    void run(Budget budget, double size, double finish);

    /** Offers a shortcut, which only the automatic method takes. */
    default void offer(Shortcut shortcut) {}

    /** Makes some policy sweeps and returns the size of the last change, or zero if there is no time. */
    static double follow(Step step, Budget budget, int sweeps) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            if (!budget.takeSweep()) {
                return 0;
            }
            step.follow();
        }
        double size = step.size();
        step.advance();
        return size;
    }
}
