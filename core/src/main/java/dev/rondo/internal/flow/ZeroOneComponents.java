package dev.rondo.internal.flow;

import dev.rondo.internal.graph.RingRows;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Settles, in place, a component that earns nothing and in which every state has the greatest or the least value that a
 * total can have, such as a chance of 1 or 0. Only a total without a goal to miss can have one.
 */
public final class ZeroOneComponents {

    private static final byte OPEN = 1;
    private static final byte ROUTED = 2;

    private final RingRows rows;
    private final FlowBounds.Aim aim;
    private final StateBounds known;

    /** For the states of the component in hand, whether each is sure to get out at the greatest value. */
    private final byte[] marks;

    private boolean hopeless;

    public ZeroOneComponents(RingRows rows, FlowBounds.Aim aim, StateBounds known) {
        this.rows = rows;
        this.aim = aim;
        this.known = known;
        marks = new byte[rows.states()];
    }

    /** Returns whether it settled the states in a range of {@code order}. All that they lead to must have its bounds. */
    public boolean settle(int[] order, int from, int to) {
        mark(order, from, to, OPEN);
        boolean greatest = Double.isFinite(aim.greatest()) && routeAll(Arrays.copyOfRange(order, from, to));
        boolean least = !greatest && aim.least() == 0;
        for (int place = from; least && place < to; place++) {
            least = isWorthless(order[place]);
        }
        for (int place = from; (greatest || least) && place < to; place++) {
            double value = greatest ? aim.greatest() : 0;
            known.set(order[place], value, value, greatest ? known.choices[order[place]] : 0);
        }
        mark(order, from, to, (byte) 0);
        return greatest || least;
    }

    private void mark(int[] order, int from, int to, byte mark) {
        for (int place = from; place < to; place++) {
            marks[order[place]] = mark;
        }
    }

    private boolean routeAll(int[] open) {
        hopeless = false;
        int count = open.length;
        for (long looks = (long) Tuning.ZERO_ONE_LOOKS * count; count > 0 && looks >= count && !hopeless; ) {
            looks -= count;
            int kept = 0;
            for (int i = 0; i < count && !hopeless; i++) {
                if (!route(open[i])) {
                    open[kept++] = open[i];
                }
            }
            hopeless |= kept == count;
            count = kept;
            IntArrays.reverse(open, 0, count);
        }
        return count == 0 && !hopeless;
    }

    /** Looks for a choice that risks nothing and makes progress. Where the greatest value is 0, going round for ever earns it too. */
    private boolean route(int state) {
        boolean anySafe = false;
        for (int choice = 0, choices = rows.seek(state); choice < choices; choice++) {
            boolean safe = rows.reward(choice) == 0 && !rows.leaks(choice);
            boolean progresses = aim.greatest() == 0;
            for (int k = 0, width = safe ? rows.loadTargets(choice, choice + 1) : 0; k < width; k++) {
                int target = rows.targets[k];
                safe &= marks[target] != 0 || known.lower[target] == aim.greatest();
                progresses |= marks[target] != OPEN;
            }
            if (safe && progresses) {
                marks[state] = ROUTED;
                known.choices[state] = choice;
                return true;
            }
            anySafe |= safe;
        }
        hopeless = !anySafe;
        return false;
    }

    private boolean isWorthless(int state) {
        for (int choice = 0, choices = rows.seek(state); choice < choices; choice++) {
            if (rows.reward(choice) != 0) {
                return false;
            }
            for (int k = 0, width = rows.loadTargets(choice, choice + 1); k < width; k++) {
                if (marks[rows.targets[k]] == 0 && known.upper[rows.targets[k]] > 0) {
                    return false;
                }
            }
        }
        return true;
    }
}
