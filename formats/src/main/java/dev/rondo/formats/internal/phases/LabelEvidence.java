package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.phases.LabelField.Kind;
import dev.rondo.formats.internal.phases.LabelField.Unit;
import dev.rondo.formats.internal.phases.LabelMeanings.Meaning;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the labels say of the order of the rows, by the rules of docs/tables.md. Phases are numbered as they appear. */
final class LabelEvidence {
    /** So few labels are often in the order of the alphabet by chance. */
    private static final int FEW = 3;

    final List<Integer> asFiled;

    /** Whether the labels are sorted as text. */
    final boolean sorted;

    private final List<String> labels;
    private final LabelMeanings meanings;

    /** The keys that may confirm the rows, and those of them that may replace their order. */
    private final List<SortKey> keys = new ArrayList<>();

    private final List<SortKey> likely = new ArrayList<>();

    LabelEvidence(List<String> labels) {
        this.labels = labels;
        asFiled = IntStream.range(0, labels.size()).boxed().toList();
        sorted = Stream.<Comparator<String>>of(Comparator.naturalOrder(), Comparator.comparing(CalendarNames::plain))
                .anyMatch(order -> IntStream.range(1, labels.size())
                        .allMatch(label -> order.compare(labels.get(label - 1), labels.get(label)) <= 0));
        meanings = new LabelMeanings(labels);
        for (Meaning meaning : meanings.all) {
            List<SortKey> own = SortKey.allOf(meaning.fields(), true);
            keys.addAll(own);
            if (meaning.likely()) {
                likely.add(own.get(0));
            }
        }
    }

    /** Returns two labels that mean the same though they are written differently, or none. */
    List<Integer> tie() {
        List<Integer> tie = likely.isEmpty()
                        || meanings.hasSpans()
                        || likely.stream().anyMatch(key -> key.tie().isEmpty())
                ? List.of()
                : likely.get(0).tie();
        return tie.isEmpty()
                        || meanings.numeric
                        || CalendarNames.letters(labels.get(tie.get(0)))
                                .equals(CalendarNames.letters(labels.get(tie.get(1))))
                ? List.of()
                : tie;
    }

    /** Returns each order that the labels may mean, which is none if they are not understood. */
    List<List<Integer>> byLabels() {
        List<List<Integer>> orders = likely.stream()
                .filter(key -> key.fields().stream().anyMatch(field -> field.kind() != Kind.UNKNOWN))
                .map(SortKey::order)
                .distinct()
                .toList();
        return orders.isEmpty() && labels.stream().anyMatch(label -> label.matches(".*\\d.*"))
                ? List.of(withNumbersAsSuch())
                : orders;
    }

    private List<Integer> withNumbersAsSuch() {
        boolean raw = labels.equals(labels.stream().sorted().toList());
        List<String> padded = labels.stream()
                .map(label -> Pattern.compile("[0-9]{1,18}")
                        .matcher(raw ? label : CalendarNames.plain(label))
                        .replaceAll(digits -> "0".repeat(18 - digits.group().length()) + digits.group()))
                .toList();
        return asFiled.stream().sorted(Comparator.comparing(padded::get)).toList();
    }

    /** Returns whether the rows are in order under some reading, be it a falling one. */
    boolean allowTheRows() {
        return meanings.all.stream()
                        .flatMap(meaning -> SortKey.allOf(meaning.fields(), false).stream())
                        .anyMatch(key -> key.isFollowed(field -> true, true))
                || !sorted
                || meanings.all.isEmpty();
    }

