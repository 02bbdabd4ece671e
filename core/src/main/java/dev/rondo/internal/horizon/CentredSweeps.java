package dev.rondo.internal.horizon;

import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.internal.sweep.ChangedValues;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** Backward induction by the ordinary sweeps, on values that are kept centred on zero so that their rounding errors stay small. */
class CentredSweeps implements SavedSteps.Induction {
    final Horizon horizon;
    final Bellman bellman;
    private final Engine engine;

    /** What was taken off each step's values. */
    final double[] middles;

    /** A step that is computed again belongs to no solve. */
    Route route = new Route();

    private final ChangedValues changed;

    /** Whether the next input is the last output as it was computed, and {@link #changed} says where it differs from the last input. */
    private boolean continues;

    /** What was taken off the last step's values, or NaN if the sweeps have not seen the next input. */
    private double middle = Double.NaN;

    private final Spans.Task finishing = this::finish;
    private SavedSteps.@Nullable Frame frame;
    private boolean keeps;

    CentredSweeps(Horizon horizon, Engine engine, Bellman bellman, double[] middles) {
        this.horizon = horizon;
        this.engine = engine;
        this.middles = middles;
        this.bellman = bellman;
        changed = new ChangedValues(horizon.size(0));
    }

    @Override
    public void sweep(int step, SavedSteps.Frame next, SavedSteps.Frame out, boolean kept) {
        int phase = horizon.phase(step);
        double[] values = out.values();
        if (bellman.layOutIfItPays(step + 1, step + 1, route)) {
            middle = Double.NaN;
        }
        observe(step, apply(step, next.values(), values));
        frame = out;
        keeps = kept;
        middle = middles[step];
        if (kept || middle != 0) {
            bellman.overStates(phase, phase + 1, finishing);
        }
        continues =
                middle == 0 && horizon.ring().period() == 1 && horizon.ring().hasPlainRows() && horizon.given() == null;
        if (continues) {
            changed.compare(bellman, next.values(), values);
        }
    }

    private void finish(int phase, int from, int to, Tally tally) {
        SavedSteps.Frame out = Objects.requireNonNull(frame);
        if (keeps) {
            System.arraycopy(bellman.policy()[phase], from, out.choices(), from, to - from);
        }
        double[] values = out.values();
        double shift = middle;
        for (int state = from, end = shift == 0 ? from : to; state < end; state++) {
            values[state] -= shift;
        }
    }

    /** Hears of a sweep and its rounding error before it is centred. */
    void observe(int step, double error) {}

    private double apply(int step, double[] next, double[] out) {
        int phase = horizon.phase(step);
        IntBinaryOperator given = horizon.given();
        if (given == null) {
            return bellman.maximiseStep(phase, next, middle, out, continues ? changed : null);
        }
        bellman.setPolicy(phase, state -> given.applyAsInt(step, state));
        bellman.follow(phase, next, true, out);
        return bellman.roundingError(phase, next, out);
    }

    @Override
    public void rest() {
        continues = false;
        middle = Double.NaN;
        bellman.restart(bellman.discount());
        engine.fullTeam().rest();
    }
}
