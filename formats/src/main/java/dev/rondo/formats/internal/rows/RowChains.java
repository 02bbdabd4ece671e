package dev.rondo.formats.internal.rows;

import dev.rondo.Outcomes;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/** Transitions that arrive in any order, chained by row. They lie in small chunks, so growing never copies them. */
public final class RowChains {
    public static final int END = -1;

    /** The discount of a transition that enters its target and then ends the process. */
    public static final double ARRIVES = -1;

    /** Here and in the model that is built from them. */
    private static final double BYTES_PER_ENTRY = 20;

    private static final int SHIFT = 14;
    private static final int MASK = (1 << SHIFT) - 1;

    public final IntervalEntries intervals = new IntervalEntries(this);

    private final Source source;
    private final boolean discounted;
    private final IntArrayList heads = new IntArrayList();
    private final IntArrayList tails = new IntArrayList();

    /** Each entry's target, then the next entry of its row. */
    private final List<int[]> links = new ArrayList<>();

    private final List<double[]> probabilities = new ArrayList<>();
    private final List<double[]> discounts = new ArrayList<>();

    /** The entries whose line does not follow that of the entry before, and their lines. */
    private final IntArrayList jumps = new IntArrayList();

    private final LongArrayList jumpLines = new LongArrayList();
    private long lastLine = -2;
    private int entries;

    public RowChains(Source source, boolean discounted) {
        this.source = source;
        this.discounted = discounted;
    }

    public int rows() {
        return heads.size();
    }

    public int entries() {
        return entries;
    }

    public int newRow() {
        heads.add(END);
        tails.add(END);
        return heads.size() - 1;
    }

    /** Notes the line of the entry that is added next. */
    public void atLine(long line) {
        if (line != lastLine + 1) {
            jumps.add(entries);
            jumpLines.add(line);
        }
        lastLine = line;
    }

    public void add(int row, int target, double probability, double discount) throws BadFile {
        if (entries == Limits.COUNT) {
            throw source.error("a file may hold at most " + Limits.COUNT + " transitions");
        }
        int at = entries & MASK;
        if (at == 0) {
            Limits.requireMemory(source.path, BYTES_PER_ENTRY * entries, "the transitions so far");
            links.add(new int[2 << SHIFT]);
            probabilities.add(new double[1 << SHIFT]);
            discounts.add(new double[discounted ? 1 << SHIFT : 0]);
        }
        int[] chunk = links.get(entries >>> SHIFT);
        chunk[2 * at] = target;
        chunk[2 * at + 1] = END;
        probabilities.get(entries >>> SHIFT)[at] = probability;
        if (discounted) {
            discounts.get(entries >>> SHIFT)[at] = discount;
        }
        int tail = tails.set(row, entries);
        if (tail == END) {
            heads.set(row, entries);
        } else {
            links.get(tail >>> SHIFT)[2 * (tail & MASK) + 1] = entries;
        }
        entries++;
    }

    public int first(int row) {
        return heads.getInt(row);
    }

    public int next(int entry) {
        return links.get(entry >>> SHIFT)[2 * (entry & MASK) + 1];
    }

    public int target(int entry) {
        return links.get(entry >>> SHIFT)[2 * (entry & MASK)];
    }

    public void setTarget(int entry, int target) {
        links.get(entry >>> SHIFT)[2 * (entry & MASK)] = target;
    }

    public double probability(int entry) {
        return probabilities.get(entry >>> SHIFT)[entry & MASK];
    }

    void setProbability(int entry, double probability) {
        probabilities.get(entry >>> SHIFT)[entry & MASK] = probability;
    }

    public double discount(int entry) {
        return discounted ? discounts.get(entry >>> SHIFT)[entry & MASK] : 1;
    }

    public double mass(int row) {
        double mass = 0;
        for (int entry = first(row); entry != END; entry = next(entry)) {
            mass += probability(entry);
        }
        return mass;
    }

    /** Hands each of a row's amounts to a sum, with its probability, and returns the plain floating-point sum of the products. */
    public double weigh(int row, IntToDoubleFunction amountOfEntry, RewardSum sum) {
        double plain = 0;
        int outcome = 0;
        int zero = 0;
        OutcomeAmounts kept = sum.outcomes();
        for (int entry = first(row); entry != END; entry = next(entry)) {
            double amount = amountOfEntry.applyAsDouble(entry);
            sum.add(probability(entry) > 0 ? outcome++ : outcome, probability(entry), amount);
            plain += probability(entry) * amount;
            if (kept != null && probability(entry) == 0 && zero < kept.countAtZero()) {
                kept.addRewardAtZero(zero++, amount);
            }
        }
        return plain;
    }

    /** Returns a row's entries by target, and otherwise in the order of the file. */
    public int[] byTarget(int row) {
        IntArrayList found = new IntArrayList(4);
        for (int entry = first(row); entry != END; entry = next(entry)) {
            found.add(entry);
        }
        int[] sorted = found.toIntArray();
        IntArrays.mergeSort(sorted, (a, b) -> Integer.compare(target(a), target(b)));
        return sorted;
    }

    public long line(int entry) {
        int found = Arrays.binarySearch(jumps.elements(), 0, jumps.size(), entry);
        int jump = found >= 0 ? found : -found - 2;
        return jumpLines.getLong(jump) + entry - jumps.getInt(jump);
    }

    /** Passes a row's transitions on, and returns the sum of their probabilities. */
    public double replay(int row, Outcomes outcomes) {
        return replay(row, outcomes, entry -> {});
    }

    /** Does the same, and names each entry just {@code before} it is passed on. */
    public double replay(int row, Outcomes outcomes, IntConsumer before) {
        double mass = 0;
        for (int entry = first(row); entry != END; entry = next(entry)) {
            double probability = probability(entry);
            mass += probability;
            before.accept(entry);
            if (discount(entry) == ARRIVES) {
                outcomes.toAndEnd(target(entry), probability);
            } else if (discounted) {
                outcomes.to(target(entry), probability, discount(entry));
            } else {
                outcomes.to(target(entry), probability);
            }
        }
        if (!intervals.isEmpty()) {
            intervals.give(row, outcomes);
        }
        return mass;
    }
}
