package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line taken as a table's header.
 *
 * @param places where each column is that was found
 * @param missing the required columns that were not
 * @param doubled a column that two cells name equally well
 */
record Header(
        long line,
        List<String> names,
        Map<Column, Integer> places,
        List<Column> missing,
        @Nullable Column doubled) {
    /** The columns that a kind of table must have, and those that it may. */
    record Wanted(List<Column> required, List<Column> optional) {}

    static Header of(long line, List<String> names, Wanted wanted, ReadOptions options) {
        List<Heading> headings = names.stream().map(Heading::new).toList();
        Map<Column, Integer> places = new EnumMap<>(Column.class);
        Map<Column, Integer> ranks = new EnumMap<>(Column.class);
        Set<Column> doubled = EnumSet.noneOf(Column.class);
        List<Column> columns = Stream.concat(wanted.required.stream(), wanted.optional.stream())
                .toList();
        for (int place = 0; place < names.size(); place++) {
            for (Column column : columns) {
                int rank = rank(column, names.get(place), headings.get(place), options);
                int best = ranks.getOrDefault(column, Heading.NO_MATCH);
                if (rank < best) {
                    places.put(column, place);
                    ranks.put(column, rank);
                    doubled.remove(column);
                } else if (rank == best && rank != Heading.NO_MATCH) {
                    doubled.add(column);
                }
            }
        }
        // Beside a column that is plainly the reward, one that may be a cost is something else, and vice versa.
        int sense = Integer.compare(
                ranks.getOrDefault(Column.REWARD, Heading.NO_MATCH), ranks.getOrDefault(Column.COST, Heading.NO_MATCH));
        int better = Math.min(
                ranks.getOrDefault(Column.REWARD, Heading.NO_MATCH), ranks.getOrDefault(Column.COST, Heading.NO_MATCH));
        if (sense != 0 && better <= 0) {
            places.remove(sense < 0 ? Column.COST : Column.REWARD);
        }
        return new Header(
                line,
                names,
                places,
                wanted.required.stream()
                        .filter(column -> !places.containsKey(column))
                        .toList(),
                doubled.stream().filter(places::containsKey).findFirst().orElse(null));
    }

    private static int rank(Column column, String name, Heading heading, ReadOptions options) {
        for (Map.Entry<Column, String> given : options.columns.entrySet()) {
            if (isCalled(name, given.getValue())) {
                return given.getKey() == column ? -1 : Heading.NO_MATCH;
            }
        }
        return isSkipped(name, options) ? Heading.NO_MATCH : heading.rank(column);
    }

    static boolean isCalled(String name, String given) {
        return name.equalsIgnoreCase(given.strip());
    }

    static boolean isSkipped(String name, ReadOptions options) {
        return options.skipped.stream().anyMatch(given -> isCalled(name, given));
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
                + source.options.named("column") + " says which is which";
        return missing.size() < wanted.required.size()
                ? source.error(line, "the header has no column for " + columns + found)
                : source.error("no line is a header with the columns " + columns
                        + ", and the file is in no other known format" + found);
    }
}
