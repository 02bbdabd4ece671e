package dev.rondo.internal.method;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.GainBounds;

/** The cycle sweep with as many policy sweeps as are seen to pay, and if it is automatic with linear solves too. */
public record Cycle(boolean isAutomatic) implements Algorithm {
    @Override
    public String name() {
        return isAutomatic ? "auto" : "cycle";
    }

    @Override
    public boolean takesAnyOperator() {
        return true;
    }

    @Override
    public Step step(Iterate iterate, Bounds bounds) {
        return new CycleStep(iterate, bounds instanceof GainBounds);
    }

    @Override
    public PolicyEvaluation evaluation(Iterate iterate, Step step, int lambda) {
        return lambda == PolicyEvaluation.AUTO_LAMBDA
                ? new AdaptiveSweeps(iterate, (CycleStep) step, isAutomatic)
                : new FixedSweeps(step, lambda);
    }
}
