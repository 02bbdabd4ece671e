package dev.rondo.internal.flow;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.Reduced;
import dev.rondo.internal.support.Rounding;

/**
 * A reduced model's rows in the order of its flow. They are kept for sums of differences from a node's own value, which
 * are exact wherever the values are level; so self-loops are left out, and a row that is nothing else is dropped.
 */
public final class FlowRows {
    private static final double LONGEST_STAY = 1e290;

    final FlowOrder order;
    final int[] firstChoice;
    final int[] firstEntry;
    final int[] targets;
    final double[] weights;
    final double[] rewards;

    /** The chance that a choice ends the process: exactly 1 only if it has no transition, and 0 only if it does not leak. */
    final double[] leaks;

    /** The expected steps until a choice leaves its node. */
    final double[] stays;

    /** Each choice's number in the flat model, or {@link Quotient#STOP}. */
    final int[] sources;

    /** Twice the relative error in one term, which also covers what the verifier allows for a row that was rounded. */
    final double termError;

    private final Reduced reduced;
    private final FlatModel model;

    /** Each state's place, or -1. */
    private final int[] places;

    private int choices;
    private int entries;

    /** Orders the rows, and folds in a discount for each step of time. Only rows without one are fit for proofs. */
    public FlowRows(Reduced reduced, double discount) {
        this.reduced = reduced;
        model = reduced.model();
        order = new FlowOrder(reduced);
        Quotient quotient = reduced.quotient();
        EndComponents idle = quotient.components();
        int count = order.componentStart[order.componentStart.length - 1];
        int[] stateAt = new int[count];
        places = new int[model.states()];
        for (int state = 0; state < places.length; state++) {
            places[state] = order.placeOf[quotient.node(state)];
            if (places[state] >= 0) {
                stateAt[places[state]] = state;
            }
        }
        int most = model.choices() + idle.count();
        firstChoice = new int[count + 1];
        firstEntry = new int[most + 1];
        rewards = new double[most];
        leaks = new double[most];
        stays = new double[most];
        sources = new int[most];
        targets = new int[model.firstEntry(model.choices())];
        weights = new double[targets.length];
        termError = 2 * Rounding.UNIT * (double) (model.roundingsAfterMerging() + 4);
        for (int place = 0; place < count; place++) {
            model.heedDeadline(place);
            int component = idle.of(stateAt[place]);
            if (component == EndComponents.NONE) {
                copy(stateAt[place], discount);
            } else {
                if (reduced.stops()) {
                    close(Quotient.STOP, 0, 1, 1);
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
        double mass = 0;
        double moving = 0;
        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
            int target = places[model.target(entry)];
            double weight = factor * model.weight(entry);
            mass += weight;
            if (target != own) {
                targets[entries] = target;
                weights[entries++] = weight;
                moving += weight;
            }
        }
        double leak = !model.leaks(choice)
                ? 1 - factor
                : model.firstEntry(choice) == model.firstEntry(choice + 1)
                        ? 1
                        : Math.max(Double.MIN_NORMAL, Math.min(1 - mass, Math.nextDown(1.0)));
        if (leak > 0 || entries > firstEntry[choices]) {
            close(choice, model.reward(choice), leak, moving + leak);
        }
    }

    private void close(int source, double reward, double leak, double leaving) {
        sources[choices] = source;
        rewards[choices] = reward;
        leaks[choices] = leak;
        stays[choices] = Math.min(LONGEST_STAY, 1 / leaving);
        firstEntry[++choices] = entries;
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

    /** Returns the terms and rows of a range of places. */
    long work(int from, int to) {
        return (long) firstEntry[firstChoice[to]]
                - firstEntry[firstChoice[from]]
                + 2L * (firstChoice[to] - firstChoice[from]);
    }

    /** Returns by how much a choice would move its node's value from {@code own}, were it taken until it leaves. */
    double step(int choice, double[] values, double own) {
        double sum = rewards[choice] - leaks[choice] * own;
        for (int k = firstEntry[choice]; k < firstEntry[choice + 1]; k++) {
            sum += weights[k] * (values[targets[k]] - own);
        }
        return sum * stays[choice];
    }

    /** Returns a number that is positive if the exact worth of a choice could lie beyond {@code own} on this side. */
    double excess(int choice, double[] values, double own, int side) {
        double sum = 0;
        double spread = 0;
        double distance = 0;
        for (int k = firstEntry[choice]; k < firstEntry[choice + 1]; k++) {
            double difference = values[targets[k]] - own;
            sum += weights[k] * difference;
            spread += weights[k] * Math.abs(difference);
            distance += Math.abs(difference);
        }
        double leak = leaks[choice];
        if (leak > 0) {
            sum -= leak * own;
            double doubt = leak < 1 ? Math.abs(own) : 0;
            spread += doubt;
            distance += doubt;
        }
        double error = distance == 0 ? 0 : termError * spread + Rounding.UNDERFLOW * (1 + distance);
        return side * (rewards[choice] + sum) + error;
    }
}
