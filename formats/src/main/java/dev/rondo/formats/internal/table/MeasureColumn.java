package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.IntStream;

/** A column that the caller has asked for as a measure, gathered by choice. */
final class MeasureColumn {
    final String name;
    private final TableSheet sheet;
    private final int place;
    private final RowChains chains;
    private final ReadOptions options;
    private final AmountColumn amounts;
    private final RewardSum sum = new RewardSum();
    private final DoubleArrayList weights = new DoubleArrayList();
    private boolean anyRounded;

    MeasureColumn(TableSheet sheet, String name, RowChains chains, ReadOptions options) throws BadFile {
        this.chains = chains;
        this.options = options;
        amounts = new AmountColumn(chains);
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
    void read(int choice, boolean underMergedCell) throws BadFile {
        boolean empty = place >= sheet.lines.count() || sheet.lines.length(place) == 0;
        if (empty && underMergedCell && amounts.shared(choice) != 0) {
            throw sheet.error("the empty " + sheet.quoted(place)
                    + " cell may be 0 or merged with the one above; write the number");
        }
        double amount = empty ? 0 : sheet.numberOrFlag(place);
        if (!Double.isFinite(amount)) {
            throw sheet.error("the " + name + " " + amount + " is not a finite number");
        }
        if (!amounts.add(choice, amount) && options.rates) {
            throw sheet.error("with rates, " + sheet.quoted(place)
                    + " counts per unit of time in the state, so all rows of a choice must agree");
        }
    }

    /** Returns a choice's expected amount, given the sum of its probabilities. */
    double amount(int choice, double mass) {
        weights.clear();
        for (int entry = chains.first(choice); entry != RowChains.END; entry = chains.next(entry)) {
            if (chains.probability(entry) > 0) {
                weights.add(chains.probability(entry));
            }
        }
        sum.clear();
        amounts.addTo(sum, choice, mass, options);
        boolean whole = !options.rates && RewardSum.isWhole(mass, weights.size(), options.normalizes);
        double amount = sum.over(weights.elements(), 0, whole ? weights.size() : 0);
        anyRounded |= sum.wasRounded();
        return amount;
    }

    /** Returns whether any amount so far differs from the exact one. */
    boolean anyRounded() {
        return anyRounded;
    }

    void giveOutcomes(OutcomeAmounts outcomes, int choice, double mass) {
        amounts.giveOutcomes(outcomes, name, choice, options.rates || RewardSum.isWhole(mass, 0, options.normalizes));
    }
}