    /** Returns the orders that remain: one, or several if the labels leave it open. */
    List<List<Integer>> orders(boolean rowsDisagree) {
        List<List<Integer>> meant = byLabels();
        List<List<Integer>> open =
                Stream.concat(Stream.of(asFiled), meant.stream()).distinct().toList();
        if (hasAFixedOrder(meant)) {
            return List.of(
                    meanings.numeric
                            ? meant.get(0)
                            : Arrays.stream(LabelOrder.ofPhases(labels)).boxed().toList());
        }
        if (likely.isEmpty()) {
            return sorted || rowsDisagree ? open : List.of(asFiled);
        }
        if (keys.stream().anyMatch(key -> key.isFollowed(field -> false, false))) {
            // Dates that were sorted as text are in order under whichever reading puts their first number first.
            return hasRivalDates(meant) || (meanings.numeric && !meant.contains(asFiled)) ? open : List.of(asFiled);
        }
        List<SortKey> backwards = likely.stream()
                .filter(key -> key.steps(1) == 0
                        && isDate(key)
                        && (labels.size() > 2 || !key.isFollowed(field -> true, false)))
                .toList();
        boolean fractions = labels.stream().allMatch(label -> label.matches("\\d/\\d+\\D*"));
        if (!backwards.isEmpty() && !fractions && !(sorted && meant.size() > 1)) {
            return backwards.get(0).fields().stream().anyMatch(field -> field.kind() == Kind.UNKNOWN)
                    ? open
                    : List.of(backwards.get(0).order());
        }
        boolean falls = keys.stream().anyMatch(key -> key.steps(1) == 0) && labels.size() > 2;
        // Shuffled rows may come round by chance.
        boolean turned = !falls && !rowsDisagree && keys.stream().anyMatch(key -> key.isFollowed(field -> true, false));
        if (turned
                && (!sorted
                        || keys.stream()
                                .anyMatch(key -> key.fields().get(0).startsAnywhere()
                                        && key.isFollowed(key.fields().get(0)::equals, false)))) {
            return hasRivalDates(meant) ? open : List.of(asFiled);
        }
        if (likely.stream()
                        .allMatch(key ->
                                key.fields().stream().anyMatch(field -> field.kind() == Kind.UNKNOWN) && !isDate(key))
                && !sorted
                && !rowsDisagree) {
            return List.of(asFiled);
        }
        boolean sure =
                meant.size() == 1 && (!falls || rowsDisagree) && likely.stream().noneMatch(SortKey::assumesAStart);
        return sure && isAnAccident(turned, rowsDisagree) ? meant : open;
    }

    /** Plain numbers and English names have one order, whatever the rows do. */
    private boolean hasAFixedOrder(List<List<Integer>> meant) {
        return meanings.numeric
                ? meant.size() == 1
                        && keys.stream()
                                .noneMatch(key ->
                                        key.steps(-1) == 0 && !key.order().equals(meant.get(0)))
                : Stream.<Enum<?>[]>of(DayOfWeek.values(), Month.values())
                        .anyMatch(units ->
                                labels.stream().noneMatch(label -> Double.isNaN(LabelOrder.inCalendar(label, units))));
    }

    private boolean hasRivalDates(List<List<Integer>> meant) {
        return sorted && meant.size() > 1 && likely.stream().anyMatch(LabelEvidence::isDate);
    }

    private static boolean isDate(SortKey key) {
        return key.fields().stream().anyMatch(field -> field.kind() == Kind.DATE);
    }

    /** Returns whether rows that follow no reading, or only by coming round, are sorted as text or shuffled. */
    private boolean isAnAccident(boolean turned, boolean rowsDisagree) {
        SortKey key = likely.get(0);
        boolean times = key.fields().stream().allMatch(field -> field.unit() != Unit.NONE);
        boolean oneKey = key.fields().size() == 1 || key.fields().stream().allMatch(LabelField::hasSize);
        if (sorted) {
            // Words after a number, as in "4 weeks to go", may make it count down.
            boolean mayFall = !times && labels.get(0).matches(".*\\d\\h+\\p{L}.*");
            return isDate(key) || (!mayFall && (turned ? key.isCutInAnEvenRun() : times || labels.size() > FEW));
        }
        boolean shuffled = key.steps(1) > 1
                && key.steps(-1) > 1
                && keys.stream().noneMatch(other -> other.isFollowed(field -> true, true));
        return oneKey
                && (rowsDisagree
                        || (times && shuffled)
                        || (isDate(key) && key.fields().get(0).unit() != Unit.DAY_OF_ANY_YEAR));
    }
}
