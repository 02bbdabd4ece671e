package dev.rondo.internal.distribution;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.prepare.Compaction;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Entries;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sends probability through the rows that a policy takes in one phase, layer by layer and where they lie. With rates
 * all that it finds is per unit of time. One thread at a time.
 */
public final class PolicyFlow {
    /** A distribution, the one after it, and those of uniformization. */
    private static final int VECTORS = 6;

    private final BuiltModel model;
    private final Dynamics dynamics;
    private final @Nullable Goal goal;
    private final IntBinaryOperator actions;
    private final boolean byStep;
    private final int[][] choices;
    private final List<String> measures;
    private final IdentityHashMap<Layer, Cursor> cursors = new IdentityHashMap<>();

    /** By phase, layer, measure and row. A measure is a callback, which may cost more than its row. */
    private final double[][][][] amounts;

    private Ring ring;
    private long rowsUntilCopy;

    /** What one step does with some probability. */
    static final class Flow {
        double[] next = {};
        double ended;
        double duration;

        /** The reward in the model's own sign, and then each measure. */
        final double[] amounts;

        Flow(int measures) {
            amounts = new double[1 + measures];
        }
    }

    /** Takes a policy's actions by phase, which are read at once, or by step, which are read as they are needed. */
    public PolicyFlow(BuiltModel model, @Nullable Goal goal, IntBinaryOperator actions, boolean byStep) {
        this.model = model;
        this.goal = goal;
        this.actions = actions;
        this.byStep = byStep;
        dynamics = model.dynamics();
        ring = dynamics.ring();
        if (ring.isRemote()) {
            throw RemoteRows.refusal();
        }
        measures = MeasureRows.names(model);
        Memory.require(bytes(), "the distribution");
        choices = byStep ? new int[0][] : PolicyTable.stationary(dynamics, actions, false);
        amounts = new double[ring.period()][][][];
        Arrays.setAll(amounts, phase -> new double[ring.phase(phase).layers().length][][]);
        rowsUntilCopy = ring.choices();
    }

