package dev.rondo;

import dev.rondo.internal.ring.Ring;
import java.util.SplittableRandom;

/** Checks what a simulation finds by a second route: the proven bounds of its policy, from the same start. */
record SimulationCheck(Model model, Policy policy, int phase, int state) {
    /** The check must stay brief where the process mixes slowly. A total's cycles are single sweeps, and so it gets more. */
    private static final int CYCLES = 30;

    private static final int CYCLES_OF_A_TOTAL = 1000;

    /** A small model gets more cycles, up to this many transitions in all. */
    private static final long BRIEF_WORK = 1_000_000;

    private static final double MOST_HORIZON_WORK = 1e8;

    /** How closely a distribution must reproduce the long-run average of a number from 0 to 1. */
    private static final double AGREEMENT = 1e-6;

    /** Returns the estimate, widened and with a warning if the bounds contradict it or, under the average, fail to confirm it. */
    Estimate checked(Estimate estimate, Criterion criterion) {
        double halfWidth = estimate.upper() / 2 - estimate.lower() / 2;
        boolean average = criterion.kind() == Criterion.Kind.AVERAGE;
        if (!Double.isFinite(halfWidth)
                || (double) criterion.steps() * model.transitions() / model.phases() > MOST_HORIZON_WORK) {
            return estimate;
        }
        Solution proven;
        try {
            proven = Solver.of(criterion)
                    .tolerance(halfWidth / 4)
                    .maxCycles(
                            criterion.steps() > 0
                                    ? Long.MAX_VALUE
                                    : criterion.solvedAs() == Criterion.Kind.TOTAL
                                            ? CYCLES_OF_A_TOTAL
                                            : Math.max(
                                                    CYCLES,
                                                    Math.min(
                                                            CYCLES_OF_A_TOTAL, BRIEF_WORK / (1 + model.transitions()))))
                    .evaluate(model, policy);
        } catch (RuntimeException elsewhere) {
            // The policy or its total may be undefined in states that no run enters. Only an average's runs can be
            // biased.
            return average
                    ? estimate.widened(
                            Double.NEGATIVE_INFINITY,
                            Double.POSITIVE_INFINITY,
                            "the gain could not be checked: " + elsewhere.getMessage())
                    : estimate;
        }
        double lower = proven.lower(criterion.steps() > 0 ? 0 : phase, state);
        double upper = proven.upper(criterion.steps() > 0 ? 0 : phase, state);
        String bounds =
                " is proven to lie between " + lower + " and " + upper + ", so the interval was widened to cover that";
        if (lower > estimate.upper() || upper < estimate.lower()) {
            return estimate.widened(
                    lower,
                    upper,
                    "the runs missed something rare, were too short, or were unlucky: the answer" + bounds);
        }
        double slack =
                average ? halfWidth + AGREEMENT * chain().rewardMagnitude() + 0x1p-900 : Double.POSITIVE_INFINITY;
        return lower >= estimate.lower() - slack && upper <= estimate.upper() + slack
                ? estimate
                : estimate.widened(
                        lower,
                        upper,
                        "the policy mixes too slowly to confirm that the runs were long enough: all that is known is that the gain"
                                + bounds);
    }

    private Ring chain() {
        return model.ring.restrictedTo(GivenPolicy.choices(model, policy));
    }

    /**
     * Returns whether a distribution gives some number per state the long-run average that is proven for it. The
     * number is part noise, and partly marks the states that the distribution calls likely, which a wrong well cannot match. An elimination is accurate even where the bounds stay wide, and so need only lie between them.
     */
    boolean accepts(double[][] shares, boolean eliminated) {
        SplittableRandom noise = new SplittableRandom(0);
        double[][] probe = model.ring.newValues();
        double mean = 0;
        for (int c = 0; c < probe.length; c++) {
            for (int s = 0; s < probe[c].length; s++) {
                probe[c][s] = (noise.nextDouble() + (shares[c][s] * probe[c].length > AGREEMENT ? 1 : 0)) / 2;
                mean += shares[c][s] * probe[c][s] / probe.length;
            }
        }
        Ring moves = model.ring
                .undiscounted()
                .restrictedTo(GivenPolicy.choices(model, policy))
                .mapRewards(reward -> 0)
                .withRewards(c -> (s, choice, action, old) -> probe[c][s]);
        Solution proven = Solver.of(Criterion.average())
                .tolerance(AGREEMENT / 10)
                .maxCycles(eliminated ? CYCLES : CYCLES_OF_A_TOTAL)
                .solve(model.restated(moves, false, false));
        double lower = proven.lower(phase, state);
        double upper = proven.upper(phase, state);
        return (eliminated ? lower : upper) - AGREEMENT <= mean && mean <= (eliminated ? upper : lower) + AGREEMENT;
    }
}
