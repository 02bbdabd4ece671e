package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowWorth;
import dev.rondo.internal.support.Deadline;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Backward induction on each state's two bounds, rounded outwards choice by choice, so that a small value keeps its digits. */
final class HorizonByState implements Answer {
    private final RowWorth[] phases;
    private final IntUnaryOperator phaseOfStep;
    private final @Nullable IntBinaryOperator given;
    private final Answer known;
    private final double[][] lower;
    private final double[][] upper;
    private final int[][] policy;
    private double gap;

    /** Starts from the terminal rewards; {@code known} is an answer whose upper bounds may be kept. */
    HorizonByState(
            Ring ring,
            int steps,
            IntUnaryOperator phaseOfStep,
            double[] terminal,
            @Nullable IntBinaryOperator given,
            Answer known) {
        this.phaseOfStep = phaseOfStep;
        this.given = given;
        this.known = known;
        phases = new RowWorth[ring.period()];
        Arrays.setAll(phases, phase -> new RowWorth(ring.phase(phase)));
        lower = new double[steps + 1][];
        upper = new double[steps + 1][];
        policy = new int[steps][];
        Arrays.setAll(policy, step -> new int[ring.size(phaseOfStep.applyAsInt(step))]);
        lower[steps] = terminal;
        upper[steps] = terminal;
    }

    /** Returns whether it reached the first step in time. No policy is worth less than {@code least}. */
    boolean solve(double discount, double least, Deadline deadline) {
        for (int step = policy.length - 1; step >= 0; step--) {
            if (deadline.hasPassed()) {
                return false;
            }
            upper[step] = sweep(step, upper[step + 1], discount, 1);
            lower[step] = sweep(step, lower[step + 1], discount, -1);
            for (int state = 0; state < policy[step].length; state++) {
                upper[step][state] = Math.min(upper[step][state], known.upper(step, state));
                lower[step][state] = Math.max(lower[step][state], least);
                gap = Math.max(gap, upper[step][state] - lower[step][state]);
            }
        }
        return true;
    }

    /** Leaves the choices that attain the bounds in the policy, so the lower side must come last. */
    private double[] sweep(int step, double[] next, double discount, int side) {
        RowWorth worth = phases[phaseOfStep.applyAsInt(step)];
        worth.lookAhead(next, discount);
        double[] bounds = new double[policy[step].length];
        for (int state = 0; state < bounds.length; state++) {
            int choices = worth.seek(state);
            int first = given == null ? 0 : given.applyAsInt(step, state);
            for (int choice = first; choice < (given == null ? choices : first + 1); choice++) {
                double bound = worth.of(choice) + side * worth.error();
                if (choice == first || bound > bounds[state]) {
                    bounds[state] = bound;
                    policy[step][state] = choice;
                }
            }
        }
        return bounds;
    }

    @Override
    public int choice(int step, int state) {
        return policy[step][state];
    }

    @Override
    public double lower(int step, int state) {
        return lower[step][state];
    }

    @Override
    public double upper(int step, int state) {
        return upper[step][state];
    }

    @Override
    public double gap() {
        return gap;
    }
}
