package dev.rondo.internal.distribution;

import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.Locale;

/**
 * Moves a distribution through an interval of continuous time, as a Poisson number of equal steps (Jensen 1953). The
 * clock is that of the policy's fastest state, which may be far slower than the one that a solve needs for all actions.
 */
final class Uniformization {
    private static final double MOST_JUMPS = 1e9;

    private final PolicyFlow flow;
    private final PoissonWeights jumps;
    private final double timePerJump;
    private final double[] staying;

    /** The distribution at the end of an interval, and the expected time in each state during it. */
    record Passage(double[] mass, double[] timeSpent) {}

    Uniformization(PolicyFlow flow, double interval) {
        this.flow = flow;
        double[] rates = flow.exitRates();
        double fastest = Arrays.stream(rates).max().orElseThrow();
        // Any faster clock serves too, and with one jump or more the time spent keeps its digits.
        double mean = Math.max(1, fastest * interval);
        if (mean > MOST_JUMPS) {
            throw new Fault(String.format(
                    Locale.ROOT,
                    "a time of %s at the fastest rate, %s, would take more than %.0e sweeps; ask for a shorter time, or for the long-run distribution",
                    interval,
                    fastest,
                    MOST_JUMPS));
        }
        jumps = new PoissonWeights(mean);
        timePerJump = interval / mean;
        staying = Arrays.stream(rates)
                .map(rate -> Math.max(0, 1 - rate * timePerJump))
                .toArray();
    }

    /** Returns a bound on the probability that one interval leaves out. */
    double omitted() {
        return jumps.omitted();
    }

    Passage from(double[] start) {
        double[] end = new double[start.length];
        double[] spent = new double[start.length];
        double[] mass = start.clone();
        for (int count = 0; count <= jumps.last(); count++) {
            double weight = jumps.exactly(count);
            double time = timePerJump * jumps.moreThan(count);
            double[] inflow = flow.from(0, 0, mass, false).next;
            for (int state = 0; state < mass.length; state++) {
                end[state] += weight * mass[state];
                spent[state] += time * mass[state];
                double next = staying[state] * mass[state] + timePerJump * inflow[state];
                mass[state] = next < Double.MIN_NORMAL ? 0 : next;
            }
        }
        // Without time the weights, whose sum is rounded, must not touch the start.
        return new Passage(timePerJump == 0 ? start : end, spent);
    }
}
