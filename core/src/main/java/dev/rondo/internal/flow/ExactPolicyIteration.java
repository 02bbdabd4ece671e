package dev.rondo.internal.flow;

import dev.rondo.kernels.Tuning;

/**
 * Howard's policy iteration, with each policy evaluated by a linear solve. Every policy is better than the one before, so
 * it ends, whatever the gap does meanwhile. It proves nothing.
 */
final class ExactPolicyIteration {
    /** How a run ended. */
    enum End {
        /** No step moves a value by more than half a unit. */
        SETTLED,
        /** Doubles cannot hold the values, or not as closely as that. */
        ROUNDED,
        /** A limit came first, or no linear solve succeeded. */
        FAILED,
        /** Only within a run: the values have moved part of the way. */
        DAMPED
    }

    /** A policy is evaluated until its own steps are at most this many units. */
    private static final double EVALUATED = 0.25;

    private static final double FIRST_DAMPING = 1e-4;
    private static final double LEAST_DAMPING = 1e-5;
    private static final double MOST_DAMPING = 0.1;
    private static final double STRIDE = 4;
    private static final int MOST_FAILURES = 30;
    private static final int MOST_CORRECTIONS = 12;

    private final Equations equations;
    private final SweepCounter counter;
    private final ComponentSystem system = new ComponentSystem();
    private final ChoiceChanges changes;
    private final FrontalImprovement frontal;
    /**
     * Where a Krylov solve fails, as on a poor policy with a deep well, each step ends the correction with this chance, until
     * better policies have come (λ-policy iteration; Bertsekas and Ioffe, 1996).
     */
    private double damping;

    private int failures;

    ExactPolicyIteration(Equations equations, SweepCounter counter) {
        this.equations = equations;
        this.counter = counter;
        changes = new ChoiceChanges(equations);
        frontal = new FrontalImprovement(equations, changes);
        system.reset();
    }

    /** Forgets what earlier solves have cost. */
    void reset() {
        system.reset();
    }

    /** Improves the policy in hand until doubles show no better one, and leaves its values. */
    End run() {
        damping = 0;
        failures = 0;
        changes.reset();
        frontal.reset();
        int changed = Integer.MAX_VALUE;
        for (boolean crawls = false; ; ) {
            End end = evaluate();
            // A bonus that this policy collects for too long is collected by every better one.
            if (end == End.FAILED || (end == End.ROUNDED && equations.shift.side > 0)) {
                return end;
            }
            if (end != End.DAMPED && !changes.anyIsLarge()) {
                return end;
            }
            if (!counter.takeCycle()) {
                return End.FAILED;
            }
            damping = damping < LEAST_DAMPING ? 0 : damping / STRIDE;
            int before = changed;
            changed = crawls && frontal.fits() ? frontal.improve(counter) : improveByOneStep();
            if (changed == 0 && end != End.DAMPED) {
                return counter.hasPassed() ? End.FAILED : end;
            }
            crawls = !crawls && changed > before / Tuning.HEADWAY;
        }
    }

    /** Returns the most steps that the policy in hand is expected to take, or infinity if that was not found. */
    double lifetime() {
        return system.factor(equations, 0, counter) ? system.lifetime(equations, counter) : Double.POSITIVE_INFINITY;
    }

    /** Solves again for what each solution has left over (iterative refinement), while that helps. */
    private End evaluate() {
        equations.keepToTheCeilings();
        double worst = system.pose(equations);
        double largest = Double.POSITIVE_INFINITY;
        boolean solved = false;
        boolean factored = false;
        for (int round = 0; round < MOST_CORRECTIONS && worst > EVALUATED; round++) {
            if (!(factored || system.factor(equations, damping, counter)) || !counter.takeSweep()) {
                return End.FAILED;
            }
            solved = system.solve(worst, counter);
            if (!system.addCorrection(equations)) {
                return End.ROUNDED;
            }
            equations.centre();
            // A Krylov solve that failed may have made room for an elimination, and a node at its ceiling ends the
            // chain.
            factored = !equations.keepToTheCeilings() && solved;
            double worstBefore = worst;
            double largestBefore = largest;
            worst = system.pose(equations);
            largest = equations.largestMagnitude();
            if (solved && damping > 0) {
                return End.DAMPED;
            }
            if (!solved && ++failures > MOST_FAILURES) {
                return End.FAILED;
            }
            damping = solved || equations.hasLevel
                    ? 0
                    : Math.min(MOST_DAMPING, Math.max(FIRST_DAMPING, STRIDE * STRIDE * damping));
            // Vast values of an earlier policy lose only sixteen digits in each round.
            if (factored && !(worst < worstBefore / 2 || largest < largestBefore / 2)) {
                break;
            }
        }
        return worst <= 2 * EVALUATED ? End.SETTLED : solved ? End.ROUNDED : End.FAILED;
    }

    /** Gives each node the choice with the best step, and returns how many changed. */
    private int improveByOneStep() {
        int[] firstChoice = equations.rows.firstChoice;
        int changed = 0;
        for (int node = equations.from; node < equations.to; node++) {
            int best = equations.policy[node];
            double greatest = changes.stepToBeat(node);
            for (int choice = firstChoice[node]; choice < firstChoice[node + 1]; choice++) {
                double step = choice == equations.policy[node] ? greatest : equations.step(choice, node);
                if (step > greatest) {
                    greatest = step;
                    best = choice;
                }
            }
            changed += changes.adopt(node, best) ? 1 : 0;
        }
        return changed;
    }
}
