package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.method.PolicyEvaluation;
import dev.rondo.internal.sweep.Engine;

/**
 * How to solve.
 *
 * @param lambda sweeps per policy, or {@link PolicyEvaluation#AUTO_LAMBDA}
 */
public record Settings(Engine engine, Algorithm algorithm, int lambda, double slack, Tolerance tolerance) {
    /** Returns the settings of an auxiliary problem, which is solved as fast as can be. */
    public static Settings auxiliary(Engine engine, Tolerance wanted) {
        return new Settings(engine, new Cycle(true), PolicyEvaluation.AUTO_LAMBDA, 0, wanted);
    }

    public Settings auxiliary(Tolerance wanted) {
        return auxiliary(engine, wanted);
    }

    /** Returns the settings of a search that precedes the solve, which takes the caller's method. */
    Settings search(Tolerance wanted) {
        return new Settings(engine, algorithm, lambda, 0, wanted);
    }

    Settings withAlgorithm(Algorithm other) {
        return new Settings(engine, other, lambda, slack, tolerance);
    }

    Settings withTolerance(Tolerance wanted) {
        return new Settings(engine, algorithm, lambda, slack, wanted);
    }
}
