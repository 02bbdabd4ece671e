package dev.rondo.internal.simulate;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.linear.LongRun;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Tuning;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;

/** Checks the interval that some runs gave by a second route: the proven bounds of their policy, from the same start. */
public final class EstimateCheck {
    /** The check must stay brief where the process mixes slowly. A total's cycles are single sweeps, and so it gets more. */
    static final int CYCLES = 30;

    static final int CYCLES_OF_A_TOTAL = 1000;

    /** Enough for one or two linear solves. */
    static final int FEW_CYCLES = 4;

    /** The share of a step's reward, or of a number from 0 to 1, within which two long-run averages agree. */
    static final double AGREEMENT = 1e-6;

    /** A small model gets more cycles, up to this many transitions in all. */
    private static final long BRIEF_WORK = 1_000_000;

    private static final double MOST_HORIZON_WORK = 1e8;

    /** The share of a gain that may be rounding, where every run earns the same. */
    private static final double ROUNDED = 1e-9;

    private static final String MISSED = "the runs missed something rare, were too short, or were unlucky: ";
    private static final String WIDENED = ", so the interval was widened to cover that";

    /** What the interval must cover besides, and why. */
    public record Doubt(double lower, double upper, String warning) {}

    private EstimateCheck() {}

    /** Returns a doubt if the bounds contradict an interval or, under the average, fail to confirm it. {@code policy} reads the problem's. */
    public static Optional<Doubt> of(
            Problem problem,
            Supplier<PolicyTable> policy,
            LongRunShares longRun,
            int phase,
            int state,
            double from,
            double to,
            Function<Fault, RuntimeException> explained) {
        double halfWidth = to / 2 - from / 2;
        boolean average = problem.kind() == Objective.Kind.AVERAGE;
        Ring ring = problem.ring();
        if (!Double.isFinite(halfWidth)
                || (double) problem.objective().steps() * ring.entries() / ring.period() > MOST_HORIZON_WORK) {
            return Optional.empty();
        }
        PolicyTable table;
        SolutionRows proven = null;
        try {
            table = policy.get();
            Problem asked = problem.with(Request.within(Tolerance.absolute(halfWidth / 4)))
                    .following(table);
            // The bounds on a gain may never close where an elimination still has all its digits. Each gets a cheap
            // try, then a dearer one.
            for (int attempt = 0; attempt < 2 && proven == null && average && !isSmall(ring); attempt++) {
                SolutionRows brief = attempt == 0
                        ? PreparedProblem.sweepOnce(asked, Tuning.SLOW_CYCLES)
                        : PreparedProblem.solveOnce(asked, FEW_CYCLES);
                proven = brief.gap() <= halfWidth / 4 ? brief : null;
                OptionalDouble gain = proven != null
                        ? OptionalDouble.empty()
                        : longRun.gain(table.choices(), attempt == 0 ? LongRun.ALLOWANCE : LongRun.GREATEST_ALLOWANCE);
                if (gain.isPresent()) {
                    return ofGain(problem.sign() * gain.getAsDouble(), from, to);
                }
            }
            proven = proven != null ? proven : PreparedProblem.solveOnce(asked, cycles(problem));
        } catch (CallScope.Interrupted stopped) {
            throw stopped;
        } catch (RuntimeException elsewhere) {
            // The policy or its total may be undefined in states that no run enters. Only an average's runs can be
            // biased.
            String reason = (elsewhere instanceof Fault fault ? explained.apply(fault) : elsewhere).getMessage();
            return average
                    ? Optional.of(new Doubt(
                            Double.NEGATIVE_INFINITY,
                            Double.POSITIVE_INFINITY,
                            "the gain could not be checked: " + reason))
                    : Optional.empty();
        }
        double lower = proven.lower(problem.objective().isFinite() ? 0 : phase, state);
        double upper = proven.upper(problem.objective().isFinite() ? 0 : phase, state);
        String bounds = " is proven to lie between " + lower + " and " + upper + WIDENED;
        if (lower > to || upper < from) {
            return Optional.of(new Doubt(lower, upper, MISSED + "the answer" + bounds));
        }
        double slack = average
                ? halfWidth + AGREEMENT * ring.restrictedTo(table.choices()).rewardMagnitude() + 0x1p-900
                : Double.POSITIVE_INFINITY;
        return lower >= from - slack && upper <= to + slack
                ? Optional.empty()
                : Optional.of(new Doubt(
                        lower,
                        upper,
                        "the policy mixes too slowly to confirm that the runs were long enough: all that is known is that the gain"
                                + bounds));
    }

    private static Optional<Doubt> ofGain(double gain, double from, double to) {
        double slack = ROUNDED * Math.abs(gain);
        return gain >= from - slack && gain <= to + slack
                ? Optional.empty()
                : Optional.of(
                        new Doubt(gain, gain, MISSED + "the long-run distribution gives a gain of " + gain + WIDENED));
    }

    /** Returns whether even a brief solve of these rows gets more than the usual cycles. */
    static boolean isSmall(Ring ring) {
        return ring.entries() * CYCLES <= BRIEF_WORK;
    }

    private static long cycles(Problem problem) {
        return problem.objective().isFinite()
                ? Long.MAX_VALUE
                : problem.kind() == Objective.Kind.TOTAL || problem.kind() == Objective.Kind.REACH
                        ? CYCLES_OF_A_TOTAL
                        : Math.max(
                                CYCLES,
                                Math.min(
                                        CYCLES_OF_A_TOTAL,
                                        BRIEF_WORK / (1 + problem.ring().entries())));
    }
}
