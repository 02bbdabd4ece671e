package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Backward induction. Its answer is indexed by step, where other answers are indexed by phase. */
public final class HorizonSolver implements CriterionSolver, Answer {
    private static final int BYTES_PER_STATE = 40;
    private static final int BYTES_PER_STEP = 160;

    private final Ring ring;
    private final Settings settings;
    private final Bellman bellman;
    private final int firstPhase;
    /** One more than the steps: the terminal rewards come last. */
    private final double[][] values;

    private final int[][] policy;
    /** Each step's distance to its bounds; infinite until the step is reached. */
    private final double[] widths;
    /** What was taken off each step's values to keep them, and so their rounding errors, small. */
    private final double[] offsets;

    private final @Nullable IntBinaryOperator given;
    private double gap;
    private Answer answer = this;
    private double least = Double.NEGATIVE_INFINITY;
    private double greatest = Double.POSITIVE_INFINITY;

    /** Creates the solver, which maximises unless it is {@code given} a choice for each step and state. */
    public HorizonSolver(
            Ring ring,
            Settings settings,
            int steps,
            int firstPhase,
            double[] terminal,
            @Nullable IntBinaryOperator given) {
        Memory.require(
                (double) steps * (BYTES_PER_STEP + BYTES_PER_STATE * (double) ring.states() / ring.period()),
                "a policy for each of " + steps + " steps");
        this.ring = ring;
        this.settings = settings;
        this.firstPhase = firstPhase;
        bellman = new Bellman(ring, settings.engine(), 1, 0);
        values = new double[steps + 1][];
        policy = new int[steps][];
        widths = new double[steps];
        offsets = new double[steps + 1];
        this.given = given;
        Arrays.setAll(values, step -> new double[ring.size(phase(step))]);
        Arrays.setAll(policy, step -> new int[values[step].length]);
        values[steps] = terminal;
    }

    /** Says what every value is known to lie between. */
    public HorizonSolver between(double low, double high) {
        least = low;
        greatest = high;
        return this;
    }

    private int phase(int step) {
        return (int) (((long) firstPhase + step) % ring.period());
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        bellman.restart(discount);
        answer = this;
        Arrays.fill(widths, Double.POSITIVE_INFINITY);
        gap = Double.POSITIVE_INFINITY;
        double error = 0;
        double widest = 0;

        for (int step = widths.length - 1; step >= 0; step--) {
            int phase = phase(step);
            bellman.analyseIfLong();
            double sweepError;
            try {
                sweepError = sweep(step);
            } catch (Deadline.Passed inMidSweep) {
                return Verdict.CUT_SHORT;
            }
            System.arraycopy(bellman.policy()[phase], 0, policy[step], 0, policy[step].length);
            Range range = bellman.outputRange(phase);
            double carried = discount * offsets[step + 1];
            double largest = Math.max(Math.abs(carried + range.low()), Math.abs(carried + range.high()));
            Bellman.requireInRange(largest);
            centre(step, ring.leaks() ? 0 : range.middle(), discount);
            error = Rounding.up(
                    sweepError + discount * error + Rounding.UNIT * (range.magnitude() + Math.abs(offsets[step])));
            double storage = Math.ulp(2 * (largest + range.magnitude() + error));
            widths[step] = Rounding.up(error + storage);
            widest = Math.max(widest, 2 * (widths[step] + storage));

            if (step == 0 || phase == firstPhase) {
                budget.countCycle(step == 0 ? widest : gap);
            }
            if (step > 0 && budget.isSpent()) {
                return Verdict.CUT_SHORT;
            }
        }
        gap = widest;
        return settings.tolerance().scale() == Tolerance.Scale.EACH && !ring.isRemote()
                ? narrowByState(budget, discount)
                : Verdict.AT_FLOOR;
    }

    /** One width for all states may leave a small value no digit. */
    private Verdict narrowByState(Budget budget, double discount) {
        int[] sizes = Arrays.stream(policy).mapToInt(step -> step.length).toArray();
        if (settings.tolerance().isMetBy(this, sizes)) {
            return Verdict.CLOSED;
        }
        HorizonByState byState = new HorizonByState(ring, sizes.length, this::phase, values[sizes.length], given, this);
        if (!byState.solve(discount, least, budget)) {
            return Verdict.CUT_SHORT;
        }
        answer = byState;
        return Verdict.AT_FLOOR;
    }

    private double sweep(int step) {
        int phase = phase(step);
        IntBinaryOperator fixed = given;
        if (fixed == null) {
            return bellman.maximise(phase, values[step + 1], values[step]);
        }
        bellman.setPolicy(phase, state -> fixed.applyAsInt(step, state));
        bellman.follow(phase, values[step + 1], true, values[step]);
        return bellman.roundingError(phase, values[step + 1], values[step]);
    }

    private void centre(int step, double middle, double discount) {
        offsets[step] = Math.fma(discount, offsets[step + 1], middle);
        for (int state = 0; state < values[step].length; state++) {
            values[step][state] -= middle;
        }
    }

    @Override
    public Answer answer() {
        return answer;
    }

    @Override
    public int choice(int step, int state) {
        return policy[step][state];
    }

    @Override
    public double lower(int step, int state) {
        return Math.max(least, offsets[step] + (values[step][state] - widths[step]));
    }

    @Override
    public double upper(int step, int state) {
        return Math.min(greatest, offsets[step] + (values[step][state] + widths[step]));
    }

    @Override
    public double gap() {
        return Math.min(gap, greatest - least);
    }
}
