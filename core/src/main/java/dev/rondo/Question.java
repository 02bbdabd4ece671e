package dev.rondo;

import dev.rondo.internal.graph.LostStates;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.prepare.DeadEnds;
import dev.rondo.internal.prepare.GoalRows;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.prepare.RewardSigns;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model and a criterion, restated in steps, without a goal and, unless it is a horizon, without dead ends.
 *
 * @param given the caller's model
 * @param whole the model in steps that ends at the goal, with the same actions and the same states; a discount over
 *     rates or durations adds a last state, which the caller never sees
 * @param model the model to solve: that one without the choices that risk a dead end
 * @param criterion the criterion to solve it under
 * @param goal by phase, the states to reach; empty if there is no goal
 * @param avoided by phase, the states that end the process without reaching the goal
 * @param lost the states that cannot avoid a dead end, for which the model to solve has only a placeholder
 * @param timeStep what turns that model's relative values into the caller's
 */
record Question(
        Model given,
        Model whole,
        Model model,
        Criterion criterion,
        Termination ending,
        List<BitSet> goal,
        List<BitSet> avoided,
        DeadEnds lost,
        double timeStep) {
    static Question of(Model model, Criterion criterion) {
        return of(model, criterion, null);
    }

    /** Restates the question of what a policy earns, or of the best one if there is none. */
    static Question of(Model given, Criterion criterion, @Nullable Policy policy) {
        try {
            Translations.InSteps steps = Translations.inSteps(given, criterion);
            return withoutGoal(given, steps).withoutDeadEnds(policy);
        } catch (Fault fault) {
            throw given.labels.error(fault, Periods.declared());
        }
    }

    private static Question withoutGoal(Model given, Translations.InSteps steps) {
        Model model = steps.model();
        Criterion criterion = steps.criterion();
        StateSet target = criterion.goal;
        if (target == null) {
            return new Question(
                    given,
                    model,
                    model,
                    criterion,
                    Termination.plain(criterion.allowsInfinite),
                    List.of(),
                    List.of(),
                    DeadEnds.NONE,
                    steps.timeStep());
        }
        List<BitSet> goal = members(model, target);
        List<BitSet> avoided = members(model, criterion.avoided);
        boolean chance = criterion.kind() == Criterion.Kind.REACH;
        int sign = criterion.least ? -1 : 1;
        Model posed = ending(model, goal, avoided, chance ? sign : 0);
        if (!chance) {
            return new Question(
                    given,
                    posed,
                    posed,
                    Criterion.total(),
                    untilGoal(given, goal, avoided),
                    goal,
                    avoided,
                    DeadEnds.NONE,
                    1);
        }
        Criterion plain = criterion.steps() == 0
                ? Criterion.total()
                : Criterion.horizon(criterion.steps())
                        .startPhase(criterion.phaseAt(model, 0))
                        .terminal((phase, state) -> goal.get(phase).get(state) ? 1 : 0);
        return new Question(
                given,
                posed,
                posed,
                plain,
                new Termination(List.of(), false, false, Math.min(0, sign), Math.max(0, sign)),
                goal,
                avoided,
                DeadEnds.NONE,
                1);
    }

    /** Returns the model that ends in some states. A prize other than 0 for the goal replaces all rewards. */
    static Model ending(Model model, List<BitSet> goal, List<BitSet> avoided, int prize) {
        try {
            return model.restated(
                            GoalRows.of(model.ring, goal, avoided, prize),
                            prize == 0 ? model.minimizes() : prize < 0,
                            true)
                    .withDeadEnds(model.deadEnds.without(goal).without(avoided));
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
    }

    /** Over a horizon what is lost depends on the step, so its solver meets the dead ends itself. */
    private Question withoutDeadEnds(@Nullable Policy policy) {
        if (whole.deadEnds.isEmpty() || criterion.steps() > 0) {
            return this;
        }
        LostStates search = new LostStates(
                whole.ring, whole.deadEnds::in, policy == null ? null : GivenPolicy.choices(whole, posed(policy)));
        List<BitSet> found = search.byPhase();
        Model rest = whole.restated(
                        search.rest(criterion.kind() == Criterion.Kind.TOTAL), whole.minimizes(), whole.leaks())
                .withDeadEnds(DeadEnds.NONE);
        return new Question(
                given, whole, rest, criterion, ending.alsoAt(found), goal, avoided, DeadEnds.of(found), timeStep);
    }

    /** Returns a caller's policy for the model to solve. */
    Policy posed(Policy policy) {
        return !isTranslated() || policy.byStep() || criterion.steps() > 0
                ? policy
                : (phase, state) -> isHidden(phase, state) || isLost(phase, state) || whole.isDeadEnd(phase, state)
                        ? model.ring.phase(phase).decision().action(state, 0)
                        : policy.action(phase, state);
    }

    /** Returns the same question with only these choices in the model to solve. */
    Question cutDownTo(int[][] choices) {
        Model chain = model.withRing(model.ring.restrictedTo(choices));
        return new Question(given, whole, chain, criterion, ending, goal, avoided, lost, timeStep);
    }

    boolean isLost(int phase, int state) {
        return lost.contains(phase, state);
    }

    int hiddenStates() {
        return model.states(0) - given.states(0);
    }

    boolean isHidden(int phase, int state) {
        return state >= given.states(phase);
    }

    /** Returns whether the model to solve differs from the given one by more than its goal. */
    boolean isTranslated() {
        return given.time() != Time.STEPS || !given.deadEnds.isEmpty();
    }

    static List<BitSet> members(Model model, StateSet set) {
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
    private static Termination untilGoal(Model given, List<BitSet> goal, List<BitSet> avoided) {
        List<BitSet> ends = new ArrayList<>();
        for (int phase = 0; phase < goal.size(); phase++) {
            ends.add((BitSet) goal.get(phase).clone());
            ends.get(phase).or(avoided.get(phase));
        }
        RewardSigns signs = RewardSigns.of(given.beforeDraws, ends);
        boolean negative = given.minimizes() ? signs.gains() && !signs.loses() : signs.loses() && !signs.gains();
        return new Termination(
                goal, given.minimizes() == negative, true, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the same question, which has no goal, with a copy of the choices' rewards. */
    Question withOwnRewards() {
        Model copy = model.restated(
                model.ring.map(c -> model.ring
                        .phase(c)
                        .withDecision(model.ring.phase(c).decision().withOwnRewards())),
                model.minimizes(),
                model.leaks());
        return new Question(copy, copy, copy, criterion, ending, goal, avoided, lost, 1);
    }

    /** Returns whether the process is over on entering a state. */
    boolean endsIn(int phase, int state) {
        return hasGoal() && (goal.get(phase).get(state) || avoided.get(phase).get(state));
    }

    /** Returns whether the model had to be restated. */
    boolean hasGoal() {
        return !avoided.isEmpty();
    }

    /** Returns the same question, which is no chance and not translated, with other rewards for the choices. The goal is not read again. */
    Question withRewards(Model.Rewards rewards) {
        Model other = given.withRewards(rewards);
        if (!hasGoal()) {
            return new Question(other, other, other, criterion, ending, goal, avoided, lost, 1);
        }

        Ring ring = model.ring.withRewards(phase -> (state, choice, action, old) ->
                endsIn(phase, state) ? 0 : other.ring.phase(phase).decision().reward(state, choice));
        Model posed = model.restated(ring, model.minimizes(), true);
        return new Question(other, posed, posed, criterion, untilGoal(other, goal, avoided), goal, avoided, lost, 1);
    }
}
