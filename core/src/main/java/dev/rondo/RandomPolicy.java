package dev.rondo;

import dev.rondo.internal.prepare.DrawnChoices;
import dev.rondo.internal.support.Fault;

/**
 * A policy that draws its action by chance.
 *
 * <pre>{@code
 * RandomPolicy coin = (phase, state, action) -> 1.0 / model.actions(phase, state).length;
 * Solution earned = solver.solve(coin.applyTo(model));
 * }</pre>
 */
@FunctionalInterface
public interface RandomPolicy {
    /**
     * {@return the chance that an action is taken} Those of a state must sum to 1 within 1e-6, and stand for their
     * shares.
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     */
    double probability(int phase, int state, int action);

    /**
     * {@return the model in which each state has one action, 0, called {@code random}, that makes this policy's draw}
     * The draw becomes a stage, so solving or simulating that model evaluates this policy, with nothing rounded on the way.
     * With {@link Time#RATES} the draw is made anew at every moment, so that rates and rewards are weighted by the chances.
     *
     * @param model the model
     * @throws ModelException if a state's probabilities are negative or do not sum to 1
     */
    default Model applyTo(Model model) {
        try {
            return model.with(new DrawnChoices(model.stored.dynamics(), this::probability).labelled(model.stored));
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }
}
