package dev.rondo.internal.bounds;

import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A policy with bounds that hold for it and for the optimum, in the numbering of the ring that was solved. */
public interface Answer {

    /** The answer of a run that stopped before it could prove anything. */
    Answer UNKNOWN = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** Returns the answer that says only what holds for every policy and state. */
    static Answer between(double least, double greatest) {
        return between(least, greatest, null);
    }

    /** Returns the same with the choices of a given policy, if there is one. */
    static Answer between(double least, double greatest, @Nullable IntBinaryOperator given) {
        return new Answer() {
            @Override
            public int choice(int phase, int state) {
                return given == null ? 0 : given.applyAsInt(phase, state);
            }

            @Override
            public double lower(int phase, int state) {
                return least;
            }

            @Override
            public double upper(int phase, int state) {
                return greatest;
            }

            @Override
            public double gap() {
                return greatest - least;
            }
        };
    }

    /** Returns the policy's choice, counted within its state. */
    int choice(int phase, int state);

    double lower(int phase, int state);

    double upper(int phase, int state);

    /** Returns the relative value that proves a gain, and zero under other criteria. */
    default double relative(int phase, int state) {
        return 0;
    }

    /** Returns a magnitude that some state's finite bounds both reach, which may spare a look at them all. */
    default double knownMagnitude() {
        return 0;
    }

    /** Returns whether every bound is at hand. If not, reading one may be slow, and the answer never changes. */
    default boolean isStored() {
        return true;
    }

    /** Makes the answer one that never changes, if that spares a copy, and returns whether it is one. */
    default boolean handOver() {
        return !isStored();
    }

    /** For an answer that is not stored, returns whether its bounds met the solve's tolerance as they were found. */
    default boolean wasFoundWithinTolerance() {
        return false;
    }

    /** Returns a number no less than any upper bound less its lower bound. */
    double gap();
}
