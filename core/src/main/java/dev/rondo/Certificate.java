package dev.rondo;

/** A policy with bounds that are claimed to enclose both its value and the optimum, in the model's own sign. */
public interface Certificate extends Policy {
    /** Returns the lower bound on a state's value, or on its gain under average reward. */
    double lower(int phase, int state);

    /** Returns the upper bound on a state's value, or on its gain under average reward. */
    double upper(int phase, int state);

    /**
     * Returns the relative value that proves a gain. It is 0 under other criteria. Where gains differ by state, it
     * compares only the states of one end component.
     */
    double relativeValue(int phase, int state);
}
