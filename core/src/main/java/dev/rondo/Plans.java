package dev.rondo;

import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Fault;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.AveragePlan;
import dev.rondo.internal.solve.HorizonPlan;
import dev.rondo.internal.solve.Loop;
import dev.rondo.internal.solve.Plan;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.TotalPlan;
import dev.rondo.internal.sweep.Engine;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Picks the plan for a criterion, and restates what the caller gave in the prepared ring's numbering and sign. */
final class Plans {
    private Plans() {}

    static Plan of(Options options, Engine engine, Model model, Ring ring, Periods periods, @Nullable Policy given) {
        Criterion criterion = options.criterion;
        Settings settings = options.settings(engine, options.method.scheme(periods, ring));
        StateFunction weights = criterion.weights;
        return switch (criterion.kind()) {
            case DISCOUNTED -> new Loop(ring, settings, new ContractionBounds(ring), criterion.discount());
            case AVERAGE -> new AveragePlan(ring, settings);
            case TOTAL ->
                weights == null
                        ? TotalPlan.of(ring, settings)
                        : TotalPlan.withWeights(ring, settings, tabulate(weights, ring, periods));
            case HORIZON -> horizon(criterion, settings, model, ring, given);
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

    private static Plan horizon(
            Criterion criterion, Settings settings, Model model, Ring ring, @Nullable Policy given) {
        int last = criterion.phaseAt(model, criterion.steps());
        IntToDoubleFunction terminal =
                state -> model.sign() * finite(criterion.terminal.of(last, state), last, state, "terminal reward");
        IntBinaryOperator choices = given == null
                ? null
                : (step, state) -> {
                    int phase = criterion.phaseAt(model, step);
                    return model.choice(phase, state, given.action(given.byStep() ? step : phase, state));
                };
        return new HorizonPlan(ring, settings, criterion.steps(), criterion.phaseAt(model, 0), terminal, choices);
    }

    static double finite(double number, int phase, int state, String what) {
        if (!Double.isFinite(number)) {
            throw new Fault(phase, state, "its " + what + " " + number + " is not a finite number");
        }
        return number;
    }
}
