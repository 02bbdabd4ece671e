package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.TinyRewards;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;

/** Solves a total with {@link TinyRewards} at a larger scale. */
final class ScaleReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        Objective objective = problem.objective();
        // A chance has no reward but 1.
        return objective.kind() == Objective.Kind.TOTAL
                && problem.ring().hasPlainRows()
                && objective.weights() == null
                && objective.termination().least() == Double.NEGATIVE_INFINITY
                && TinyRewards.areIn(problem.ring());
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Request asked = problem.request();
        Request raised = asked.withAccuracy(
                TinyRewards.raised(asked.tolerance()), Math.min(Double.MAX_VALUE, asked.slack() * TinyRewards.FACTOR));
        return new Reduced(
                "tiny rewards at a larger scale",
                problem.with(TinyRewards.raised(problem.ring())).with(raised)) {
            @Override
            Answer invert(Answer answer) {
                return TinyRewards.lowered(answer);
            }

            @Override
            double valueUnit() {
                return 1 / TinyRewards.FACTOR;
            }

            @Override
            double gapUnit() {
                return 1 / TinyRewards.FACTOR;
            }
        };
    }
}
