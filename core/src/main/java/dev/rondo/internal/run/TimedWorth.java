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
        int power = -Math.getExponent(leaving);
        double sum = sumAtMost(average ? 0 : side, power, values);
        if (!hasRates || Double.isInfinite(sum)) {
            return sum;
        }
        double worth = sum / Math.scalb(leaving, power);
        return Double.isFinite(worth) && Double.isFinite(leaving)
                ? Math.nextUp(worth + Rounding.ofSum(layer.roundings(), Math.abs(worth)))
                : Double.POSITIVE_INFINITY;
    }

    /** Returns an estimate of the relative value. A choice that stays for ever keeps the state's own only if it earns the gain. */
    double relative(double gain, double gap, IntToDoubleFunction values) {
        if (hasRates && rate() == 0) {
            return row.reward() < gain - gap
                    ? Double.NEGATIVE_INFINITY
                    : row.reward() > gain + gap ? Double.POSITIVE_INFINITY : values.applyAsDouble(state);
        }
        double leaving = hasRates ? rate() : 1;
        int power = -Math.getExponent(leaving);
        return sumAtMost(1, power, values) / Math.scalb(leaving, power) - gain * finiteTime();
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

    /** Bounds the reward plus the weighted worth of the transitions, with every reward times a factor. It is all times a power of two, which brings rates near 1. */
    private double sumAtMost(int factor, int power, IntToDoubleFunction values) {
        DiscountedRow given = row.asGiven();
        boolean lost = false;
        double sum = Math.scalb(factor * row.reward(), power);
        double magnitude = Math.abs(sum);
        double largest = 0;
        for (int k = 0; k < given.targets().length; k++) {
            double worth = given.discounts()[k] == 0 ? 0 : worthOf(given.targets()[k], factor, values);
            if (worth == Double.POSITIVE_INFINITY) {
                return worth;
            }
            lost |= worth == Double.NEGATIVE_INFINITY;
            double term = Math.scalb(given.probabilities()[k], power)
                    * given.discounts()[k]
                    * (hasRates ? 1 : Math.pow(discount, given.durations()[k]))
                    * worth;
            sum += term;
            magnitude += Math.abs(term);
            largest = Math.max(largest, Math.abs(worth));
        }
        // A sum that overflowed says nothing. A weight that underflows loses a share of the worth that it multiplies.
        return lost
                ? Double.NEGATIVE_INFINITY
                : !Double.isFinite(sum)
                        ? Double.POSITIVE_INFINITY
                        : Rounding.up(
                                sum + Rounding.ofSum(layer.roundings(), magnitude) + Rounding.UNDERFLOW * largest);
    }

    private double worthOf(int target, int factor, IntToDoubleFunction values) {
        return nodes == null || stages == null
                ? values.applyAsDouble(target)
                : StepWorth.atMost(loadNode(nodes, target), stages, factor * nodes.reward(), 1, values);
    }
}
