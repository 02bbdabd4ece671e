package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Leaves each state only the choice of a given policy. A horizon's policy may change by step, so that solver follows it itself. */
final class GivenPolicyReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return problem.request().policy() != null && !problem.objective().isFinite();
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        return new Followed(problem, problem.ring().restrictedTo(choices(problem)));
    }

    private static int[][] choices(Problem problem) {
        return Objects.requireNonNull(problem.request().policy()).choices();
    }

    private static final class Followed extends Reduced {
        private final Ring whole;
        private final int[][] choices;

        Followed(Problem before, Ring chain) {
            super("a given policy's rows", before.with(chain).following(null));
            whole = before.ring();
            choices = choices(before);
        }

        @Override
        Answer invert(Answer answer) {
            return new MappedAnswer(answer) {
                @Override
                public int choice(int phase, int state) {
                    return choices[phase][state];
                }
            };
        }

        @Override
        @Nullable
        Reduced reusedFor(Problem other) {
            if (!Arrays.deepEquals(choices, choices(other))) {
                return null;
            }
            Ring ring = other.ring();
            return new Followed(
                    other,
                    ring.equals(whole)
                            ? problem.ring()
                            : ring.map(c -> {
                                Layer source = ring.phase(c).decision();
                                return ring.phase(c)
                                        .withDecision(problem.ring()
                                                .phase(c)
                                                .decision()
                                                .withRewards((state, choice, action, old) ->
                                                        source.reward(state, choices[c][state]))
                                                .withRewardsRounded(source.hasRoundedRewards()));
                            }));
        }
    }
}
