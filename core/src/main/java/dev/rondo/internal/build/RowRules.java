package dev.rondo.internal.build;

/** How a builder treats the rows that it is given. */
public record RowRules(boolean minimizes, boolean allowsLeaks, boolean normalizes, Idle idle) {
    /** What becomes of a state that lists no action. */
    public enum Idle {
        REFUSED,
        ENDS,
        STAYS
    }

 public RowRules minimizing(boolean costs) { return new RowRules(costs, allowsLeaks, normalizes, idle); }
}
