package dev.rondo;

import dev.rondo.internal.limit.MeasureLimit;
import java.util.Objects;

/**
 * A limit on a {@link Measures measure}, as a criterion sums or averages it from one state. Immutable.
 *
 * <pre>{@code
 * LimitedSolution best = Solver.of(Criterion.average()).solveWithin(model, Limit.atMost("stock-out", 0.02));
 * }</pre>
 */
public final class Limit {
    final MeasureLimit stated;

    private Limit(String measure, double amount, int side, int phase, int state) {
        if (!Double.isFinite(amount)) {
            throw new IllegalArgumentException("the limit on " + measure + " must be a finite number, not " + amount);
        }
        stated = new MeasureLimit(Objects.requireNonNull(measure), amount, side, phase, state);
    }

    /**
     * {@return the most that a measure may be, from the first state of the first phase}
     *
     * @param measure the measure's name
     * @param amount the limit
     * @throws IllegalArgumentException if the limit is not finite
     */
    public static Limit atMost(String measure, double amount) {
        return new Limit(measure, amount, 1, 0, 0);
    }

    /**
     * {@return the least that a measure may be, from the first state of the first phase}
     *
     * @param measure the measure's name
     * @param amount the limit
     * @throws IllegalArgumentException if the limit is not finite
     */
    public static Limit atLeast(String measure, double amount) {
        return new Limit(measure, amount, -1, 0, 0);
    }

    /**
     * {@return this limit from another state}
     *
     * @param startPhase the phase, counted from 0
     * @param startState the state, counted from 0 within its phase
     */
    public Limit from(int startPhase, int startState) {
        return new Limit(stated.measure(), stated.amount(), stated.side(), startPhase, startState);
    }

    @Override
    public String toString() {
        return stated.toString();
    }
}
