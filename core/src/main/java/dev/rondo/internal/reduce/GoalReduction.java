package dev.rondo.internal.reduce;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import java.util.List;
import java.util.Objects;

/** Ends the rows of a goal's states. What is left is a total, or a horizon; for a chance, the goal pays 1 and nothing else pays. */
final class GoalReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return problem.objective().goal() != null;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Dynamics ended = GoalRows.of(problem);
        Objective asked = problem.objective();
        Goal goal = Objects.requireNonNull(asked.goal());
        int prize = problem.sign();
        Termination termination = asked.kind() == Objective.Kind.REACH
                ? new Termination(List.of(), false, false, Math.min(0, prize), Math.max(0, prize))
                : new Termination(
                        goal.reached(),
                        goal.missGains(problem.dynamics()),
                        true,
                        Double.NEGATIVE_INFINITY,
                        Double.POSITIVE_INFINITY);
        Objective plain = asked.isFinite()
                ? new Objective(
                        Objective.Kind.HORIZON,
                        1,
                        asked.steps(),
                        asked.firstPhase(),
                        GoalRows.terminal(problem),
                        null,
                        null,
                        termination)
                : Objective.total(termination);
        return new Reduced("a goal as rows that end", problem.with(ended).with(plain));
    }
}
