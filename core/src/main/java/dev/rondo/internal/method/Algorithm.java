package dev.rondo.internal.method;

import dev.rondo.internal.bounds.Bounds;
import java.util.function.UnaryOperator;

/** A method's traits: its name, its sweep, and what happens between two of its sweeps. Immutable. */
public interface Algorithm {
    /** Returns the name that the command line uses. */
    String name();

    /** Returns the sweep for one solver's values and bounds. */
    Step step(Iterate iterate, Bounds bounds);

    /** Returns what follows each maximising sweep, given the caller's λ or {@link PolicyEvaluation#AUTO_LAMBDA}. */
    default PolicyEvaluation evaluation(Iterate iterate, Step step, int lambda) {
        return new FixedSweeps(step, Math.max(1, lambda));
    }

    /** Returns whether the gap falls only like 1/n, so that it would keep halving for ever. */
    default boolean crawls() {
        return false;
    }

    /** Returns whether it needs only whole sweeps of a monotone operator, and never reads a row. */
    default boolean takesAnyOperator() {
        return false;
    }

    /** Returns whether the solver may leave this method for another that does better on the model. */
    default boolean isAutomatic() {
        return false;
    }

    /** Returns whether it turns to exact policy iteration as soon as it is slow, and not only where it would give up. */
    default boolean iteratesPolicies() {
        return isAutomatic();
    }

    /** Returns the method for a ring whose states are numbered differently. Only a go-ahead set names states. */
    default Algorithm renumbered(UnaryOperator<GoAheadStep.Rule> restate) {
        return this;
    }
}
