package dev.rondo.internal.batch;

/** The models of a batch. Its methods are called from several threads at once. */
public interface BatchInput {
    int size();

    /** Puts a model's numbers at a place in two lists of arrays. It may overwrite the arrays that it put there before. */
    void fetch(int model, double[][] probabilities, double[][] rewards, int place);

    /** Returns a model's discount, having checked it. */
    double discount(int model);

    /** Notes that a model failed. */
    void fail(int model, RuntimeException cause);
}
