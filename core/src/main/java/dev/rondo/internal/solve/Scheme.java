package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.method.Bisection;
import dev.rondo.internal.method.CycleStep;
import dev.rondo.internal.method.GoAheadStep;
import dev.rondo.internal.method.Iterate;
import dev.rondo.internal.method.Overrelaxation;
import dev.rondo.internal.method.PhasedGaussSeidel;
import dev.rondo.internal.method.Step;
import dev.rondo.internal.method.ValueIteration;
import dev.rondo.internal.method.VanishingDiscount;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A method and its parameter.
 *
 * @param parameter the steps, the weight ω or the exponent, where the method has one
 */
public record Scheme(Kind kind, double parameter, GoAheadStep.@Nullable Rule rule) {
    static final Scheme AUTO = new Scheme(Kind.AUTO, 0, null);

    private static final double SCHWEITZER_WEIGHT = 0.5;

    /** The methods. */
    public enum Kind {
        AUTO,
        CYCLE,
        VALUE_ITERATION,
        GAUSS_SEIDEL,
        JACOBI,
        OVERRELAXATION,
        BISECTION,
        POLICY_ITERATION,
        VANISHING_DISCOUNT,
        GO_AHEAD
    }

    Step step(Iterate iterate, Bounds bounds) {
        boolean average = bounds instanceof GainBounds;
        boolean phased = iterate.bellman().ring().period() > 1;
        return switch (kind) {
            case AUTO, CYCLE, POLICY_ITERATION -> new CycleStep(iterate, average);
            case VALUE_ITERATION -> new ValueIteration(iterate, () -> average ? SCHWEITZER_WEIGHT : 1, (int) parameter);
            case OVERRELAXATION -> new ValueIteration(iterate, new Overrelaxation(iterate.bellman(), parameter), 1);
            // With several phases there is no self-loop to divide out.
            case JACOBI ->
                phased
                        ? new ValueIteration(iterate, () -> 1, 1)
                        : new GoAheadStep(iterate, (phase, from, to) -> to == from, "jacobi");
            case GAUSS_SEIDEL -> gaussSeidel(iterate, phased);
            case BISECTION -> new Bisection(iterate, gaussSeidel(iterate, phased), bounds);
            case VANISHING_DISCOUNT -> new VanishingDiscount(iterate, parameter);
            case GO_AHEAD -> new GoAheadStep(iterate, Objects.requireNonNull(rule), "a go-ahead set");
        };
    }

    private static Step gaussSeidel(Iterate iterate, boolean phased) {
        return phased
                ? new PhasedGaussSeidel(iterate)
                : new GoAheadStep(iterate, (phase, from, to) -> to < from, "gauss-seidel");
    }
}
