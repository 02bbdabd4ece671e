package dev.rondo.internal.ring;

/** The sweeps of an operator that is not linear. Following its policy applies its derivative at the last maximisation, as Newton's method does. */
public interface LinearisedStep extends PhaseStep {
    /** Takes the terms of a derivative. */
    @FunctionalInterface
    interface Terms {
        void add(int target, double weight);
    }

    /** Returns the chance that the last maximisation gives a choice. A node of a stage has one choice. */
    double chance(int layer, int node, int choice);

    /** Passes on the weight, times {@code scale}, that a choice gave each node after it. The step's discount is left out. */
    void weights(int layer, int node, int choice, double scale, Terms terms);

    /** Does the same for a node, over all its choices. */
    void weights(int layer, int node, double scale, Terms terms);
}
