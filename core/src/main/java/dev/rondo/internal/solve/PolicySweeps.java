package dev.rondo.internal.solve;

import dev.rondo.internal.method.CycleStep;
import dev.rondo.internal.method.Iterate;
import dev.rondo.internal.method.PolicySystem;
import dev.rondo.internal.method.Step;
import dev.rondo.internal.sweep.Bellman;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What happens between two maximising sweeps: a fixed number of sweeps with the policy, a number chosen from the
 * contraction observed, or a solve of the policy's linear system.
 */
final class PolicySweeps {
    private static final double MARGIN = 0.3;
    private static final double LEAST_REDUCTION = 1e-13;
    /** A linear solve is considered when plain sweeps would need more than this many. */
    private static final double SLOW = 100;

    private static final int MOST_BETWEEN_CHECKS = 32;
    private static final int MOST_PRODUCTS = 4000;
    /** The cost of a Krylov product, with its vector operations, in terms per state beyond the sweep itself. */
    private static final double KRYLOV_OVERHEAD = 12;

    private final Iterate iterate;
    private final Step step;
    private final Scheme.Kind kind;
    private final int lambda;
    private final BooleanSupplier takeSweep = this::takeSweep;
    private @Nullable PolicySystem system;
    private @Nullable Budget budget;
    private double lastSize;
    private long rounds;
    private long sweepsSinceKrylov;
    private double krylovDebt;

    PolicySweeps(Iterate iterate, Step step, Settings settings) {
        this.iterate = iterate;
        this.step = step;
        kind = settings.scheme().kind();
        boolean adapts = kind == Scheme.Kind.AUTO || kind == Scheme.Kind.CYCLE;
        lambda = settings.lambda() == Settings.AUTO_LAMBDA && !adapts ? 1 : settings.lambda();
    }

    void reset() {
        lastSize = Double.POSITIVE_INFINITY;
        rounds = 0;
        sweepsSinceKrylov = 0;
        krylovDebt = 0;
    }

    /** Follows the policy after a sweep whose change had this size, and must shrink by {@code needed} to finish. */
    void run(Budget limits, double size, double needed) {
        budget = limits;
        double finish = size * Math.max(LEAST_REDUCTION, MARGIN * (needed > 0 && needed < 1 ? needed : 1e-3));
        if (kind == Scheme.Kind.POLICY_ITERATION) {
            evaluate(finish);
        } else if (lambda == Settings.AUTO_LAMBDA) {
            adapt(size, finish);
        } else {
            for (int sweep = 1; sweep < lambda && takeSweep(); sweep++) {
                step.follow();
                step.advance();
            }
        }
        lastSize = size;
        rounds++;
    }

    private boolean takeSweep() {
        return Objects.requireNonNull(budget).takeSweep();
    }

    private PolicySystem system() {
        if (system == null) {
            system = new PolicySystem(iterate, (CycleStep) step);
        }
        return system;
    }

    /** Evaluates the policy: iteratively, and directly once that has cost as much as a direct solve would. */
    private void evaluate(double goal) {
        double directCost = system().directCost();
        if (directCost > SLOW
                && system().solveIteratively(goal, (long) Math.min(directCost, MOST_PRODUCTS), takeSweep)
                        <= 10 * goal) {
            return;
        }
        if (directCost < Double.POSITIVE_INFINITY) {
            system().solveDirectly();
        } else {
            for (int checks = 0; checks < MOST_BETWEEN_CHECKS && follow(MOST_BETWEEN_CHECKS) > goal; checks++) {
                rounds++;
            }
        }
    }

    private void adapt(double size, double finish) {
        Bellman bellman = iterate.bellman();
        double sweepsPerMaximum = (double) bellman.lastWork() / bellman.policyWork();
        if (sweepsPerMaximum < 2 && !(size > 0.5 * lastSize)) {
            return;
        }
        // A policy that has just changed in few states is close to the last, and worth evaluating well.
        double goal = Math.max(finish, size * Math.min(0.1, Tune.A * bellman.changedShare()));
        double allowance =
                sweepsPerMaximum * Tune.B * Math.min(1 + rounds, Tune.C) + (bellman.changedShare() == 0 ? Tune.D : 0);
        double current = size;
        int batch = 1;
        for (int done = 0; done < allowance && current > goal; ) {
            double before = current;
            current = follow(batch);
            done += batch;
            double rate = Math.log(current / before) / batch;
            double remaining = rate < 0 ? Math.log(goal / current) / rate : Double.POSITIVE_INFINITY;
            if (kind == Scheme.Kind.AUTO
                    && batch >= 4
                    && current > goal
                    && remaining > SLOW
                    && solveSystem(current, goal, remaining)) {
                return;
            }
            batch = (int) Math.max(1, Math.min(Math.min(2 * batch, MOST_BETWEEN_CHECKS), Math.ceil(remaining)));
        }
    }

    /** Makes some policy sweeps and returns the size of the last change, or zero if there is no time. */
    private double follow(int sweeps) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
            if (!takeSweep()) {
                return 0;
            }
            step.follow();
        }
        sweepsSinceKrylov += sweeps;
        double size = step.size();
        step.advance();
        return size;
    }

    /** Tries a linear solve in place of {@code remaining} sweeps, if it has paid before or can be afforded. */
    private boolean solveSystem(double size, double goal, double remaining) {
        double directCost = system().directCost();
        if (directCost < Math.min(remaining, Math.max(SLOW, sweepsSinceKrylov))) {
            system().solveDirectly();
            sweepsSinceKrylov = 0;
            return true;
        }
        if (sweepsSinceKrylov < krylovDebt || Tune.E == 0) {
            return false;
        }
        Bellman bellman = iterate.bellman();
        double productCost = 1 + KRYLOV_OVERHEAD * bellman.ring().size(0) / bellman.policyWork();
        long before = Objects.requireNonNull(budget).sweeps();
        double reached = system().solveIteratively(goal, (long) Math.min(remaining / productCost, Tune.E), takeSweep);
        double spent = productCost * (double) (Objects.requireNonNull(budget).sweeps() - before);
        double saved = reached < size ? remaining * Math.log(size / reached) / Math.log(size / goal) : 0;

        if (saved > spent && reached <= size / 2) {
            return true;
        }
        // A solve that did not pay is tried again only after many times its cost in plain sweeps.
        krylovDebt = sweepsSinceKrylov + 10 * spent;
        return false;
    }
}
