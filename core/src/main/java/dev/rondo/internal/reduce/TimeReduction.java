package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.List;

/** Turns rates or durations into steps. A discount becomes a total, with one more state in which the discount ends the process; on a cluster it becomes a leak in every row. */
final class TimeReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return problem.dynamics().clock() != Clock.STEPS;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Dynamics given = problem.dynamics();
        Objective objective = problem.objective();
        boolean discounted = objective.kind() == Objective.Kind.DISCOUNTED;
        if (objective.isFinite()) {
            throw new Fault("a horizon, which counts steps, needs a model in steps, and this one has " + given.clock()
                    + "; cut time into equal steps");
        }
        if (discounted && objective.discount() == 0) {
            throw new Fault("a model of " + given.clock() + " needs a discount above 0 per unit of time");
        }
        if (objective.kind() == Objective.Kind.AVERAGE) {
            given.requireEndless();
        }
        if (given.ring().isRemote() && !discounted && objective.kind() != Objective.Kind.AVERAGE) {
            throw RemoteRows.refusal();
        }
        TimedShape shape = TimedShape.of(problem);
        TimedPhase rows = TimedPhase.of(given.ring().phase(0), shape);
        Problem steps = problem.with(given.withTime(new Ring(List.of(rows.steps())), Clock.STEPS, 0));
        PolicyTable policy = problem.request().policy();
        if (discounted && !shape.hasEndState()) {
            steps = steps.with(Objective.discounted(1));
        } else if (discounted) {
            // Steps that take no time can add up to infinity under any discount.
            steps = steps.with(Objective.anyTotal())
                    .following(
                            policy == null
                                    ? null
                                    : new PolicyTable(
                                            new int[][] {
                                                Arrays.copyOf(
                                                        policy.choices()[0],
                                                        steps.ring().size(0))
                                            },
                                            false));
        }
        int states = given.ring().size(0);
        double timeStep = rows.timeStep();
        return new Reduced(given.clock() + " to steps", steps) {
            @Override
            Answer invert(Answer answer) {
                return new MappedAnswer(answer) {
                    @Override
                    public double relative(int phase, int state) {
                        return timeStep * simpler.relative(phase, state);
                    }
                };
            }

            @Override
            int originalState(int phase, int state) {
                return state < states ? state : ADDED;
            }

            @Override
            double valueUnit() {
                return timeStep;
            }
        };
    }
}
