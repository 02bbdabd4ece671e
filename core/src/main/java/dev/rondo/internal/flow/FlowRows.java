package dev.rondo.internal.flow;

import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.kernels.Tuning;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A reduced model's rows in the order of its flow. Their sources are the flat model's choices. */
public final class FlowRows extends DifferenceRows {
    final FlowOrder order;
    private final FinitePart reduced;
    private final FlatModel model;

    /** Each state's place, or -1. */
    private final int[] places;

    /** By the first place of its component. */
    private final Map<Integer, Wavefront> wavefronts = new ConcurrentHashMap<>();

    /** Orders the rows, and folds in a discount for each step of time. Only rows without one are fit for proofs. */
    public FlowRows(FinitePart reduced, double discount) {
        this(reduced, new FlowOrder(reduced), discount);
    }

    private FlowRows(FinitePart reduced, FlowOrder order, double discount) {
        super(
                order.componentStart[order.componentStart.length - 1],
                reduced.model().ring());
        this.reduced = reduced;
        this.order = order;
        model = reduced.model();
        Quotient quotient = reduced.quotient();
        EndComponents idle = quotient.components();
        int count = size();
        int[] stateAt = new int[count];
        places = new int[model.states()];
        for (int state = 0; state < places.length; state++) {
            places[state] = order.placeOf[quotient.node(state)];
            if (places[state] >= 0) {
                stateAt[places[state]] = state;
            }
        }
        reserve(model.choices() + idle.count(), model.firstEntry(model.choices()));
        for (int place = 0; place < count; place++) {
            model.heedDeadline(place);
            int component = idle.of(stateAt[place]);
            if (component == EndComponents.NONE) {
                copy(stateAt[place], discount);
            } else {
                if (reduced.stops()) {
                    addStop();
                }
                for (int state : idle.members(component)) {
                    copy(state, discount);
                }
            }
            firstChoice[place + 1] = choices;
        }
    }

    private void copy(int state, double discount) {
        double factor = discount == 1
                        || !model.ring()
                                .phase(model.ring().next(model.phaseOf(state)))
                                .isTimed()
                ? 1
                : discount;
        for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
            if (reduced.usable()[choice]) {
                copy(choice, places[state], factor);
            }
        }
    }

    private void copy(int choice, int own, double factor) {
        int first = model.firstEntry(choice);
        int end = model.firstEntry(choice + 1);
        for (int entry = first; entry < end; entry++) {
            add(own, places[model.target(entry)], factor * model.weight(entry));
        }
        endRow(choice, model.reward(choice), model.leaks(choice), end - first, factor);
    }

    /** Returns some places as a model for extended arithmetic. A place whose {@code number} there is negative is worth its {@code known} bound. */
    public SmallModel small(int from, int to, IntUnaryOperator number, IntToDoubleFunction known) {
        SmallModel small = new SmallModel(termError);
        for (int place = from; place < to && small.isSmall(); place++) {
            if (number.applyAsInt(place) < 0) {
                continue;
            }
            for (int choice = firstChoice[place]; choice < firstChoice[place + 1]; choice++) {
                int source = sources[choice];
                for (int entry = source == Quotient.STOP ? 0 : model.firstEntry(source);
                        source != Quotient.STOP && entry < model.firstEntry(source + 1);
                        entry++) {
                    int target = places[model.target(entry)];
                    if (number.applyAsInt(target) >= 0) {
                        small.addMove(number.applyAsInt(target), model.weight(entry));
                    } else {
                        small.addExit(model.weight(entry), known.applyAsDouble(target));
                    }
                }
                small.endChoice(choice, rewards[choice], leaks[choice] > 0, 0);
            }
            small.endNode();
        }
        return small;
    }

    /** Returns whether a guess is a number small enough that sums of such cannot overflow. */
    static boolean isInRange(double value) {
        return Math.abs(value) < 1e300;
    }

    public int size() {
        return firstChoice.length - 1;
    }

    public int components() {
        return order.componentStart.length - 1;
    }

    /** Returns a state's place in the order, or -1 if its value is infinite. */
    public int place(int state) {
        return places[state];
    }

    /** Copies values by place to {@code out} (output), by phase, given where each phase's states begin. */
    void copyOut(double[] values, int[] firstStates, double[][] out) {
        for (int phase = 0; phase < out.length; phase++) {
            for (int state = 0; state < out[phase].length; state++) {
                out[phase][state] = values[places[firstStates[phase] + state]];
            }
        }
    }

    /** Returns the schedule of the component at these places, or null if it is small. */
    @Nullable
    Wavefront wavefront(int from, int to) {
        if (to - from < Tuning.FEWEST_SHARED_NODES) {
            return null;
        }
        Wavefront known = wavefronts.get(from);
        if (known == null) {
            known = new Wavefront(this, from, to);
            wavefronts.put(from, known);
        }
        return known;
    }

    /** Returns the terms and rows of a range of places. */
    long work(int from, int to) {
        return (long) firstEntry[firstChoice[to]]
                - firstEntry[firstChoice[from]]
                + 2L * (firstChoice[to] - firstChoice[from]);
    }
}
