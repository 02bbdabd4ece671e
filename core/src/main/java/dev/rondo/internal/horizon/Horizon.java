package dev.rondo.internal.horizon;

import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.internal.sweep.Engine;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The question of a finite horizon.
 *
 * @param given a choice for each step and state, or null to maximise
 * @param least what no value is below, and {@code greatest} what none is above
 * @param keptBytes how much memory the steps may take before only some are kept
 */
public record Horizon(
        Ring ring,
        int steps,
        int firstPhase,
        double[] terminal,
        DeadEnds deadEnds,
        @Nullable IntBinaryOperator given,
        double least,
        double greatest,
        double keptBytes) {
    /** Computing steps again is not worth saving less than this. */
    public static final double KEPT_BYTES = 1 << 26;

    /** Returns whether some state may be worth minus infinity. */
    public boolean hasLostStates() {
        return !deadEnds.isEmpty() || Arrays.stream(terminal).anyMatch(Double::isInfinite);
    }

    int phase(int step) {
        return ring.phaseAt((long) firstPhase + step);
    }

    int size(int step) {
        return ring.size(phase(step));
    }

    /** Returns the sweeps of this horizon, which serve one pass at a time. */
    public Bellman operator(Engine engine, double discount) {
        return new Bellman(ring, engine, discount, 0, steps > ring.period());
    }
}
