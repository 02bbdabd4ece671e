package dev.rondo.internal.reduce;

import dev.rondo.internal.operator.WeighedPhase;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import java.util.Objects;

/** Gives the rows the operator that the problem asks for. The reductions after it leave such rows alone, but for a lead-in's. */
final class OperatorReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return problem.weighing() != null;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Weighing.Applied weighing = Objects.requireNonNull(problem.weighing());
        return new Reduced(
                "rows under " + weighing.rule(),
                problem.with(WeighedPhase.ring(problem, weighing)).weighed(null));
    }
}
