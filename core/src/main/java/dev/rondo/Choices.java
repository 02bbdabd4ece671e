package dev.rondo;

/** Takes the actions of one state. Valid only during the callback. */
@FunctionalInterface
public interface Choices {
    /** Starts an action, known by any number that the state uses once. Ties go to the action that was listed first. */
    Outcomes action(int action);
}
