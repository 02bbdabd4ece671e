package dev.rondo.internal.run;

import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Route;
import java.util.List;

/**
 * A solve's answer, copied, with the account of how it went. Immutable.
 *
 * @param period the number of phases that were swept
 * @param vector whether the vector kernel ran last
 */
public record Result(
        SolutionRows rows,
        StopReason stop,
        long cycles,
        long sweeps,
        int period,
        boolean vector,
        int threads,
        List<Route.Entry> route) {}
