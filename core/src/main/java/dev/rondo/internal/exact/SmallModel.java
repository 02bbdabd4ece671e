package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.support.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * A small model on which doubles stall, to be bounded in extended arithmetic. Its stored weights may be rounded, but a value
 * is a ratio of sums of products with one weight from each node (the Markov chain tree theorem; O'Cinneide, Numerische
 * Mathematik 65, 1993). So errors of a share d in n rows move what each reward adds by a share of about 2 n d at most, and the
 * rewards are moved outwards by more than that.
 */
public final class SmallModel {
    /** The caps on its size. */
    public static final int MOST_NODES = 2000;

    private static final int MOST_ENTRIES = 50_000;

    /** A gap of less than this share of the values is as much as extended arithmetic is sure to reach. */
    public static final double NEAR_THE_FLOOR = 1e-9;

    /** The rewards move by this many times the sum of the rows' errors, which must stay small for that to suffice. */
    private static final double SAFETY = 8;

    private static final double MOST_WIDENING = 1e-3;

    /** Below this a weight may have lost digits to underflow. */
    private static final double LEAST_WEIGHT = 0x1p-900;

    /**
     * Proven bounds on one side.
     *
     * @param values each node's bound on its total or, for a gain, its relative value
     * @param choices the name of each node's choice in the policy
     */
    public record Result(double[] values, int[] choices, double gain) {}

    /**
     * A row, scaled so that its weights need not sum to 1.
     *
     * @param size the sum of the magnitudes in its reward
     * @param exit the weight of ending, or of leaving the model
     * @param mass the weight of a whole step, and {@code time} that times the time that it takes
     */
    record Choice(
            int name, Dyadic reward, Dyadic size, Dyadic exit, Dyadic mass, Dyadic time, Map<Integer, Dyadic> moves) {}

    private final double termError;
    private final List<List<Choice>> nodes = new ArrayList<>();
    private List<Choice> choices = new ArrayList<>();
    private Map<Integer, Dyadic> moves = new TreeMap<>();
    private Dyadic worth = Dyadic.ZERO;
    private Dyadic size = Dyadic.ZERO;
    private Dyadic exit = Dyadic.ZERO;
    private Dyadic mass = Dyadic.ZERO;
    private double nodeError;
    private double allErrors;
    private int entries;
    private boolean usable = true;

    /** Starts a model whose weights are each within a share {@code termError} of the true ones. */
    public SmallModel(double termError) {
        this.termError = termError;
    }

    /** Returns an end component, with its rewards times {@code sign} and flat choices for names; {@code times} has the time that each takes. */
    public static SmallModel of(EndComponents components, int component, int sign, IntToDoubleFunction times) {
        FlatModel model = components.model();
        SmallModel small = new SmallModel(FlatModel.termError(model.ring()));
        int[] members = components.members(component);
        for (int i = 0; i < members.length && small.isSmall(); i++) {
            for (int choice = model.firstChoice(members[i]); choice < model.firstChoice(members[i] + 1); choice++) {
                if (components.isInternal(choice)) {
                    for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
                        small.addMove(Arrays.binarySearch(members, model.target(entry)), model.weight(entry));
                    }
                    small.endChoice(choice, sign * model.reward(choice), false, times.applyAsDouble(choice));
                }
            }
            small.endNode();
        }
        return small;
    }

    /** Returns whether it is within its caps so far. Once it is not, nothing more need be added. */
    public boolean isSmall() {
        return usable && nodes.size() <= MOST_NODES && entries <= MOST_ENTRIES;
    }

    public void addMove(int node, double weight) {
        if (weigh(weight) && node != nodes.size()) {
            moves.merge(node, Dyadic.of(weight), Dyadic::plus);
        }
    }

    /** Adds a transition to a state elsewhere, which is worth this much. */
    public void addExit(double weight, double value) {
        usable &= Double.isFinite(value);
        if (weigh(weight)) {
            Dyadic term = Dyadic.of(weight).times(Dyadic.of(value));
            worth = worth.plus(term);
            size = size.plus(term.magnitude());
            exit = exit.plus(Dyadic.of(weight));
        }
    }

    private boolean weigh(double weight) {
        entries++;
        usable &= weight >= LEAST_WEIGHT;
        mass = isSmall() ? mass.plus(Dyadic.of(weight)) : mass;
        return isSmall();
    }

    /** Closes a row. One that leaks ends the process with the chance that its weights leave over, whose error is all of theirs. */
    public void endChoice(int name, double reward, boolean leaks, double time) {
        Dyadic whole = leaks ? Dyadic.of(1) : mass;
        Dyadic leak = whole.minus(mass);
        usable &= !leaks || leak.signum() > 0;
        nodeError = Math.max(nodeError, leaks ? termError / leak.outwards(-1) : termError);
        Dyadic earned = Dyadic.of(reward).times(whole);
        if (isSmall()) {
            choices.add(new Choice(
                    name,
                    worth.plus(earned),
                    size.plus(earned.magnitude()),
                    exit.plus(leak),
                    whole,
                    whole.times(Dyadic.of(time)),
                    moves));
        }
        entries++;
        moves = new TreeMap<>();
        worth = Dyadic.ZERO;
        size = Dyadic.ZERO;
        exit = Dyadic.ZERO;
        mass = Dyadic.ZERO;
    }

    public void endNode() {
        nodes.add(choices);
        choices = new ArrayList<>();
        allErrors += nodeError;
        nodeError = 0;
    }

    /**
     * Bounds the best total of the policies that end, from above if {@code side} is 1 and from below if it is -1.
     *
     * @param generous whether to widen the bounds so far that a verifier, whose model may have more nodes, finds narrower ones
     */
    public Optional<Result> total(int side, boolean generous, Deadline deadline) {
        return bound(false, side, generous, deadline);
    }

    /** Bounds the best gain in the same way. Every node must be able to reach every other. */
    public Optional<Result> gain(int side, boolean generous, Deadline deadline) {
        return bound(true, side, generous, deadline);
    }

    private Optional<Result> bound(boolean average, int side, boolean generous, Deadline deadline) {
        double widening = SAFETY * (generous ? 2 * (allErrors + MOST_NODES * termError) : allErrors);
        if (nodes.isEmpty() || !isSmall() || !(widening < MOST_WIDENING)) {
            return Optional.empty();
        }
        return new ExtendedPolicyIteration(nodes, average, side, Dyadic.of(side * widening), deadline).run();
    }
}
