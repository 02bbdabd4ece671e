package dev.rondo.internal.operator;

import dev.rondo.internal.problem.Weighing;

/** Nature's answer to one choice, given what its outcomes are worth. It seeks the least. For one thread at a time. */
interface RowWeigher {
    /** Returns the weighed worth of a choice of its table. */
    double weigh(int choice, double[] x, int width);

    /** Sets {@code chances} (output) to nature's, which are the derivative of that worth. */
    void chances(int choice, double[] x, int width, double[] chances);

    static RowWeigher of(OutcomeTable table, Weighing.Nature nature, double amount) {
        return switch (nature) {
            case INTERVALS, CVAR -> new GivenOutMass(table);
            case L1 -> new MovedMass(table);
            case AVERSION -> new ExponentialUtility(table, amount);
            // An aversion of zero is the expectation.
            case EXPECTATION -> new ExponentialUtility(table, 0);
        };
    }
}
