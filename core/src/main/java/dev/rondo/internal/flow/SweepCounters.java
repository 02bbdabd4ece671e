package dev.rondo.internal.flow;

import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Team;
import java.util.Arrays;

/** The counts of one solve along the flow, with a counter for each member of its team. */
public final class SweepCounters {
    final Team team;
    final SweepCounter[] members;
    private Budget budget = Budget.unlimited();
    private long cyclesBefore;
    private long sweepsBefore;
    private long cyclesLeft;

    public SweepCounters(Team team) {
        this.team = team;
        members = new SweepCounter[team.size()];
        Arrays.setAll(members, member -> new SweepCounter(member == 0));
    }

    public void begin(Budget limits, double knownGap) {
        budget = limits;
        cyclesBefore = limits.cycles();
        sweepsBefore = limits.sweeps();
        cyclesLeft = limits.cyclesLeft();
        for (SweepCounter counter : members) {
            counter.beginSolve(limits, knownGap);
        }
    }

    /** Adds all counts to the budget, with some passes over the components, and returns whether any was cut short. */
    public boolean finish(int passes, double gap) {
        long cycles = 0;
        long sweeps = 0;
        boolean cutShort = false;
        for (SweepCounter counter : members) {
            cycles = Math.max(cycles, counter.mostCycles);
            sweeps = Math.max(sweeps, counter.mostSweeps);
            cutShort |= counter.cutShort;
        }
        budget.countUpTo(cyclesBefore + Math.min(cyclesLeft, cycles + passes), sweepsBefore + sweeps + passes, gap);
        return cutShort;
    }

    public boolean isStuck() {
        return Arrays.stream(members).anyMatch(counter -> counter.stuck);
    }
}
