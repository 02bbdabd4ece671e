package dev.rondo.internal.solve;

import org.jspecify.annotations.Nullable;

/** The limits on one solve, and the count of what it has used. */
public final class Budget {
    /** Hears of each cycle. */
    @FunctionalInterface
    public interface Listener {
        void onCycle(long cycles, double gap, double seconds);
    }

    private final long maxCycles;
    private final long limitNanos;
    private final @Nullable Listener listener;
    private long start;
    private long cycles;
    private long sweeps;

    public Budget(long maxCycles, long limitNanos, @Nullable Listener listener) {
        this.maxCycles = maxCycles;
        this.limitNanos = limitNanos;
        this.listener = listener;
    }

    public void begin() {
        start = System.nanoTime();
        cycles = 0;
        sweeps = 0;
    }

    /** Returns a silent budget with the same deadline, for an auxiliary problem. */
    Budget inner(long mostCycles) {
        Budget inner = new Budget(mostCycles, limitNanos, null);
        inner.start = start;
        return inner;
    }

    /** Counts a maximising sweep, and reports the gap after it. */
    void countCycle(double gap) {
        cycles++;
        sweeps++;
        if (listener != null) {
            listener.onCycle(cycles, gap, (System.nanoTime() - start) / 1e9);
        }
    }

    /** Counts a policy sweep, unless there is no time for it. */
    boolean takeSweep() {
        boolean allowed = deadline() == null;
        sweeps += allowed ? 1 : 0;
        return allowed;
    }

    /** Returns the limit that has been reached, if any. */
    @Nullable
    Stop limit() {
        return cycles >= maxCycles ? Stop.MAX_CYCLES : deadline();
    }

    private @Nullable Stop deadline() {
        if (Thread.currentThread().isInterrupted()) {
            return Stop.INTERRUPTED;
        }
        return limitNanos != Long.MAX_VALUE && System.nanoTime() - start >= limitNanos ? Stop.TIME_LIMIT : null;
    }

    long cyclesLeft() {
        return maxCycles - cycles;
    }

    public long cycles() {
        return cycles;
    }

    public long sweeps() {
        return sweeps;
    }
}
