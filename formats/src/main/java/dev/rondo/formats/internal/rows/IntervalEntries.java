package dev.rondo.formats.internal.rows;

import dev.rondo.Outcomes;
import dev.rondo.internal.sum.Intervals;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The entries of some chains whose probabilities are intervals. Once all are read, each gets a point within its own, by which rewards are weighed. */
public final class IntervalEntries {
    /** The ends are parted by a semicolon where they have decimal commas. */
    private static final Pattern BRACKETS =
            Pattern.compile("\\[\\s*(?:([^;\\s]+)\\s*;|([^;,\\s]+)\\s*,)\\s*([^;\\]\\s]+)\\s*]");

    private final RowChains chains;

    /** By entry. One without an interval has an upper end of 0. */
    private final DoubleArrayList lows = new DoubleArrayList();

    private final DoubleArrayList highs = new DoubleArrayList();

    IntervalEntries(RowChains chains) {
        this.chains = chains;
    }

    /** Returns the two ends of text such as {@code [0.4, 0.7]}, or nothing if it is no interval. */
    public static List<String> ends(String text) {
        Matcher interval = BRACKETS.matcher(text.strip());
        return interval.matches()
                ? List.of(interval.group(interval.group(1) == null ? 2 : 1), interval.group(3))
                : List.of();
    }

    public boolean isEmpty() {
        return highs.isEmpty();
    }

    /** Takes the interval of the entry that is added next, with its upper end as its probability. Returns what is wrong with it, or null. */
    public @Nullable String add(double low, double high) {
        lows.size(chains.entries());
        highs.size(chains.entries());
        lows.add(low);
        highs.add(high);
        return Intervals.complaint(low, high);
    }

    private boolean has(int entry) {
        return entry < highs.size() && highs.getDouble(entry) > 0;
    }

    /** Gives a row's entries their points, and returns what is wrong with its intervals, or null. */
    public @Nullable String settle(int row) {
        double least = 0;
        double most = 0;
        boolean any = false;
        for (int entry = chains.first(row); entry != RowChains.END; entry = chains.next(entry)) {
            least += has(entry) ? lows.getDouble(entry) : chains.probability(entry);
            most += chains.probability(entry);
            any |= has(entry);
        }
        for (int entry = chains.first(row); entry != RowChains.END; entry = chains.next(entry)) {
            if (has(entry)) {
                chains.setProbability(
                        entry, Intervals.middle(lows.getDouble(entry), highs.getDouble(entry), least, most));
                highs.set(entry, Intervals.leaveAChoice(least, most) ? highs.getDouble(entry) : 0);
            }
        }
        return any ? Intervals.complaintOfSums(least, most) : null;
    }

    /** Tells a builder that keeps outcomes of the intervals of the row that it has just been given. */
    void give(int row, Outcomes outcomes) {
        int outcome = 0;
        for (int entry = chains.first(row); entry != RowChains.END; entry = chains.next(entry)) {
            if (has(entry)) {
                Objects.requireNonNull(WeightedRewards.sumOf(outcomes).outcomes())
                        .setInterval(outcome, lows.getDouble(entry), highs.getDouble(entry));
            }
            outcome += chains.probability(entry) > 0 ? 1 : 0;
        }
    }
}
