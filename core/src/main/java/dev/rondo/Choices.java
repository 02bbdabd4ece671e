package dev.rondo;

/** Takes the actions of one state. Valid only during the callback. */
@FunctionalInterface
public interface Choices {
    /**
     * Starts an action, known by any number that the state uses once. Ties go to the action that was listed first,
     * and for a total or a chance to the first for which the lower bound is proven.
     *
     * @param action the action's number, which may be negative
     * @return where to say what the action earns and where it leads
     * @throws ModelException if the action before it is invalid, or this object was kept from another callback
     */
    Outcomes action(int action);
}
