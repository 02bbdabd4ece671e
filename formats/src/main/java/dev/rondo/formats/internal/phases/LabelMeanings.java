package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.phases.LabelField.Kind;
import dev.rondo.formats.internal.phases.LabelField.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds what the phases' labels may mean. Each meaning has a field for every part of them that varies. */
final class LabelMeanings {
    private static final int MOST_NAMES = 36;
    private static final int MOST_FIELDS = 5;
    private static final Pattern PACKED_DATE = Pattern.compile("([0-3]\\d)([0-3]\\d)((?:19|20)\\d\\d)");

    /** The words before a number that say what it counts, by unit. */
    private static final Map<Unit, String> UNITS = Map.of(
            Unit.YEAR,
            "y yr year fy jahr",
            Unit.QUARTER,
            "q quarter quartal term semester",
            Unit.MONTH,
            "month monat",
            Unit.WEEK,
            "wk week kw cw woche semaine",
            Unit.DAY,
            "day tag jour",
            Unit.HOUR,
            "hr hour",
            Unit.STEP,
            "t step period time");

    /**
     * One way to understand the labels.
     *
     * @param likely whether it counts even where the rows are not in its order
     */
    record Meaning(List<LabelField> fields, boolean likely) {}

    /** Whether every label is a plain number. */
    final boolean numeric;

    final List<Meaning> all = new ArrayList<>();
    private final List<LabelParts> parts;
    private final LabelParts first;

    LabelMeanings(List<String> labels) {
        boolean packed = labels.stream().allMatch(PACKED_DATE.asMatchPredicate());
        numeric = !packed && labels.stream().noneMatch(label -> Double.isNaN(LabelOrder.value(label)));
        parts = labels.stream()
                .map(label -> LabelParts.of(packed ? PACKED_DATE.matcher(label).replaceAll("$1/$2/$3") : label))
                .toList();
        first = parts.get(0);
        if (numeric && !labels.stream().allMatch(label -> label.matches("\\d+\\.\\d+"))) {
            add(List.of(number(labels.stream().mapToDouble(LabelOrder::value).toArray())), true);
        } else if (first.numbers().size() <= MOST_FIELDS
                && parts.stream()
                        .allMatch(label ->
                                label.numbers().size() == first.numbers().size())) {
            List<List<LabelField>> alternatives = List.of(List.of());
            for (int place = 0; place < first.texts().size(); place++) {
                alternatives = extended(alternatives, words(place));
            }
            alternatives.forEach(this::addWithNumbers);
        }
    }

    /** Returns whether a label has a part that no field stands for: the end of a span. */
    boolean hasSpans() {
        return parts.stream()
                .anyMatch(label -> label.isSpan()
                        || label.texts().stream().anyMatch(text -> text.matches(".*\\p{L}\\h?[-\u2013/]\\h?\\p{L}.*")));
    }

    private double[] each(ToDoubleFunction<LabelParts> value) {
        return parts.stream().mapToDouble(value).toArray();
    }

    private static LabelField number(double[] values) {
        return new LabelField(values, Kind.NUMBER, Unit.NONE);
    }

    private static List<List<LabelField>> extended(List<List<LabelField>> starts, List<List<LabelField>> ends) {
        return starts.stream()
                .flatMap(start -> ends.stream().map(end -> joined(start, end)))
                .limit(MOST_NAMES)
                .toList();
    }

    private static List<LabelField> joined(List<LabelField> start, List<LabelField> end) {
        return Stream.concat(start.stream(), end.stream()).toList();
    }

    /** Returns the ways to read the words in one place: as one name, word by word, as a span, or not at all. */
    private List<List<LabelField>> words(int place) {
        List<List<String>> words =
                parts.stream().map(label -> label.words(place)).toList();
        int count = words.get(0).size();
        List<String> whole = words.stream()
                .map(some -> CalendarNames.letters(String.join("", some)))
                .toList();
        boolean alike = words.stream().allMatch(some -> some.size() == count);
        List<List<LabelField>> found = alike && count <= 1 ? List.of() : names(whole);
        if (found.isEmpty() && isSpan(place, words)) {
            found = names(words.stream().map(span -> span.get(0)).toList());
        }
        if (!found.isEmpty() || !alike) {
            return found.isEmpty() ? unknown(whole) : found;
        }
        found = List.of(List.of());
        for (int i = 0; i < count; i++) {
            int at = i;
            List<String> column = words.stream().map(some -> some.get(at)).toList();
            List<List<LabelField>> names = names(column);
            found = extended(found, names.isEmpty() ? unknown(column) : names);
        }
        return found;
    }

    private boolean isSpan(int place, List<List<String>> words) {
        return parts.stream()
                        .allMatch(label ->
                                label.texts().get(place).matches("\\h*\\p{L}+(\\h?[-\u2013/]\\h?\\p{L}+)?\\h*"))
                && words.stream().anyMatch(span -> span.size() > 1)
                && !CalendarNames.inEnglish(words.stream().flatMap(List::stream).toList())
                        .isEmpty();
    }

