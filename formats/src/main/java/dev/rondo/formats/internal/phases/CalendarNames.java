package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.cells.LabelOrder;
import java.text.DateFormatSymbols;
import java.text.Normalizer;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Knows the days of the week and the months in the JDK's languages, and the seasons and parts of the day in English. */
final class CalendarNames {
    private static final int STEM = 3;

    /** So many words do not match a language by chance, even with two letters each. */
    private static final int MANY = 5;

    private static final List<List<String>> OTHER_CYCLES = List.of(
            List.of("spring", "summer", "autumn fall", "winter"),
            List.of("morning", "noon midday", "afternoon", "evening", "night"));

    /** Each word's place in one cycle. */
    record Match(LabelField.Unit unit, double[] places) {}

    private CalendarNames() {}

    /** Returns lower-case letters without accents, with the digits and marks between them. */
    static String plain(String label) {
        String lower = label.toLowerCase(Locale.ROOT).replace('\u2212', '-');
        return lower.chars().allMatch(c -> c < 0x80)
                ? lower
                : Normalizer.normalize(lower, Normalizer.Form.NFKD).replaceAll("[\\u0300-\\u036f]", "");
    }

    static String letters(String label) {
        StringBuilder letters = new StringBuilder();
        plain(label)
                .codePoints()
                .filter(c -> Character.isLetterOrDigit(c)
                        || Character.getType(c) == Character.NON_SPACING_MARK
                        || Character.getType(c) == Character.COMBINING_SPACING_MARK)
                .forEach(letters::appendCodePoint);
        return letters.toString();
    }

    static List<Match> inEnglish(List<String> words) {
        List<Match> matches = new ArrayList<>();
        add(
                matches,
                LabelField.Unit.DAY,
                words.stream()
                        .mapToDouble(word -> LabelOrder.inCalendar(word, DayOfWeek.values()))
                        .toArray());
        add(
                matches,
                LabelField.Unit.MONTH,
                words.stream()
                        .mapToDouble(word -> LabelOrder.inCalendar(word, Month.values()))
                        .toArray());
        for (List<String> cycle : OTHER_CYCLES) {
            add(
                    matches,
                    cycle.contains("spring") ? LabelField.Unit.QUARTER : LabelField.Unit.PART_OF_DAY,
                    places(
                            words,
                            cycle.stream()
                                    .map(names -> List.of(names.split(" ", -1)))
                                    .toList(),
                            Integer.MAX_VALUE));
        }
        return matches;
    }

    /** Loading every language takes a few tenths of a second. */
    static List<Match> inAnyLanguage(List<String> words) {
        List<Match> matches = new ArrayList<>();
        List<String> distinct = words.stream().distinct().toList();
        int shortest = distinct.size() >= MANY ? 2 : STEM;
        for (Locale language : Arrays.stream(Locale.getAvailableLocales())
                .map(locale -> new Locale.Builder()
                        .setLanguage(locale.getLanguage())
                        .setScript(locale.getScript())
                        .build())
                .distinct()
                .toList()) {
            DateFormatSymbols symbols = DateFormatSymbols.getInstance(language);
            List<List<String>> days = IntStream.range(0, 7)
                    .map(day -> (day + 1) % 7 + 1)
                    .mapToObj(day ->
                            List.of(letters(symbols.getWeekdays()[day]), letters(symbols.getShortWeekdays()[day])))
                    .toList();
            List<List<String>> months = IntStream.range(0, 12)
                    .mapToObj(month ->
                            List.of(letters(symbols.getMonths()[month]), letters(symbols.getShortMonths()[month])))
                    .toList();
            // Some languages decline a month in a date, and have another form for it alone.
            if (months.stream()
                    .anyMatch(names ->
                            distinct.stream().anyMatch(word -> word.regionMatches(0, names.get(0), 0, STEM)))) {
                List<List<String>> declined = months;
                months = IntStream.range(0, 12)
                        .mapToObj(month -> List.of(
                                declined.get(month).get(0),
                                declined.get(month).get(1),
                                letters(Month.of(month + 1).getDisplayName(TextStyle.FULL_STANDALONE, language)),
                                letters(Month.of(month + 1).getDisplayName(TextStyle.SHORT_STANDALONE, language))))
                        .toList();
            }
            add(matches, LabelField.Unit.DAY, places(words, days, shortest));
            add(matches, LabelField.Unit.MONTH, places(words, months, shortest));
        }
        return matches;
    }

    /** A word names the one unit that has it as a name or, from the shortest length, as the start of one. */
    private static double[] places(List<String> words, List<List<String>> units, int shortest) {
        double[] places = new double[words.size()];
        for (int i = 0; i < places.length; i++) {
            String word = words.get(i);
            int[] exact = IntStream.range(0, units.size())
                    .filter(unit -> units.get(unit).contains(word))
                    .toArray();
            int[] found = exact.length > 0 || word.length() < shortest
                    ? exact
                    : IntStream.range(0, units.size())
                            .filter(unit -> units.get(unit).stream().anyMatch(name -> name.startsWith(word)))
                            .toArray();
            if (found.length != 1 || word.matches("[a-z]?|\\d+")) {
                return new double[] {Double.NaN};
            }
            places[i] = found[0];
        }
        return places;
    }

    private static void add(List<Match> matches, LabelField.Unit unit, double[] places) {
        if (Arrays.stream(places).noneMatch(Double::isNaN)
                && matches.stream().noneMatch(known -> known.unit == unit && Arrays.equals(known.places, places))) {
            matches.add(new Match(unit, places));
        }
    }
}
