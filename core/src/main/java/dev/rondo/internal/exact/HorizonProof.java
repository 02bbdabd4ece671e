package dev.rondo.internal.exact;

import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks one side of a horizon's bounds against a backward induction of its own, in long numbers that are rounded against the claim. */
final class HorizonProof {
    private static final int BITS = 128;

    private HorizonProof() {}

    /** Returns the first step and state that fails, over a policy's choices or without one over all. */
    static long firstFailure(
            Problem problem, BuiltRows rows, int side, StateNumbers bounds, @Nullable PolicyTable policy) {
        ExactSweep sweep = new ExactSweep(rows, side, false);
        int steps = problem.objective().steps();
        int last = problem.phaseAt(steps);
        @Nullable
        Dyadic[] values = sweep.exactly(
                rows.prize == 0
                        ? problem.objective().terminal()
                        : IntStream.range(0, rows.ring.size(last))
                                .mapToDouble(state -> rows.isReachedIn(last, state) ? rows.prize : 0)
                                .toArray());
        // No chance exceeds 1, whatever is allowed for the rounding of its rows.
        Dyadic ceiling = rows.prize == 0 ? null : Dyadic.of(Math.max(0, side * rows.prize));
        long first = Proof.NONE;
        for (int left = steps; left > 0; left--) {
            int step = left - 1;
            @Nullable Dyadic[] best = new Dyadic[rows.ring.size(problem.phaseAt(step))];
            Arrays.fill(best, Dyadic.LOST);
            Cover cover = policy == null
                    ? Cover.ALL
                    : (phase, state, choice) -> choice == policy.choice(problem, step, state);
            sweep.sweep(
                    problem.phaseAt(step),
                    values,
                    cover,
                    true,
                    (state, choice, worth) -> best[state] = greater(best[state], worth, ceiling));
            for (int state = best.length - 1; state >= 0; state--) {
                first = holds(side * bounds.of(step, state), best[state]) ? first : Proof.place(step, state);
            }
            values = best;
        }
        return first;
    }

    private static @Nullable Dyadic greater(@Nullable Dyadic best, @Nullable Dyadic worth, @Nullable Dyadic ceiling) {
        if (best == null || worth == null) {
            return null;
        }
        return worth.compare(best) <= 0
                ? best
                : ceiling != null && worth.compare(ceiling) > 0 ? ceiling : worth.roundedUp(BITS);
    }

    private static boolean holds(double bound, @Nullable Dyadic value) {
        return bound == Double.POSITIVE_INFINITY
                || (value != null
                        && !Double.isNaN(bound)
                        && (value.isLost() || (Double.isFinite(bound) && value.compare(Dyadic.of(bound)) <= 0)));
    }
}
