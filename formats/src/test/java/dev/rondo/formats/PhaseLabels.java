package dev.rondo.formats;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A grammar of phase labels as people write them, each list in the order that its author means. */
final class PhaseLabels {
    private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");
    private static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");
    private static final List<List<String>> CYCLES = List.of(
            DAYS,
            MONTHS,
            List.of("Spring", "Summer", "Fall", "Winter"),
            List.of("morning", "afternoon", "evening", "night"),
            List.of("Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Samstag", "Sonntag"),
            List.of("6:00", "10:00", "14:00", "18:00", "22:00", "2:00"));
    private static final List<String> COUNTS =
            List.of("Week %d", "Day %d", "KW%d", "t%d", "period-%d", "Round %d", "%d月");
    private static final List<String> DATES = List.of(
            "yyyy-MM-dd",
            "dd.MM.yyyy",
            "M/d/yyyy",
            "dd/MM/yyyy",
            "d MMM yyyy",
            "MMM d, yyyy",
            "EEE yyyy-MM-dd",
            "yyyyMMdd",
            "MMM d",
            "dd.MM.",
            "dd-MMM-yy");
    private static final List<String> MONTHS_OF_YEARS = List.of("yyyy-MM", "MMM yyyy", "MMM-yy", "MM/yyyy");

    /**
     * Some labels.
     *
     * @param telling whether they alone give their cycle, so that rows which were sorted or shuffled can be put back
     */
    record Sample(List<String> labels, boolean telling) {}

    private PhaseLabels() {}

    private static <T> T any(List<T> items, Random random) {
        return items.get(random.nextInt(items.size()));
    }

    private static List<String> each(int count, IntFunction<String> label) {
        return IntStream.range(0, count).mapToObj(label).toList();
    }

    private static List<String> turned(List<String> cycle, int start, int count) {
        return each(Math.min(count, cycle.size()), place -> cycle.get((start + place) % cycle.size()));
    }

    private static List<String> nested(List<String> outer, String between, List<String> inner) {
        return outer.stream()
                .flatMap(first -> inner.stream().map(second -> first + between + second))
                .toList();
    }

    static Sample of(Random random) {
        int count = 3 + random.nextInt(12);
        int start = random.nextInt(12);
        String counting = any(COUNTS, random);
        LocalDate first = LocalDate.of(2025, 1, 1).plusDays(random.nextInt(700));
        int stride = any(List.of(1, 7, 14), random);
        DateTimeFormatter date = DateTimeFormatter.ofPattern(any(DATES, random), Locale.ENGLISH);
        DateTimeFormatter month = DateTimeFormatter.ofPattern(any(MONTHS_OF_YEARS, random), Locale.ENGLISH);
        List<String> names = turned(any(CYCLES, random), start, count);
        return switch (random.nextInt(14)) {
            case 0, 1 -> new Sample(each(count, place -> counting.formatted(1 + place)), true);
            case 2, 3 -> new Sample(each(count, place -> date.format(first.plusDays((long) stride * place))), true);
            case 4 -> new Sample(each(count, place -> month.format(first.plusMonths(place))), true);
            case 5 -> new Sample(names, true);
            case 6 ->
                new Sample(
                        nested(each(2 + start % 2, place -> "Year " + (place + 1)), " ", turned(MONTHS, start, count)),
                        false);
            case 7 ->
                new Sample(
                        nested(each(2 + start % 2, place -> "Week " + (place + 1)), " ", turned(DAYS, start, count)),
                        false);
            case 8 ->
                new Sample(
                        nested(
                                each(
                                        2 + start % 3,
                                        place -> first.plusDays(place).toString()),
                                " ",
                                any(
                                        List.of(
                                                List.of("morning", "evening"),
                                                List.of("peak", "off-peak"),
                                                List.of("08:00", "16:00"),
                                                List.of("night", "day")),
                                        random)),
                        false);
            case 9 ->
                new Sample(
                        each(
                                count,
                                place -> any(List.of("%d weeks to go", "T-%d", "%d days left"), new Random(start))
                                        .formatted(count - place)),
                        false);
            case 10 -> new Sample(each(count, place -> "Week " + (1 + (48 + start % 4 + place) % 52)), false);
            case 11 ->
                new Sample(
                        each(count, place -> "Q" + (1 + (start + place) % 4) + " " + (2025 + (start + place) / 4)),
                        true);
            case 12 ->
                new Sample(
                        each(
                                4,
                                place -> "2026-10-25 0" + (place < 2 ? 1 + place : place) + ":00:00+0"
                                        + (place < 2 ? 2 : 1) + ":00"),
                        true);
            default ->
                new Sample(
                        any(
                                List.of(
                                        List.of("sow", "grow", "reap", "sell"),
                                        List.of("Gate 4", "Gate 12", "Gate 2", "Gate 7"),
                                        List.of("early", "late", "night"),
                                        List.of("1 day", "1 week", "1 month"),
                                        List.of("Semi-final", "Final", "Break"),
                                        List.of("120 days", "30 days", "7 days"),
                                        List.of("Y1 Fall", "Y1 Spring", "Y2 Fall", "Y2 Spring"),
                                        List.of("Week 1", "Week 2", "Week 2b", "exam")),
                                random),
                        false);
        };
    }
}
