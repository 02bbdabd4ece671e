package dev.rondo.internal.build;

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

    /** How time passes, under the names of the public enum. */
    public enum Clock {
        STEPS,
        RATES,
        DURATIONS
    }

    public RowRules minimizing(boolean costs) {
        return new RowRules(costs, allowsLeaks, normalizes, idle, clock, allowsDeadEnds);
    }

    public RowRules inSteps() {
        return new RowRules(minimizes, allowsLeaks, normalizes, idle, Clock.STEPS, allowsDeadEnds);
    }
}