    /** Two names make one cycle whatever they mean, so other languages are loaded only for more, or for a date. */
    private List<List<LabelField>> names(List<String> words) {
        long distinct = words.stream().distinct().count();
        List<CalendarNames.Match> matches = CalendarNames.inEnglish(words);
        if (matches.isEmpty() && distinct > 1 && distinct <= MOST_NAMES && words.size() > 2) {
            matches = CalendarNames.inAnyLanguage(words);
        }
        return matches.stream()
                .map(match -> List.of(new LabelField(match.places(), Kind.NAME, match.unit())))
                .toList();
    }

    private static List<List<LabelField>> unknown(List<String> words) {
        Names seen = new Names();
        return List.of(
                List.of(new LabelField(words.stream().mapToDouble(seen::of).toArray(), Kind.UNKNOWN, Unit.NONE)));
    }

    private LabelField counted(int place) {
        List<String> before = first.words(place);
        String word = before.isEmpty()
                        || parts.stream().anyMatch(label -> !label.words(place).contains(before.get(before.size() - 1)))
                ? "?"
                : before.get(before.size() - 1);
        Unit unit = UNITS.keySet().stream()
                .filter(known ->
                        List.of(UNITS.getOrDefault(known, "").split(" ", -1)).contains(word))
                .findFirst()
                .orElse(Unit.NONE);
        LabelField field = new LabelField(each(label -> label.number(place)), Kind.NUMBER, unit);
        if (field.unit() == Unit.NONE && field.isWithin(1900, 2200)) {
            return new LabelField(field.values(), Kind.NUMBER, Unit.YEAR);
        }
        return field.unit() == Unit.QUARTER && !field.isWithin(1, 4) ? number(field.values()) : field;
    }

    private void addWithNumbers(List<LabelField> words) {
        List<LabelField> numbers = IntStream.range(0, first.numbers().size())
                .mapToObj(this::counted)
                .toList();
        DateFields dates = new DateFields(parts, numbers, words);
        dates.meanings().forEach(meaning -> add(meaning.fields(), meaning.likely()));
        if (dates.areEvident()) {
            return;
        }
        boolean dotted = numbers.size() == 2
                && parts.stream().allMatch(label -> label.texts().get(1).equals("."));
        // Nobody writes the decimals 1.10 and 1.9 in one column.
        boolean versions = dotted
                && parts.stream().anyMatch(label -> label.numbers().get(1).matches("[1-9]0"))
                && parts.stream().anyMatch(label -> label.numbers().get(1).length() == 1);
        if (dotted && !versions) {
            addSigned(
                    words,
                    number(each(label -> Double.parseDouble(
                            label.numbers().get(0) + "." + label.numbers().get(1)))));
        }
        if (numbers.size() == 1) {
            addSigned(words, numbers.get(0));
        } else if (!numeric || versions) {
            add(joined(numbers, words), !dotted || versions);
        }
    }

    /** A minus after a word is a hyphen, but after a single letter, as in T-3, it may be either. */
    private void addSigned(List<LabelField> words, LabelField field) {
        double[] signed = IntStream.range(0, parts.size())
                .mapToDouble(
                        label -> (parts.get(label).texts().get(0).endsWith("-") ? -1 : 1) * field.values()[label] + 0.0)
                .toArray();
        boolean hyphens = parts.stream().allMatch(label -> label.texts().get(0).matches(".*\\p{L}\\h?-"));
        if (hyphens) {
            add(joined(List.of(field), words), true);
        }
        if (!hyphens || first.texts().get(0).matches("\\p{L}-|(day|week)\\h-")) {
            add(joined(List.of(new LabelField(signed, field.kind(), field.unit())), words), !hyphens);
        }
    }

    /** A date and a time with its offset from UTC are one instant. */
    private void add(List<LabelField> fields, boolean likely) {
        double[] clock = each(label -> (Double.isNaN(label.seconds()) ? 0 : label.seconds())
                - (Double.isNaN(label.offset()) ? 0 : label.offset()));
        List<LabelField> timed = new ArrayList<>(fields);
        for (int i = 0; i < timed.size() && parts.stream().anyMatch(label -> !Double.isNaN(label.offset())); i++) {
            if (timed.get(i).kind() == Kind.DATE && timed.get(i).unit() == Unit.DAY) {
                double[] days = timed.get(i).values();
                timed.set(
                        i,
                        new LabelField(
                                IntStream.range(0, days.length)
                                        .mapToDouble(label -> days[label] + clock[label] / 86_400)
                                        .toArray(),
                                Kind.DATE,
                                Unit.DAY));
                Arrays.fill(clock, 0);
            }
        }
        timed.add(new LabelField(clock, Kind.NUMBER, Unit.CLOCK));
        timed.removeIf(field -> !field.varies());
        if (!timed.isEmpty() && timed.size() <= MOST_FIELDS) {
            all.add(new Meaning(timed, likely));
        }
    }
}
