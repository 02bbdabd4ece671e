package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Numbers;
import dev.rondo.formats.internal.rows.IntervalEntries;
import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.List;

/** The probability or rate of each row: a number, an interval in one cell, or the two ends of one in columns of their own. */
final class ProbabilityColumn {
    private final TableSheet sheet;
    private final Guesses guesses;
    private final RowChains chains;
    private final boolean rates;
    final int place;
    private final int lowAt;
    private final boolean percentHeader;

    ProbabilityColumn(TableSheet sheet, Guesses guesses, RowChains chains, ReadOptions options) {
        this.sheet = sheet;
        this.guesses = guesses;
        this.chains = chains;
        rates = options.rates;
        lowAt = sheet.place(Column.PROBABILITY_LOW);
        place = sheet.place(
                sheet.has(Column.RATE)
                        ? Column.RATE
                        : lowAt != TableSheet.ABSENT ? Column.PROBABILITY_HIGH : Column.PROBABILITY);
        percentHeader =
                place != TableSheet.ABSENT && !rates && sheet.names().get(place).matches("(?i).*(%|percent|pct).*");
    }

    private boolean hasBrackets() {
        return sheet.lines.length(place) > 0 && sheet.lines.chars()[sheet.lines.start(place)] == '[';
    }

    /** Returns whether the row in hand has some weight, without taking it. */
    boolean isPositive() throws IOException {
        return hasBrackets() || scaled(sheet.number(place)) != 0;
    }

    /** Reads the row in hand, which becomes the chains' next entry. For an interval it returns the upper end. */
    double read() throws IOException {
        if (place == TableSheet.ABSENT) {
            return 1;
        }
        if (lowAt == TableSheet.ABSENT && !hasBrackets()) {
            return scaled(sheet.number(place));
        }
        List<String> ends = lowAt == TableSheet.ABSENT
                ? IntervalEntries.ends(sheet.lines.text(place))
                : List.of(sheet.lines.text(lowAt), sheet.lines.text(place));
        if (ends.isEmpty() || rates) {
            throw sheet.error(
                    rates
                            ? "a rate cannot be an interval"
                            : "the interval " + BadFile.quote(sheet.lines.text(place))
                                    + " is not of the form [low,high]; where commas part the cells, put it in quotes");
        }
        double low = scaled(lowAt == TableSheet.ABSENT ? sheet.number(ends.get(0)) : sheet.number(lowAt));
        double high = scaled(lowAt == TableSheet.ABSENT ? sheet.number(ends.get(1)) : sheet.number(place));
        String complaint = chains.intervals.add(low, high);
        if (complaint != null) {
            throw sheet.error(complaint);
        }
        return high;
    }

    /** Under a header with a percent sign, numbers are percentages if any is above 1. */
    private double scaled(double given) throws IOException {
        if (!percentHeader || sheet.lines.text(place).contains("%")) {
            return given;
        }
        if (given > 1 + ReadOptions.SUM_TOLERANCE && !guesses.percentages) {
            guesses.percentages = true;
            throw new Source.Again();
        }
        return guesses.percentages ? Numbers.percent(given) : given;
    }
}
