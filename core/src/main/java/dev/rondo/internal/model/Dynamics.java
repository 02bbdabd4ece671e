package dev.rondo.internal.model;

import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;

/**
 * A model's rows with all that gives them their meaning. The rewards are to be maximised, so costs are stored negated.
 *
 * @param beforeDraws the rows with all their choices, where a random policy has since made them one; otherwise the same ring
 * @param timedLayer the layer that has the rates or durations: the decisions, or after a random policy the stage of the drawn choices
 * @param leaks whether the probabilities of some row sum to less than 1
 */
public record Dynamics(
        Ring ring, Ring beforeDraws, Clock clock, int timedLayer, boolean minimizes, boolean leaks, DeadEnds deadEnds) {
    /** Returns rows of rewards in steps, without dead ends. */
    public static Dynamics of(Ring ring) {
        return new Dynamics(ring, ring, Clock.STEPS, 0, false, ring.leaks(), DeadEnds.NONE);
    }

    /** Returns what turns the model's numbers into the rewards that are stored, and back. */
    public int sign() {
        return minimizes ? -1 : 1;
    }

    public Dynamics withRing(Ring other) {
        return new Dynamics(other, beforeDraws, clock, timedLayer, minimizes, leaks, deadEnds);
    }

    /** Returns rows for the same states whose numbers have nothing to do with these. */
    public Dynamics restated(Ring other, boolean costs, boolean leaking) {
        return new Dynamics(other, other, clock, timedLayer, costs, leaking, deadEnds);
    }

    public Dynamics withDeadEnds(DeadEnds others) {
        return new Dynamics(ring, beforeDraws, clock, timedLayer, minimizes, leaks, others);
    }

    /** Returns rows in which time passes otherwise, or in another layer. */
    public Dynamics withTime(Ring other, Clock time, int layer) {
        return new Dynamics(other, beforeDraws, time, layer, minimizes, leaks, deadEnds);
    }

    /** Returns the place among a state's choices of the action that a policy takes there. */
    public int choiceOf(int phase, int state, int action) {
        int choice = deadEnds.contains(phase, state)
                ? 0
                : ring.phase(phase).decision().choiceOf(state, action);
        if (choice < 0) {
            throw new Fault(phase, state, "the policy takes action " + action + ", which this state does not have");
        }
        return choice;
    }

    /** Throws if the process can end. Rates say nothing of that until they are steps. */
    public void requireEndless() {
        if (clock != Clock.RATES && ring.leaks()) {
            throw endsUnderTheAverage();
        }
    }

    public Fault endsUnderTheAverage() {
        return new Fault("average reward needs a process that never ends, but this model has "
                + (leaks
                        ? "probabilities that sum to less than 1"
                        : "per-transition discounts, or transitions that end it")
                + "; use the discounted or the total criterion");
    }
}
