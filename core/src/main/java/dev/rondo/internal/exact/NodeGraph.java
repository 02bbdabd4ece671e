package dev.rondo.internal.exact;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's own copy of some choices, for what one sweep cannot show: where a process can stay or get to, and a small
 * component's values. It is one phase of steps, whose states are all of the model's states and nodes, and a last one in which
 * a discount over time ends the process. With rates, each choice's steps take a time of their own, and the choices of one draw share theirs.
 */
public final class NodeGraph {
    /** The action of the row of a state that has no choice to copy. */
    private static final int NONE = -1;

    /** The copy, whose actions are the choices counted within their states. A state with none to copy has one that ends. */
    public final Ring ring;

    private final BuiltRows rows;
    private final int[] firstStates;
    private final int end;
    private final BlockWriter writer = new BlockWriter(true, null);
    private final BitSet states = new BitSet();
    private final BitSet goal = new BitSet();

    /** The time that each of its choices takes. */
    private final DoubleArrayList times = new DoubleArrayList();

    private final int[] owners;
    private final double[] stepsOfDraws;
    private @Nullable FlatModel flat;

    NodeGraph(BuiltRows rows, Cover cover) {
        this.rows = rows;
        Ring unrolled = rows.ring.unrolled();
        FlatModel.requireRoom(unrolled, 1, 0, "verifying");
        firstStates = rows.ring.firstUnrolledStates();
        end = (int) unrolled.states();
        owners = rows.owners();
        stepsOfDraws = rows.dynamics.clock() == Clock.RATES && owners.length > 0 ? stepsOfDraws() : new double[0];
        long roundings = 0;
        for (int phase = 0, first = 0; phase < rows.ring.period(); phase++) {
            Layer[] layers = rows.ring.phase(phase).layers();
            states.set(first, first + layers[0].size());
            for (int layer = 0; layer < layers.length; layer++) {
                first += layers[layer].size();
                copy(phase, layer, layer + 1 < layers.length ? first : firstStates[rows.ring.next(phase)], cover);
                roundings = Math.max(roundings, layers[layer].roundings());
            }
        }
        endHere(0, 0);
        writer.endState();
        states.set(end);
        goal.set(end);
        ring = new Ring(List.of(new Phase(new Layer(
                writer.finish(), rows.dynamics.clock() == Clock.STEPS ? roundings : roundings + Rounding.ofRow(0)))));
    }

    private double[] stepsOfDraws() {
        Layer layer = rows.ring.phase(0).layers()[rows.dynamics.timedLayer()];
        double[] fastest = new double[rows.ring.size(0)];
        Cursor row = new Cursor(layer);
        for (int node = 0; node < layer.size(); node++) {
            for (int choice = 0, choices = row.seek(node); choice < choices; choice++) {
                row.load(choice);
                fastest[owner(node)] = Math.max(fastest[owner(node)], rateOfLeaving(row.asGiven(), node));
            }
        }
        return Arrays.stream(fastest).map(NodeGraph::stepFor).toArray();
    }

    /** Returns a power of two that makes the chance of leaving in one step less than a half. */
    private static double stepFor(double rate) {
        return rate == 0 ? 1 : Math.scalb(0.25, -Math.getExponent(rate));
    }

    private double rateOfLeaving(DiscountedRow given, int node) {
        return IntStream.range(0, given.targets().length)
                        .filter(k -> !staysPut(given, k, node))
                        .mapToDouble(k -> given.probabilities()[k])
                        .sum()
                - Math.log(rows.perUnit);
    }

    /** A rate from a state straight back to itself changes nothing, however fast. */
    private boolean staysPut(DiscountedRow given, int k, int node) {
        return rows.dynamics.timedLayer() + 1 == rows.ring.phase(0).layers().length
                && given.targets()[k] == owner(node)
                && given.discounts()[k] == 1;
    }

    private int owner(int node) {
        return owners.length == 0 ? node : owners[node];
    }

