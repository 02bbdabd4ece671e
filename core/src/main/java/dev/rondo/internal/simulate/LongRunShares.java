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
import java.util.Objects;
import java.util.SplittableRandom;

/** A policy's long-run distribution from one state, computed and then checked against proven bounds. */
public final class LongRunShares {
    private LongRunShares() {}

    /** Returns each state's share of its phase's visits, or of the time. */
    public static double[][] of(Dynamics dynamics, int[][] policy, int phase, int state) {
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
        steps = steps.with(steps.ring().undiscounted());
        LongRun longRun = new LongRun(steps.ring(), policy);
        double[][] shares = longRun.from(phase, state);
        if (!areConfirmed(shares, longRun.isExact(), steps, phase, state)) {
            throw new Fault("the long-run distribution could not be confirmed: the policy mixes too slowly");
        }
        return shares;
    }

    /**
     * Returns whether a distribution gives some number per state the long-run average that is proven for it. The number is part noise,
     * and partly marks the states that the distribution calls likely, which a wrong well cannot match. An elimination is accurate
     * even where the bounds stay wide, and so need only lie between them.
     */
    private static boolean areConfirmed(double[][] shares, boolean eliminated, Problem steps, int phase, int state) {
        SplittableRandom noise = new SplittableRandom(0);
        double[][] probe = steps.ring().newValues();
        double mean = 0;
        for (int c = 0; c < probe.length; c++) {
            for (int s = 0; s < probe[c].length; s++) {
                probe[c][s] =
                        (noise.nextDouble() + (shares[c][s] * probe[c].length > EstimateCheck.AGREEMENT ? 1 : 0)) / 2;
                mean += shares[c][s] * probe[c][s] / probe.length;
            }
        }
        Ring moves = steps.ring()
                .restrictedTo(Objects.requireNonNull(steps.request().policy()).choices())
                .mapRewards(reward -> 0)
                .withRewards(c -> (s, choice, action, old) -> probe[c][s]);
        SolutionRows proven = PreparedProblem.solveOnce(
                steps.with(steps.dynamics().restated(moves, false, false)).following(null),
                eliminated ? EstimateCheck.CYCLES : EstimateCheck.CYCLES_OF_A_TOTAL);
        double lower = proven.lower(phase, state);
        double upper = proven.upper(phase, state);
        return (eliminated ? lower : upper) - EstimateCheck.AGREEMENT <= mean
                && mean <= (eliminated ? upper : lower) + EstimateCheck.AGREEMENT;
    }
}
