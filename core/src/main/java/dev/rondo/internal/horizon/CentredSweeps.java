package dev.rondo.internal.horizon;

import dev.rondo.internal.sweep.Bellman;
import dev.rondo.internal.sweep.ChangedValues;
import dev.rondo.internal.sweep.Engine;
import java.util.function.IntBinaryOperator;

/** Backward induction by the ordinary sweeps, on values that are kept centred on zero so that their rounding errors stay small. */
class CentredSweeps implements SavedSteps.Induction {
    final Horizon horizon;
    final Bellman bellman;
    private final Engine engine;

    /** What was taken off each step's values. */
    final double[] middles;

    private final ChangedValues changed;

    /** Whether the next input is the last output as it was computed, and {@link #changed} says where it differs from the last input. */
    private boolean continues;

    private double lastMagnitude;

    CentredSweeps(Horizon horizon, Engine engine, double discount, double[] middles) {
        this.horizon = horizon;
        this.engine = engine;
        this.middles = middles;
        bellman = new Bellman(horizon.ring(), engine, discount, 0);
        changed = new ChangedValues(horizon.size(0));
    }

    @Override
    public void sweep(int step, SavedSteps.Frame next, SavedSteps.Frame out, boolean kept) {
        int phase = horizon.phase(step);
        double[] values = out.values();
        bellman.analyseIfLong();
        observe(step, apply(step, next.values(), values));
        if (kept) {
            System.arraycopy(bellman.policy()[phase], 0, out.choices(), 0, values.length);
        }
        double middle = middles[step];
        for (int state = 0; middle != 0 && state < values.length; state++) {
            values[state] -= middle;
        }
        continues =
                middle == 0 && horizon.ring().period() == 1 && !horizon.ring().isRemote() && horizon.given() == null;
        if (continues) {
            changed.compare(next.values(), values);
            lastMagnitude = bellman.outputRange(0).magnitude();
        }
    }

    /** Hears of a sweep and its rounding error before it is centred. */
    void observe(int step, double error) {}

    private double apply(int step, double[] next, double[] out) {
        int phase = horizon.phase(step);
        IntBinaryOperator given = horizon.given();
        if (given == null) {
            return continues
                    ? bellman.maximiseAgain(next, lastMagnitude, out, changed)
                    : bellman.maximise(phase, next, out);
        }
        bellman.setPolicy(phase, state -> given.applyAsInt(step, state));
        bellman.follow(phase, next, true, out);
        return bellman.roundingError(phase, next, out);
    }

    @Override
    public void rest() {
        continues = false;
        bellman.restart(bellman.discount());
        engine.fullTeam().rest();
    }
}
