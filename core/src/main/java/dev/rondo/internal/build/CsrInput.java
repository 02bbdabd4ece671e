package dev.rondo.internal.build;

/** Compressed rows that are read a range at a time. The public {@code CsrSource} documents the methods. */
public interface CsrInput {
    void readChoices(int first, int count, int[] actions, double[] rewards, long[] starts);

    void readTransitions(long first, int count, int[] targets, double[] probabilities);
}