    private void copy(int phase, int index, int shift, Cover cover) {
        Layer layer = rows.ring.phase(phase).layers()[index];
        Cursor row = new Cursor(layer);
        for (int node = 0; node < layer.size(); node++) {
            int before = times.size();
            for (int choice = 0, choices = row.seek(node); choice < choices; choice++) {
                if (index > 0 || cover.covers(phase, node, choice)) {
                    row.load(choice);
                    if (index == 0 && rows.endsIn(phase, node)) {
                        goal.set(firstStates[phase] + node, rows.isReachedIn(phase, node));
                        endHere(choice, rows.isReachedIn(phase, node) ? rows.prize : 0);
                    } else {
                        copyRow(row, phase, index, node, choice, shift);
                    }
                }
            }
            if (times.size() == before) {
                goal.set(firstStates[phase] + node);
                endHere(NONE, 0);
            }
            writer.endState();
        }
    }

    private void endHere(int action, double reward) {
        writer.endRow(action, reward, true);
        times.add(0);
    }

    private void copyRow(Cursor row, int phase, int index, int node, int choice, int shift) {
        DiscountedRow given = row.asGiven();
        double[] discounts = rows.discounts(given, phase, index, node);
        boolean hasRates = rows.has(Clock.RATES, index);
        boolean lasts = rows.has(Clock.DURATIONS, index);
        double step = stepsOfDraws.length > 0 && index <= rows.dynamics.timedLayer()
                ? stepsOfDraws[index == 0 ? node : owner(node)]
                : hasRates ? stepFor(rateOfLeaving(given, node)) : 1;
        double ended = hasRates ? step * -Math.log(rows.perUnit) : 0;
        double moved = ended;
        double time = 0;
        for (int k = 0; k < discounts.length; k++) {
            if (hasRates && staysPut(given, k, node)) {
                continue;
            }
            double weight = (hasRates ? step : 1) * given.probabilities()[k];
            double duration = lasts ? given.durations()[k] : 0;
            moved += weight;
            time += weight * duration;
            if (discounts[k] > 0) {
                addEdge(shift + given.targets()[k], weight * discounts[k] * Math.pow(rows.perUnit, duration));
            }
            if (duration > 0 && rows.perUnit < 1) {
                ended += Math.max(Double.MIN_VALUE, weight * -Math.expm1(duration * Math.log(rows.perUnit)));
            }
        }
        if (ended > 0) {
            addEdge(end, ended);
        }
        if (hasRates) {
            addEdge(owner(node), 1 - moved);
        }
        double reward = rows.prize == 0 ? step * row.reward() : 0;
        if (rows.prize == 0 && reward / step != row.reward()) {
            throw new Fault("a reward is too far from the rates for doubles to hold it in one unit of time");
        }
        writer.setRoundings(
                row.storedRoundings() + (hasRates || (lasts && rows.perUnit < 1) ? discounts.length + 6 : 0));
        writer.inheritReward(row, reward);
        writer.endRow(choice, reward, rows.mayEnd(given, discounts, index));
        times.add(hasRates ? step : lasts ? time / moved : rows.dynamics.clock() == Clock.STEPS && index == 0 ? 1 : 0);
    }

    /** A weight that underflowed is still an edge. */
    private void addEdge(int target, double weight) {
        writer.add(target, Math.max(Double.MIN_VALUE, weight));
    }

    FlatModel flat() {
        flat = flat == null ? new FlatModel(ring, "verifying") : flat;
        return flat;
    }

    /** Returns the number here of one of the model's states. */
    int node(int phase, int state) {
        return firstStates[phase] + state;
    }

    /** Returns the flat number here of a covered choice. */
    int choice(int phase, int state, int choice) {
        return flat().firstChoice(node(phase, state)) + ring.phase(0).decision().choiceOf(node(phase, state), choice);
    }

    double time(int flatChoice) {
        return times.getDouble(flatChoice);
    }

    /** Returns the states in which the process ends rightly. Not to be changed. */
    public BitSet goal() {
        return goal;
    }

    /** Returns whether a state here has a bound claimed for it, as a node of a stage has not. */
    public boolean isClaimed(int node) {
        return states.get(node);
    }

    /** Returns numbers by phase in one array, with 0 for every other state here. */
    double[] flattened(double[][] byPhase) {
        double[] numbers = new double[end + 1];
        for (int phase = 0; phase < byPhase.length; phase++) {
            System.arraycopy(byPhase[phase], 0, numbers, firstStates[phase], byPhase[phase].length);
        }
        return numbers;
    }
}
