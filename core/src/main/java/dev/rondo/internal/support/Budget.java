package dev.rondo.internal.support;

import dev.rondo.kernels.CallScope;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The limits on one solve, and the count of what it has used. */
public final class Budget implements Deadline, SweepPermit {
    /** A search that has done fewer terms than this is over too soon for a limit on cycles to matter. */
    public static final long BRIEF_WORK = 20_000_000;

    private static final int SWEEP_OVERHEAD = 200;

    /** Hears of each cycle. */
    @FunctionalInterface
    public interface Listener {
        void onCycle(long cycles, double gap, double seconds);
    }

    private final long maxCycles;
    private final long limitNanos;
    private final @Nullable Listener listener;

    private final Route route;
    private long freeSweeps;

    private @Nullable Budget outer;
    private Thread owner = Thread.currentThread();
    private double lastGap;
    private long start;
    private long cycles;
    private long sweeps;
    private @Nullable Supplier<double[][]> inHand;
    private @Nullable Runnable onSweep;

    /** Returns a budget without limits. */
    public static Budget unlimited() {
        return new Budget(Long.MAX_VALUE, Long.MAX_VALUE, null, new Route());
    }

    public Budget(long maxCycles, long limitNanos, @Nullable Listener listener, Route route) {
        this.route = route;
        this.maxCycles = maxCycles;
        this.limitNanos = limitNanos;
        this.listener = listener;
    }

    public void begin() {
        begin(null);
    }

    /** Starts a solve that heeds the interrupt of another thread, if one is given. */
    public void begin(@Nullable Thread caller) {
        owner = caller == null ? Thread.currentThread() : caller;
        lastGap = Double.POSITIVE_INFINITY;

        start = System.nanoTime();
        cycles = 0;
        sweeps = 0;
        inHand = null;
        route.begin();
    }

    public Route route() {
        return route;
    }

    /** Returns a budget with the same deadline for an auxiliary problem, whose sweeps count here but not as cycles. */
    public Budget inner(long mostCycles) {
        Budget inner = new Budget(mostCycles, limitNanos, null, route);
        inner.start = start;
        inner.owner = owner;
        inner.outer = this;
        return inner;
    }

    /** Returns the budget of a search that precedes the solve: as many cycles of its own, or more while it is brief. */
    public Budget search(long termsPerSweep) {
        Budget search = inner(maxCycles);
        search.freeSweeps = BRIEF_WORK / (termsPerSweep + SWEEP_OVERHEAD);
        return search;
    }

    /** Counts a maximising sweep, and reports the gap after it. */
    public void countCycle(double gap) {
        cycles++;
        countSweep();
        lastGap = gap;
        report();
    }

    /** Raises the counts to those of the longest of several tasks that share this budget, and reports the gap. */
    public void countUpTo(long allCycles, long allSweeps, double gap) {
        cycles = Math.max(cycles, allCycles);
        for (Budget budget = outer; budget != null; budget = budget.outer) {
            budget.sweeps += Math.max(0, allSweeps - sweeps);
        }
        sweeps = Math.max(sweeps, allSweeps);
        lastGap = gap;
        report();
    }

    /** Says where the values are that a later solve could start from. */
    public void hold(Supplier<double[][]> values) {
        inHand = values;
    }

    /** Returns those values, or none. They mean nothing but a start. */
    public double[][] valuesInHand() {
        return inHand == null ? new double[0][] : inHand.get();
    }

    /** Sets what is done between sweeps, on the solving thread. */
    public void betweenSweeps(@Nullable Runnable work) {
        onSweep = work;
    }

    private void report() {
        if (onSweep != null) {
            onSweep.run();
        }
        if (outer != null) {
            outer.report();
        } else if (listener != null) {
            listener.onCycle(cycles, lastGap, (System.nanoTime() - start) / 1e9);
        }
    }

    @Override
    public boolean takeSweep() {
        boolean allowed = !hasPassed();
        if (allowed && onSweep != null) {
            onSweep.run();
        }
        if (allowed) {
            countSweep();
        }
        return allowed;
    }

    private void countSweep() {
        sweeps++;
        if (outer != null) {
            outer.countSweep();
        }
    }

    /** Returns whether any limit has been reached. */
    public boolean isSpent() {
        return isOutOfCycles() || hasPassed();
    }

    public boolean isOutOfCycles() {
        return cycles >= maxCycles && sweeps >= freeSweeps;
    }

    @Override
    public boolean hasPassed() {
        return isInterrupted() || isOutOfTime();
    }

    /** Where an interrupt abandons the whole call, half a result is of no use, and this throws or lets the work go on. */
    public boolean isInterrupted() {
        if (!owner.isInterrupted()) {
            return false;
        }
        CallScope call = CallScope.current();
        call.heedInterrupt();
        return !call.abandons();
    }

    public boolean isOutOfTime() {
        return limitNanos != Long.MAX_VALUE && System.nanoTime() - start >= limitNanos;
    }

    public long cyclesLeft() {
        return maxCycles - cycles;
    }

    public long cycles() {
        return cycles;
    }

    public long sweeps() {
        return sweeps;
    }
}
