package dev.rondo;

import dev.rondo.internal.ring.DiscountedRow;

/**
 * Takes what one choice, or one node of a stage, earns and where it leads. It is valid until the next action
 * starts or the callback returns, and refuses any later call.
 *
 * <pre>{@code
 * // Earns 10 or 20 with equal chances, so 15 on average.
 * choices.action(0).reward(15).to(low, 0.5).to(high, 0.5);
 * }</pre>
 */
public interface Outcomes {

    /**
     * Adds to the choice's expected reward, which is a cost in a model that minimises. The amount belongs to no
     * transition and is weighted by no probability: {@code to(a, 0.5).reward(10).to(b, 0.5).reward(20)} earns 30. All that
     * a choice earns is summed exactly and rounded once, and the bounds allow for that rounding.
     *
     * @param amount what to add
     * @return this, for the next call
     */
    Outcomes reward(double amount);

    /**
     * Adds a transition to a node of the next stage or, after the last, a state of the next phase. Repeats add up.
     *
     * @param next the successor
     * @param probability its chance; zero adds nothing
     * @return this, for the next call
     * @throws ModelException if the successor does not exist, or a number is out of range
     */
    Outcomes to(int next, double probability);

    /**
     * Adds a transition with a discount of its own, from 0 to 1. The third argument is not a reward: it multiplies all
     * that is earned afterwards, on top of the criterion's discount, and 0 ends the process.
     *
     * @param next the successor
     * @param probability its chance; zero adds nothing
     * @param discount the factor on everything earned after this transition
     * @return this, for the next call
     * @throws ModelException if the successor does not exist, or a number is out of range
     */
    Outcomes to(int next, double probability, double discount);

    /**
     * Adds a transition with a reward of its own, which is weighted by its probability as in a table: {@code
     * toWithReward(a, 0.5, 10).toWithReward(b, 0.5, 20)} earns 15.
     *
     * @param next the successor
     * @param probability its chance; zero adds nothing
     * @param reward what this transition earns
     * @return this, for the next call
     */
    default Outcomes toWithReward(int next, double probability, double reward) {
        return to(next, probability).reward(probability == 0 ? 0 : probability * reward);
    }

    /**
     * Adds a transition that enters a state and then ends the process, as the last one of an episode does. Nothing
     * more is earned, not even a terminal reward, but if the state is a goal it counts as reached.
     *
     * @param next the successor
     * @param probability its chance; zero adds nothing
     * @return this, for the next call
     */
    default Outcomes toAndEnd(int next, double probability) {
        return to(next, probability, DiscountedRow.ARRIVES);
    }

    /**
     * Adds a transition whose probability is known only to lie in an interval. A solve then faces the worst distribution within the choice's
     * intervals; see {@link Risk#intervals}.
     *
     * @param next the successor
     * @param low the least that the probability may be
     * @param high the greatest
     * @param reward what this transition earns, which may be 0
     * @return these outcomes
     */
    default Outcomes toWithin(int next, double low, double high, double reward) {
        throw new UnsupportedOperationException("these outcomes take no intervals");
    }

    /**
     * Adds transitions to {@code first}, {@code first + 1} and so on, one for each probability.
     *
     * @param first the first successor
     * @param probabilities the chance of each; copied at once
     * @return this, for the next call
     */
    default Outcomes toConsecutive(int first, double[] probabilities) {
        for (int k = 0; k < probabilities.length; k++) {
            to(first + k, probabilities[k]);
        }
        return this;
    }

    /**
     * Gives the duration of the transitions that follow in this action, in a model of {@link Time#DURATIONS}:
     * {@code lasting(2).to(a, 0.5).lasting(6).to(b, 0.5)} takes 4 on average.
     *
     * @param duration the time until the next decision, from 0
     * @return this, for the next call
     * @throws ModelException if the duration is out of range, or the model has none
     */
    default Outcomes lasting(double duration) {
        throw new UnsupportedOperationException("these outcomes take no durations");
    }
}
