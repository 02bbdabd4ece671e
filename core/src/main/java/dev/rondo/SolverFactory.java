package dev.rondo;

import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.horizon.Horizon;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.AverageSolver;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.HorizonSolver;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.SweepLoop;
import dev.rondo.internal.solve.TotalSolver;
import dev.rondo.internal.solve.WeightedTotals;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.sweep.Engine;
import org.jspecify.annotations.Nullable;

/** Picks the solver for a criterion, and restates what the caller gave in the prepared ring's numbering and sign. */
final class SolverFactory {
    private SolverFactory() {}

    static CriterionSolver of(
            Options options,
            Engine engine,
            Question question,
            LaidOutRing rings,
            Periods periods,
            @Nullable GivenPolicy given,
            double[] terminal) {
        Ring ring = rings.swept();
        Criterion criterion = question.criterion();
        // A caller's rule knows nothing of a hidden state.
        int shown = question.hiddenStates() == 0
                ? Integer.MAX_VALUE
                : question.given().states(0);
        Settings settings = options.settings(
                engine,
                options.method
                        .algorithm(periods, ring)
                        .renumbered(rule ->
                                (phase, from, to) -> Math.max(from, to) < shown && rule.goesAhead(phase, from, to)));
        StateFunction weights = criterion.weights;
        return switch (criterion.kind()) {
            case DISCOUNTED -> new SweepLoop(ring, settings, new ContractionBounds(ring), criterion.discount());
            case AVERAGE -> new AverageSolver(rings, settings);
            case TOTAL, REACH ->
                weights == null
                        ? TotalSolver.of(rings.given(), question.ending(), settings, true)
                        : WeightedTotals.of(ring, settings, tabulate(weights, ring, periods));
            case HORIZON ->
                new HorizonSolver(
                        new Horizon(
                                ring,
                                criterion.steps(),
                                criterion.phaseAt(question.model(), 0),
                                terminal,
                                question.model().deadEnds,
                                given == null ? null : given::choice,
                                question.ending().least(),
                                question.ending().greatest(),
                                options.keptBytes),
                        settings);
        };
    }

    private static double[][] tabulate(StateFunction weights, Ring ring, Periods periods) {
        double[][] table = ring.newValues();
        for (int phase = 0; phase < table.length; phase++) {
            for (int state = 0; state < table[phase].length; state++) {
                table[phase][state] = finite(
                        weights.of(periods.modelPhase(phase), periods.modelState(phase, state)),
                        phase,
                        state,
                        "weight");
            }
        }
        return table;
    }

    /** Returns a horizon's terminal values as rewards, and nothing under other criteria. */
    static double[] terminal(Model model, Criterion criterion) {
        int last = criterion.phaseAt(model, criterion.steps());
        double[] values = new double[criterion.steps() > 0 ? model.states(last) : 0];
        for (int state = 0; state < values.length; state++) {
            double value = criterion.terminal.of(last, state);
            boolean isLost = model.sign() * value == Double.NEGATIVE_INFINITY;
            if (isLost && !criterion.allowsInfinite) {
                throw new Fault(
                        last,
                        state,
                        "its terminal reward " + value
                                + " is not a finite number; allowInfinite() takes that as a state to avoid");
            }
            values[state] = model.sign() * (isLost ? value : finite(value, last, state, "terminal reward")) + 0.0;
        }
        return values;
    }

    static double finite(double number, int phase, int state, String what) {
        if (!Double.isFinite(number)) {
            throw new Fault(phase, state, "its " + what + " " + number + " is not a finite number");
        }
        return number;
    }
}
