package dev.rondo.internal.method;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.GainBounds;

/** Value iteration, which takes some steps between bounds. */
public record ValueIteration(int steps) implements Algorithm {
    private static final double SCHWEITZER_WEIGHT = 0.5;

    @Override
    public String name() {
        return "value-iteration";
    }

    @Override
    public boolean takesAnyOperator() {
        return true;
    }

    @Override
    public Step step(Iterate iterate, Bounds bounds) {
        double weight = bounds instanceof GainBounds ? SCHWEITZER_WEIGHT : 1;
        return new ValueIterationStep(iterate, () -> weight, steps);
    }
}
