package dev.rondo.internal.flow;

import dev.rondo.internal.linear.SweepsOrSolve;
import dev.rondo.internal.method.SweepSchedule;
import dev.rondo.internal.support.Route;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** Brings one component's values near their fixed point, by sweeps in place or else by policy iteration. It proves nothing. */
final class InPlaceSweeps {
    private static final double SETTLED = 0.5;
    private static final double NOT_MADE = -1;

    private static final long LEAST_PATIENCE = 3000;

    final ComponentPasses passes;

    private final FlowRows rows;
    private final int[] policy;
    private final SweepCounter counter;
    private final ComponentPasses.Pass estimating = this::estimate;
    private final ComponentPasses.Pass sweeping = this::sweep;
    private final Equations equations;
    private @Nullable ExactPolicyIteration iteration;
    private int from;
    private int to;
    private double[] values = new double[0];
    private RewardShift bonus = new RewardShift();
    private int @Nullable [] start;
    private boolean bothWays;
    private double changedShare;

    InPlaceSweeps(FlowRows rows, int[] policy, SweepCounter counter, ComponentPasses passes) {
        this.rows = rows;
        this.policy = policy;
        this.counter = counter;
        this.passes = passes;
        equations = new Equations(rows, policy, false);
    }

    /** Says that values need not rise above some that are proven, and that policy iteration starts from a good policy. */
    void stopAt(double[] ceilings, int[] good) {
        start = good;
        equations.ceilings = ceilings;
    }

    /** Turns to the component that the passes have in hand. */
    void beginComponent() {
        from = passes.from;
        to = passes.to;
        if (iteration != null) {
            iteration.reset();
        }
        counter.beginComponent(rows.work(from, to));
    }

    /** Returns how many sweeps without progress are worth waiting for. */
    long patience() {
        return LEAST_PATIENCE + 2L * (to - from);
    }

    /** Starts each node from those before it alone, as if its other transitions stayed put and its costs were doubled. */
    void estimate(double[] out) {
        values = out;
        passes.run(estimating);
    }

    private void estimate(int first, int end, int later, Tally tally) {
        for (int node = first; node < end; node++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int option = rows.firstChoice[node]; option < rows.firstChoice[node + 1]; option++) {
                double worth = rows.worthBelow(
                        node, option, rows.rewards[option] + Math.min(0, rows.rewards[option]), values, 0);
                best = worth > best ? worth : best;
            }
            values[node] = FlowRows.isInRange(best) ? best : 0;
        }
    }

    /**
     * Sweeps until no value changes by more than half the bonus, and returns whether that came about.
     *
     * @param eitherWay whether changes against the bonus count too; without them the values need not be near the answer
     */
    boolean approach(double[] guess, RewardShift shift, boolean eitherWay, long mostCycles) {
        values = guess;
        bonus = shift;
        bothWays = eitherWay;
        long last = counter.cycles() + Math.min(mostCycles, Long.MAX_VALUE / 2);
        double change = Double.POSITIVE_INFINITY;
        for (int batch = 1; counter.cycles() < last; ) {
            double before = change;
            for (int atOnce = passes.overlap() ? batch : 1, done = 0; done < batch; done += atOnce) {
                change = sweep(atOnce);
                if (change == NOT_MADE) {
                    return false;
                }
                if (!(change > SETTLED)) {
                    return true;
                }
            }
            double left = SweepSchedule.sweepsToReach(SETTLED, change, Math.log(change / before) / batch);
            boolean waits =
                    passes.overlap() && changedShare > Tuning.SETTLED_POLICY && counter.sweeps() < Tuning.LONGEST_WAIT;
            if (batch > 1 && !waits && SweepsOrSolve.isWorthAFirstSolve(left)) {
                return iteratePolicies();
            }
            batch = SweepSchedule.nextBatch(batch, passes.overlap() ? left : Double.POSITIVE_INFINITY);
        }
        return false;
    }

    /** Makes some sweeps unless a limit forbids it, and returns the largest change of the last, in bonuses. */
    private double sweep(int count) {
        for (int later = 0; later < count; later++) {
            if (!(later % Tuning.SWEEPS_PER_POLICY == 0 ? counter.takeCycle() : counter.takeSweep())) {
                passes.run(sweeping, later, counter);
                return NOT_MADE;
            }
        }
        Tally last = passes.run(sweeping, count, counter);
        if (passes.overlap() && counter.hasPassed()) {
            counter.cutShort = true;
            return NOT_MADE;
        }
        changedShare = last.sum / (to - from);
        return last.change.high();
    }

    private void sweep(int first, int end, int later, Tally tally) {
        if (later % Tuning.SWEEPS_PER_POLICY == 0) {
            maximise(first, end, later == 0 ? tally : null);
            return;
        }
        for (int node = first; node < end; node++) {
            double own = values[node];
            values[node] = own + (rows.step(policy[node], values, own) + bonus.side * bonus.size(own));
        }
    }

    private void maximise(int first, int end, @Nullable Tally tally) {
        double largest = 0;
        int changes = 0;
        for (int node = first; node < end; node++) {
            double own = values[node];
            double unit = bonus.size(own);
            int before = policy[node];
            double step = bestStep(node, own) + bonus.side * unit;
            changes += tally != null && policy[node] != before && trailed(before, node, step - (bonus.side + 1) * unit)
                    ? 1
                    : 0;
            values[node] = own + step;
            double counted = bothWays ? Math.abs(step) : bonus.side * step;
            if (counted > largest * unit) {
                largest = counted / unit;
            }
        }
        if (tally != null) {
            tally.change.include(0, largest);
            tally.sum += changes;
        }
    }

    /** Returns whether a node's earlier choice fell short of a step, since a change between tied choices says nothing. */
    private boolean trailed(int option, int node, double step) {
        return option < rows.firstChoice[node] || rows.step(option, values, values[node]) < step;
    }

    private double bestStep(int node, double own) {
        int best = rows.firstChoice[node];
        double greatest = rows.step(best, values, own);
        for (int option = best + 1; option < rows.firstChoice[node + 1]; option++) {
            double step = rows.step(option, values, own);
            if (step > greatest) {
                greatest = step;
                best = option;
            }
        }
        policy[node] = best;
        return greatest;
    }

    /** Returns the most steps that the last policy is expected to take. */
    double lifetime() {
        return iteration().lifetime();
    }

    private ExactPolicyIteration iteration() {
        if (iteration == null) {
            iteration = new ExactPolicyIteration(equations, counter);
        }
        equations.begin(from, to, values, bonus);
        return iteration;
    }

    private boolean iteratePolicies() {
        if (start != null) {
            // Under a bonus, sweeps prefer whatever lingers.
            System.arraycopy(start, from, policy, from, to - from);
        }
        Route.Leg outer = counter.route().enter(Route.Leg.POLICY_ITERATION);
        ExactPolicyIteration.End end = iteration().run();
        counter.route().enter(outer);
        counter.stuck |= end == ExactPolicyIteration.End.FAILED;
        return end == ExactPolicyIteration.End.SETTLED;
    }
}
