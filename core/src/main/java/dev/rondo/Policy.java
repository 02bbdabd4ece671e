package dev.rondo;

/** An action for each state. */
@FunctionalInterface
public interface Policy {
    /** Returns the action to take in a state of a phase, or of a step if {@link #byStep} says so. */
    int action(int phase, int state);

    /** Returns whether the first argument of {@link #action} counts the steps of a finite horizon, not phases. */
    default boolean byStep() {
        return false;
    }
}
