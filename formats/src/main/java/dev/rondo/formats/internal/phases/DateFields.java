package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.phases.LabelField.Kind;
import dev.rondo.formats.internal.phases.LabelField.Unit;
import dev.rondo.formats.internal.phases.LabelMeanings.Meaning;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways in which the numbers of some labels, and a month's name among their words, make dates. */
final class DateFields {
    /** Any leap year, for dates that have none. */
    private static final int SOME_YEAR = 2000;

    private final List<LabelParts> parts;
    private final List<LabelField> numbers;
    private final List<LabelField> otherWords;
    private final @Nullable LabelField month;
    private final List<Meaning> meanings = new ArrayList<>();
    private boolean evident;

    DateFields(List<LabelParts> parts, List<LabelField> numbers, List<LabelField> words) {
        this.parts = parts;
        this.numbers = numbers;
        otherWords = new ArrayList<>(words);
        int named = words.stream().map(LabelField::unit).toList().indexOf(Unit.MONTH);
        month = named < 0 ? null : otherWords.remove(named);
        boolean bare = numbers.stream()
                .allMatch(field ->
                        field.unit() == Unit.NONE || (field.unit() == Unit.YEAR && field.isWithin(1900, 2200)));
        String marks = IntStream.range(1, numbers.size())
                .mapToObj(place -> parts.get(0).texts().get(place).strip())
                .collect(Collectors.joining());
        if (bare && month != null) {
            // Two numbers with a mark alone between them, as in 2024/25 Aug, are a span of years.
            boolean span = marks.matches("[-/]") && !isLong(1);
            (span ? List.<String>of() : List.of("d", "y", "dy", "yd")).forEach(pattern -> tryPattern(pattern, true));
        } else if (bare && numbers.size() == 3 && marks.matches("[-./_]{2}|\u5e74\u6708")) {
            tryPattern("dmy", true);
            tryPattern("mdy", meanings.isEmpty() || !marks.startsWith("."));
            tryPattern("ymd", meanings.isEmpty() || marks.startsWith("-"));
        } else if (bare && numbers.size() == 2 && marks.matches("[-./_\u5e74\u6708]")) {
            boolean padded = isPadded(1) || parts.get(0).texts().get(2).startsWith(".");
            tryPattern("dm", marks.equals("/") || (marks.equals(".") && padded));
            if (!marks.equals(".")) {
                tryPattern("md", marks.equals("/") || padded);
            }
            tryPattern("my", isPadded(0) || !marks.equals(".") || isLong(1));
            tryPattern("ym", true);
        }
        evident = meanings.stream().anyMatch(Meaning::likely)
                && (month != null || numbers.size() == 3 || !marks.equals("."));
        if (meanings.isEmpty() && numbers.size() == 2 && month == null) {
            tryYearBesideAPart();
        }
    }

    List<Meaning> meanings() {
        return meanings;
    }

    /** Returns whether the labels can be nothing but dates. */
    boolean areEvident() {
        return evident;
    }

    private boolean isPadded(int place) {
        return parts.stream().allMatch(label -> label.numbers().get(place).length() == 2);
    }

    private boolean isLong(int place) {
        return numbers.get(place).isWithin(1900, 2200);
    }

    /** Years of two digits, as in Jan-26, follow each other without a gap. */
    private boolean isYear(int place) {
        DoubleSummaryStatistics seen =
                Arrays.stream(numbers.get(place).values()).distinct().summaryStatistics();
        return isLong(place)
                || (isPadded(place)
                        && seen.getMin() > 12
                        && seen.getMax() - seen.getMin() + 1 == (double) seen.getCount());
    }

    /** A pattern has a letter for each number: d, m or y. */
    private void tryPattern(String pattern, boolean likely) {
        int day = pattern.indexOf('d');
        int year = pattern.indexOf('y');
        if (pattern.length() != numbers.size()
                || (day >= 0 && !numbers.get(day).isWithin(1, 31))
                || (year >= 0 && !(isYear(year) || (pattern.matches("..y|dy") && isPadded(year))))) {
            return;
        }
        LabelField months = month != null ? month : numbers.get(pattern.indexOf('m'));
        int january = month != null ? 0 : 1;
        // Years with one month each are more likely the days of that month.
        if (!months.isWithin(january, january + 11)
                || (day < 0 && !isLong(year) && distinct(numbers.get(year)) > distinct(months))) {
            return;
        }
        double[] values = IntStream.range(0, parts.size())
                .mapToDouble(label -> (double) LocalDate.of(
                                        year < 0
                                                ? SOME_YEAR
                                                : (int) numbers.get(year).values()[label],
                                        1 + (int) months.values()[label] - january,
                                        1)
                                .toEpochDay()
                        + (day < 0 ? 0 : numbers.get(day).values()[label] - 1))
                .toArray();
        List<LabelField> fields = new ArrayList<>(otherWords);
        if (day < 0) {
            fields.addAll(
                    0,
                    List.of(
                            new LabelField(numbers.get(year).values(), Kind.DATE, Unit.YEAR),
                            new LabelField(months.values(), Kind.DATE, Unit.MONTH)));
        } else {
            fields.removeIf(weekday -> weekday.unit() == Unit.DAY);
            fields.add(0, new LabelField(values, Kind.DATE, year < 0 ? Unit.DAY_OF_ANY_YEAR : Unit.DAY));
        }
        meanings.add(new Meaning(fields, likely));
    }

    private static long distinct(LabelField field) {
        return Arrays.stream(field.values()).distinct().count();
    }

    /** Reads such as Q1 2026, 2026-W05 and 3Q25. */
    private void tryYearBesideAPart() {
        int year = isLong(0) ? 0 : 1;
        LabelField part = numbers.get(1 - year);
        Unit unit = numbers.get(year).unit();
        if (isYear(year)
                && !isLong(1 - year)
                && (unit == Unit.NONE || unit == Unit.YEAR)
                && (isLong(year) || (part.isWithin(1, 4) && numbers.get(year).isWithin(20, 39)))) {
            meanings.add(new Meaning(
                    Stream.concat(
                                    Stream.of(
                                            new LabelField(numbers.get(year).values(), Kind.DATE, Unit.YEAR),
                                            new LabelField(part.values(), Kind.DATE, Unit.QUARTER)),
                                    otherWords.stream())
                            .toList(),
                    true));
            evident = isLong(year) || part.unit() == Unit.QUARTER;
        }
    }
}
