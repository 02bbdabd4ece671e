package dev.rondo.internal.graph;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A copy of some states' rows, as a model of its own. Each other state that they lead to, the border, has a stand-in after
 * them, whose one row has the same kind of total: finite, or plus or minus infinity.
 */
public final class SubModel {
    public final FlatModel model;

    /** How many states were copied. */
    public final int members;

    /** The states at which a total with a goal may end. */
    public final BitSet goal = new BitSet();

    private final RingRows rows;
    private final IntArrayList originals;

    /**
     * Copies some states.
     *
     * @param wholeGoal the goal among all states, or null if there is none
     * @param signs each border state's infinity, or 0
     * @param numbers a zero for each state, which is workspace and left as it was
     */
    public SubModel(
            RingRows rows,
            int[] states,
            @Nullable BitSet wholeGoal,
            IntUnaryOperator signs,
            int[] numbers,
            Deadline deadline) {
        this.rows = rows;
        members = states.length;
        originals = new IntArrayList(states);
        double share = (double) members / rows.states();
        FlatModel.Writer writer = new FlatModel.Writer(
                members,
                share * (double) rows.ring().choices(),
                share * (double) rows.ring().entries());
        try {
            for (int i = 0; i < members; i++) {
                numbers[states[i]] = i + 1;
            }
            for (int i = 0; i < members; i++) {
                if (i % FlatModel.CHOICES_BETWEEN_CHECKS == 0) {
                    deadline.check();
                }
                copy(states[i], numbers, writer);
            }
        } finally {
            for (int i = 0; i < originals.size(); i++) {
                numbers[originals.getInt(i)] = 0;
            }
        }
        for (int i = members; i < originals.size(); i++) {
            int sign = signs.applyAsInt(originals.getInt(i));
            boolean loops = sign != 0 && wholeGoal == null;
            if (loops) {
                writer.add(i, 1);
            }
            writer.endChoice(loops ? sign : 0, !loops);
            writer.endState();
            goal.set(i, sign == 0);
        }
        for (int i = 0; wholeGoal != null && i < members; i++) {
            if (wholeGoal.get(states[i])) {
                goal.set(i);
            }
        }
        model = new FlatModel(rows.ring(), rows.firstStates(), writer, deadline);
    }

    private void copy(int state, int[] numbers, FlatModel.Writer writer) {
        for (int choice = 0, choices = rows.seek(state); choice < choices; choice++) {
            for (int k = 0, width = rows.load(choice); k < width; k++) {
                int target = rows.targets[k];
                if (numbers[target] == 0) {
                    originals.add(target);
                    numbers[target] = originals.size();
                }
                writer.add(numbers[target] - 1, rows.weights[k]);
            }
            writer.endChoice(rows.reward(choice), rows.leaks(choice));
        }
        writer.endState();
    }

    /** Says that the members are in the order of a search, and at which of them a component ends. That spares another search. */
    public SubModel inComponents(BitSet ends) {
        int border = model.states() - members;
        int[] components = new int[model.states()];
        int[] postorder = new int[components.length];
        for (int i = 0; i < border; i++) {
            components[members + i] = i;
            postorder[i] = members + i;
        }
        for (int from = 0, to, count = border; from < members; from = to) {
            to = ends.nextSetBit(from) + 1;
            Arrays.fill(components, from, to, count++);
        }
        for (int i = 0; i < members; i++) {
            postorder[border + i] = i;
        }
        model.searched = new StrongComponents(components, postorder);
        return this;
    }

    /** Returns the state that one here is a copy of, or stands in for. */
    public int original(int state) {
        return originals.getInt(state);
    }

    /** Names the first of some states that is the model's own, not a node of a stage. */
    public Fault fault(IntPredicate blamed, String reason) {
        for (int state = 0; state < members; state++) {
            if (blamed.test(state) && rows.isTimed(original(state))) {
                return rows.fault(original(state), reason);
            }
        }
        return new Fault(reason);
    }
}
