package dev.rondo.internal.limit;

/** The state from which rewards and measures are counted. */
public record Start(int phase, int state) {}
