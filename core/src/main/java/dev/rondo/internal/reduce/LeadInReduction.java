package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;

/** Leaves the cycle, and goes back over the lead-in once that is solved. A horizon's solver meets its phases one by one anyway. */
final class LeadInReduction implements Reduction {
    /** The rest of the tolerance covers the lead-in's rounding and, under the average, choices whose gains are too close to tell apart. */
    private static final double SHARE_OF_THE_TOLERANCE = 0.5;

    @Override
    public boolean accepts(Problem problem) {
        return problem.ring().leadIn() > 0
                && !problem.objective().isFinite()
                && (problem.ring().hasPlainRows() || problem.kind() != Objective.Kind.TOTAL);
    }

    @Override
    public Reduced apply(Problem whole, Teams teams) {
        int length = whole.ring().leadIn();
        if (whole.kind() == Objective.Kind.AVERAGE) {
            whole.dynamics().requireEndless();
        }
        Objective asked = whole.objective();
        StateNumbers weights = asked.weights();
        Objective objective = (weights == null
                        ? asked
                        : asked.withWeights((phase, state) -> weights.of(length + phase, state)))
                .with(asked.termination().from(length));
        Request request = whole.request();
        Problem cycle = whole.with(whole.ring().cycle())
                .with(objective)
                .with(request.withAccuracy(request.tolerance().times(SHARE_OF_THE_TOLERANCE), request.slack()));
        return new Reduced("the cycle without its lead-in of " + length, cycle) {
            @Override
            Answer invert(Answer simpler) {
                return new LeadInAnswer(whole, simpler);
            }

            @Override
            boolean invertsOnce() {
                return true;
            }

            @Override
            int originalPhase(int phase, int state) {
                return length + phase;
            }
        };
    }
}
