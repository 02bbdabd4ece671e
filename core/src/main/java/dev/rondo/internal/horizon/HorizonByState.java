package dev.rondo.internal.horizon;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.ring.RowWorth;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.sweep.Bellman;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Backward induction on each state's two bounds, rounded outwards choice by choice, so that a small value keeps its digits. A
 * step that is computed again has the same bits.
 */
public final class HorizonByState implements Answer {
    private final Horizon horizon;
    private final double discount;
    private final RowWorth[] phases;
    private final SavedSteps steps;
    private final GapRecord record;

    public HorizonByState(Horizon horizon, double discount, Tolerance tolerance) {
        this.horizon = horizon;
        this.discount = discount;
        record = new GapRecord(tolerance);
        phases = new RowWorth[horizon.ring().period()];
        Arrays.setAll(phases, phase -> new RowWorth(horizon.ring().phase(phase)));
        steps = new SavedSteps(horizon, true, () -> this::sweep);
        if (horizon.hasLostStates()) {
            // A sum that overflowed must not pass for a lost state.
            Bellman.requireInRange(horizon.steps() * horizon.ring().rewardMagnitude()
                    + Arrays.stream(horizon.terminal())
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .max()
                            .orElse(0));
        }
    }

    /** Returns whether it reached the first step in time. */
    public boolean solve(Deadline deadline) {
        try {
            steps.fill((step, next, out, kept) -> {
                deadline.check();
                sweep(step, next, out, kept);
                for (int state = 0; state < out.values().length; state++) {
                    record.note(out.values()[state], out.upper()[state]);
                }
            });
            return true;
        } catch (Deadline.Passed late) {
            return false;
        }
    }

    private void sweep(int step, SavedSteps.Frame next, SavedSteps.Frame out, boolean kept) {
        sweep(step, next.upper(), 1, out.upper(), null);
        sweep(step, next.values(), -1, out.values(), kept ? out.choices() : null);
    }

    private void sweep(int step, double[] next, int side, double[] bounds, int @Nullable [] policy) {
        RowWorth worth = phases[horizon.phase(step)];
        IntBinaryOperator given = horizon.given();
        // What is lost stays lost under a discount of 0.
        worth.lookAhead(
                discount > 0
                        ? next
                        : Arrays.stream(next)
                                .map(value -> Double.isInfinite(value) ? value : 0)
                                .toArray(),
                discount > 0 ? discount : 1);
        BitSet deadEnds = horizon.deadEnds().in(horizon.phase(step));
        for (int state = 0; state < bounds.length; state++) {
            int choices = worth.seek(state);
            int first = given == null ? 0 : given.applyAsInt(step, state);
            int best = first;
            for (int choice = first; choice < (given == null ? choices : first + 1); choice++) {
                double value = deadEnds.get(state) ? Double.NEGATIVE_INFINITY : worth.of(choice);
                double bound = Double.isInfinite(value) ? value : value + side * worth.error();
                if (choice == first || bound > bounds[state]) {
                    bounds[state] = bound;
                    best = choice;
                }
            }
            bounds[state] = Double.isInfinite(bounds[state])
                    ? bounds[state]
                    : side < 0 ? Math.max(bounds[state], horizon.least()) : Math.min(bounds[state], horizon.greatest());
            if (policy != null) {
                policy[state] = best;
            }
        }
    }

    @Override
    public boolean isStored() {
        return steps.levels() == 1;
    }

    @Override
    public boolean wasFoundWithinTolerance() {
        return record.isMet();
    }

    @Override
    public int choice(int step, int state) {
        return steps.frame(step).choices()[state];
    }

    @Override
    public double lower(int step, int state) {
        return steps.frame(step).values()[state];
    }

    @Override
    public double upper(int step, int state) {
        return steps.frame(step).upper()[state];
    }

    @Override
    public double gap() {
        return record.gap;
    }
}