    private double bytes() {
        double rows = 0;
        double largest = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            for (Layer layer : ring.phase(phase).layers()) {
                rows += layer.size();
                largest = Math.max(largest, layer.size());
            }
        }
        return Double.BYTES * (VECTORS * largest + measures.size() * rows)
                + (Double.BYTES + Integer.BYTES) * (double) ring.states();
    }

    Dynamics dynamics() {
        return dynamics;
    }

    @Nullable
    Goal goal() {
        return goal;
    }

    int measures() {
        return measures.size();
    }

    /** Returns whether a state's row is not followed. In steps the process ends there, and with rates it stays. */
    private boolean stops(int phase, int state) {
        return dynamics.deadEnds().contains(phase, state) || (goal != null && goal.endsIn(phase, state));
    }

    private int choice(int step, int phase, int state) {
        return byStep ? dynamics.choiceOf(phase, state, actions.applyAsInt(step, state)) : choices[phase][state];
    }

    private Cursor cursor(int phase, int layer) {
        return cursors.computeIfAbsent(ring.phase(phase).layers()[layer], Cursor::new);
    }

    /** Returns where some probability goes from the states of a phase, with its measures if they are wanted. */
    Flow from(int step, int phase, double[] mass, boolean measured) {
        CallScope.current().heedInterrupt();
        Flow flow = new Flow(measures.size());
        Layer[] layers = ring.phase(phase).layers();
        double[] here = mass;
        for (int layer = 0; layer < layers.length; layer++) {
            flow.next = new double[layer + 1 < layers.length ? layers[layer + 1].size() : ring.size(ring.next(phase))];
            move(step, phase, layer, here, flow);
            if (measured && !measures.isEmpty()) {
                measure(step, phase, layer, here, flow);
            }
            here = flow.next;
        }
        if (rowsUntilCopy > 0) {
            rowsUntilCopy -= mass.length;
            // A borrowed row is fetched and tidied at every visit, which by now has cost as much as a copy.
            ring = rowsUntilCopy > 0 ? ring : Compaction.of(ring, Team.alone());
        }
        layers[0].borrowed().ifPresent(Entries::requireUnchanged);
        return flow;
    }

    private void move(int step, int phase, int layer, double[] mass, Flow flow) {
        Cursor row = cursor(phase, layer);
        boolean hasRates = dynamics.clock() == Clock.RATES;
        boolean timed = dynamics.clock() != Clock.STEPS && layer == dynamics.timedLayer();
        double earned = 0;
        for (int node = 0; node < mass.length; node++) {
            double share = mass[node];
            // Smaller numbers have lost their digits, and are many times slower to multiply.
            if (share < Double.MIN_NORMAL) {
                continue;
            }
            if (layer == 0 && stops(phase, node)) {
                flow.ended += hasRates ? 0 : share;
                continue;
            }
            row.seek(node);
            row.load(layer == 0 ? choice(step, phase, node) : 0);
            earned += share * row.reward();
            DiscountedRow given = row.discounted();
            if (given == null) {
                scatter(row, share, flow.next);
            } else {
                scatterAsGiven(given, share, phase, layer, flow);
            }
            if (!(timed && hasRates) && (given == null ? row.leaks() : given.leaks())) {
                flow.ended += share * Math.max(0, 1 - sum(row));
            }
        }
        flow.amounts[0] += dynamics.sign() * earned;
    }

    private static void scatter(Cursor row, double share, double[] next) {
        for (int k = 0, width = row.width(); k < width; k++) {
            next[row.target(k)] += share * row.weight(k);
        }
    }

    /** The stored weights have the discounts folded in, and those are no probabilities. Only one of 0 ends the process. */
    private void scatterAsGiven(DiscountedRow given, double share, int phase, int layer, Flow flow) {
        boolean isLast = layer + 1 == ring.phase(phase).layers().length;
        for (int k = 0; k < given.targets().length; k++) {
            int target = given.targets()[k];
            double moved = share * given.probabilities()[k];
            if (given.discounts()[k] > 0
                    || (isLast && goal != null && given.arrives(k) && goal.endsIn(ring.next(phase), target))) {
                flow.next[target] += moved;
            } else {
                flow.ended += moved;
            }
            flow.duration += given.durations().length == 0 ? 0 : moved * given.durations()[k];
        }
    }

    /** Returns the sum of the loaded row's probabilities or rates, without their discounts. */
    private static double sum(Cursor row) {
        DiscountedRow given = row.discounted();
        double[] weights = given == null ? row.weights() : given.probabilities();
        double sum = 0;
        for (int k = 0, width = given == null ? row.width() : weights.length; k < width; k++) {
            sum += weights[k];
        }
        return sum;
    }

    private void measure(int step, int phase, int layer, double[] mass, Flow flow) {
        double[][] known = amounts[phase][layer];
        if (known == null || (byStep && layer == 0)) {
            known = new double[measures.size()][mass.length];
            for (int node = 0; node < mass.length; node++) {
                if (layer > 0 || !(stops(phase, node) || (byStep && mass[node] == 0))) {
                    readAmounts(step, phase, layer, node, known);
                }
            }
            amounts[phase][layer] = known;
        }
        for (int i = 0; i < known.length; i++) {
            double sum = 0;
            for (int node = 0; node < mass.length; node++) {
                sum += mass[node] * known[i][node];
            }
            flow.amounts[1 + i] += sum;
        }
    }

    private void readAmounts(int step, int phase, int layer, int node, double[][] out) {
        int action = layer > 0 ? 0 : ring.phase(phase).decision().action(node, choice(step, phase, node));
        for (int i = 0; i < out.length; i++) {
            out[i][node] = layer > 0
                    ? MeasureRows.ofNode(model, measures.get(i), phase, layer - 1, node)
                    : MeasureRows.ofChoice(model, measures.get(i), phase, node, action);
        }
    }

    /** Returns the sum of each state's rates. After a random policy's draw they are weighted by its chances. */
    double[] exitRates() {
        double[] rates = new double[ring.size(0)];
        Cursor row = cursor(0, 0);
        Cursor drawn = cursor(0, dynamics.timedLayer());
        for (int state = 0; state < rates.length; state++) {
            if (stops(0, state)) {
                continue;
            }
            row.seek(state);
            row.load(choice(0, 0, state));
            rates[state] = dynamics.timedLayer() == 0 ? sum(row) : 0;
            for (int k = 0; dynamics.timedLayer() > 0 && k < row.width(); k++) {
                drawn.seek(row.target(k));
                drawn.load(0);
                rates[state] += row.weight(k) * sum(drawn);
            }
        }
        return rates;
    }
}
