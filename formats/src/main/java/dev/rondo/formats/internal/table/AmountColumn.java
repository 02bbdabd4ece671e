package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** The numbers of a column of rewards or of a measure: one for a choice whose rows agree, and otherwise one for each row. */
final class AmountColumn {
    private final RowChains chains;

    /** NaN where the rows differ. */
    private final DoubleArrayList shared = new DoubleArrayList();

    private final DoubleArrayList ofEntries = new DoubleArrayList();

    AmountColumn(RowChains chains) {
        this.chains = chains;
    }

    /** Returns the number that a choice's rows share so far, which is 0 if it has none and NaN if they differ. */
    double shared(int choice) {
        return choice < shared.size() ? shared.getDouble(choice) : 0;
    }

    /** Takes the number of the transition that is added to the chains next, and returns whether the choice's rows still agree. */
    boolean add(int choice, double amount) {
        double before = shared(choice);
        if (chains.first(choice) == RowChains.END || amount == before) {
            put(shared, choice, amount);
            return true;
        }
        put(ofEntries, chains.entries(), amount);
        if (!Double.isNaN(before)) {
            for (int entry = chains.first(choice); entry != RowChains.END; entry = chains.next(entry)) {
                ofEntries.set(entry, before);
            }
            put(shared, choice, Double.NaN);
        }
        return false;
    }

    private static void put(DoubleArrayList list, int index, double number) {
        while (list.size() <= index) {
            list.add(0);
        }
        list.set(index, number);
    }

    /** Hands a choice's numbers to a sum, and returns their expectation in plain floating point. */
    double addTo(RewardSum sum, int choice, double mass, ReadOptions options) {
        double same = shared(choice);
        if (options.rates || (!Double.isNaN(same) && RewardSum.isWhole(mass, 0, options.normalizes))) {
            sum.add(same);
            return same;
        }
        double plain = chains.weigh(choice, entry -> Double.isNaN(same) ? ofEntries.getDouble(entry) : same, sum);
        return options.scales(mass) && !Double.isNaN(same) ? same : options.expected(plain, mass);
    }

    /** Tells a builder that keeps outcomes what each adds to a measure, unless they all add the same. */
    void giveOutcomes(OutcomeAmounts outcomes, String name, int choice, boolean whole) {
        double same = shared(choice);
        int outcome = 0;
        for (int entry = chains.first(choice);
                entry != RowChains.END && (Double.isNaN(same) || (!whole && same != 0));
                entry = chains.next(entry)) {
            if (chains.probability(entry) > 0) {
                outcomes.addMeasure(name, outcome++, Double.isNaN(same) ? ofEntries.getDouble(entry) : same);
            }
        }
    }
}
