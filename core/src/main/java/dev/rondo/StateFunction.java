package dev.rondo;

/** A number for each state of a model. */
@FunctionalInterface
public interface StateFunction {
    /** Returns a state's number. */
    double of(int phase, int state);
}
