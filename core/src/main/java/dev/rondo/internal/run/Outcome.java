package dev.rondo.internal.run;

import dev.rondo.internal.solve.SolutionRows;

/** An answer that stands without its model. Immutable. */
public record Outcome(SolutionRows rows, StopReason stop, long cycles) {}
