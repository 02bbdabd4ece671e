package dev.rondo.internal.method;

import dev.rondo.internal.linear.SweepsOrSolve;
import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** Follows each policy for as long as {@link SweepSchedule} says, and solves its system where {@link SweepsOrSolve} does. */
final class AdaptiveSweeps implements PolicyEvaluation {

    private final Iterate iterate;
    private final CycleStep step;
    private final boolean solvesSystems;
    private final SweepsOrSolve choice = new SweepsOrSolve();
    private @Nullable PolicySystem system;
    private Shortcut shortcut = (budget, change) -> false;
    private double lastSize;

    /** A poor policy's values can be vast, and errors in proportion to them would make the next policy noise. */
    private double leastSize;

    private long policies;

    AdaptiveSweeps(Iterate iterate, CycleStep step, boolean solvesSystems) {
        this.iterate = iterate;
        this.step = step;
        this.solvesSystems = solvesSystems;
    }

    @Override
    public void offer(Shortcut offered) {
        shortcut = offered;
    }

    @Override
    public void reset() {
        lastSize = Double.POSITIVE_INFINITY;
        policies = 0;
        leastSize = Double.POSITIVE_INFINITY;
        choice.reset();
        if (system != null) {
            system.reset();
        }
    }

    @Override
    public void run(Budget budget, double size, double finish) {
        double maximumCost = (double) iterate.bellman.lastWork() / iterate.bellman.policyWork();
        double changed = iterate.bellman.changedShare();
        leastSize = Math.min(leastSize, size);
        // Policy sweeps wait until a ring has shown its contraction.
        boolean waits = policies == 0 ? iterate.ring.period() > 1 : SweepSchedule.isNearlyDone(size, lastSize, finish);
        if (system != null && changed > 0) {
            system.invalidate();
        }
        if (changed > Tuning.ANOTHER_CHAIN) {
            choice.forgetRate();
        }
        double goal = SweepSchedule.goal(size, finish, changed);
        if (!solveSystem(budget, size, goal, finish, choice.expectedRate(Double.NEGATIVE_INFINITY))
                && !waits
                && !SweepSchedule.maximisingSuffices(maximumCost, size, lastSize, changed)) {
            follow(budget, size, goal, finish, SweepSchedule.allowance(maximumCost, policies, changed));
        }
        lastSize = size;
        policies++;
    }

    private void follow(Budget budget, double start, double goal, double finish, double allowance) {
        double size = start;
        int batch = 1;
        for (int done = 0; done < allowance && size > goal; ) {
            double before = size;
            size = PolicyEvaluation.follow(step, budget, batch);
            choice.noteSweeps(batch);
            done += batch;
            double rate = Math.log(size / before) / batch;
            if (batch >= Tuning.TELLING_BATCH
                    && size > goal
                    && solveSystem(budget, size, goal, finish, choice.expectedRate(rate))) {
                return;
            }
            batch = SweepSchedule.nextBatch(batch, SweepSchedule.sweepsToReach(goal, size, rate));
        }
    }

    /** Returns whether this policy needs no more sweeps, as when a linear solve was made and paid. */
    private boolean solveSystem(Budget budget, double size, double goal, double finish, double rate) {
        if (!solvesSystems || !choice.solves(SweepSchedule.sweepsToReach(finish, size, rate), rate)) {
            return false;
        }
        if (shortcut.take(budget, finish)) {
            choice.reset();
            return true;
        }
        if (policies == 0) {
            // The first policy was chosen from values that know nothing yet, and is not worth a solve.
            choice.postpone(rate);
            return true;
        }
        if (system == null) {
            system = new PolicySystem(iterate, step);
        }
        double reached = system.solve(Math.max(finish, Tuning.SOLVE_CLOSER * Math.min(goal, leastSize)), rate, budget);

        // A policy with several gains keeps a large change, however well it is solved.
        return choice.noteSolve(system.wasExact() ? 0 : reached / system.before(), system.cost(), rate);
    }
}
