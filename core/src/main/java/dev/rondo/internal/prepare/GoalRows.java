package dev.rondo.internal.prepare;

import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.SummedRewards;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Restates a ring so that it ends at a goal and at the states to avoid, with the same states and choices. */
public final class GoalRows {
    private final Ring ring;
    private final List<BitSet> goal;
    private final List<BitSet> avoided;

    /** What entering the goal earns, which replaces all other rewards unless it is 0. */
    private final double prize;

    private GoalRows(Ring ring, List<BitSet> goal, List<BitSet> avoided, double prize) {
        this.ring = ring;
        this.goal = goal;
        this.avoided = avoided;
        this.prize = prize;
    }

    /** Returns the rows whose total is the sum until the goal or, with a prize other than 0, that times the chance of getting there. */
    public static Dynamics of(Dynamics dynamics, Goal goal, int prize) {
        Ring ring = dynamics.ring();
        GoalRows rows = new GoalRows(ring, goal.reached(), goal.avoided(), prize);
        Ring ended = ring.map(phase -> {
            Layer[] layers = ring.phase(phase).layers().clone();
            for (int i = 0; i < layers.length; i++) {
                layers[i] = rows.layer(phase, i);
            }
            return new Phase(layers);
        });
        return dynamics.restated(ended, prize == 0 ? dynamics.minimizes() : prize < 0, true)
                .withDeadEnds(dynamics.deadEnds().without(goal.reached()).without(goal.avoided()));
    }

    /** Returns a problem's rows, ended at its goal if it has one. */
    public static Dynamics of(Problem problem) {
        Goal goal = problem.objective().goal();
        return goal == null
                ? problem.dynamics()
                : of(problem.dynamics(), goal, problem.kind() == Objective.Kind.REACH ? problem.sign() : 0);
    }

    /** Returns the rewards after a horizon's last step, which for a chance are the prize in the goal. */
    public static double[] terminal(Problem problem) {
        Objective objective = problem.objective();
        Goal goal = objective.goal();
        if (goal == null || !objective.isFinite()) {
            return objective.terminal();
        }
        int last = problem.phaseAt(objective.steps());
        double[] prizes = new double[problem.ring().size(last)];
        for (int state = 0; state < prizes.length; state++) {
            prizes[state] = goal.isReachedIn(last, state) ? problem.sign() : 0;
        }
        return prizes;
    }

    private Layer layer(int phase, int index) {
        Layer layer = ring.phase(phase).layers()[index];
        Block[] blocks = layer.blocks();

        BitSet ends = new BitSet();
        if (index == 0) {
            ends.or(goal.get(phase));
            ends.or(avoided.get(phase));
        }
        double[] zeros = new double
                [prize == 0
                        ? 0
                        : Arrays.stream(blocks)
                                .mapToInt(block -> block.rows().count())
                                .max()
                                .orElse(0)];
        List<Block> all = new ArrayList<>();
        for (Block block : blocks) {
            if (block.discounted().isEmpty()) {
                all.add(
                        prize == 0
                                ? overlay(phase, block, ends, block.rewards())
                                : overlay(phase, block.withSums(SummedRewards.NONE), ends, zeros));
            } else {
                Collections.addAll(all, rewrite(phase, index, block, ends));
            }
        }
        return new Layer(all, layer.roundings());
    }

    /** Ends some states' rows, and shares all transitions with the block. */
    private Block overlay(int phase, Block block, BitSet ends, double[] kept) {
        BitSet states = ends.get(block.first(), block.first() + block.states());
        if (states.isEmpty()) {
            return block.withRewards(kept);
        }
        BitSet rows = new BitSet();
        double[] rewards = Arrays.copyOf(kept, block.rows().count());
        for (int i = states.nextSetBit(0); i >= 0; i = states.nextSetBit(i + 1)) {
            rows.set(block.starts()[i], block.starts()[i + 1]);
            Arrays.fill(
                    rewards,
                    block.starts()[i],
                    block.starts()[i + 1],
                    goal.get(phase).get(block.first() + i) ? prize : 0);
        }
        return block.ending(rows, rewards);
    }

    private Block[] rewrite(int phase, int index, Block block, BitSet ends) {
        Layer[] layers = ring.phase(phase).layers();
        BitSet nextGoal = goal.get(ring.next(phase));
        IntPredicate goesOn = target -> index == layers.length - 1 && nextGoal.get(target);
        BlockWriter writer = new BlockWriter(index == 0, null);
        Cursor row = new Cursor(layers[index]);
        writer.startAt(block.first());
        for (int state = block.first(); state < block.first() + block.states(); state++) {
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                if (ends.get(state)) {
                    writer.endRow(row.action(), goal.get(phase).get(state) ? prize : 0, true);
                } else {
                    requireNoDiscount(row.discounted(), phase, index == 0 ? state : Fault.NOWHERE);
                    writer.copyExactly(row, prize == 0 ? row.reward() : 0, goesOn);
                }
            }
            writer.endState();
        }
        return writer.finish().toArray(new Block[0]);
    }

    private static void requireNoDiscount(@Nullable DiscountedRow row, int phase, int state) {
        for (int k = 0; row != null && k < row.discounts().length; k++) {
            if (row.discounts()[k] > 0 && row.discounts()[k] < 1) {
                throw new Fault(
                        phase,
                        state,
                        "a transition has the discount " + row.discounts()[k]
                                + ", and a question about a goal allows only 0 and 1");
            }
        }
    }
}
