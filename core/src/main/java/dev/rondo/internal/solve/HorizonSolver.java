package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.horizon.Horizon;
import dev.rondo.internal.horizon.HorizonBounds;
import dev.rondo.internal.horizon.HorizonByState;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import org.jspecify.annotations.Nullable;

/** A finite horizon. Its answer is indexed by step, where other answers are indexed by phase. */
public final class HorizonSolver implements CriterionSolver {
    private final Horizon horizon;
    private final Settings settings;

    private final @Nullable Bellman bellman;
    private @Nullable HorizonBounds bounds;
    private Answer answer = Answer.UNKNOWN;

    public HorizonSolver(Horizon horizon, Settings settings) {
        this.horizon = horizon;
        this.settings = settings;
        bellman = horizon.hasLostStates() ? null : horizon.operator(settings.engine(), 1);
        bounds = bellman == null ? null : newBounds(bellman);
    }

    private HorizonBounds newBounds(Bellman sweeps) {
        return new HorizonBounds(horizon, settings.engine(), sweeps, settings.tolerance());
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        if (bellman == null || bounds == null) {
            // The ordinary sweeps take only finite values.
            answer = Answer.between(Double.NEGATIVE_INFINITY, horizon.greatest(), horizon.given());
            Verdict verdict = byState(budget, discount);
            budget.countCycle(answer.gap());
            return verdict;
        }
        // An earlier solution still reads the steps that were not copied for it.
        bounds = bounds.isSpent() ? newBounds(bellman) : bounds;

        answer = bounds;
        Route.Leg outer = budget.route().enter(Route.Leg.BACKWARD_INDUCTION);
        boolean finished = bounds.solve(budget, discount);
        budget.route().enter(outer);
        if (!finished) {
            return Verdict.CUT_SHORT;
        }
        // One width for all states may leave a small value no digit.
        if (settings.tolerance().scale() == Tolerance.Scale.EACH
                && horizon.ring().hasPlainRows()
                && !bounds.wasFoundWithinTolerance()) {
            return byState(budget, discount);
        }
        return Verdict.AT_FLOOR;
    }

    private Verdict byState(Budget budget, double discount) {
        Route.Leg outer = budget.route().enter(Route.Leg.BOUNDS_BY_STATE);
        try {
            HorizonByState byState = new HorizonByState(horizon, discount, settings.tolerance());
            if (!byState.solve(budget)) {
                return Verdict.CUT_SHORT;
            }
            answer = byState;
            return Verdict.AT_FLOOR;
        } finally {
            budget.route().enter(outer);
        }
    }

    @Override
    public Answer answer() {
        return answer;
    }
}
