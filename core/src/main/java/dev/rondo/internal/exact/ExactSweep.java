package dev.rondo.internal.exact;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.support.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One side of a claim as an upper bound: the upper bounds, or the negated lower ones. With rates a choice's worth is its state's
 * value plus the rate at which that would rise, so that in every kind of time a bound holds if no worth exceeds it.
 */
final class ExactSweep {
    /** Takes a choice's {@code r + β P v}; null stands for plus infinity, here as in the values. */
    @FunctionalInterface
    interface Visitor {
        void visit(int state, int choice, @Nullable Dyadic worth);
    }

    private static final int STATES_AT_ONCE = 32;

    private final BuiltRows rows;
    private final int sign;

    /** Whether a process that ends anywhere but in the goal is lost, as this side sees it. */
    private final boolean missLoses;

    private final int[] owners;

    ExactSweep(BuiltRows rows, int sign, boolean missLoses) {
        this.rows = rows;
        this.sign = sign;
        this.missLoses = missLoses;
        owners = rows.owners();
    }

    /** Returns numbers as this side sees them; none may be NaN. */
    @Nullable
    Dyadic[] exactly(double[] numbers) {
        @Nullable Dyadic[] exact = new Dyadic[numbers.length];
        inRanges(exact.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                exact[i] = Double.isFinite(numbers[i])
                        ? Dyadic.of(sign * numbers[i])
                        : sign * numbers[i] < 0 ? Dyadic.LOST : null;
            }
        });
        return exact;
    }

    private interface RangeAction {
        void run(int from, int to);
    }

    /** Shares a range among the common pool's threads. */
    private static void inRanges(int size, RangeAction action) {
        Deadline call = Deadline.ofThisCall();
        IntStream.range(0, (size - 1) / STATES_AT_ONCE + 1).parallel().forEach(range -> {
            call.check();
            action.run(range * STATES_AT_ONCE, (int) Math.min(size, (range + 1L) * STATES_AT_ONCE));
        });
    }

    /** Visits the covered choices of a phase, from many threads at once but each state's from one. */
    void sweep(int phase, @Nullable Dyadic[] next, Cover cover, boolean rewarded, Visitor visitor) {
        Layer[] layers = rows.ring.phase(phase).layers();
        @Nullable Dyadic[] values = next;
        for (int i = layers.length - 1; i > 0; i--) {
            values = new Pass(phase, i, values, next, rewarded).expectations();
        }
        Pass choices = new Pass(phase, 0, values, next, rewarded);
        inRanges(layers[0].size(), (from, to) -> choices.visit(from, to, cover, visitor));
    }

    /** One layer's part of a sweep. */
    private final class Pass {
        private final int phase;
        private final int index;
        private final Layer layer;
        private final @Nullable Dyadic[] values;

        /** The values of the next phase, which with rates are the states' own. */
        private final @Nullable Dyadic[] ofStates;

        private final boolean rewarded;
        private final Dyadic scale;

        Pass(int phase, int index, @Nullable Dyadic[] values, @Nullable Dyadic[] ofStates, boolean rewarded) {
            this.phase = phase;
            this.index = index;
            this.values = values;
            this.ofStates = ofStates;
            this.rewarded = rewarded && rows.prize == 0;
            Layer[] layers = rows.ring.phase(phase).layers();
            layer = layers[index];
            scale = Dyadic.of(index == layers.length - 1 ? rows.perStep : 1);
        }

        void visit(int from, int to, Cover cover, Visitor visitor) {
            Cursor row = new Cursor(layer);
            for (int state = from; state < to; state++) {
                for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                    if (cover.covers(phase, state, choice)) {
                        row.load(choice);
                        visitor.visit(state, choice, ofChoice(row, state));
                    }
                }
            }
        }

        private @Nullable Dyadic ofChoice(Cursor row, int state) {
            if (rows.endsIn(phase, state)) {
                return rows.isReachedIn(phase, state)
                        ? Dyadic.of(sign * rows.prize)
                        : missLoses ? Dyadic.LOST : Dyadic.ZERO;
            }
            return !rows.isDeadEnd(phase, state) ? worth(row, state) : sign > 0 ? Dyadic.LOST : null;
        }

        @Nullable
        Dyadic[] expectations() {
            @Nullable Dyadic[] expected = new Dyadic[layer.size()];
            inRanges(layer.size(), (from, to) -> {
                Cursor row = new Cursor(layer);
                for (int node = from; node < to; node++) {
                    row.seek(node);
                    row.load(0);
                    expected[node] = worth(row, node);
                }
            });
            return expected;
        }

        /** Returns a number no less than the worth of the row as it was given, and equal to it unless storing rounded it. */
        private @Nullable Dyadic worth(Cursor row, int node) {
            DiscountedRow given = row.asGiven();
            double[] discounts = rows.discounts(given, phase, index, node);
            if (missLoses && rows.mayEnd(given, discounts, index)) {
                return Dyadic.LOST;
            }
            Dyadic[] weights = new Dyadic[discounts.length];
            Dyadic[] reached = new Dyadic[discounts.length];
            boolean lost = false;
            boolean unknown = false;
            for (int k = 0; k < discounts.length; k++) {
                Dyadic value = discounts[k] == 0 ? Dyadic.ZERO : values[given.targets()[k]];
                if (value == null || value.isLost()) {
                    unknown |= value == null;
                    lost |= value != null;
                    continue;
                }
                weights[k] = Dyadic.of(given.probabilities()[k]);
                reached[k] = discounts[k] == 1 ? value : value.times(Dyadic.of(discounts[k]));
                reached[k] = rows.has(Clock.DURATIONS, index)
                        ? rows.discounted(reached[k], given.durations()[k])
                        : reached[k];
            }
            // A missed goal is final, whatever else may happen. Otherwise what is unknown could outweigh what is lost.
            if (lost || unknown) {
                return lost && (!unknown || missLoses) ? Dyadic.LOST : null;
            }
            Dyadic expected = rows.has(Clock.RATES, index)
                    ? plusItsRise(ofStates[index == 0 ? node : owners[node]], weights, reached, row.storedRoundings())
                    : Expectation.atMost(weights, reached, given.leaks(), row.storedRoundings())
                            .times(scale);
            return expected == null || !rewarded
                    ? expected
                    : expected.plus(Expectation.rewardAtMost(sign * row.reward(), row.isRewardRounded()));
        }

        /** Bounds {@code v(i) + Σ q (v(j) - v(i)) - α v(i)}. */
        private @Nullable Dyadic plusItsRise(@Nullable Dyadic own, Dyadic[] rates, Dyadic[] reached, int roundings) {
            if (own == null || own.isLost()) {
                return null;
            }
            Arrays.setAll(reached, k -> reached[k].minus(own));
            return own.plus(Expectation.atMost(rates, reached, true, roundings)).minus(rows.discountRateTimes(own));
        }
    }
}
