package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.operator.WeighedPhase;
import dev.rondo.internal.operator.WeighedStep;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowWorth;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.sweep.Bellman;
import java.util.Arrays;
import java.util.List;

/**
 * An answer for the phases of a lead-in, from one for the phase after them. It goes back over them once, with each choice's worth rounded
 * outwards, so that the bounds follow from each other as the verifier demands.
 */
public final class LeadInAnswer implements Answer {
    private final Problem problem;
    private final Answer cycle;
    private final int length;
    private final int[][] choices;

    /** By phase, with the cycle's first one after the lead-in's. */
    private final double[][] lower;

    private final double[][] upper;
    private final double[][] relative;
    private double gap;

    /** Takes the answer for a problem's cycle, whose phases count from 0. The problem has neither a goal nor dead ends left. */
    public LeadInAnswer(Problem problem, Answer cycle) {
        this.problem = problem;
        this.cycle = cycle;
        length = problem.ring().leadIn();
        choices = new int[length][];
        lower = new double[length + 1][];
        upper = new double[length + 1][];
        relative = new double[length + 1][];
        for (int phase = 0; phase <= length; phase++) {
            lower[phase] = new double[problem.ring().size(phase)];
            upper[phase] = new double[lower[phase].length];
            relative[phase] = new double[isAverage() ? lower[phase].length : 0];
        }
        Arrays.setAll(lower[length], state -> cycle.lower(0, state));
        Arrays.setAll(upper[length], state -> cycle.upper(0, state));
        Arrays.setAll(relative[length], state -> cycle.relative(0, state));
        gap = cycle.gap();
        for (int phase = length - 1; phase >= 0; phase--) {
            choices[phase] = new int[lower[phase].length];
            if (!problem.ring().hasPlainRows()) {
                sweep(phase);
            } else if (isAverage()) {
                chooseByGain(phase);
            } else {
                chooseByValue(phase);
            }
            for (int state = 0; state < lower[phase].length; state++) {
                gap = lower[phase][state] == upper[phase][state]
                        ? gap
                        : Math.max(gap, Math.nextUp(upper[phase][state] - lower[phase][state]));
            }
        }
    }

    private boolean isAverage() {
        return problem.kind() == Objective.Kind.AVERAGE;
    }

    /** Under another operator all states have one gain, and under a discount each bound follows from those after it. */
    private void sweep(int phase) {
        Phase rows = problem.ring().phase(phase);
        WeighedStep step = WeighedPhase.sweeps(rows, choices[phase]);
        if (isAverage() || cycle.gap() == Double.POSITIVE_INFINITY) {
            Arrays.fill(lower[phase], lower[length][0]);
            Arrays.fill(upper[phase], upper[length][0]);
        }
        double gain = lower[length][0] / 2 + upper[length][0] / 2;
        if (isAverage() && Double.isFinite(gain)) {
            step.maximise(relative[phase + 1], 1, relative[phase]);
            Arrays.setAll(relative[phase], state -> relative[phase][state] - gain);
        } else if (Double.isFinite(gain)) {
            sweep(step, rows, upper[phase + 1], upper[phase], 1);
            sweep(step, rows, lower[phase + 1], lower[phase], -1);
        }
    }

    private void sweep(WeighedStep step, Phase rows, double[] next, double[] out, int side) {
        step.maximise(next, problem.objective().discount(), out);
        Bellman.requireInRange(Arrays.stream(out).map(Math::abs).max().orElseThrow());
        double error = rows.sweepError(finiteMagnitude(next), finiteMagnitude(out), 0);
        Arrays.setAll(out, state -> side * Math.nextUp(side * out[state] + error));
    }

    private static RowWorth worth(Phase phase, double[] next, double discount, double miss) {
        RowWorth worth = new RowWorth(phase).missing(miss);
        worth.lookAhead(next, discount);
        return worth;
    }

    /** Returns a bound on a choice's worth. Where it leads to both infinities, that says nothing. */
    private static double bound(RowWorth worth, int choice, int side) {
        double value = worth.of(choice);
        return Double.isFinite(value)
                ? value + side * worth.error()
                : Double.isNaN(value) ? side * Double.POSITIVE_INFINITY : value;
    }

