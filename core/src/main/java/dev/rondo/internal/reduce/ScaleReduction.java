package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;

/**
 * Raises the tiny rewards of a total, so that a cycle's loss stands clear of the allowance for underflow. The factor is a
 * power of two, and small enough that the same allowance covers rounding the bounds back down.
 */
final class ScaleReduction implements Reduction {
    private static final double FACTOR = 0x1p100;
    private static final double TINY = 0x1p-800;

    @Override
    public boolean accepts(Problem problem) {
        Objective objective = problem.objective();
        // A chance has no reward but 1.
        return objective.kind() == Objective.Kind.TOTAL
                && objective.weights() == null
                && objective.termination().least() == Double.NEGATIVE_INFINITY
                && problem.ring().rewardMagnitude() < 1 / TINY
                && problem.ring().smallestReward() < TINY;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Request asked = problem.request();
        Tolerance tolerance = asked.tolerance();
        Request raised = asked.withAccuracy(
                tolerance.scale() == Tolerance.Scale.ABSOLUTE ? tolerance.times(FACTOR) : tolerance,
                Math.min(Double.MAX_VALUE, asked.slack() * FACTOR));
        return new Reduced(
                "tiny rewards at a larger scale",
                problem.with(problem.ring().mapRewards(reward -> reward * FACTOR))
                        .with(raised)) {
            @Override
            Answer invert(Answer answer) {
                return new MappedAnswer(answer) {
                    @Override
                    public double lower(int phase, int state) {
                        return simpler.lower(phase, state) / FACTOR;
                    }

                    @Override
                    public double upper(int phase, int state) {
                        return simpler.upper(phase, state) / FACTOR;
                    }

                    @Override
                    public double gap() {
                        return simpler.gap() / FACTOR + 2 * Double.MIN_VALUE;
                    }
                };
            }

            @Override
            double valueUnit() {
                return 1 / FACTOR;
            }

            @Override
            double gapUnit() {
                return 1 / FACTOR;
            }
        };
    }
}
