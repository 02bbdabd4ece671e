package dev.rondo.internal.model;

/** A number for each action of each state. */
@FunctionalInterface
public interface ChoiceNumbers {
    double of(int phase, int state, int action);
}
