package dev.rondo.internal.horizon;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Backward induction with one width for all states of a step. Its answer is indexed by step. */
public final class HorizonBounds implements Answer {
    private final Horizon horizon;
    private final Tolerance tolerance;
    private final SavedSteps steps;
    private final GapRecord record;

    /** Each step's distance to its bounds; infinite until the step is reached. */
    private final double[] widths;

    /** All that was taken off each step's values and off those after it. */
    private final double[] offsets;

    private final double[] middles;

    /**
     * A step that is computed again may differ in its last bits, and so may its policy. Each further level of passes can lose twice
     * the errors of a pass at its joints; and that is doubled, since those errors were bounded for the first pass's numbers.
     */
    private final int errorFactor;

    private @Nullable FirstPass pass;
    private Budget budget = Budget.unlimited();
    private double discount;
    private double error;
    private double lastMagnitude;
    private boolean finished;

    /** Creates the store of the steps; {@code bellman} makes the first pass, on {@code engine}. */
    public HorizonBounds(Horizon horizon, Engine engine, Bellman bellman, Tolerance tolerance) {
        this.horizon = horizon;
        this.tolerance = tolerance;
        record = new GapRecord(tolerance);
        steps = new SavedSteps(horizon, false, () -> again(engine));
        errorFactor = isStored() ? 1 : 2 * (2 * steps.levels() - 1);
        widths = new double[horizon.steps()];
        offsets = new double[widths.length + 1];
        middles = new double[widths.length];
        pass = new FirstPass(engine, bellman);
    }

    private CentredSweeps again(Engine engine) {
        Engine twin = engine.twin();
        return new CentredSweeps(horizon, twin, horizon.operator(twin, discount), middles);
    }

    /** Returns whether every step is kept. If not, it can solve only once, and never changes after that. */
    @Override
    public boolean isStored() {
        return steps.levels() == 1;
    }

    /** Steps that lie in other processes may be gone when they are read, and bounds beyond the tolerance are measured as they are copied. */
    @Override
    public boolean handOver() {
        pass = wasFoundWithinTolerance() && !horizon.ring().isRemote() ? null : pass;
        return isSpent();
    }

    /** Returns whether a solution may be reading it, so that it cannot solve again. */
    public boolean isSpent() {
        return pass == null;
    }

    /** Returns whether it reached the first step within the limits. */
    public boolean solve(Budget limits, double perStep) {
        FirstPass first = Objects.requireNonNull(pass);
        budget = limits;
        first.route = limits.route();
        discount = perStep;
        Arrays.fill(widths, Double.POSITIVE_INFINITY);
        record.reset();
        error = 0;
        finished = false;
        lastMagnitude = 0;
        for (double value : horizon.terminal()) {
            lastMagnitude = Math.max(lastMagnitude, Math.abs(value));
        }
        first.bellman.restart(discount);
        pass = isStored() ? first : null;
        try {
            steps.fill(first);
            finished = true;
        } catch (Deadline.Passed late) {
            finished = false;
        }
        return finished;
    }

    private final class FirstPass extends CentredSweeps {
        FirstPass(Engine engine, Bellman bellman) {
            super(HorizonBounds.this.horizon, engine, bellman, HorizonBounds.this.middles);
        }

        @Override
        void observe(int step, double sweepError) {
            Range range = bellman.outputRange(horizon.phase(step));
            double carried = discount * offsets[step + 1];
            double largest = Math.max(Math.abs(carried + range.low()), Math.abs(carried + range.high()));
            Bellman.requireInRange(largest);
            middles[step] = horizon.ring().leaks() ? 0 : range.middle();
            offsets[step] = Math.fma(discount, offsets[step + 1], middles[step]);
            // A later pass sweeps the rows as they were given, which this one may have turned into stages.
            double own = errorFactor == 1
                    ? sweepError
                    : Math.max(
                            sweepError,
                            horizon.ring()
                                    .phase(horizon.phase(step))
                                    .sweepError(discount * lastMagnitude, range.magnitude(), 0));
            lastMagnitude = range.magnitude();
            error = Rounding.up(errorFactor * (own + Rounding.UNIT * (range.magnitude() + Math.abs(offsets[step])))
                    + discount * error);
            double storage = Math.ulp(2 * (largest + range.magnitude() + error));
            widths[step] = Rounding.up(error + storage);
            record.gap = Math.max(record.gap, 2 * (widths[step] + storage));
            note(step, range.low() - middles[step]);
            note(step, range.high() - middles[step]);
        }

        @Override
        public void sweep(int step, SavedSteps.Frame next, SavedSteps.Frame out, boolean kept) {
            super.sweep(step, next, out, kept);
            for (int state = 0; tolerance.scale() == Tolerance.Scale.EACH && state < out.values().length; state++) {
                note(step, out.values()[state]);
            }
            if (step == 0
                    || horizon.phase(step)
                            == Math.max(horizon.firstPhase(), horizon.ring().leadIn())) {
                budget.countCycle(step == 0 ? record.gap : Double.POSITIVE_INFINITY);
            }
            if (step > 0 && budget.isSpent()) {
                throw new Deadline.Passed();
            }
        }
    }

    private void note(int step, double value) {
        record.note(bound(step, value, -1), bound(step, value, 1));
    }

    private double bound(int step, double value, int side) {
        double bound = offsets[step] + (value + side * widths[step]);
        return side < 0 ? Math.max(horizon.least(), bound) : Math.min(horizon.greatest(), bound);
    }

    @Override
    public boolean wasFoundWithinTolerance() {
        return finished && record.isMet();
    }

    private double value(int step, int state) {
        return widths[step] < Double.POSITIVE_INFINITY ? steps.frame(step).values()[state] : 0;
    }

    @Override
    public int choice(int step, int state) {
        IntBinaryOperator given = horizon.given();
        return widths[step] < Double.POSITIVE_INFINITY
                ? steps.frame(step).choices()[state]
                : given == null ? 0 : given.applyAsInt(step, state);
    }

    @Override
    public double lower(int step, int state) {
        return bound(step, value(step, state), -1);
    }

    @Override
    public double upper(int step, int state) {
        return bound(step, value(step, state), 1);
    }

    @Override
    public double gap() {
        return Math.min(finished ? record.gap : Double.POSITIVE_INFINITY, horizon.greatest() - horizon.least());
    }
}
