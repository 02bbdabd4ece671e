package dev.rondo.internal.horizon;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.ring.RowWorth;
import dev.rondo.internal.support.Deadline;
import java.util.Arrays;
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
        worth.lookAhead(next, discount);
        for (int state = 0; state < bounds.length; state++) {
            int choices = worth.seek(state);
            int first = given == null ? 0 : given.applyAsInt(step, state);
            int best = first;
            for (int choice = first; choice < (given == null ? choices : first + 1); choice++) {
                double bound = worth.of(choice) + side * worth.error();
                if (choice == first || bound > bounds[state]) {
                    bounds[state] = bound;
                    best = choice;
                }
            }
            bounds[state] =
                    side < 0 ? Math.max(bounds[state], horizon.least()) : Math.min(bounds[state], horizon.greatest());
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
