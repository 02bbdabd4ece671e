package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Watches the skipped columns with names like {@code day}, and acts on one that tells the rows of a state apart. */
final class TimeColumns {
    private final TableSheet sheet;
    private final Guesses guesses;
    private final ReadOptions options;
    private final int[] places;
    private final Names values = new Names();

    /** For each of them, its value in each state's first row. */
    private final IntArrayList[] firsts;

    private int splitting = TableSheet.ABSENT;

    TimeColumns(TableSheet sheet, Guesses guesses, ReadOptions options) {
        this.sheet = sheet;
        this.guesses = guesses;
        this.options = options;
        boolean settled = sheet.has(Column.PHASE) || guesses.trial != Guesses.Trial.NOT_NEEDED;
        places = Arrays.stream(sheet.skipped())
                .filter(place ->
                        isSure(place) || (!settled && new Heading(sheet.names().get(place)).mayNameAPhase()))
                .toArray();
        firsts = Arrays.stream(places).mapToObj(place -> new IntArrayList()).toArray(IntArrayList[]::new);
    }

    private boolean isSure(int place) {
        return new Heading(sheet.names().get(place)).namesAPhase();
    }

    void see(int state) throws IOException {
        for (int i = 0; i < places.length; i++) {
            int first = state < firsts[i].size() ? firsts[i].getInt(state) : -1;
            int value = places[i] == splitting || sheet.lines.length(places[i]) == 0
                    ? first
                    : sheet.lines.name(values, places[i], first);
            if (state == firsts[i].size()) {
                firsts[i].add(value);
            }
            if (first < 0) {
                firsts[i].set(state, value);
            } else if (value != first
                    && !Spelling.withoutDecimals(values.label(value))
                            .equals(Spelling.withoutDecimals(values.label(first)))) {
                splits(places[i]);
            }
        }
    }

    private void splits(int place) throws IOException {
        if (!isSure(place)) {
            splitting = splitting == TableSheet.ABSENT ? place : splitting;
        } else if (sheet.page.header().places().containsKey(Column.PHASE) || guesses.triedAsPhase.get(place)) {
            throw sheet.error(refusal(
                    sheet.quoted(place) + ", beside " + sheet.quoted(sheet.place(Column.PHASE)) + ",", options));
        } else {
            throw guesses.tryPhase(place);
        }
    }

    static String refusal(String column, ReadOptions options) {
        return "the column " + column + " tells the rows of a state apart, so skipping it may change the answer; with "
                + options.named("column") + ", name it as the phase or as one to skip";
    }

    /** A column such as {@code time} is the phase if the choices repeat without it, and is otherwise put on trial. */
    void finish(BooleanSupplier choicesRepeat) throws Source.Again {
        if (splitting != TableSheet.ABSENT) {
            guesses.trial =
                    !options.normalizes && choicesRepeat.getAsBoolean() ? Guesses.Trial.OVER : Guesses.Trial.RUNNING;
            throw guesses.tryPhase(splitting);
        }
    }
}
