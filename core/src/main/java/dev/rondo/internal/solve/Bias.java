package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;

/** The bias of a Markov chain with rewards: its relative values h less their own long-run average {@code P* h}. */
public final class Bias {
    /** An error in the gain is multiplied by the time that the chain takes to mix. */
    private static final double EXTRA_ACCURACY = 1e-4;

    private Bias() {}

    /** Returns the bias of each state of a ring that has one choice in each. */
    public static double[][] of(Ring chain, Settings given, Budget budget) {
        Settings settings = given.auxiliary(given.tolerance().times(EXTRA_ACCURACY));
        Answer gain = solve(new AverageSolver(LaidOutRing.of(chain), settings), budget);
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
                    + (verdict == Verdict.STUCK ? "stalled" : budget.isOutOfTime() ? "time-limit" : "interrupted"));
        }
        return solver.answer();
    }

    private static double middle(Answer answer, int phase, int state) {
        return answer.lower(phase, state) / 2 + answer.upper(phase, state) / 2;
    }
}
