package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways in which phase labels can be understood: as numbers, numbers in text, dates, times or names. */
final class Readings {
    private static final List<String> UNITS =
            List.of("y year", "q quarter", "m month", "w wk week", "d day", "shift", "h hr hour");
    private static final int MOST_NAMES = 36;

    /** A date without marks. One that has its year first is in order as a number. */
    private static final Pattern PACKED_DATE = Pattern.compile("([0-3]\\d)([0-3]\\d)((?:19|20)\\d\\d)");

    /**
     * One way.
     *
     * @param keys what to sort by, the weightiest first, each with an entry per label
     * @param likely whether it counts even where the file's order is not its own
     * @param anyStart whether the labels say nothing of where the cycle starts
     */
    record Reading(List<double[]> keys, boolean likely, boolean anyStart) {
        String key(int label) {
            return keys.stream()
                    .map(key -> Double.toString(key[label] + 0.0))
                    .toList()
                    .toString();
        }

        int compare(int a, int b) {
            return keys.stream()
                    .mapToInt(key -> Double.compare(key[a] + 0.0, key[b] + 0.0))
                    .filter(sign -> sign != 0)
                    .findFirst()
                    .orElse(0);
        }

        List<Integer> order() {
            return IntStream.range(0, keys.get(0).length)
                    .boxed()
                    .sorted(this::compare)
                    .toList();
        }

        boolean hasTies() {
            List<Integer> order = order();
            return IntStream.range(1, order.size())
                    .anyMatch(place -> compare(order.get(place - 1), order.get(place)) == 0);
        }
    }

    final List<Reading> all = new ArrayList<>();
    private final List<String> labels;
    private final List<LabelParts> parts;

    Readings(List<String> labels) {
        this.labels = labels;
        boolean packed = labels.stream().allMatch(PACKED_DATE.asMatchPredicate());
        boolean numeric = !packed && labels.stream().noneMatch(label -> Double.isNaN(LabelOrder.value(label)));
        boolean plain =
                labels.size() == 1 || (numeric && !labels.stream().allMatch(label -> label.matches("\\d+\\.\\d+")));
        parts = plain
                ? List.of()
                : labels.stream()
                        .map(label -> LabelParts.of(
                                packed ? PACKED_DATE.matcher(label).replaceAll("$1/$2/$3") : label))
                        .toList();
        if (plain) {
            all.add(new Reading(
                    List.of(labels.stream().mapToDouble(LabelOrder::value).toArray()), true, false));
        } else if (parts.stream()
                .allMatch(label ->
                        label.numbers().size() == parts.get(0).numbers().size())) {
            read(numeric);
        }
    }

    /** Returns for each label what it shares with those that mean the same. */
    List<String> meanings() {
        List<Reading> likely = all.stream().filter(Reading::likely).toList();
        return IntStream.range(0, labels.size())
                .mapToObj(label -> likely.isEmpty()
                        ? Spelling.folded(Spelling.withoutDecimals(labels.get(label)))
                        : likely.stream().map(reading -> reading.key(label)).collect(Collectors.joining()))
                .toList();
    }

    boolean areDates() {
        return all.stream()
                .anyMatch(reading -> !reading.anyStart() && reading.keys().size() > 2);
    }

    /** Returns whether the labels are sorted as text: ascending for a sign of 1, and descending for -1. */
    boolean areAlphabetical(int sign) {
        return Stream.<Comparator<String>>of(Comparator.naturalOrder(), Comparator.comparing(CalendarNames::plain))
                .anyMatch(order -> IntStream.range(1, labels.size())
                        .allMatch(label -> sign * order.compare(labels.get(label - 1), labels.get(label)) <= 0));
    }

    private double[] each(ToDoubleFunction<LabelParts> key) {
        return parts.stream().mapToDouble(key).toArray();
    }

    private void add(boolean likely, boolean anyStart, double[]... keys) {
        List<double[]> withTime = new ArrayList<>(List.of(keys));
        withTime.add(each(label -> Double.isNaN(label.seconds()) ? 0 : label.seconds()));
        all.add(new Reading(withTime, likely, anyStart));
    }

    private static boolean within(double[] numbers, double least, double most) {
        return Arrays.stream(numbers).allMatch(number -> number >= least && number <= most);
    }

    private static boolean isDate(double[] month, double[] day) {
        return within(month, 1, 12) && within(day, 1, 31);
    }

    /** Years of two digits, as in Jan-26, follow each other without a gap, and are no more than their parts. */
    private static boolean mayBeShortYears(double[] years, double[] partsOfYear) {
        DoubleSummaryStatistics seen = Arrays.stream(years).distinct().summaryStatistics();
        return within(years, 13, 99)
                && seen.getMax() - seen.getMin() + 1 == (double) seen.getCount()
                && seen.getCount() <= Arrays.stream(partsOfYear).distinct().count();
    }

