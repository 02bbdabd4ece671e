package dev.rondo;

import dev.rondo.internal.graph.Ending;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.prepare.RewardSigns;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A model and a criterion, restated without a goal: a total or a horizon on a model that ends there.
 *
 * @param given the caller's model
 * @param model the model to solve, which has the same states and actions
 * @param criterion the criterion to solve it under
 * @param goal by phase, the states to reach; empty if there is no goal
 * @param avoided by phase, the states that end the process without reaching the goal
 */
record Question(Model given, Model model, Criterion criterion, Ending ending, List<BitSet> goal, List<BitSet> avoided) {
    static Question of(Model model, Criterion criterion) {
        StateSet target = criterion.goal;
        if (target == null) {
            return new Question(model, model, criterion, Ending.plain(criterion.allowsInfinite), List.of(), List.of());
        }
        List<BitSet> goal = members(model, target);
        List<BitSet> avoided = members(model, criterion.avoided);
        boolean chance = criterion.kind() == Criterion.Kind.REACH;
        int sign = criterion.least ? -1 : 1;
        Ring ring;
        try {
            ring = GoalRows.of(model.ring, goal, avoided, chance ? sign : 0);
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
        Model posed =
                model.restated(ring, chance ? criterion.least : model.minimizes(), true);
        if (!chance) {
            return new Question(model, posed, Criterion.total(), untilGoal(model, goal, avoided), goal, avoided);
        }
        Criterion plain = criterion.steps() == 0
                ? Criterion.total()
                : Criterion.horizon(criterion.steps())
                        .startPhase(criterion.phaseAt(model, 0))
                        .terminal((phase, state) -> goal.get(phase).get(state) ? 1 : 0);
        return new Question(
                model,
                posed,
                plain,
                new Ending(List.of(), false, false, Math.min(0, sign), Math.max(0, sign)), goal, avoided);
    }

    private static List<BitSet> members(Model model, StateSet set) {
        List<BitSet> members = new ArrayList<>();
        for (int phase = 0; phase < model.phases(); phase++) {
            BitSet ofPhase = new BitSet();
            for (int state = 0, states = model.states(phase); state < states; state++) {
                if (set.contains(phase, state)) {
                    ofPhase.set(state);
                }
            }
            members.add(ofPhase);
        }
        return members;
    }

    /** A miss makes the model's numbers add up to plus infinity, unless no step earns a positive one and some step a negative one. */
    private static Ending untilGoal(Model given, List<BitSet> goal, List<BitSet> avoided) {
        List<BitSet> ends = new ArrayList<>();
        for (int phase = 0; phase < goal.size(); phase++) {
            ends.add((BitSet) goal.get(phase).clone());
            ends.get(phase).or(avoided.get(phase));
        }
        RewardSigns signs = RewardSigns.of(given.beforeDraws, ends);
        boolean negative = given.minimizes() ? signs.gains() && !signs.loses() : signs.loses() && !signs.gains();
        return new Ending(
                goal, given.minimizes() == negative, true, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the same question, which has no goal, with a copy of the choices' rewards. */
    Question withOwnRewards() {
        Model copy = model.restated(model.ring.map(c -> model.ring.phase(c).withDecision(model.ring.phase(c).decision().withOwnRewards())), model.minimizes(), model.leaks());
        return new Question(copy, copy, criterion, ending, goal, avoided);
    }

    /** Returns whether the process is over on entering a state. */
    boolean endsIn(int phase, int state) {
        return hasGoal() && (goal.get(phase).get(state) || avoided.get(phase).get(state));
    }

    /** Returns whether the model had to be restated. */
    boolean hasGoal() {
        return !avoided.isEmpty();
    }

    /** Returns the same question with other rewards for the choices. The goal is not read again. */
    Question withRewards(Model.Rewards rewards) {
        Model other = given.withRewards(rewards);
        if (!hasGoal()) {
            return new Question(other, other, criterion, ending, goal, avoided);
        }
        if (!ending.hasGoal()) {
            throw new IllegalStateException("the chance of reaching a goal does not depend on rewards");
        }
        Ring ring = model.ring.withRewards(phase -> (state, choice, action, old) ->
                endsIn(phase, state) ? 0
                        : other.ring.phase(phase).decision().reward(state, choice));
        Model posed = model.restated(ring, model.minimizes(), true);
        return new Question(other, posed, criterion, untilGoal(other, ending.goal(), avoided), goal, avoided);
    }
}
