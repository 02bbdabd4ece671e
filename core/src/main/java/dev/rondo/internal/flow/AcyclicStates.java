package dev.rondo.internal.flow;

import dev.rondo.internal.graph.RingRows;
import dev.rondo.internal.graph.Termination;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Bounds a state that is on no cycle but its own loops, straight from the ring's rows and the final bounds of what it leads to. */
public final class AcyclicStates {
    private static final int NONE = -1;

    private final RingRows source;
    private final Termination termination;
    private final @Nullable BitSet goal;
    private final StateBounds known;

    /** The usable rows of the state in hand. */
    private final DifferenceRows rows;

    private final CheckedBounds lower;
    private final CheckedBounds upper;

    /** The first choice that is worth plus infinity, and the first that idles for ever at no reward. */
    private int gaining;

    private int idle;

    /** Whether some choice may gain for ever, but may also lose for ever; and whether one gains while it waits for a goal. */
    private boolean torn;

    private boolean lingers;

    public AcyclicStates(
            RingRows source, Termination termination, @Nullable BitSet goal, FlowBounds.Aim aim, StateBounds known) {
        this.source = source;
        this.termination = termination;
        this.goal = goal;
        this.known = known;
        rows = new DifferenceRows(source.states(), source.ring());
        lower = new CheckedBounds(rows, -1, aim.least(), known.lower, known.choices, 0);
        upper = new CheckedBounds(rows, 1, aim.greatest(), known.upper, new int[source.states()], 0);
    }

    public void bound(int state) {
        int choices = source.seek(state);
        if (!copiesATarget(state, choices)) {
            weigh(state, choices);
        }
    }

    /** Most states of a protocol earn nothing, and each of their choices leads to states with the same bounds. That needs no arithmetic. */
    private boolean copiesATarget(int state, int choices) {
        double low = Double.NEGATIVE_INFINITY;
        double high = low;
        int best = 0;
        for (int choice = 0; choice < choices; choice++) {
            if (source.reward(choice) != 0
                    || source.leaks(choice)
                    || !isLevel(state, source.loadTargets(choice, choice + 1))) {
                return false;
            }
            int target = source.targets[0];
            if (known.lower[target] > low) {
                // An earlier choice may be tied with this one.
                if (high >= known.lower[target]) {
                    return false;
                }
                low = known.lower[target];
                best = choice;
            }
            high = known.upper[target] > high ? known.upper[target] : high;
        }
        known.set(state, low, high, best);
        return true;
    }

    private boolean isLevel(int state, int width) {
        int first = source.targets[0];
        boolean level = first != state && known.signs[first] == 0;
        for (int k = 1; level && k < width; k++) {
            int target = source.targets[k];
            level = target != state
                    && known.lower[target] == known.lower[first]
                    && known.upper[target] == known.upper[first];
        }
        return level;
    }

    private void weigh(int state, int choices) {
        rows.choices = 0;
        rows.entries = 0;
        gaining = NONE;
        idle = NONE;
        torn = false;
        lingers = false;
        for (int choice = 0; choice < choices; choice++) {
            read(state, choice);
        }
        if (gaining != NONE || torn || rows.choices == 0) {
            settleInfinite(state);
            return;
        }
        if (lingers) {
            throw source.fault(state, Termination.UNBOUNDED);
        }
        rows.firstChoice[state] = 0;
        rows.firstChoice[state + 1] = rows.choices;
        lower.boundAlone(state);
        upper.boundAlone(state);
        lower.preferATiedChoice(state, upper);
        known.choices[state] = rows.sources[known.choices[state]];
    }

    private void read(int state, int choice) {
        int width = source.load(choice);
        boolean leaks = source.leaks(choice);
        double reward = source.reward(choice);
        boolean misses = goal != null && leaks && !goal.get(state);
        boolean up = misses && termination.missGains();
        boolean down = misses && !up;
        for (int k = 0; k < width; k++) {
            int sign = source.targets[k] == state ? 0 : known.signs[source.targets[k]];
            up |= sign > 0;
            down |= sign < 0;
        }
        if (up || down) {
            torn |= up && down;
            gaining = gaining == NONE && !down ? choice : gaining;
            return;
        }
        rows.reserve(1, width);
        for (int k = 0; k < width; k++) {
            rows.add(state, source.targets[k], source.weights[k]);
        }
        if (!rows.endRow(choice, reward, leaks, width, 1)) {
            readLoop(choice, reward);
        }
    }

    private void readLoop(int choice, double reward) {
        if (goal == null ? reward > 0 : termination.missGains()) {
            gaining = gaining == NONE ? choice : gaining;
        } else if (goal == null && reward == 0 && idle == NONE) {
            idle = choice;
            rows.endRow(choice, 0, true, 0, 1);
        } else {
            lingers |= reward > 0;
        }
    }

    private void settleInfinite(int state) {
        if (gaining == NONE && torn) {
            throw source.fault(state, Termination.TORN);
        }
        if (!termination.allowsInfinite()) {
            throw source.fault(state, gaining == NONE ? Termination.LOSES : Termination.GAINS);
        }
        known.setInfinite(state, gaining == NONE ? -1 : 1, Math.max(0, gaining));
    }
}
