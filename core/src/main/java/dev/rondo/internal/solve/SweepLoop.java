package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.bounds.GreatestResidual;
import dev.rondo.internal.flow.RingPolicyIteration;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.method.Iterate;
import dev.rondo.internal.method.PolicyEvaluation;
import dev.rondo.internal.method.Step;
import dev.rondo.internal.method.SweepSchedule;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Tuning;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The solver loop: sweep, bound, stop or go on. Every method and every infinite-horizon criterion runs it. */
public final class SweepLoop implements CriterionSolver {
    private static final long LEAST_PATIENCE = 20_000;
    /** Small models get more cycles, up to about this many terms, since they cost so little. */
    private static final double PATIENT_WORK = 1e9;

    private static final double VANISHING_WORK = 2e10;
    private static final int CYCLE_OVERHEAD = 500;
    private static final int TRUSTED_CYCLES = 50;

    /** What policy iteration leaves is rounding, which more cycles only stir. */
    private static final int PATIENCE_AFTERWARDS = 32;

    /** Beside a start this many times as large, the rewards are lost in rounding. */
    private static final double ABSURD_START = 0x1p53;

    private static final double LARGEST_START = 1e300;

    /** A start within this factor of the answer's size is not to blame if the solve falls short. */
    private static final double NEAR_START = 4;

    private final Settings settings;
    private final Bellman bellman;
    private final Iterate iterate;
    private Supplier<double[][]> valuesInHand;
    private final Bounds bounds;
    private final Step step;
    private final PolicyEvaluation evaluation;
    private final @Nullable TopologicalRestart topological;
    private final Watchdog watchdog = new Watchdog();
    private final long patience;

    private final long trustedCycles;
    private long mostCycles;
    /** Whether this run may still turn to policy iteration, and whether this solve has. */
    private boolean mayResort;

    private boolean resorted;
    /** The budget's count of sweeps when the gap or the change last halved. */
    private long sweepsAtProgress;

    private double size;

    /** The magnitude of the warm start in use, and zero after a cold one. */
    private double startSize;

    public SweepLoop(Ring ring, Settings settings, Bounds bounds, double discount) {
        this(new Iterate(new Bellman(ring, settings.engine(), discount, settings.slack())), settings, bounds);
    }

    private SweepLoop(Iterate iterate, Settings settings, Bounds bounds) {
        this.settings = settings;
        this.bounds = bounds;
        this.iterate = iterate;
        bellman = iterate.bellman();
        Ring ring = bellman.ring();
        valuesInHand = bounds::starts;
        Algorithm algorithm = settings.algorithm();
        step = algorithm.step(iterate, bounds);
        evaluation = algorithm.evaluation(iterate, step, settings.lambda());
        topological = algorithm.isAutomatic() && ring.hasPlainRows() && bounds instanceof ContractionBounds
                ? new TopologicalRestart(iterate, bounds, settings.engine())
                : null;
        if (topological != null) {
            evaluation.offer(topological);
        }
        double work = (double) ring.entries() + (double) ring.states() + CYCLE_OVERHEAD;
        patience = LEAST_PATIENCE + 2 * ring.states() + (long) (PATIENT_WORK / work);
        mostCycles = algorithm.crawls() ? LEAST_PATIENCE + (long) (VANISHING_WORK / work) : Long.MAX_VALUE;
        trustedCycles = TRUSTED_CYCLES + ring.states();
    }

    /** Returns the loop for another ring with the same states. It takes over the workspace, and so this one is spent. */
    public SweepLoop reboundTo(Ring other, Settings others) {
        iterate.rebind(other);
        bounds.rebind(other);
        return new SweepLoop(iterate, others, bounds);
    }

    /** Gives up, as stalled, after this many cycles. */
    SweepLoop within(long cycles) {
        mostCycles = Math.min(mostCycles, cycles);
        return this;
    }

    /** Keeps it from the graph of the rows, of which it would keep a copy. */
    SweepLoop withoutGraph() {
        evaluation.offer((budget, change) -> false);
        return this;
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        begin(discount, start);
        return finish(budget, Long.MAX_VALUE);
    }

    void begin(double discount, double @Nullable [][] start) {
        bounds.reset();
        resorted = false;
        startSize = start == null ? 0 : magnitude(start);
        boolean absurd = startSize
                > Math.min(LARGEST_START, ABSURD_START * bellman.ring().rewardMagnitude());
        restart(discount, absurd ? null : start);
    }

    private static double magnitude(double[][] values) {
        double magnitude = 0;
        for (double[] phase : values) {
            for (double value : phase) {
                magnitude = Math.max(magnitude, Math.abs(value));
            }
        }
        return magnitude;
    }

    /** Starts the sweeps again, and keeps the bounds that they have proven. */
    private void restart(double discount, double @Nullable [][] start) {
        bellman.restart(discount);
        iterate.startFrom(start);
        startSize = start == null ? 0 : startSize;
        step.reset();
        evaluation.reset();
        if (topological != null) {
            topological.reset();
        }
        watchdog.reset();
    }

    /** Runs on from where the last call stopped, and gives up after {@code mostPatience} cycles without progress. */
    Verdict run(Budget budget, long mostPatience) {
        mayResort = false;
        return heeding(budget, mostPatience);
    }

