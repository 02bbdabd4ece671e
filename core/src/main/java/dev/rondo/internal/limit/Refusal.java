package dev.rondo.internal.limit;

import dev.rondo.internal.model.Labels;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Words the refusal of limits that are not kept. */
record Refusal(Problem problem, List<MeasureLimit> limits, Start start, Labels labels) {
    /** Only the policies that are not ruled out for another reason count, so the message names those. */
    Fault of(NotKept none, InnerSolves solves) {
        Goal goal = problem.objective().goal();
        boolean mustArrive =
                goal != null && problem.kind() == Objective.Kind.TOTAL && !goal.missGains(problem.dynamics());
        if (none.least.lower() == Double.POSITIVE_INFINITY && mustArrive) {
            return new Fault(start.phase(), start.state(), "no policy is sure to reach the goal from here");
        }
        List<String> duties = new ArrayList<>();
        if (mustArrive) {
            duties.add("is sure to reach the goal");
        }
        if (!problem.dynamics().deadEnds().isEmpty()) {
            duties.add("risks no dead end");
        }
        String claim = "no policy " + (duties.isEmpty() ? "" : "that " + String.join(" and ", duties) + " ")
                + (none.isCertain ? "keeps " : "could be proven to keep ")
                + none.limits.stream().map(i -> limits.get(i).toString()).collect(Collectors.joining(" and "))
                + (none.limits.size() > 1 ? " together" : "") + " from "
                + labels.place(start.phase(), start.state());
        if (!none.isCertain && solves.wasCutShort()) {
            return new Fault(solves.cause() + claim);
        }
        if (none.least.equals(Interval.ANY)) {
            return new Fault(claim + (none.isCertain ? "" : reason(none)));
        }
        int side = limits.get(none.limits.get(0)).side();
        Interval reach = none.least.times(side);
        return new Fault(claim + ": the " + (side > 0 ? "least" : "most") + " that can be had"
                + (duties.isEmpty() ? "" : " by one") + " is between " + reach.lower() + " and " + reach.upper());
    }

    private static String reason(NotKept none) {
        return switch (none.obstacle) {
            case ONE_TOSS ->
                ": a mixture of policies would, but none was found that draws afresh in every step; that may take one toss of a coin at the start";
            case ROUNDING -> ": doubles cannot decide whether they conflict; allow a little more";
            case CYCLE ->
                ": a sum grows without bound in a cycle, and the search found no way to go round it just long enough; such a policy may exist";
        };
    }
}