    private void read(boolean numeric) {
        Set<String> common = new HashSet<>(parts.get(0).words());
        parts.forEach(label -> common.retainAll(label.words()));
        List<List<String>> varying = parts.stream()
                .map(label -> label.words().stream()
                        .filter(word -> !common.contains(word))
                        .toList())
                .toList();
        double[][] numbers = IntStream.range(0, parts.get(0).numbers().size())
                .mapToObj(place -> each(label -> label.number(place)))
                .toArray(double[][]::new);
        if (varying.stream().allMatch(List::isEmpty)) {
            if (numbers.length > 0 || parts.stream().noneMatch(label -> Double.isNaN(label.seconds()))) {
                readNumbers(numbers, numeric);
            }
            return;
        }
        if (numbers.length == 0 && readSpans()) {
            return;
        }
        List<String> whole = parts.stream()
                .map(label -> CalendarNames.letters(String.join("", label.words())))
                .toList();
        List<List<String>> tries = new ArrayList<>(List.of(whole));
        int count = varying.get(0).size();
        for (int place = 0;
                place < count && count <= 2 && varying.stream().allMatch(words -> words.size() == count);
                place++) {
            int at = place;
            tries.add(varying.stream().map(words -> words.get(at)).toList());
        }
        readNames(tries.stream().distinct().toList(), numbers, count);
    }

    /** Spans such as Jan-Mar or Mon-Thu run by their first names. Returns whether the labels are such. */
    private boolean readSpans() {
        List<List<String>> words = parts.stream().map(LabelParts::words).toList();
        if (words.stream().anyMatch(List::isEmpty)
                || words.stream().mapToInt(List::size).max().orElse(0) != 2) {
            return false;
        }
        List<CalendarNames.Match> matches = CalendarNames.inEnglish(Stream.concat(
                        words.stream().map(span -> span.get(0)), words.stream().map(span -> span.get(span.size() - 1)))
                .toList());
        matches.forEach(match -> add(true, true, Arrays.copyOf(match.places(), labels.size())));
        return !matches.isEmpty();
    }

    private void readNames(List<List<String>> tries, double[][] numbers, int varying) {
        List<CalendarNames.Match> matches = tries.stream()
                .flatMap(words -> CalendarNames.inEnglish(words).stream())
                .toList();
        boolean english = !matches.isEmpty();
        // Two phases have only one cycle, so their names matter only if sorting has chosen the first.
        if (!english && (labels.size() > 2 || areAlphabetical(1))) {
            matches = tries.stream()
                    .filter(words -> words.stream().distinct().count() <= MOST_NAMES)
                    .flatMap(words -> CalendarNames.inAnyLanguage(words).stream())
                    .toList();
        }
        boolean bare = english && labels.stream().allMatch(label -> label.matches("[A-Za-z]+\\.?"));
        if (varying == 2 && matches.size() == 2 && english && numbers.length == 0) {
            CalendarNames.Match first = matches.get(0);
            CalendarNames.Match second = matches.get(1);
            if (first.kind() == CalendarNames.Kind.DAY && second.kind() == CalendarNames.Kind.OTHER) {
                add(true, true, first.places(), second.places());
            }
            return;
        }
        for (CalendarNames.Match match : matches) {
            boolean whole = tries.size() == 1 || varying < 2;
            if (match.kind() == CalendarNames.Kind.MONTH && (whole || numbers.length > 0)) {
                readMonths(match.places(), numbers, bare);
            } else if (whole || matches.size() == 1) {
                readDays(match, numbers, bare && match.kind() == CalendarNames.Kind.DAY, whole);
            }
        }
    }

    private void readMonths(double[] month, double[][] numbers, boolean bare) {
        if (numbers.length == 0) {
            add(true, !bare, month);
        } else if (numbers.length == 1) {
            boolean days = within(numbers[0], 1, 31);
            add(!days || mayBeShortYears(numbers[0], month), false, numbers[0], month);
            add(days, true, month, numbers[0]);
        } else if (numbers.length == 2) {
            boolean yearFirst = !within(numbers[0], 1, 31);
            add(true, false, numbers[yearFirst ? 0 : 1], month, numbers[yearFirst ? 1 : 0]);
        }
    }

