package dev.rondo.internal.flow;

import dev.rondo.internal.linear.SweepsOrSolve;
import dev.rondo.internal.method.SweepSchedule;
import org.jspecify.annotations.Nullable;

/** Brings one component's values near their fixed point, by sweeps in place and linear solves. It proves nothing. */
final class InPlaceSweeps {
    private static final double SETTLED = 0.5;

    /** Below this many bonuses, a change that has stopped falling is taken for rounding. */
    private static final double NEARLY_SETTLED = 32;

    private static final long PATIENCE_NEAR = 200;
    private static final long LEAST_PATIENCE = 3000;

    private final FlowRows rows;
    private final int[] policy;
    private final SweepCounter counter;

    private final SweepsOrSolve choice = new SweepsOrSolve();
    private @Nullable ComponentSystem system;
    private int from;
    private int to;

    InPlaceSweeps(FlowRows rows, int[] policy, SweepCounter counter) {
        this.rows = rows;
        this.policy = policy;
        this.counter = counter;
    }

    void beginComponent(int first, int end) {
        from = first;
        to = end;
        if (system != null) {
            system.reset();
        }
        choice.reset();
        counter.beginComponent(rows.work(from, to));
    }

    /** Returns how many sweeps without progress are worth waiting for. */
    long patience() {
        return LEAST_PATIENCE + 2L * (to - from);
    }

    /** Starts each node from those before it alone, as if its other transitions stayed put and its costs were doubled. */
    void estimate(double[] values) {
        for (int node = from; node < to; node++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int option = rows.firstChoice[node]; option < rows.firstChoice[node + 1]; option++) {
                double sum = rows.rewards[option] + Math.min(0, rows.rewards[option]);
                double leaving = rows.leaks[option];
                for (int k = rows.firstEntry[option]; k < rows.firstEntry[option + 1]; k++) {
                    if (rows.targets[k] < node) {
                        sum += rows.weights[k] * values[rows.targets[k]];
                        leaving += rows.weights[k];
                    }
                }
                best = leaving > 0 && sum / leaving > best ? sum / leaving : best;
            }
            values[node] = FlowRows.isInRange(best) ? best : 0;
        }
    }

    /**
     * Sweeps until no value changes by more than half the bonus, and returns whether that came about.
     *
     * @param bothWays whether changes against the bonus count too; without them the values need not be near the answer
     */
    boolean approach(double[] values, RewardShift bonus, boolean bothWays, long mostCycles) {
        long last = counter.cycles() + Math.min(mostCycles, Long.MAX_VALUE / 2);
        double change = Double.POSITIVE_INFINITY;
        double marked = change;
        long markedAt = counter.cycles();
        for (int batch = 1; counter.cycles() < last; ) {
            double before = change;
            for (int sweep = 0; sweep < batch; sweep++) {
                if (!counter.takeCycle()) {
                    return false;
                }
                change = sweep(values, bonus, bothWays);
                if (!(change > SETTLED)) {
                    return true;
                }
            }
            choice.noteSweeps(batch);
            if (change < marked / 2) {
                marked = change;
                markedAt = counter.cycles();
            }
            if (counter.cycles() - markedAt > (change < NEARLY_SETTLED ? PATIENCE_NEAR : patience())) {
                return false;
            }
            boolean solved = batch > 1
                    && solveSystem(values, bonus, change, choice.expectedRate(Math.log(change / before) / batch));
            batch = solved ? 1 : SweepSchedule.nextBatch(batch, Double.POSITIVE_INFINITY);
        }
        return false;
    }

    /** Returns the largest change, in bonuses. */
    private double sweep(double[] values, RewardShift bonus, boolean bothWays) {
        double largest = 0;
        for (int node = from; node < to; node++) {
            double own = values[node];
            double unit = bonus.size(own);
            double step = bestStep(node, values, own) + bonus.side * unit;
            values[node] = own + step;
            double counted = bothWays ? Math.abs(step) : bonus.side * step;
            if (counted > largest * unit) {
                largest = counted / unit;
            }
        }
        return largest;
    }

    private double bestStep(int node, double[] values, double own) {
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

    private boolean solveSystem(double[] values, RewardShift bonus, double change, double rate) {
        double left = SweepSchedule.sweepsToReach(SETTLED, change, rate);
        if (!choice.solves(left, rate)) {
            return false;
        }
        if (system == null) {
            system = new ComponentSystem();
            system.reset();
        }
        long before = system.spent();
        double factor = system.solve(rows, from, to, values, policy, bonus, SETTLED / 4 / change, counter);
        return choice.noteSolve(factor, 2 + (double) (system.spent() - before) / (double) rows.work(from, to), rate);
    }
}
