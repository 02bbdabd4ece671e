package dev.rondo;

import java.util.Locale;

/**
 * How time passes in a model. Unless it passes in steps, the model has one phase, and a discount and an average are per unit
 * of time. Its stages take no time: they happen at each transition, and a node's reward is earned once.
 *
 * <pre>{@code
 * // A machine breaks once in 10 hours, and a repair takes 2 hours at a cost of 10 an hour.
 * Model model = Model.builder().time(Time.RATES).minimize()
 *         .phase(2, (state, choices) -> choices.action(0).reward(10 * state).to(1 - state, state == 0 ? 0.1 : 0.5))
 *         .build();
 * }</pre>
 */
public enum Time {
    /** Every step takes one unit of time. */
    STEPS,
    /**
     * Time is continuous, and each transition has a rate in place of its probability. A choice's reward is earned per unit
     * of time, and that of {@link Outcomes#toWithReward} once at each transition. A choice without transitions stays for ever.
     * A negative rate is allowed only as a generator matrix has it: to the state itself, and cancelling the others.
     */
    RATES,
    /** Each step has a duration, which {@link Outcomes#lasting} gives. Its reward is earned at its start. */
    DURATIONS;

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
