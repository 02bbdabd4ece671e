package dev.rondo.internal.limit;

import static dev.rondo.internal.limit.Restated.asAMeasure;

import dev.rondo.internal.linear.SeveralPolicies;
import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.SolutionRows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the chains of sure policies say about their visits from the start, where there is no horizon. */
record PolicyChains(Problem problem, Start start, InnerSolves solves) {
    private boolean isAverage() {
        return problem.kind() == Objective.Kind.AVERAGE;
    }

    int[][] choices(int[][] actions) {
        return PolicyTable.stationary(problem.dynamics(), (phase, state) -> actions[phase][state], false);
    }

    /** See {@link SeveralPolicies#visits}. */
    Optional<double[][][]> visits(List<int[][]> policies, double[] shares, double rate) {
        Problem steps = ReductionChain.toSteps(asAMeasure(problem)).last();
        List<int[][]> choices = policies.stream().map(this::choices).toList();
        choices.forEach(own -> Arrays.setAll(
                own, phase -> Arrays.copyOf(own[phase], steps.ring().size(phase))));
        Optional<double[][][]> visits = new SeveralPolicies(
                        steps.ring(), choices, steps.objective().discount(), isAverage())
                .visits(start.phase(), start.state(), shares, rate, solves.budget);
        if (visits.isPresent() && problem.dynamics().clock() == Clock.RATES && !isAverage()) {
            // With rates the draw is made at every moment, so a visit counts by how long its choice lasts.
            Ring lasting = ReductionChain.toSteps(asAMeasure(earning((phase, state, action) -> 1)))
                    .last()
                    .ring();
            for (int which = 0; which < shares.length; which++) {
                double[] own = visits.get()[which][0];
                for (int state = 0; state < own.length; state++) {
                    double time = lasting.phase(0).decision().reward(state, choices.get(which)[0][state]);
                    own[state] *= time > 0 ? time : 1;
                }
            }
        }
        return visits;
    }

    /** Returns the problem in which only the choices earn, and these rewards. */
    private Problem earning(ChoiceNumbers rewards) {
        Ring ring = Restated.withoutRewards(problem.ring())
                .withRewards(phase -> (state, choice, action, old) -> rewards.of(phase, state, action));
        return problem.with(
                problem.dynamics().restated(ring, false, problem.dynamics().leaks()));
    }

    /** See {@link LimitProblem#returning}. */
    int[][] returning(int[][] policy) {
        return visits(List.<int[][]>of(policy), new double[] {1}, 0)
                .map(visits -> {
                    double[][] own = visits[0];
                    SolutionRows rows = solves.solveApart(
                            earning((phase, state, action) ->
                                    own[phase][state] > 0 && action == policy[phase][state] ? 1 : 0),
                            LimitSearch.NEAR);
                    int[][] actions = new int[policy.length][];
                    Arrays.setAll(
                            actions,
                            phase -> IntStream.range(0, policy[phase].length)
                                    .map(state ->
                                            own[phase][state] > 0 ? policy[phase][state] : rows.action(phase, state))
                                    .toArray());
                    return actions;
                })
                .orElse(policy);
    }
}
