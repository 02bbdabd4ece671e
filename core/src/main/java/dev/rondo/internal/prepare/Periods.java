package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.BorrowedRows;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the period of a model that was given as one phase, and maps its states to the phases found and back. */
public final class Periods {

    private final int[] phaseOf;
    private final int[] indexOf;
    private final int[][] original;

    private Periods(int[] phaseOf, int[] indexOf, int[][] original) {
        this.phaseOf = phaseOf;
        this.indexOf = indexOf;
        this.original = original;
    }

    /** Returns whether a ring is one phase of plain rows that are at hand. */
    public static boolean canBeFound(Ring ring) {
        return ring.period() == 1 && !ring.phase(0).isStaged() && ring.hasPlainRows();
    }

    /** Returns the number of phases, declared or found. */
    public static int count(Ring ring) {
        Periods found = canBeFound(ring) ? find(ring, Team.alone()) : null;
        return found == null ? ring.period() : found.original.length;
    }

    /** Returns the finest phases of such a ring in which every transition leads into the next one, or null if there is just one. */
    public static @Nullable Periods find(Ring ring, Team team) {
        Levels levels = new Levels(ring.size(0));
        int period = levels.period(ring.phase(0).decision(), team);
        for (int parts = 2, whole = period; period > Tuning.LONGEST_PERIOD; parts++) {
            period = whole % parts == 0 ? whole / parts : period;
        }
        if (period <= 1) {
            return null;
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
        Periods found = new Periods(phaseOf, indexOf, original);
        // Phases that are not ranges of states must be copied.
        return found.areRanges()
                        || Compaction.fitsPlainly(ring)
                        || ring.phase(0).decision().borrowed().isEmpty()
                ? found
                : null;
    }

    private boolean areRanges() {
        return Arrays.stream(original)
                .allMatch(states -> states.length > 0 && states[states.length - 1] - states[0] == states.length - 1);
    }

    /** Returns the ring in the phases found. */
    public Ring split(Ring ring, Team team) {

        Layer whole = ring.phase(0).decision();
        Phase[] phases = new Phase[original.length];
        if (areRanges() && Arrays.stream(whole.blocks()).allMatch(block -> block.rows() instanceof BorrowedRows)) {
            team.run((phase, member) -> phases[phase] = new Phase(range(whole, phase)), phases.length);
            return new Ring(List.of(phases));
        }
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

    /** Returns a phase whose states are a range, and whose borrowed rows stay where they are. */
    private Layer range(Layer whole, int phase) {
        int first = original[phase][0];
        int end = first + original[phase].length;
        List<Block> parts = new ArrayList<>();
        for (int from = first, to; from < end; from = to) {
            Block block = whole.blockOf(from);
            to = Math.min(end, block.first() + block.states());
            parts.add(block.borrowedPart(from, to, from - first, original[(phase + 1) % original.length][0]));
        }
        return new Layer(parts, whole.roundings());
    }

    /** Returns the phase found for a state of the model. */
    public int phase(int state) {
        return phaseOf[state];
    }

    /** Returns a model state's index in the phase found for it. */
    public int index(int state) {
        return indexOf[state];
    }

    /** Does the opposite. */
    public int original(int phase, int index) {
        return original[phase][index];
    }
}
