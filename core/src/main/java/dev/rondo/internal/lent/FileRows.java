package dev.rondo.internal.lent;

/**
 * A source that cuts one phase's rows from a file's matrix over all states. A reward of minus infinity, or an infinite cost,
 * marks a choice as unavailable there, and its transitions may then be anything.
 */
public interface FileRows {
    /** Returns the matrix's number for the next phase's first state. */
    int firstTarget();

    /**
     * Reads transitions as the matrix has them, unchecked. That spares a pass in every sweep, whose own loop counts the targets
     * from the next phase for nothing. A block with a target in another phase is not read this way.
     */
    void readUnshifted(long first, int count, int[] targets, double[] probabilities);

    /** Throws if the rows are known to have changed. A solve calls it before it gives any bound, and if it fails for any other cause. */
    void requireUnchanged();
}