    /** A number beside a day may count the weeks or the shifts of that day, and a date needs no day. */
    private void readDays(CalendarNames.Match match, double[][] numbers, boolean bare, boolean whole) {
        int before = all.size();
        if (numbers.length == 0) {
            add(true, !bare, match.places());
        } else if (numbers.length == 1) {
            boolean numberFirst = parts.get(0).text().matches("[^\\d]*\\d+.*\\p{L}.*");
            add(true, true, numbers[0], match.places());
            add(!numberFirst, true, match.places(), numbers[0]);
        } else {
            readNumbers(numbers, false);
        }
        // Labels that differ in a word which is no name are not the same phase.
        if (!whole) {
            all.subList(before, all.size()).removeIf(Reading::hasTies);
        }
    }

    private void readNumbers(double[][] numbers, boolean numeric) {
        List<String> before = parts.get(0).before();
        boolean marksAlone = before.stream().skip(1).allMatch(between -> between.matches("[-./_]\\h?"));
        if (numbers.length == 1) {
            double[] signed = each(label -> label.before().get(0).endsWith("-") ? -label.number(0) : label.number(0));
            boolean hyphens =
                    parts.stream().allMatch(label -> label.before().get(0).matches(".*\\p{L}-"));
            if (!hyphens || before.get(0).matches("[td]-")) {
                add(!hyphens, within(signed, -100, 100), signed);
            }
            if (hyphens) {
                add(true, true, numbers[0]);
            }
        } else if (numbers.length == 2 && within(numbers[1], 1900, 2200) && !within(numbers[0], 1900, 2200)) {
            add(true, false, numbers[1], numbers[0]);
        } else if (numbers.length == 2 && marksAlone) {
            readPair(numbers[0], numbers[1], before.get(1).charAt(0), numeric);
        } else if (numbers.length == 3 && marksAlone) {
            readDate(numbers, before.get(1).charAt(0));
        } else {
            int[] units = before.stream().mapToInt(Readings::unit).toArray();
            Comparator<Integer> bySize =
                    Comparator.comparingInt(place -> Arrays.stream(units).min().orElse(0) < 0 ? 0 : units[place]);
            add(
                    true,
                    true,
                    IntStream.range(0, numbers.length)
                            .boxed()
                            .sorted(bySize)
                            .map(place -> numbers[place])
                            .toArray(double[][]::new));
            if (numbers.length == 2) {
                add(
                        before.get(1).matches("\\P{L}*(fy)?|q") && mayBeShortYears(numbers[1], numbers[0]),
                        true,
                        numbers[1],
                        numbers[0]);
            }
        }
    }

    private static int unit(String before) {
        String word = before.replaceAll("[^a-z]", "");
        return IntStream.range(0, UNITS.size())
                .filter(unit -> List.of(UNITS.get(unit).split(" ", -1)).contains(word))
                .findFirst()
                .orElse(-1);
    }

    private void readPair(double[] first, double[] second, char mark, boolean numeric) {
        boolean padded = parts.stream().allMatch(label -> label.numbers().get(1).length() == 2);
        boolean dayMonth = isDate(second, first);
        boolean closed = parts.stream().allMatch(label -> label.text().strip().endsWith("."));
        // Nobody writes the decimals 1.10 and 1.9 in one column.
        boolean counting = !padded && Arrays.stream(second).anyMatch(number -> number == 10);
        if (mark == '.' && !(closed && dayMonth)) {
            double[] decimals = each(label -> (label.before().get(0).matches("(.*[ =])?-") ? -1 : 1)
                    * Double.parseDouble(
                            label.numbers().get(0) + "." + label.numbers().get(1)));
            if (!counting) {
                add(true, !numeric, decimals);
            }
        }
        if (mark != '.' || counting) {
            boolean likely = mark == '.' || isDate(first, second) || !dayMonth || mayBeShortYears(first, second);
            add(likely, !numeric && within(first, 0, 100), first, second);
        }
        if (dayMonth) {
            add(mark == '/' || padded || closed || !within(first, 0, 12), true, second, first);
        } else if (mayBeShortYears(second, first)
                && (!numeric
                        || parts.stream()
                                .allMatch(label -> label.numbers().get(0).length() == 2))) {
            add(true, false, second, first);
        }
    }

    private void readDate(double[][] numbers, char mark) {
        boolean longYear = !within(numbers[2], 0, 99);
        boolean dayFirst = isDate(numbers[1], numbers[0]);
        boolean monthFirst = isDate(numbers[0], numbers[1]);
        boolean padded = parts.stream().allMatch(label -> label.numbers().get(2).length() >= 2);
        if (dayFirst) {
            add(padded, false, numbers[2], numbers[1], numbers[0]);
        }
        if (monthFirst) {
            add(padded && (mark != '.' || !dayFirst), false, numbers[2], numbers[0], numbers[1]);
        }
        if (!longYear || !(dayFirst || monthFirst)) {
            add(
                    !padded || !(dayFirst || monthFirst) || (mark == '-' && isDate(numbers[1], numbers[2])),
                    false,
                    numbers);
        }
    }
}
