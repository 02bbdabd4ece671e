package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.method.Iterate;
import dev.rondo.internal.method.Step;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.sweep.Bellman;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The solver loop: sweep, bound, stop or go on. Every method and every infinite-horizon criterion runs it. */
public final class Loop implements Plan {
    private static final long LEAST_PATIENCE = 20_000;
    /** Small models get more cycles, up to about this many terms, since they cost so little. */
    private static final double PATIENT_WORK = 1e9;

    private static final double VANISHING_WORK = 2e10;
    private static final int CYCLE_OVERHEAD = 500;
    private static final int TRUSTED_CYCLES = 50;

    private final Settings settings;
    private final Bellman bellman;
    private final Iterate iterate;
    private final Bounds bounds;
    private final Step step;
    private final PolicySweeps policySweeps;
    private final Watchdog watchdog = new Watchdog();
    private final long patience;
    private final long mostCycles;
    private final long trustedCycles;
    private double size;

    public Loop(Ring ring, Settings settings, Bounds bounds, double discount) {
        this.settings = settings;
        this.bounds = bounds;
        bellman = new Bellman(ring, settings.engine(), discount, settings.slack());
        iterate = new Iterate(bellman);
        step = settings.scheme().step(iterate, bounds);
        policySweeps = new PolicySweeps(iterate, step, settings);
        double work = (double) ring.entries() + (double) ring.states() + CYCLE_OVERHEAD;
        patience = LEAST_PATIENCE + 2 * ring.states() + (long) (PATIENT_WORK / work);
        // Its gap falls like 1/n, which would keep halving for ever.
        boolean crawls = settings.scheme().kind() == Scheme.Kind.VANISHING_DISCOUNT;
        mostCycles = crawls ? LEAST_PATIENCE + (long) (VANISHING_WORK / work) : Long.MAX_VALUE;
        trustedCycles = TRUSTED_CYCLES + (settings.scheme().kind() == Scheme.Kind.AUTO ? 0 : ring.states());
    }

    @Override
    public Stop solve(Budget budget, double discount, double @Nullable [][] start) {
        begin(discount, start);
        return run(budget, Long.MAX_VALUE);
    }

    void begin(double discount, double @Nullable [][] start) {
        bellman.restart(discount);
        double[][] values = iterate.values();
        for (int phase = 0; phase < values.length; phase++) {
            if (start == null) {
                Arrays.fill(values[phase], 0);
            } else {
                System.arraycopy(start[phase], 0, values[phase], 0, values[phase].length);
            }
        }
        bounds.reset();
        step.reset();
        policySweeps.reset();
        watchdog.reset();
    }

    /** Runs on from where the last call stopped, and gives up after {@code mostPatience} cycles without progress. */
    Stop run(Budget budget, long mostPatience) {
        while (true) {
            if (watchdog.cycles() > 0) {
                step.advance();
                if (mayFollowPolicy()) {
                    double wanted = Math.max(allowedGap(), bounds.offeredFloor() / 8);
                    policySweeps.run(budget, size, wanted / bounds.offeredGap());
                }
            }
            step.improve();
            size = step.size();
            bounds.offer(iterate.values(), bellman.policy(), iterate.residual(), bellman.discount());
            budget.countCycle(bounds.gap());
            if (bounds.gap() <= allowedGap()) {
                return Stop.CONVERGED;
            }
            Stop stop = watchdog.observe(bounds, size, allowedGap(), Math.min(patience, mostPatience));
            Stop limit = budget.limit();
            if (limit != null || stop != null || watchdog.cycles() >= mostCycles) {
                return limit != null ? limit : Objects.requireNonNullElse(stop, Stop.STALLED);
            }
        }
    }

    private double allowedGap() {
        return settings.allowedGap(bounds.magnitude());
    }

    /** Without a discount, following policies can go round in circles; plain sweeps, ever more of them, cannot. */
    private boolean mayFollowPolicy() {
        long stuck = watchdog.stuck();
        return stuck < trustedCycles || Long.bitCount(stuck) == 1;
    }

    @Override
    public Bounds answer() {
        return bounds;
    }
}
