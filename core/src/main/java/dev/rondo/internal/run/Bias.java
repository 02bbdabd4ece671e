package dev.rondo.internal.run;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.AverageSolver;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.SweepLoop;
import dev.rondo.internal.solve.Verdict;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;

/** The bias of a Markov chain with rewards: its relative values h less their own long-run average {@code P* h}. */
public final class Bias {
    /** An error in the gain is multiplied by the time that the chain takes to mix. */
    private static final double EXTRA_ACCURACY = 1e-4;

    private Bias() {}

    /** Returns the bias of each state under a problem's policy, in the model's own sign. A state that is lost to a dead end has an infinite one. */
    public static double[][] of(Problem problem, Options options) {
        ReductionChain chain = ReductionChain.of(problem, Teams.NONE, null);
        Ring ring = chain.last().ring();
        Budget budget = options.budget();
        budget.begin();
        double[][] bias;
        try {
            chain.last().dynamics().requireEndless();
            Settings settings = Settings.auxiliary(
                    options.engine(ring), problem.request().tolerance().times(EXTRA_ACCURACY));
            Answer gain = solve(new AverageSolver(LaidOutRing.of(ring), settings), budget);
            double[][] ofCycle = of(ring, gain, settings, budget);
            bias = chain.backward(ofCycle);
            Answer whole = chain.withRelative(gain, ofCycle);
            for (int c = 0; c < problem.ring().leadIn(); c++) {
                int phase = c;
                Arrays.setAll(bias[phase], state -> whole.relative(phase, state));
            }
        } catch (Fault fault) {
            throw chain.invert(fault);
        }
        for (int phase = 0; phase < bias.length; phase++) {
            for (int state = 0; state < bias[phase].length; state++) {
                bias[phase][state] =
                        problem.sign() * (chain.isLost(phase, state) ? Double.NEGATIVE_INFINITY : bias[phase][state]);
            }
        }
        return bias;
    }

    private static double[][] of(Ring chain, Answer gain, Settings settings, Budget budget) {
        Ring centred =
                chain.withRewards(phase -> (state, choice, action, reward) -> reward - middle(gain, phase, state));
        Answer relative = solve(
                new SweepLoop(
                        centred,
                        settings.auxiliary(Tolerance.absolute(
                                2 * gain.gap() + settings.tolerance().amount())),
                        new GainBounds(centred),
                        1),
                budget);
        Ring projection = chain.mapRewards(reward -> 0)
                .withRewards(phase -> (state, choice, action, reward) -> relative.relative(phase, state));
        Answer mean = solve(new AverageSolver(LaidOutRing.of(projection), settings), budget);
        double[][] bias = chain.newValues();
        for (int c = 0; c < bias.length; c++) {
            int phase = c;
            Arrays.setAll(bias[phase], state -> relative.relative(phase, state) - middle(mean, phase, state));
        }
        return bias;
    }

    private static Answer solve(CriterionSolver solver, Budget budget) {
        Verdict verdict = solver.solve(budget.inner(Long.MAX_VALUE), 1, null);
        if (verdict != Verdict.CLOSED && verdict != Verdict.AT_FLOOR) {
            throw new Fault("the bias was not found: the run ended with "
                    + (verdict == Verdict.STUCK ? "stalled" : "time-limit"));
        }
        return solver.answer();
    }

    private static double middle(Answer answer, int phase, int state) {
        return answer.lower(phase, state) / 2 + answer.upper(phase, state) / 2;
    }
}
