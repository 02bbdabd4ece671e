package dev.rondo.internal.prepare;

import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.Names;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.sum.RoundedAmounts;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a model's choices into the nodes of a stage, among which a random policy draws. Nothing is rounded on the way. */
public final class DrawnChoices {
    private final Dynamics given;
    private final ChoiceNumbers chances;
    private final IntPredicate drawsIn;

    /** By phase, the state and the action of each choice that may be drawn. */
    private final List<int[]> states = new ArrayList<>();

    private final List<int[]> actions = new ArrayList<>();
    private final Dynamics drawn;

    public DrawnChoices(Dynamics given, ChoiceNumbers chances) {
        this(given, chances, phase -> true);
    }

    /** Leaves the phases without a draw as they are, with all their choices. Those rows have no {@link #labelled labels}. */
    public DrawnChoices(Dynamics given, ChoiceNumbers chances, IntPredicate drawsIn) {
        this.drawsIn = drawsIn;
        this.given = given;
        this.chances = chances;
        Ring ring = given.ring().map(this::phase);
        // Time cannot lie deeper than one draw, and a second one has nothing left to choose.
        drawn = given.timedLayer() > 0
                ? given
                : given.withTime(ring, given.clock(), given.clock() == Clock.STEPS ? 0 : 1);
    }

    /** Returns the rows in which each state has one choice, the draw. */
    public Dynamics dynamics() {
        return drawn;
    }

    /** Returns the same draws for rows that differ from the given ones only in their rewards. */
    public Dynamics earning(Dynamics other) {
        if (given.timedLayer() > 0) {
            return other;
        }
        Ring ring = other.ring().map(phase -> {
            if (!drawsIn.test(phase)) {
                return other.ring().phase(phase);
            }
            Layer[] own = other.ring().phase(phase).layers();
            Layer[] staged = drawn.ring().phase(phase).layers().clone();
            int[] stateOf = states.get(phase);
            int[] actionOf = actions.get(phase);
            staged[1] = staged[1]
                    .withRewards((node, choice, action, old) ->
                            own[0].reward(stateOf[node], own[0].choiceOf(stateOf[node], actionOf[node])))
                    .withRewardsRounded(own[0].hasRoundedRewards());
            System.arraycopy(own, 1, staged, 2, own.length - 1);
            return new Phase(staged);
        });
        return other.withTime(ring, drawn.clock(), drawn.timedLayer());
    }

    /** Returns the model of those rows. Its choices take their measures with them to their nodes. */
    public BuiltModel labelled(BuiltModel model) {
        if (given.timedLayer() > 0) {
            return model;
        }
        Labels old = model.labels();
        List<List<StageLabels>> stages = IntStream.range(0, states.size())
                .mapToObj(phase -> Stream.concat(
                                Stream.of(labels(old, phase, states.get(phase), actions.get(phase))),
                                old.stages().get(phase).stream())
                        .toList())
                .toList();
        return model.with(drawn)
                .with(new Labels(old.phases(), old.states(), action -> "random", Map.of(), stages, old.errors()));
    }

    private StageLabels labels(Labels old, int phase, int[] states, int[] actions) {
        Map<String, IntToDoubleFunction> measures = new LinkedHashMap<>();
        BitSet deadEnds = given.deadEnds().in(phase);
        old.measures().forEach((name, amounts) -> {
            IntToDoubleFunction ofNode =
                    node -> deadEnds.get(states[node]) ? 0 : amounts.of(phase, states[node], actions[node]);
            measures.put(
                    name,
                    amounts instanceof RoundedAmounts
                            ? (IntToDoubleFunction & RoundedAmounts) ofNode::applyAsDouble
                            : ofNode);
        });
        IntFunction<String> names = old.actions();
        return new StageLabels(
                new Names(actions.length, node -> names.apply(actions[node]), actions),
                measures,
                -1,
                new StageLabels.Drawn(actions, names));
    }

    private Phase phase(int phase) {
        if (!drawsIn.test(phase)) {
            states.add(new int[0]);
            actions.add(new int[0]);
            return given.ring().phase(phase);
        }
        Layer[] layers = given.ring().phase(phase).layers();
        if (layers[0].rows() > Memory.LONGEST_ARRAY) {
            throw new Fault("a random policy needs fewer than 2^31 choices in each phase");
        }
        IntArrayList stateOfNode = new IntArrayList();
        IntArrayList actionOfNode = new IntArrayList();
        BlockWriter draws = new BlockWriter(true, null);
        BlockWriter nodes = new BlockWriter(false, null);
        RowChecker checker = new RowChecker(
                draws,
                RowRules.STRICT,
                (int) layers[0].rows(),
                true,
                (state, action, reason, rowSum) -> new Fault(phase, state, "under the policy, " + reason));
        Cursor row = new Cursor(layers[0]);
        for (int state = 0; state < layers[0].size(); state++) {
            checker.beginState(state);
            checker.action(0);
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                int action = layers[0].action(state, choice);
                double chance = given.deadEnds().contains(phase, state) ? 1 : chances.of(phase, state, action);
                if (chance != 0) {
                    row.load(choice);
                    checker.to(stateOfNode.size(), chance);
                    nodes.copyExactly(row, row.reward(), target -> false);
                    nodes.endState();
                    stateOfNode.add(state);
                    actionOfNode.add(action);
                }
            }
            checker.endState();
        }
        states.add(stateOfNode.toIntArray());
        actions.add(actionOfNode.toIntArray());
        Layer[] staged = new Layer[layers.length + 1];
        System.arraycopy(layers, 1, staged, 2, layers.length - 1);
        staged[0] = new Layer(draws.finish(), Rounding.ofRow(checker.longestRow()));
        staged[1] = new Layer(nodes.finish(), layers[0].roundings());
        return new Phase(staged);
    }
}
