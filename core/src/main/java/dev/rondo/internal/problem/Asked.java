package dev.rondo.internal.problem;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.ring.Ring;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of a criterion, as the caller gave them. They are changed only on a copy, before the criterion that holds it exists. */
public final class Asked {
    public Objective.Kind kind;
    public double discount = 1;
    public int steps;
    public int startPhase;
    public StateNumbers terminal = (phase, state) -> 0;
    public @Nullable StateNumbers weights;
    public @Nullable States goal;
    public States avoided = (phase, state) -> false;
    public boolean least;
    public boolean allowsInfinite;
    public Weighing rule = Weighing.ORDINARY;

    /** A set of states. */
    @FunctionalInterface
    public interface States {
        boolean contains(int phase, int state);
    }

    public Asked(Objective.Kind kind) {
        this.kind = kind;
    }

    public Asked copy() {
        Asked copy = new Asked(kind);
        copy.discount = discount;
        copy.steps = steps;
        copy.startPhase = startPhase;
        copy.terminal = terminal;
        copy.weights = weights;
        copy.goal = goal;
        copy.avoided = avoided;
        copy.least = least;
        copy.allowsInfinite = allowsInfinite;
        copy.rule = rule;
        return copy;
    }

    /** Returns the problem of the best expectation for a model, whose goal has been read. */
    public Problem problem(BuiltModel model, Request request, @Nullable Goal read) {
        int leadIn = model.ring().leadIn();
        Objective objective = new Objective(
                kind,
                discount,
                steps,
                phaseAt(model.ring().period(), leadIn, 0),
                terminalRewards(model.labels(), leadIn, model.dynamics().sign()),
                weights,
                read,
                Termination.plain(allowsInfinite));
        return new Problem(model.dynamics(), objective, request);
    }

    /** Returns the operator for a model, or null if it is the best expectation. */
    public Weighing.@Nullable Applied weighing(BuiltModel model) {
        Weighing own = rule.forModel(model.outcomes().hasIntervals());
        return own.isOrdinary()
                ? null
                : new Weighing.Applied(own, OutcomeLookup.of(model), kind != Objective.Kind.REACH);
    }

    public @Nullable Goal goal(Ring ring) {
        return goal == null ? null : new Goal(members(ring, goal), members(ring, avoided), least);
    }

    private static List<BitSet> members(Ring ring, States set) {
        List<BitSet> members = new ArrayList<>();
        for (int phase = 0; phase < ring.period(); phase++) {
            BitSet ofPhase = new BitSet();
            for (int state = 0, states = ring.size(phase); state < states; state++) {
                if (set.contains(phase, state)) {
                    ofPhase.set(state);
                }
            }
            members.add(ofPhase);
        }
        return members;
    }

    public double[] terminalRewards(Labels labels, int leadIn, int sign) {
        int last = phaseAt(labels.phases().size(), leadIn, steps);
        double[] rewards = new double
                [kind == Objective.Kind.HORIZON ? labels.states().get(last).size() : 0];
        for (int state = 0; state < rewards.length; state++) {
            double value = terminal.of(last, state);
            boolean isLost = sign * value == Double.NEGATIVE_INFINITY;
            if (!Double.isFinite(value) && !(isLost && allowsInfinite)) {
                throw labels.error(
                        last,
                        state,
                        "its terminal reward " + value + " is not a finite number"
                                + (isLost ? "; allowInfinite() takes that as a state to avoid" : ""));
            }
            rewards[state] = sign * value + 0.0;
        }
        return rewards;
    }

    public int phaseAt(int phases, int leadIn, int step) {
        if (startPhase >= phases) {
            throw new IllegalArgumentException(
                    "the start phase " + startPhase + " is not among the model's " + phases + ", numbered from 0");
        }
        return Ring.phaseAt((long) startPhase + step, phases, leadIn);
    }
}
