package dev.rondo.internal.model;

import java.util.function.IntFunction;

/**
 * What the states of a phase, or the nodes of a stage, are called.
 *
 * @param given the caller's own object, which may know more, such as their axes
 */
public record Names(int size, IntFunction<String> labels, Object given) {
    public String label(int state) {
        return labels.apply(state);
    }
}
