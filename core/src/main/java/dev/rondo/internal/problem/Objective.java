package dev.rondo.internal.problem;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.StateNumbers;
import org.jspecify.annotations.Nullable;

/**
 * What is summed or averaged.
 *
 * @param steps the steps of a finite horizon, and otherwise 0
 * @param firstPhase the phase of a horizon's first step, and otherwise 0
 * @param terminal the rewards after a horizon's last step; empty under other criteria, and for a goal
 * @param weights the caller's weights for a total
 * @param goal where the process ends, until a reduction has made it part of the rows
 */
public record Objective(
        Kind kind,
        double discount,
        int steps,
        int firstPhase,
        double[] terminal,
        @Nullable StateNumbers weights,
        @Nullable Goal goal,
        Termination termination) {
    /** The kinds of criterion, under the names of the public enum. */
    public enum Kind {
        DISCOUNTED,
        AVERAGE,
        TOTAL,
        HORIZON,
        REACH
    }

    public static Objective discounted(double discount) {
        return endless(Kind.DISCOUNTED, discount, Termination.PLAIN);
    }

    public static Objective average() {
        return endless(Kind.AVERAGE, 1, Termination.PLAIN);
    }

    public static Objective total(Termination termination) {
        return endless(Kind.TOTAL, 1, termination);
    }

    /** Returns the total whose infinite values are answers. */
    public static Objective anyTotal() {
        return total(Termination.plain(true));
    }

    private static Objective endless(Kind kind, double discount, Termination termination) {
        return new Objective(kind, discount, 0, 0, new double[0], null, null, termination);
    }

    public boolean isFinite() {
        return steps > 0;
    }

    /** Returns this total with its weights for other states. */
    public Objective withWeights(StateNumbers others) {
        return new Objective(kind, discount, steps, firstPhase, terminal, others, goal, termination);
    }

    public Objective with(Termination other) {
        return new Objective(kind, discount, steps, firstPhase, terminal, weights, goal, other);
    }

    public Objective withDiscount(double other) {
        return new Objective(kind, other, steps, firstPhase, terminal, weights, goal, termination);
    }
}
