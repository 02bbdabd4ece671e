package dev.rondo.internal.model;

/** A number for each state. */
@FunctionalInterface
public interface StateNumbers {
    double of(int phase, int state);
}
