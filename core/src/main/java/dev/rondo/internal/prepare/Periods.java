package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Finds the period of a model that was given as one phase, and maps its states to the phases found and back. */
public final class Periods {
    /** Beyond this a phase's bookkeeping outweighs its states, and a divisor of the period is used. */
    private static final int LONGEST = 1 << 16;

    private static final Periods DECLARED = new Periods(new int[0], new int[0], new int[0][]);

    private final int[] phaseOf;
    private final int[] indexOf;
    private final int[][] original;

    private Periods(int[] phaseOf, int[] indexOf, int[][] original) {
        this.phaseOf = phaseOf;
        this.indexOf = indexOf;
        this.original = original;
    }

    /** Returns the mapping that leaves every state where it is. */
    public static Periods declared() {
        return DECLARED;
    }

    /** Returns the finest phases such that every transition leads into the next one. */
    public static Periods find(Ring ring) {
        if (ring.isRemote()) {
            return declared();
        }
        if (ring.period() > 1 || ring.phase(0).isStaged()) {
            return DECLARED;
        }
        Levels levels = new Levels(ring.size(0));
        int period = levels.period(ring.phase(0).decision());
        for (int parts = 2, whole = period; period > LONGEST; parts++) {
            period = whole % parts == 0 ? whole / parts : period;
        }
        if (period <= 1) {
            return DECLARED;
        }
        int[] phaseOf = new int[ring.size(0)];
        int[] indexOf = new int[phaseOf.length];
        int[] sizes = new int[period];
        int origin = levels.level(0);
        for (int state = 0; state < phaseOf.length; state++) {
            phaseOf[state] = Math.floorMod((long) levels.level(state) - origin, period);
            indexOf[state] = sizes[phaseOf[state]]++;
        }
        int[][] original = new int[period][];
        Arrays.setAll(original, phase -> new int[sizes[phase]]);
        for (int state = 0; state < phaseOf.length; state++) {
            original[phaseOf[state]][indexOf[state]] = state;
        }
        return new Periods(phaseOf, indexOf, original);
    }

    /** Returns the number of phases, declared or found. */
    public int period(Ring ring) {
        return isFound() ? original.length : ring.period();
    }

    /** Returns the ring in the phases found. */
    public Ring split(Ring ring, Team team) {
        if (!isFound()) {
            return ring;
        }
        Layer whole = ring.phase(0).decision();
        Phase[] phases = new Phase[original.length];
        BlockWriter[] writers = new BlockWriter[team.size()];
        Cursor[] cursors = new Cursor[team.size()];
        Arrays.setAll(writers, member -> new BlockWriter(true, null));
        Arrays.setAll(cursors, member -> new Cursor(whole));
        IntUnaryOperator renumber = target -> indexOf[target];
        team.run(
                (phase, member) -> {
                    for (int state : original[phase]) {
                        int choices = cursors[member].seek(state);
                        for (int choice = 0; choice < choices; choice++) {
                            cursors[member].load(choice);
                            writers[member].copyRow(cursors[member], renumber);
                        }
                        writers[member].endState();
                    }
                    phases[phase] = new Phase(new Layer(writers[member].finish(), whole.roundings()));
                },
                phases.length);
        return new Ring(List.of(phases));
    }

    /** Returns the phase found for a state of the model. */
    public int phase(int modelPhase, int modelState) {
        return isFound() ? phaseOf[modelState] : modelPhase;
    }

    /** Returns a model state's index in the phase found for it. */
    public int state(int modelState) {
        return isFound() ? indexOf[modelState] : modelState;
    }

    public int modelPhase(int phase) {
        return isFound() ? 0 : phase;
    }

    public int modelState(int phase, int state) {
        return isFound() ? original[phase][state] : state;
    }

    private boolean isFound() {
        return original.length > 0;
    }

    /** Union-find that knows each state's distance from its root; a transition that disagrees closes a cycle. */
    private static final class Levels {
        private final int[] parent;
        private final int[] aboveParent;
        private final int[] weight;

        Levels(int size) {
            parent = new int[size];
            aboveParent = new int[size];
            weight = new int[size];
            for (int state = 0; state < size; state++) {
                parent[state] = state;
            }
        }

        int period(Layer layer) {
            Cursor cursor = new Cursor(layer);
            long period = 0;
            for (int state = 0; state < layer.size() && period != 1; state++) {
                int choices = cursor.seek(state);
                for (int choice = 0; choice < choices; choice++) {
                    cursor.load(choice);
                    for (int k = 0; k < cursor.width(); k++) {
                        period = gcd(period, Math.abs(link(state, cursor.target(k))));
                    }
                }
            }
            return (int) period;
        }

        /** Puts {@code to} one level above {@code from}, and returns by how much that fails. */
        private long link(int from, int to) {
            long mismatch = level(from) + 1L - level(to);
            int fromRoot = parent[from];
            int toRoot = parent[to];
            if (fromRoot == toRoot) {
                return mismatch;
            }
            boolean toIsLighter = weight[toRoot] <= weight[fromRoot];
            int child = toIsLighter ? toRoot : fromRoot;
            parent[child] = toIsLighter ? fromRoot : toRoot;
            aboveParent[child] = (int) (toIsLighter ? mismatch : -mismatch);
            weight[parent[child]] += weight[child] + 1;
            return 0;
        }

        /** Returns a state's level and makes the root its parent. */
        int level(int state) {
            int up = parent[state];
            if (parent[up] != up) {
                aboveParent[state] += level(up);
                parent[state] = parent[up];
            }
            return aboveParent[state];
        }

        private static long gcd(long a, long b) {
            return b == 0 || b == a ? a : gcd(b, a % b);
        }
    }
}
