package dev.rondo.internal.method;

/** One method, as the solver loop drives it. */
public interface Step {
    /** Forgets any earlier solve. */
    default void reset() {}

    /** Makes a maximising sweep and fills in the iterate's residual. */
    void improve();

    /** Makes the same sweep with the policy held fixed. */
    void follow();

    /** Returns how far the last sweep was from a fixed point. */
    double size();

    /** Moves the iterate to where the next sweep starts. */
    void advance();
}
