package dev.rondo.internal.run;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Kernels;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The worth of holding one of a state's choices until its next transition, in a model of rates or durations. */
final class TimedWorth {
    private final boolean hasRates;
    private final int state;
    private final double discount;
    private final Layer layer;
    private final Cursor row;

    /** The stages as a phase of their own, with its reader; null if there are none. */
    private final @Nullable Phase stages;

    private final @Nullable RowSource nodes;

    TimedWorth(Dynamics dynamics, int state, double discount) {
        this.state = state;
        this.discount = discount;
        hasRates = dynamics.clock() == Clock.RATES;
        Layer[] layers = dynamics.ring().phase(0).layers();
        layer = layers[0];
        row = new Cursor(layer);
        stages = layers.length == 1 ? null : new Phase(Arrays.copyOfRange(layers, 1, layers.length));
        nodes = stages == null ? null : RowSource.of(stages);
    }

    void load(int choice) {
        row.seek(state);
        row.load(choice);
    }

    /** Returns whether the process may end on the way, or never move at all. */
    boolean mayNeverArrive() {
        DiscountedRow given = row.asGiven();
        boolean ends = hasRates ? given.targets().length == 0 : given.leaks();
        for (int k = 0; k < given.targets().length; k++) {
            ends |= given.discounts()[k] < 1
                    || (nodes != null && loadNode(nodes, given.targets()[k]).leaks());
        }
        return ends;
    }

    private static RowSource loadNode(RowSource rows, int node) {
        rows.seek(node);
        rows.load(0);
        return rows;
    }

    /** Returns a number no less than the worth times {@code side}, or under the {@code average} than the gain that remains. */
    double atMost(int side, boolean average, IntToDoubleFunction values) {
        double reward = side * row.reward();
        double leaving = hasRates ? rate() - Math.log(discount) : 1;
        if (leaving == 0) {
            return average ? Rounding.up(reward) : reward == 0 ? 0 : reward * Double.POSITIVE_INFINITY;
        }
        double sum = sumAtMost(average ? 0 : side, values);
        return !hasRates || Double.isInfinite(sum)
                ? sum
                : Math.nextUp(sum / leaving + Rounding.ofSum(layer.roundings(), Math.abs(sum / leaving)));
    }

    /** Returns an estimate of the relative value. A choice that stays for ever keeps the state's own only if it earns the gain. */
    double relative(double gain, double gap, IntToDoubleFunction values) {
        if (hasRates && rate() == 0) {
            return row.reward() < gain - gap
                    ? Double.NEGATIVE_INFINITY
                    : row.reward() > gain + gap ? Double.POSITIVE_INFINITY : values.applyAsDouble(state);
        }
        return sumAtMost(1, values) / (hasRates ? rate() : 1) - gain * finiteTime();
    }

    /** Returns the expected time until the next transition, or 0 if there is none. */
    double finiteTime() {
        DiscountedRow given = row.asGiven();
        return !hasRates
                ? Kernels.scalar().dot(given.probabilities(), 0, given.durations(), 0, given.durations().length)
                : rate() == 0 ? 0 : 1 / rate();
    }

    private double rate() {
        return Arrays.stream(row.asGiven().probabilities()).sum();
    }

    /** Bounds the reward plus the weighted worth of the transitions, with every reward times a factor. */
    private double sumAtMost(int factor, IntToDoubleFunction values) {
        DiscountedRow given = row.asGiven();
        double sum = factor * row.reward();
        double magnitude = Math.abs(sum);
        double largest = 0;
        for (int k = 0; k < given.targets().length; k++) {
            double worth = given.discounts()[k] == 0 ? 0 : worthOf(given.targets()[k], factor, values);
            double term = Double.isInfinite(worth)
                    ? worth
                    : given.probabilities()[k]
                            * given.discounts()[k]
                            * (hasRates ? 1 : Math.pow(discount, given.durations()[k]))
                            * worth;
            if (term == Double.POSITIVE_INFINITY) {
                return term;
            }
            sum += term;
            magnitude += Math.abs(term);
            largest = Math.max(largest, Math.abs(worth));
        }
        // A weight that underflows loses a share of the worth that it multiplies.
        return Double.isInfinite(sum)
                ? sum
                : Rounding.up(sum + Rounding.ofSum(layer.roundings(), magnitude) + Rounding.UNDERFLOW * largest);
    }

    private double worthOf(int target, int factor, IntToDoubleFunction values) {
        return nodes == null || stages == null
                ? values.applyAsDouble(target)
                : StepWorth.atMost(loadNode(nodes, target), stages, factor * nodes.reward(), 1, values);
    }
}
