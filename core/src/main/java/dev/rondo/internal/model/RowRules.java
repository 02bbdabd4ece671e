package dev.rondo.internal.model;

/** How a builder treats the rows that it is given. */
public record RowRules(
        boolean minimizes, boolean allowsLeaks, boolean normalizes, Idle idle, Clock clock, boolean allowsDeadEnds) {
    /** The rules for rows of probabilities that sum to 1. */
    public static final RowRules STRICT = new RowRules(false, false, false, Idle.REFUSED, Clock.STEPS, false);

    /** What becomes of a state that lists no action. */
    public enum Idle {
        REFUSED,
        ENDS,
        STAYS
    }

    public RowRules minimizing(boolean costs) {
        return new RowRules(costs, allowsLeaks, normalizes, idle, clock, allowsDeadEnds);
    }

    /** Returns the rules for a stage, which takes no time. */
    public RowRules inSteps() {
        return new RowRules(minimizes, allowsLeaks, normalizes, idle, Clock.STEPS, allowsDeadEnds);
    }
}