    /** Runs on likewise, but turns to policy iteration before it gives up, or once the sweeps are slow. */
    Verdict finish(Budget budget, long mostPatience) {
        mayResort = !resorted && !(bounds instanceof GreatestResidual);
        return heeding(budget, mostPatience);
    }

    private Verdict heeding(Budget budget, long mostPatience) {
        sweepsAtProgress = budget.sweeps();
        iterate.heed(budget);
        budget.hold(valuesInHand);
        Route.Leg outer = budget.route().enterAlone(Route.Leg.SWEEPS);
        try {
            return cycle(budget, mostPatience);
        } catch (Deadline.Passed inMidSweep) {
            return Verdict.CUT_SHORT;
        } finally {
            budget.route().enter(outer);
        }
    }

    private Verdict cycle(Budget budget, long mostPatience) {
        while (true) {
            if (watchdog.cycles() > 0) {
                step.advance();
                double finish = SweepSchedule.finish(
                        size, Math.max(allowedGap(), bounds.offeredFloor() / 8) / bounds.offeredGap());
                if (mayFollowPolicy()) {
                    evaluation.run(budget, size, finish);
                }
            }
            bellman.layOutIfItPays(watchdog.cyclesAhead(bounds.gap(), allowedGap()), Tuning.FORESIGHT, budget.route());
            step.improve();
            size = step.size();
            bounds.offer(iterate.values(), bellman.policy(), iterate.residual(), bellman.discount(), bellman.team());
            budget.countCycle(bounds instanceof GreatestResidual ? Double.POSITIVE_INFINITY : bounds.gap());
            if (bounds.gap() <= allowedGap()) {
                return Verdict.CLOSED;
            }
            Verdict verdict = watchdog.observe(
                    bounds, size, allowedGap(), resorted ? PATIENCE_AFTERWARDS : Math.min(patience, mostPatience));
            sweepsAtProgress = watchdog.waited() == 0 ? budget.sweeps() : sweepsAtProgress;
            if (mayResort && verdict != Verdict.AT_FLOOR && !budget.isSpent() && (verdict != null || isSlow(budget))) {
                mayResort = false;
                if (iteratePolicies(budget)) {
                    continue;
                }
            }
            boolean spent = budget.isSpent();
            boolean fallsShort = verdict == Verdict.AT_FLOOR
                    || watchdog.stuck() > trustedCycles
                    || (verdict != null && mostPatience >= patience);
            if (!spent && fallsShort && startSize > NEAR_START * bounds.magnitude()) {
                // A far start has large rounding errors, and without a discount it may wear off only a step at a time.
                restart(bellman.discount(), null);
            } else if (spent || verdict != null || watchdog.cycles() >= mostCycles) {
                return spent ? Verdict.CUT_SHORT : Objects.requireNonNullElse(verdict, Verdict.STUCK);
            }
        }
    }

    /** A method of sweeps that the caller named is left only where it would otherwise be given up. */
    private boolean isSlow(Budget budget) {
        return settings.algorithm().iteratesPolicies()
                ? watchdog.waited() > Tuning.SLOW_CYCLES
                : budget.sweeps() - sweepsAtProgress > patience || watchdog.cycles() >= mostCycles;
    }

    /** Starts again from the values of the best policy, and returns whether it did. */
    private boolean iteratePolicies(Budget budget) {
        Ring ring = bellman.ring();
        if (!ring.hasPlainRows() || !RingPolicyIteration.fits(ring)) {
            return false;
        }
        double[][] values = ring.newValues();
        // A change in each step adds up to a gap over as many steps as count.
        double steps = bounds instanceof GainBounds ? 1 : Math.max(1, bounds.offeredGap() / size);
        double change = Math.max(allowedGap() / steps / 4, 0x1p-50 * ring.smallestReward());
        Route.Leg outer = budget.route().enter(Route.Leg.POLICY_ITERATION);
        resorted = new RingPolicyIteration(ring, budget)
                .solve(bellman.discount(), bellman.policy(), change, budget, bounds.gap(), values);
        budget.route().enter(outer);
        // Where a limit has stopped it, its last policy is still worth the one sweep that gives bounds.
        boolean adopts = resorted || (budget.cyclesLeft() > 0 && (budget.cyclesLeft() == 1 || budget.hasPassed()));
        if (adopts) {
            startSize = 0;
            restart(bellman.discount(), values);
        }
        return adopts;
    }

    /** Says what a checkpoint saves in place of the bounds' values. */
    void hold(Supplier<double[][]> values) {
        valuesInHand = values;
    }

    double[][] values() {
        return iterate.values();
    }

    private double allowedGap() {
        return settings.tolerance()
                .allowedGap(bounds, iterate.values(), bellman.ring().period(), bounds.magnitude());
    }

    /** Without a discount, following policies can go round in circles; plain sweeps, ever more of them, cannot. */
    private boolean mayFollowPolicy() {
        long stuck = watchdog.stuck();
        return !resorted && (stuck < trustedCycles || Long.bitCount(stuck) == 1);
    }

    @Override
    public Bounds answer() {
        return bounds;
    }
}
