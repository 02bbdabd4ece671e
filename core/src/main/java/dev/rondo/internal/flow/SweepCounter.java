package dev.rondo.internal.flow;

import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.support.SweepPermit;

/**
 * One thread's count of the sweeps over the component in hand. A solve's counts are those of its longest component, and
 * each component may use all that is left, so neither depends on the threads.
 */
final class SweepCounter implements SweepPermit, Deadline {
    /** Small components look at the clock only after this much work. */
    private static final long WORK_BETWEEN_LOOKS = 1 << 12;

    private final boolean reports;
    private Budget budget = Budget.unlimited();
    private double gap;
    private long cyclesBefore;
    private long sweepsBefore;
    private long cyclesLeft;
    private long work;
    private long unlooked;
    private long cycles;
    private long sweeps;
    long mostCycles;
    long mostSweeps;
    boolean cutShort;

    /** Whether some component's values would not settle. */
    boolean stuck;

    /** Creates the count; only the solving thread's reports progress. */
    SweepCounter(boolean reports) {
        this.reports = reports;
    }

    void beginSolve(Budget limits, double knownGap) {
        budget = limits;
        gap = knownGap;
        cyclesBefore = limits.cycles();
        sweepsBefore = limits.sweeps();
        cyclesLeft = limits.cyclesLeft();
        mostCycles = 0;
        mostSweeps = 0;
        cutShort = false;
        stuck = false;
    }

    void beginComponent(long terms) {
        work = terms;
        unlooked = WORK_BETWEEN_LOOKS;
        cycles = 0;
        sweeps = 0;
    }

    long cycles() {
        return cycles;
    }

    long sweeps() {
        return sweeps;
    }

    /** Counts a maximising sweep, unless a limit has been reached. The last that the limit allows is the solve's own. */
    boolean takeCycle() {
        if (cycles + 1 >= cyclesLeft) {
            cutShort = true;
            return false;
        }
        if (!takeSweep()) {
            return false;
        }
        mostCycles = Math.max(mostCycles, ++cycles);
        if (reports && cyclesBefore + cycles > budget.cycles()) {
            budget.countUpTo(cyclesBefore + cycles, sweepsBefore + sweeps, gap);
        }
        return true;
    }

    @Override
    public boolean takeSweep() {
        unlooked += work;
        if (unlooked >= WORK_BETWEEN_LOOKS) {
            if (budget.hasPassed()) {
                cutShort = true;
                return false;
            }
            unlooked = 0;
        }
        mostSweeps = Math.max(mostSweeps, ++sweeps);
        return true;
    }

    @Override
    public boolean hasPassed() {
        return budget.hasPassed();
    }

    boolean isSpent() {
        return cycles + 1 >= cyclesLeft || (cutShort && budget.hasPassed());
    }

    Route route() {
        return budget.route();
    }
}
