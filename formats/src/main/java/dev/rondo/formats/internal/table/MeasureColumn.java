package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.IntStream;

/** A column that the caller has asked for as a measure, gathered by choice. */
final class MeasureColumn {
    final String name;
    private final TableSheet sheet;
    private final int place;
    private final boolean perUnitOfTime;
    private final DoubleArrayList weighted = new DoubleArrayList();

    /** The amount that all rows of a choice share, which no sum would give back exactly; NaN if they differ. */
    private final DoubleArrayList shared = new DoubleArrayList();

    MeasureColumn(TableSheet sheet, String name, boolean perUnitOfTime) throws BadFile {
        this.perUnitOfTime = perUnitOfTime;
        this.sheet = sheet;
        this.name = name;
        int[] found = IntStream.range(0, sheet.names().size())
                .filter(at -> Header.isCalled(sheet.names().get(at), name))
                .toArray();
        if (found.length != 1) {
            throw sheet.headerError("there " + (found.length == 0 ? "is no column " : "are several columns ")
                    + BadFile.quote(name) + " for the measure; the headers found are " + BadFile.list(sheet.names()));
        }
        place = found[0];
    }

    /** Reads the cell of the row in hand, which is a transition of this choice. */
    void read(int choice, boolean first, double probability, boolean underMergedCell) throws BadFile {
        weighted.size(Math.max(weighted.size(), choice + 1));
        shared.size(weighted.size());
        boolean empty = place >= sheet.lines.count() || sheet.lines.length(place) == 0;
        if (empty && underMergedCell && shared.getDouble(choice) != 0) {
            throw sheet.error("the empty " + sheet.quoted(place)
                    + " cell may be 0 or merged with the one above; write the number");
        }
        double amount = empty ? 0 : sheet.numberOrFlag(place);
        if (!Double.isFinite(amount)) {
            throw sheet.error("the " + name + " " + amount + " is not a finite number");
        }
        if (perUnitOfTime && !first && amount != shared.getDouble(choice)) {
            throw sheet.error("with rates, " + sheet.quoted(place)
                    + " counts per unit of time in the state, so all rows of a choice must agree");
        }
        weighted.elements()[choice] += probability * amount;
        shared.set(choice, first || amount == shared.getDouble(choice) ? amount : Double.NaN);
    }

    /** Returns a choice's expected amount, given the sum of its probabilities. */
    double amount(int choice, double mass, ReadOptions options) {
        return choice >= weighted.size()
                ? 0
                : (perUnitOfTime || options.scales(mass)) && !Double.isNaN(shared.getDouble(choice))
                        ? shared.getDouble(choice)
                        : options.expected(weighted.getDouble(choice), mass);
    }
}
