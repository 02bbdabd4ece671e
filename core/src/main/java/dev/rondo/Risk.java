package dev.rondo;

import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.problem.Weighing;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How the outcomes of a choice are weighed, in place of their expectation. An outcome is worth a transition's own reward plus the discounted
 * value after it, and the worst ones are those of the least reward or the greatest cost. It applies anew in each step. Immutable.
 *
 * <pre>{@code
 * Solution guarded = Solver.of(Criterion.discounted(0.99).facing(Risk.robust(0.1))).solve(model);
 * }</pre>
 *
 * <p>A model whose transitions have rewards of their own must {@linkplain Model.Builder#keepOutcomes keep} them.
 */
public final class Risk {
    private static final double LEAST_SCALE = 1e-100;
    private static final double GREATEST_SCALE = 1e100;

    final Weighing rule;

    private Risk(Weighing.Nature nature, double amount, @Nullable ChoiceNumbers radii, boolean optimistic) {
        rule = new Weighing(nature, amount, radii, optimistic, 0);
    }

    /** {@return the worst chances within the model's {@linkplain Outcomes#toWithin intervals}} A model that has some faces them without being asked. */
    public static Risk intervals() {
        return new Risk(Weighing.Nature.INTERVALS, 0, null, false);
    }

    /**
     * {@return the worst chances within an L1 distance of the given ones, over the transitions that were listed, those of probability 0 too}
     *
     * @param distance the sum of the changes in the chances, from 0; from 2 on any is allowed
     * @throws IllegalArgumentException if it is negative or not finite
     */
    public static Risk robust(double distance) {
        if (!(distance >= 0 && distance <= Double.MAX_VALUE)) {
            throw new IllegalArgumentException("an L1 distance must be finite and not negative, not " + distance);
        }
        return new Risk(Weighing.Nature.L1, distance, null, false);
    }

    /**
     * {@return the same with a distance for each choice}
     *
     * @param distances kept, and read from any thread when a solver is prepared
     */
    public static Risk robust(Model.Rewards distances) {
        return new Risk(Weighing.Nature.L1, 0, distances::of, false);
    }

    /**
     * {@return the same with the distances that a {@linkplain Measures measure} gives the choices, such as a column of a table}
     *
     * @param model the model
     * @param measure the measure's name
     * @throws ModelException if the model has no such measure
     */
    public static Risk robust(Model model, String measure) {
        if (!model.labels.measures().containsKey(measure)) {
            throw MeasureRows.missing(model.stored, measure);
        }
        OutcomeLookup kept = OutcomeLookup.of(model.stored);
        return robust((phase, state, action) -> {
            RowOutcomes row = kept.layer(phase, 0).of(state, action);
            if (row != null
                    && Arrays.stream(row.measures().getOrDefault(measure, new double[0]))
                                    .distinct()
                                    .count()
                            > 1) {
                throw model.labels.error(
                        phase,
                        state,
                        action,
                        "its transitions differ in " + measure + ", but a choice has one L1 distance",
                        false);
            }
            return MeasureRows.ofChoice(model.stored, measure, phase, state, action);
        });
    }

    /**
     * {@return the mean of the worst share of a step's outcomes, known as their conditional value at risk}
     *
     * @param share above 0 and at most 1, which is the expectation
     * @throws IllegalArgumentException if it is out of range
     */
    public static Risk cvar(double share) {
        if (!(share > 0 && share <= 1)) {
            throw new IllegalArgumentException("the share of CVaR must be above 0 and at most 1, not " + share);
        }
        return new Risk(Weighing.Nature.CVAR, share, null, false);
    }

    /**
     * {@return {@code -log E exp(-γ x) / γ} of the outcomes x, which is about their mean less γ / 2 times their variance}
     *
     * @param aversion γ, from 1e-100 to 1e100
     * @throws IllegalArgumentException if it is out of range
     */
    public static Risk aversion(double aversion) {
        return new Risk(Weighing.Nature.AVERSION, checkedScale(aversion, "a risk aversion"), null, false);
    }

    static double checkedScale(double scale, String what) {
        if (!(scale >= LEAST_SCALE && scale <= GREATEST_SCALE)) {
            throw new IllegalArgumentException(what + " must be positive, from 1e-100 to 1e100, not " + scale);
        }
        return scale;
    }

    /**
     * {@return the best chances in place of the worst}
     *
     * @throws IllegalStateException unless this is of intervals or an L1 distance
     */
    public Risk optimistic() {
        if (rule.nature() != Weighing.Nature.INTERVALS && rule.nature() != Weighing.Nature.L1) {
            throw new IllegalStateException("only intervals and an L1 distance can be taken optimistically");
        }
        return new Risk(rule.nature(), rule.amount(), rule.radii(), true);
    }

    @Override
    public String toString() {
        return rule.toString();
    }
}
