package dev.rondo.internal.method;

import dev.rondo.internal.support.Budget;

/** Another way to good values, which is offered each time that sweeps have proved slow enough for a linear solve. */
@FunctionalInterface
public interface Shortcut {
    /** Replaces the values by some that a sweep changes by about {@code change} at most, or declines; returns which. */
    boolean take(Budget budget, double change);
}
