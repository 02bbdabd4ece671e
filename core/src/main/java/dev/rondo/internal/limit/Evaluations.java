package dev.rondo.internal.limit;

import dev.rondo.internal.prepare.DrawnChoices;
import dev.rondo.internal.prepare.UnrolledSteps;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.support.Route;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prepares the evaluations of policies. One policy's rows are copied once, for its reward and all its measures. */
final class Evaluations {
    private final InnerSolves solves;
    private final InnerSolves.Reuse followed;
    private @Nullable Mixture latest;
    private @Nullable Problem latestProblem;
    private @Nullable DrawnChoices drawn;
    private @Nullable PolicyTable table;

    Evaluations(InnerSolves solves) {
        this.solves = solves;
        followed = solves.new Reuse(true);
    }

    /** Returns the evaluation of a policy, which is spent by the next call. Under a horizon its indices are steps. */
    @SuppressWarnings("ReferenceEquality") // It only spares a copy.
    PreparedProblem of(Problem asked, Mixture policy) {
        boolean byStep = asked.objective().isFinite();
        boolean isAlike = policy == latest
                && !byStep
                && latestProblem != null
                && asked.kind() == latestProblem.kind()
                && asked.objective().goal() == null
                && latestProblem.objective().goal() == null
                && asked.dynamics().deadEnds().isEmpty()
                && asked.ring().sharesDecisionsWith(latestProblem.ring());
        latest = policy;
        latestProblem = asked;
        if (policy.isSure()) {
            int[][] actions = policy.first();
            table = isAlike ? table : PolicyTable.read(asked, (index, state) -> actions[index][state], byStep);
            return followed.of(asked.following(table), isAlike);
        }
        if (byStep) {
            return followed.of(new UnrolledSteps(asked).drawing(policy::probability), false);
        }
        if (isAlike && drawn != null) {
            return followed.of(asked.with(drawn.earning(asked.dynamics())).following(table), true);
        }
        long began = System.nanoTime();
        // A phase in which nothing is drawn needs no stage for it.
        BitSet draws = new BitSet();
        for (int phase = 0; phase < asked.ring().period(); phase++) {
            draws.set(phase, !policy.agreesIn(phase) || asked.ring().period() == 1);
        }
        drawn = new DrawnChoices(asked.dynamics(), policy::probability, draws::get);
        Problem staged = asked.with(drawn.dynamics());
        table = asked.ring().period() == draws.cardinality()
                ? null
                : PolicyTable.read(
                        staged, (phase, state) -> draws.get(phase) ? 0 : policy.first()[phase][state], false);
        solves.note(List.of(new Route.Entry(
                Route.Kind.REDUCTION, "a random policy's draw as a stage", (System.nanoTime() - began) / 1e9)));
        return followed.of(staged.following(table), false);
    }
}
