package dev.rondo.internal.simulate;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.linear.LongRun;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A policy's long-run distribution from one state, computed and then checked by a second route. */
public final class LongRunShares {

    private final Dynamics dynamics;
    private final int phase;
    private final int state;

    /** The last policy whose gain was asked for, since its distribution is often wanted next. */
    private volatile @Nullable Found last;

    private record Found(int[][] policy, double[][] shares) {}

    public LongRunShares(Dynamics dynamics, int phase, int state) {
        this.dynamics = dynamics;
        this.phase = phase;
        this.state = state;
    }

    /** Returns each state's share of its phase's visits, or of the time. */
    public double[][] of(int[][] policy) {
        Found known = last;
        if (known != null && Arrays.deepEquals(known.policy, policy)) {
            return Arrays.stream(known.shares).map(double[]::clone).toArray(double[][]::new);
        }
        Problem steps = inSteps(policy);
        LongRun longRun = LongRun.of(steps.ring(), policy, LongRun.ALLOWANCE);
        if (!longRun.isExact()) {
            double[][] iterated = longRun.from(phase, state);
            if (longRun.hasConverged() && areConfirmed(iterated, false, EstimateCheck.FEW_CYCLES, steps)) {
                return iterated;
            }
            longRun = LongRun.of(steps.ring(), policy, LongRun.GREATEST_ALLOWANCE);
            if (!longRun.isExact()) {
                return required(areConfirmed(iterated, false, EstimateCheck.CYCLES_OF_A_TOTAL, steps), iterated);
            }
        }
        double[][] shares = longRun.from(phase, state);
        // The balance of flows cannot see how several classes share the visits, and on a small chain the bounds cost
        // nothing.
        boolean bounded = longRun.hasSeveralEnds() || EstimateCheck.isSmall(steps.ring());
        return required(
                new Flows(steps.ring(), policy, shares).balance()
                        && (!bounded || areConfirmed(shares, true, EstimateCheck.CYCLES, steps)),
                shares);
    }

    private static double[][] required(boolean confirmed, double[][] shares) {
        if (!confirmed) {
            throw new Fault("the long-run distribution could not be confirmed: the policy mixes too slowly");
        }
        return shares;
    }

    /** Returns a policy's average reward, if its chain ends in one class and can be eliminated within an allowance. */
    OptionalDouble gain(int[][] policy, double allowance) {
        try {
            Ring ring = inSteps(policy).ring();
            LongRun longRun = LongRun.of(ring, policy, allowance);
            if (!longRun.isExact()) {
                return OptionalDouble.empty();
            }
            double[][] shares = longRun.from(phase, state);
            Flows flows = new Flows(ring, policy, shares);
            if (longRun.hasSeveralEnds() || !flows.balance()) {
                return OptionalDouble.empty();
            }
            last = new Found(policy, shares);
            return OptionalDouble.of(flows.gain());
        } catch (Fault hasNoDistribution) {
            return OptionalDouble.empty();
        }
    }

    private Problem inSteps(int[][] policy) {
        if (dynamics.leaks()) {
            throw new Fault("a process that can end has no long-run distribution");
        }
        Problem asked = new Problem(
                        dynamics.clock() == Clock.STEPS
                                ? dynamics.withRing(dynamics.ring().undiscounted())
                                : dynamics,
                        Objective.average(),
                        Request.within(Tolerance.absolute(EstimateCheck.AGREEMENT / 10)))
                .following(new PolicyTable(policy, false));
        if (!dynamics.deadEnds().isEmpty()
                && ReductionChain.of(asked, Teams.NONE, null).isLost(phase, state)) {
            throw new Fault(
                    phase, state, "the policy may meet a dead end from here, so it has no long-run distribution");
        }
        Problem steps = ReductionChain.toSteps(asked).last();
        return steps.with(steps.ring().undiscounted());
    }

    /**
     * Returns whether a distribution gives some number per state the long-run average that is proven for it. The number is part noise,
     * and partly marks the states that the distribution calls likely, which a wrong well cannot match. An elimination is accurate
     * even where the bounds stay wide, and so need only lie between them.
     */
    private boolean areConfirmed(double[][] shares, boolean eliminated, int cycles, Problem steps) {
        SplittableRandom noise = new SplittableRandom(0);
        double[][] probe = steps.ring().newValues();
        double mean = 0;
        for (int c = 0; c < probe.length; c++) {
            for (int s = 0; s < probe[c].length; s++) {
                probe[c][s] =
                        (noise.nextDouble() + (shares[c][s] * probe[c].length > EstimateCheck.AGREEMENT ? 1 : 0)) / 2;
                mean += shares[c][s] * probe[c][s] / steps.ring().steps();
            }
        }
        Ring moves = steps.ring()
                .restrictedTo(Objects.requireNonNull(steps.request().policy()).choices())
                .mapRewards(reward -> 0)
                .withRewards(c -> (s, choice, action, old) -> probe[c][s]);
        SolutionRows proven = PreparedProblem.solveOnce(
                steps.with(steps.dynamics().restated(moves, false, false)).following(null), cycles);
        double lower = proven.lower(phase, state);
        double upper = proven.upper(phase, state);
        return (eliminated ? lower : upper) - EstimateCheck.AGREEMENT <= mean
                && mean <= (eliminated ? upper : lower) + EstimateCheck.AGREEMENT;
    }
}
