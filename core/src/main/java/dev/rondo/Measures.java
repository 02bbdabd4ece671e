package dev.rondo;

import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.KeptOutcomes;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.sum.RoundedAmounts;
import dev.rondo.internal.support.Fault;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The named quantities that travel with a model beside its rewards, such as the stock held or the chance of a stock-out. A
 * choice or a stage's node adds an amount to a measure, and a criterion sums or averages those as it does rewards.
 *
 * <pre>{@code
 * Model model = Measures.add(shop, "stock", (day, stock, order) -> stock);
 * double meanStock = Solver.of(Criterion.average()).measure(model, best, "stock").value(0, 0);
 * }</pre>
 *
 * @see Model.Builder#measure
 * @see Stage#measuring
 */
public final class Measures {
    private Measures() {}

    /**
     * {@return the names of a model's measures, in a list that cannot be changed}
     *
     * @param model the model
     */
    public static List<String> of(Model model) {
        return MeasureRows.names(model.stored);
    }

    /**
     * {@return the same model with a further measure}
     *
     * @param model the model
     * @param name the measure's name, which the model's stages may add to as well
     * @param amounts what each choice adds to it on average; kept
     * @throws IllegalArgumentException if the name is blank, or the choices have it already
     */
    public static Model add(Model model, String name, Model.Rewards amounts) {
        return model.with(
                model.stored.with(model.labels.withMeasures(with(model.labels.measures(), name, internal(amounts)))));
    }

    /** The mark of amounts that a reader has summed must stay on them. */
    static ChoiceNumbers internal(Model.Rewards amounts) {
        return amounts instanceof RoundedAmounts ? (ChoiceNumbers & RoundedAmounts) amounts::of : amounts::of;
    }

    static <T> Map<String, T> with(Map<String, T> known, String name, T amounts) {
        Map<String, T> all = new LinkedHashMap<>(known);
        if (name.isBlank() || all.put(name, Objects.requireNonNull(amounts)) != null) {
            throw new IllegalArgumentException(
                    name.isBlank() ? "a measure needs a name" : "the measure " + name + " is given twice");
        }
        return all;
    }

    /** Returns the model whose rewards are a measure, and which ends where a criterion's goal or avoided states end it. */
    static Model model(Model model, String name, Criterion criterion) {
        model.requireNoIntervals("a measure");
        Dynamics measured =
                model.stored.dynamics().restated(MeasureRows.ring(model.stored, name), false, model.leaks());
        Goal goal = criterion.goal(model);
        try {
            return model.with(model.stored
                    .with(goal == null ? measured : GoalRows.of(measured, goal, 0))
                    .with(KeptOutcomes.NONE));
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    /** Returns what sums that model's rewards as a criterion does, without its goal, weights or terminal values. */
    static Criterion criterion(Model model, Criterion criterion) {
        return switch (criterion.solvedAs()) {
            case HORIZON ->
                Criterion.horizon(criterion.steps(), criterion.discount()).startPhase(criterion.phaseAt(model, 0));
            case TOTAL -> Criterion.total().allowInfinite();
            default -> criterion.ordinary();
        };
    }
}
