package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The column that says which phase follows each one, and so gives the order of the phases and any lead-in. */
final class NextPhaseColumn {
    private static final int NONE = -1;

    private final TableSheet sheet;
    private final Source source;
    private final int place;
    private final Names names;

    /** By phase: the first name that it leads to, and that one's line. */
    private final IntArrayList following = new IntArrayList();

    private final LongArrayList lines = new LongArrayList();

    /** The first row that disagrees with an earlier one of its phase: its line, its phase and its name. */
    private long[] conflict = {};

    /** The phases in order, and how many of them run once. There are none if the table does not say. */
    record Order(List<Integer> phases, int leadIn) {}

    NextPhaseColumn(TableSheet sheet, Source source, Guesses guesses) {
        this.sheet = sheet;
        this.source = source;
        place = sheet.place(Column.NEXT_PHASE);
        names = new Names(guesses.phases);
    }

    /** Reads the cell of the row in hand, which is a transition that goes on. */
    void read(int phase) {
        if (place == TableSheet.ABSENT || sheet.lines.length(place) == 0) {
            return;
        }
        while (following.size() <= phase) {
            following.add(NONE);
            lines.add(0);
        }
        int name = sheet.lines.name(names, place, following.getInt(phase));
        if (following.getInt(phase) == NONE) {
            following.set(phase, name);
            lines.set(phase, sheet.lines.line());
        } else if (name != following.getInt(phase) && conflict.length == 0) {
            conflict = new long[] {sheet.lines.line(), phase, name};
        }
    }

    /** Returns the order that the column gives. A cycle without a lead-in starts with the first of the phases as they are numbered. */
    Order order(Names phases) throws BadFile {
        int[] meant =
                names.labels().stream().mapToInt(label -> find(phases, label)).toArray();
        if (Arrays.stream(meant).allMatch(phase -> phase == NONE)) {
            if (meant.length > 0) {
                source.note("the column " + sheet.quoted(place) + " names no phase, and was not used");
            }
            return new Order(List.of(), NONE);
        }
        if (conflict.length > 0) {
            int phase = (int) conflict[1];
            throw refusal(
                    conflict[0],
                    "phase " + phases.label(phase) + " leads to " + BadFile.quote(names.label((int) conflict[2]))
                            + " here, and to " + BadFile.quote(names.label(following.getInt(phase))) + " on line "
                            + lines.getLong(phase) + ", but one phase must follow it");
        }
        int[] next = new int[phases.size()];
        BitSet entered = new BitSet();
        for (int phase = 0; phase < next.length; phase++) {
            int name = phase < following.size() ? following.getInt(phase) : NONE;
            next[phase] = name == NONE ? NONE : meant[name];
            if (next[phase] != NONE) {
                entered.set(next[phase]);
            } else if (name != NONE) {
                throw source.error(
                        lines.getLong(phase),
                        "the next phase " + BadFile.quote(names.label(name)) + " has no rows; name one of "
                                + BadFile.list(phases.labels()) + " or, where the process ends, leave the cell empty");
            }
        }
        return walk(next, entered.nextClearBit(0) % next.length, phases);
    }

    private static int find(Names phases, String label) {
        int found = phases.find(label);
        return found >= 0 ? found : phases.find(Spelling.withoutDecimals(label));
    }

    /** A phase whose transitions all end names none, and so closes the cycle. */
    private Order walk(int[] next, int first, Names phases) throws BadFile {
        Set<Integer> order = new LinkedHashSet<>();
        int phase = first;
        while (phase != NONE && order.add(phase)) {
            phase = next[phase];
        }
        for (int other = 0; other < next.length; other++) {
            if (!order.contains(other)) {
                throw refusal(
                        0,
                        "from phase " + phases.label(first) + ", the column " + sheet.quoted(place)
                                + " never leads to phase " + phases.label(other)
                                + ", but the phases must form one lead-in and one cycle");
            }
        }
        List<Integer> listed = List.copyOf(order);
        if (phase == NONE) {
            source.note("phase " + phases.label(listed.get(listed.size() - 1)) + " has no " + sheet.quoted(place)
                    + ", so it leads back to phase " + phases.label(first) + " and there is no lead-in");
        }
        return new Order(listed, Math.max(0, listed.indexOf(phase)));
    }

    private BadFile refusal(long line, String reason) {
        String whole = reason + "; " + source.options.named("column") + " can skip the column";
        return line > 0 ? source.error(line, whole) : sheet.headerError(whole);
    }
}
