package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line taken as a table's header.
 *
 * @param places where each column is that was found
 * @param missing the required columns that were not
 * @param doubt why some column cannot be taken for its meaning
 */
record Header(
        long line,
        List<String> names,
        Map<Column, Integer> places,
        List<Column> missing,
        @Nullable String doubt) {
    /** The worst rank of a column's own name, with units or in the plural. */
    static final int OWN_NAME = 1;

    /** The columns that a kind of table must have, and those that it may. */
    record Wanted(List<Column> required, List<Column> optional) {}

    static Header of(long line, List<String> names, Wanted wanted, ReadOptions options) {
        List<Heading> headings = names.stream().map(Heading::new).toList();
        Map<Column, Integer> places = new EnumMap<>(Column.class);
        Map<Column, Integer> ranks = new EnumMap<>(Column.class);
        List<String> doubts = new ArrayList<>();
        for (Column column : Stream.concat(wanted.required.stream(), wanted.optional.stream())
                .toList()) {
            int[] rank = IntStream.range(0, names.size())
                    .map(place -> rank(column, names.get(place), headings.get(place), options))
                    .toArray();
            List<Integer> found = IntStream.range(0, rank.length)
                    .filter(place -> rank[place] != Heading.NO_MATCH)
                    .boxed()
                    .sorted(Comparator.comparingInt(place -> rank[place]))
                    .toList();
            // A duration changes every answer, so it counts only where it is asked for.
            if (found.isEmpty()
                    || (column == Column.OBSERVATION && rank[found.get(0)] > 0)
                    || (column == Column.DURATION && rank[found.get(0)] >= 0)) {
                continue;
            }
            int best = found.get(0);
            places.put(column, best);
            ranks.put(column, rank[best]);
            if (found.size() > 1 && (rank[best] > OWN_NAME || rank[best] == rank[found.get(1)])) {
                doubts.add(rivals(names, best, found.get(1), column.toString()));
            } else if (rank[best] >= 0 && headings.get(best).contradicts(column)) {
                doubts.add("the column " + BadFile.quote(names.get(best)) + " may be something other than the model's "
                        + column);
            }
        }
        // A column that is plainly the reward, or that the caller has named, leaves the other of the two nothing to
        // mean.
        int reward = ranks.getOrDefault(Column.REWARD, Heading.NO_MATCH);
        int cost = ranks.getOrDefault(Column.COST, Heading.NO_MATCH);
        Column amount = reward <= cost ? Column.REWARD : Column.COST;
        if (reward != cost && Math.min(reward, cost) <= 0) {
            places.remove(amount == Column.REWARD ? Column.COST : Column.REWARD);
        }
        if (places.containsKey(amount) && Math.min(reward, cost) >= 0 && reward != 0) {
            int own = Objects.requireNonNull(places.get(amount));
            boolean sure = Math.min(reward, cost) <= OWN_NAME;
            IntStream.range(0, names.size())
                    .filter(place -> place != own
                            && place != places.getOrDefault(Column.LUMP, -1)
                            && !isSkipped(names.get(place), options)
                            && headings.get(place).sense() != 0
                            && !(sure
                                    && headings.get(place).sense()
                                            == headings.get(own).sense()))
                    .forEach(place -> doubts.add(rivals(names, own, place, "reward or cost")));
        }
        return new Header(
                line,
                names,
                places,
                wanted.required.stream()
                        .filter(column -> !places.containsKey(column))
                        .toList(),
                doubts.isEmpty() ? null : doubts.get(doubts.size() - 1));
    }

    private static String rivals(List<String> names, int one, int other, String meaning) {
        return "two columns give the " + meaning + ", or may: " + BadFile.quote(names.get(one)) + " and "
                + BadFile.quote(names.get(other));
    }

    private static int rank(Column column, String name, Heading heading, ReadOptions options) {
        for (Map.Entry<Column, String> given : options.columns.entrySet()) {
            if (isCalled(name, given.getValue())) {
                return given.getKey() == column ? -1 : Heading.NO_MATCH;
            }
        }
        return isSkipped(name, options)
                ? Heading.NO_MATCH
                : column == Column.DURATION && name.equals(TableWriter.DURATION) ? -1 : heading.rank(column);
    }

    static boolean isCalled(String name, String given) {
        return name.equalsIgnoreCase(given.strip());
    }

    static boolean isSkipped(String name, ReadOptions options) {
        return Stream.concat(options.skipped.stream(), options.measures.stream())
                .anyMatch(given -> isCalled(name, given));
    }

    boolean isComplete() {
        return missing.isEmpty();
    }

    /** Returns the likelier header of this and a later line. One that holds a number is a row. */
    Header orElse(Header later) {
        boolean row = later.names.stream().anyMatch(name -> !Double.isNaN(LabelOrder.value(name)));
        boolean first = names.size() < 2 && later.missing.size() == missing.size() && later.names.size() > 1;
        return later.isComplete() || first || (!row && later.missing.size() < missing.size()) ? later : this;
    }

    /** Returns the error for a header that is not complete. */
    BadFile refusal(Source source, Wanted wanted) {
        String columns = missing.stream().map(Column::toString).collect(Collectors.joining(", "));
        String found = "; " + (names.isEmpty() ? "" : "the headers found are " + BadFile.list(names) + ", and ")
                + source.options.named("column") + " says which is which"
                + (missing.contains(Column.PROBABILITY)
                                && wanted.required.contains(Column.NEXT_STATE)
                                && !missing.contains(Column.NEXT_STATE)
                                && !missing.contains(Column.STATE)
                        ? "; if each row is one observed step, say so with " + source.options.named("normalize")
                        : "");
        return missing.size() < wanted.required.size()
                ? source.error(line, "the header has no column for " + columns + found)
                : source.error("no line is a header with the columns " + columns
                        + ", and the file is in no other known format" + found);
    }
}
