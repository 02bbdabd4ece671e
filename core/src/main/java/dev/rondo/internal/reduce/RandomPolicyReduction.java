package dev.rondo.internal.reduce;

import dev.rondo.internal.prepare.DrawnChoices;
import dev.rondo.internal.problem.Problem;
import java.util.Objects;

/** Makes a random policy's draw a stage, which leaves each state one choice. The answer's choices mean nothing. */
final class RandomPolicyReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return problem.request().randomPolicy() != null;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        DrawnChoices drawn = new DrawnChoices(
                problem.dynamics(), Objects.requireNonNull(problem.request().randomPolicy()));
        return new Reduced(
                "a random policy's draw as a stage",
                problem.with(drawn.dynamics()).drawing(null));
    }
}
