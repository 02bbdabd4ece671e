package dev.rondo.formats.internal.table;

import dev.rondo.Outcomes;
import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** The columns that only a model of rates or durations has: each transition's lump sum, and its duration. */
final class TimingColumns {
    private final TableSheet sheet;
    private final int lumpAt;
    private final int durationAt;

    /** What each choice's lumps come to per unit of time; exactly, since they may nearly cancel its reward. */
    private final Map<Integer, BigDecimal> lumps = new HashMap<>();

    private final DoubleArrayList durations = new DoubleArrayList();

    TimingColumns(TableSheet sheet, ReadOptions options) throws BadFile {
        this.sheet = sheet;
        lumpAt = sheet.place(Column.LUMP);
        durationAt = sheet.place(Column.DURATION);
        if (options.rates && hasDurations()) {
            throw sheet.headerError("a table has either rates or durations, since rates say how long a step takes");
        }
        if (!options.rates && options.columns.containsKey(Column.LUMP)) {
            throw sheet.headerError("only a table of rates has lumps; here the reward of a row is earned once anyway");
        }
        if (lumpSense() != 0
                && sheet.has(lumpSense() > 0 ? Column.COST : Column.REWARD)
                && !options.columns.containsKey(Column.LUMP)) {
            throw sheet.headerError("the column " + sheet.quoted(lumpAt)
                    + " would be added to numbers of the opposite sense; negate it and call it lump");
        }
    }

    private int lumpSense() {
        return lumpAt == TableSheet.ABSENT ? 0 : new Heading(sheet.names().get(lumpAt)).sense();
    }

    boolean hasOnlyLumpCosts() {
        return lumpSense() < 0 && !sheet.has(Column.REWARD);
    }

    boolean hasDurations() {
        return durationAt != TableSheet.ABSENT;
    }

    /** Reads the cells of the row in hand, which is the next transition. */
    void read(int choice, double rate) throws BadFile {
        if (hasDurations()) {
            double duration = sheet.number(durationAt);
            if (!(duration >= 0 && duration <= Double.MAX_VALUE)) {
                throw sheet.error(
                        "the duration " + duration + (duration < 0 ? " is negative" : " is not a finite number"));
            }
            durations.add(duration);
        }
        if (lumpAt != TableSheet.ABSENT && sheet.lines.length(lumpAt) > 0) {
            double lump = sheet.number(lumpAt);
            if (!Double.isFinite(lump) || (rate < 0 && lump != 0)) {
                throw sheet.error("the lump " + lump
                        + (rate < 0 ? " is on a negative rate, which is no transition" : " is not a finite number"));
            }
            if (lump != 0) {
                lumps.merge(choice, new BigDecimal(rate).multiply(new BigDecimal(lump)), BigDecimal::add);
            }
        }
    }

    double withLumps(int choice, double reward) {
        BigDecimal more = lumps.get(choice);
        return more == null ? reward : more.add(new BigDecimal(reward)).doubleValue();
    }

    /** Gives a transition's duration, if the table has any. One that the reader added takes one unit. */
    void giveDuration(int entry, Outcomes outcomes) {
        if (hasDurations()) {
            outcomes.lasting(entry >= 0 && entry < durations.size() ? durations.getDouble(entry) : 1);
        }
    }
}