    private void chooseByValue(int phase) {
        Termination ends = problem.objective().termination();
        double miss = !ends.hasGoal() ? 0 : ends.missGains() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        Phase rows = problem.ring().phase(phase);
        Bellman.requireInRange(rows.rewardMagnitude()
                + Math.max(finiteMagnitude(lower[phase + 1]), finiteMagnitude(upper[phase + 1])));
        RowWorth below = worth(rows, lower[phase + 1], problem.objective().discount(), miss);
        RowWorth above = worth(rows, upper[phase + 1], problem.objective().discount(), miss);
        for (int state = 0; state < lower[phase].length; state++) {
            if (ends.hasGoal() && ends.goal().get(phase).get(state)) {
                continue;
            }
            double least = Double.NEGATIVE_INFINITY;
            double greatest = Double.NEGATIVE_INFINITY;
            boolean torn = false;
            above.seek(state);
            for (int choice = 0, count = below.seek(state); choice < count; choice++) {
                double own = bound(below, choice, -1);
                choices[phase][state] = own > least ? choice : choices[phase][state];
                least = Math.max(least, own);
                double most = bound(above, choice, 1);
                greatest = Math.max(greatest, most);
                torn |= Double.isInfinite(own) && Double.isNaN(below.of(choice)) && Double.isNaN(above.of(choice));
            }
            if (torn && least < Double.POSITIVE_INFINITY) {
                throw new Fault(phase, state, Termination.TORN);
            }
            lower[phase][state] = Math.max(ends.least(), least);
            upper[phase][state] = Math.min(ends.greatest(), greatest);
        }
    }

    private static double finiteMagnitude(double[] values) {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    /**
     * No reward of a lead-in changes a gain. Among the choices whose gain may be the best, and is proven to be within the tolerance of that,
     * it takes the best by reward plus relative value.
     */
    private void chooseByGain(int phase) {
        Phase rows = problem.ring().phase(phase);
        Phase moves = new Ring(List.of(rows)).mapRewards(reward -> 0).phase(0);
        RowWorth below = worth(moves, lower[phase + 1], 1, 0);
        RowWorth above = worth(moves, upper[phase + 1], 1, 0);
        RowWorth ahead = worth(rows, relative[phase + 1], 1, 0);
        // A mean lies between its terms, so one gain for all states keeps its very bounds.
        double floor = Arrays.stream(lower[phase + 1]).min().orElseThrow();
        double ceiling = Arrays.stream(upper[phase + 1]).max().orElseThrow();
        for (int state = 0; state < lower[phase].length; state++) {
            int count = below.seek(state);
            above.seek(state);
            ahead.seek(state);
            double least = floor;
            double greatest = Double.NEGATIVE_INFINITY;
            for (int choice = 0; choice < count; choice++) {
                least = Math.max(least, bound(below, choice, -1));
                greatest = Math.max(greatest, Math.min(ceiling, bound(above, choice, 1)));
            }
            double enough = Math.min(
                    least,
                    greatest
                            - problem.request().tolerance().allowedGap(Tolerance.magnitude(least, greatest))
                                    * (1 - 0x1p-10));
            double best = Double.NEGATIVE_INFINITY;
            for (int choice = 0; choice < count; choice++) {
                double own = Math.max(floor, bound(below, choice, -1));
                if (!(own < enough) && bound(above, choice, 1) >= least && !(ahead.of(choice) <= best)) {
                    best = ahead.of(choice);
                    choices[phase][state] = choice;
                    lower[phase][state] = own;
                }
            }
            Bellman.requireInRange(Math.abs(best));
            upper[phase][state] = greatest;
            double gain = lower[phase][state] / 2 + greatest / 2;
            relative[phase][state] = best - (Double.isFinite(gain) ? gain : 0);
        }
    }

    @Override
    public int choice(int phase, int state) {
        return phase < length ? choices[phase][state] : cycle.choice(phase - length, state);
    }

    @Override
    public double lower(int phase, int state) {
        return phase < length ? lower[phase][state] : cycle.lower(phase - length, state);
    }

    @Override
    public double upper(int phase, int state) {
        return phase < length ? upper[phase][state] : cycle.upper(phase - length, state);
    }

    @Override
    public double relative(int phase, int state) {
        return phase >= length ? cycle.relative(phase - length, state) : isAverage() ? relative[phase][state] : 0;
    }

    @Override
    public double gap() {
        return gap;
    }
}
