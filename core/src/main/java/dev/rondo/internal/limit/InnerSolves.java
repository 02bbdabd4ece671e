package dev.rondo.internal.limit;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.Options;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.run.Result;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Route;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the solves of one search share: its time, its listener and its route. */
public final class InnerSolves {
    /** An evaluation has at least one part in so many of the time limit, since without any there is no answer. */
    private static final int GRACE = 8;

    /** To lay out a large model's rows and compile the vector kernels takes about as long as this many sweeps. */
    private static final int SWEEPS_BEFORE_LAYOUT = 24;

    private final Options options;
    private final long began = System.nanoTime();
    private final Map<String, Route.Entry> route = new LinkedHashMap<>();
    private StopReason shortfall = StopReason.STALLED;
    private long cycles;
    private double gap = Double.POSITIVE_INFINITY;

    /** The time of the whole search. */
    final Budget budget;

    public InnerSolves(Options options) {
        this.options = options;
        budget = options.budget();
        budget.begin();
    }

    /** A problem that is kept for those with the same transitions, which then share its reductions and layouts. */
    final class Reuse {
        private final boolean evaluates;
        private @Nullable PreparedProblem kept;
        private long keptNanos;

        Reuse(boolean evaluates) {
            this.evaluates = evaluates;
        }

        PreparedProblem of(Problem asked, boolean isAlike) {
            Options inner = options(evaluates);
            // A prepared problem's time limit counts from each solve's start, and so it grows stale.
            if (kept != null && isAlike && keptNanos - inner.limitNanos <= options.limitNanos / GRACE) {
                kept.change(asked);
                return kept;
            }
            inner.once = evaluates;
            kept = null;
            keptNanos = inner.limitNanos;
            kept = new PreparedProblem(asked, inner);
            return kept;
        }
    }

    /** Solves of problems with the same states, each of which starts from the values of the last. */
    final class Series {
        private @Nullable SolutionRows latest;
        private long sweeps;

        /** Solves a problem that has the transitions of the last. Their layouts are kept once the sweeps would repay that. */
        SolutionRows change(Problem asked, double gap, Reuse reuse) {
            Problem close = within(asked, gap);
            return solve(
                    sweeps < SWEEPS_BEFORE_LAYOUT ? new PreparedProblem(close, options(false)) : reuse.of(close, true));
        }

        SolutionRows solve(PreparedProblem prepared) {
            warm(prepared);
            Result result = run(prepared);
            sweeps += result.sweeps();
            boolean isAverage = prepared.problem().kind() == Objective.Kind.AVERAGE;
            latest = isAverage && isBeyondDoubles(result.rows()) ? latest : result.rows();
            shortfall = result.stop() == StopReason.CONVERGED || shortfall == StopReason.MAX_CYCLES
                    ? shortfall
                    : result.stop();
            return result.rows();
        }

        void warm(PreparedProblem prepared) {
            SolutionRows last = latest;
            if (last != null) {
                prepared.startFrom(
                        prepared.problem().kind() == Objective.Kind.AVERAGE
                                ? last::relative
                                : (phase, state) -> last.lower(phase, state) / 2 + last.upper(phase, state) / 2,
                        prepared.problem().sign());
            }
        }
    }

    /** Solves a problem whose values are of no use to the others. */
    SolutionRows solveApart(Problem asked, double within) {
        Result result = run(new PreparedProblem(within(asked, within), options(true)));
        shortfall = result.stop() == StopReason.MAX_CYCLES ? result.stop() : shortfall;
        return result.rows();
    }

    private Result run(PreparedProblem prepared) {
        Result result = prepared.solve();
        cycles += result.cycles();
        note(result.route());
        return result;
    }

    /** Returns the options of one solve, which has what is left of the time. */
    private Options options(boolean withGrace) {
        Options inner = options.copy();
        inner.once = true;
        inner.listener = options.listener == null ? null : (own, ownGap, seconds) -> tell(cycles + own);
        if (options.limitNanos < Long.MAX_VALUE / 2) {
            long left = options.limitNanos - (System.nanoTime() - began);
            inner.limitNanos = Math.max(left, withGrace ? options.limitNanos / GRACE : 0);
        }
        return inner;
    }

    static Problem within(Problem asked, double gap) {
        return asked.with(asked.request()
                .withAccuracy(gap == 0 ? new Tolerance(0x1p-40, Tolerance.Scale.LARGEST) : Tolerance.absolute(gap), 0));
    }

    /** Adds a solve's route to those before. Each has layouts of its own, so they become one line. */
    void note(List<Route.Entry> entries) {
        for (Route.Entry entry : entries) {
            String name = entry.kind() == Route.Kind.LAYOUT ? "the rows of each solve" : entry.name();
            Route.Entry before = route.get(name);
            route.put(
                    name,
                    new Route.Entry(entry.kind(), name, entry.seconds() + (before == null ? 0 : before.seconds())));
        }
    }

    /** Where a policy has wells that it hardly ever leaves, the rounding of its relative values would swamp the next solve. */
    private static boolean isBeyondDoubles(SolutionRows rows) {
        double largest = 0;
        for (int phase = 0; phase < rows.count(); phase++) {
            for (int state = 0, states = rows.states(phase); state < states; state++) {
                double size = Math.abs(rows.relative(phase, state));
                largest = size > largest ? size : largest;
            }
        }
        return Math.ulp(largest) > rows.gap();
    }

    /** Notes how much of the gap seems to be left. */
    void narrow(double left) {
        gap = left < gap ? Math.max(0, left) : gap;
    }

    private void tell(long allCycles) {
        if (options.listener != null) {
            options.listener.onCycle(allCycles, gap, (System.nanoTime() - began) / 1e9);
        }
    }

    /** Tells the listener the gap that was proven, and returns why the search ended. */
    StopReason end(double proven, boolean isClosed, boolean lacksMixture) {
        gap = proven;
        tell(cycles);
        if (isClosed) {
            return StopReason.CONVERGED;
        }
        if (budget.hasPassed()) {
            return Thread.currentThread().isInterrupted() ? StopReason.INTERRUPTED : StopReason.TIME_LIMIT;
        }
        return lacksMixture && shortfall == StopReason.PRECISION ? StopReason.STALLED : shortfall;
    }

    /** Returns whether some solve was cut short. */
    boolean wasCutShort() {
        return budget.hasPassed() || shortfall == StopReason.MAX_CYCLES;
    }

    /** Words why a search that {@link #wasCutShort} has no answer, to begin its refusal. */
    String cause() {
        String cause = !budget.hasPassed()
                ? "the limit on cycles"
                : Thread.currentThread().isInterrupted() ? "an interrupt" : "the time limit";
        return "the search was stopped early by " + cause + ", and until then ";
    }

    /** Returns what all the solves did. */
    public List<Route.Entry> route() {
        return List.copyOf(route.values());
    }
}
