package dev.rondo.internal.problem;

import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.OutcomeLookup;
import org.jspecify.annotations.Nullable;

/**
 * How a choice's outcomes are weighed, and how a state's choices are combined.
 *
 * @param amount the radius, the share or the aversion, as nature has it
 * @param radii a radius for each choice, in place of that
 * @param optimistic whether nature helps
 * @param logit the scale of logit choice, or 0 for the maximum
 */
public record Weighing(
        Nature nature, double amount, @Nullable ChoiceNumbers radii, boolean optimistic, double logit) {
    public static final Weighing ORDINARY = new Weighing(Nature.EXPECTATION, 0, null, false, 0);

    /** What stands in for the expectation. */
    public enum Nature {
        EXPECTATION,
        INTERVALS,
        L1,
        CVAR,
        AVERSION
    }

    /**
     * A rule for one model.
     *
     * @param rewarded whether the outcomes' own rewards count, which for a chance they do not
     */
    public record Applied(Weighing rule, OutcomeLookup outcomes, boolean rewarded) {}

    public boolean isOrdinary() {
        return isExpectation() && logit == 0;
    }

    public boolean isExpectation() {
        return nature == Nature.EXPECTATION;
    }

    public Weighing withLogit(double scale) {
        return new Weighing(nature, amount, radii, optimistic, scale);
    }

    /** Returns the rule for a model that has a phase for each step of a problem's horizon, and a last one that is never swept. */
    public Weighing byStep(Problem problem) {
        ChoiceNumbers byPhase = radii;
        return byPhase == null
                ? this
                : new Weighing(
                        nature,
                        amount,
                        (step, state, action) -> step < problem.objective().steps()
                                ? byPhase.of(problem.phaseAt(step), state, action)
                                : 0,
                        optimistic,
                        logit);
    }

    /** Returns the rule for a model: one with intervals faces them without being asked. */
    public Weighing forModel(boolean hasIntervals) {
        if (hasIntervals && !isExpectation() && nature != Nature.INTERVALS) {
            throw new IllegalArgumentException("the model has intervals, and so no single probabilities for " + this);
        }
        return hasIntervals
                ? new Weighing(Nature.INTERVALS, 0, null, optimistic, logit)
                : nature == Nature.INTERVALS ? ORDINARY.withLogit(logit) : this;
    }

    @Override
    public String toString() {
        String side = optimistic ? "the best" : "the worst";
        String outcomes =
                switch (nature) {
                    case EXPECTATION -> "";
                    case INTERVALS -> side + " chances within the intervals";
                    case L1 ->
                        side + " chances within "
                                + (radii == null ? "an L1 distance of " + amount : "each choice's L1 distance");
                    case CVAR -> "the worst share " + amount + " of each step's outcomes";
                    case AVERSION -> "a risk aversion of " + amount;
                };
        return logit == 0 ? outcomes : "logit choice at scale " + logit + (isExpectation() ? "" : " and " + outcomes);
    }
}
