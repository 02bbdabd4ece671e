package dev.rondo.internal.run;

import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.horizon.Horizon;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.AverageSolver;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.HorizonSolver;
import dev.rondo.internal.solve.IntervalTotals;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.SweepLoop;
import dev.rondo.internal.solve.TotalSolver;
import dev.rondo.internal.solve.WeightedTotals;
import dev.rondo.internal.support.Fault;
import org.jspecify.annotations.Nullable;

/** Picks the solver for the last problem of a chain. */
public final class SolverFactory {
    private SolverFactory() {}

    /** Returns the solver; it may take over the workspace of an {@code earlier} one for the same states and criterion, which is then spent. */
    public static CriterionSolver of(
            Problem problem,
            LaidOutRing rings,
            Settings settings,
            double keptBytes,
            @Nullable CriterionSolver earlier) {
        Ring ring = rings.swept();
        Objective objective = problem.objective();
        StateNumbers weights = objective.weights();
        return switch (objective.kind()) {
            case DISCOUNTED ->
                earlier instanceof SweepLoop loop
                        ? loop.reboundTo(ring, settings)
                        : new SweepLoop(ring, settings, new ContractionBounds(ring), objective.discount());
            case AVERAGE ->
                earlier instanceof AverageSolver average
                        ? average.reboundTo(rings, settings)
                        : new AverageSolver(rings, settings);
            case TOTAL, REACH ->
                !ring.hasPlainRows()
                        ? new IntervalTotals(ring, objective.termination(), settings)
                        : weights == null
                                ? TotalSolver.of(rings.given(), objective.termination(), settings, true)
                                : WeightedTotals.of(ring, settings, tabulate(weights, ring));
            case HORIZON -> new HorizonSolver(horizon(problem, ring, keptBytes), settings);
        };
    }

    private static Horizon horizon(Problem problem, Ring ring, double keptBytes) {
        Objective objective = problem.objective();
        PolicyTable policy = problem.request().policy();
        return new Horizon(
                ring,
                objective.steps(),
                objective.firstPhase(),
                objective.terminal(),
                problem.dynamics().deadEnds(),
                policy == null ? null : (step, state) -> policy.choice(problem, step, state),
                objective.termination().least(),
                objective.termination().greatest(),
                keptBytes);
    }

    private static double[][] tabulate(StateNumbers weights, Ring ring) {
        double[][] table = ring.newValues();
        for (int phase = 0; phase < table.length; phase++) {
            for (int state = 0; state < table[phase].length; state++) {
                table[phase][state] = Fault.requireFinite(weights.of(phase, state), phase, state, "weight");
            }
        }
        return table;
    }
}
