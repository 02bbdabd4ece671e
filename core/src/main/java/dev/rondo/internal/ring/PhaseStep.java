package dev.rondo.internal.ring;

/** One solver's sweeps of one phase, from the next phase's values through the stages to the choices. It keeps the policy up to date. */
public interface PhaseStep {
    /** Returns whether choices may sleep, so that a clock is worth keeping. */
    boolean skips();

    /**
     * Maximises over the choices that wake by {@code horizon}, which is infinite to look at all of them.
     *
     * @param zeros whether all of {@code next} is 0
     */
    void maximise(double[] next, boolean zeros, double discount, double[] out, double clock, double horizon);

    void follow(double[] next, double discount, boolean rewarded, double[] out);

    /** Notes that the policy was changed from outside. */
    void invalidate();

    /** Forgets the policy, and any copy of its rows if their numbers may have been written anew. */
    default void restart() {
        invalidate();
    }

    /** Returns how many states changed their choice in the last maximisation. */
    long changes();

    /** Returns the cost of the last maximisation, in terms. */
    long lastWork();

    /** Returns the cost of following the policy, in terms. */
    long policyWork();
}
