package dev.rondo.internal.exact;

/** The choices that one side of a claim speaks of: all that risk no dead end, or a policy's. */
@FunctionalInterface
interface Cover {
    Cover ALL = (phase, state, choice) -> true;

    boolean covers(int phase, int state, int choice);
}
