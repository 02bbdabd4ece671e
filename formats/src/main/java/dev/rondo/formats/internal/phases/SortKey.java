package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.phases.LabelField.Kind;
import dev.rondo.formats.internal.phases.LabelField.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some fields of the labels, the weightiest first, and how the rows run by them. Phases are numbered as they appear. */
record SortKey(List<LabelField> fields) {
    /** Returns the fields in every order; one with {@code bySize} keeps a larger unit before a smaller. */
    static List<SortKey> allOf(List<LabelField> fields, boolean bySize) {
        if (fields.isEmpty()) {
            return List.of(new SortKey(List.of()));
        }
        List<SortKey> keys = new ArrayList<>();
        for (int place = 0; place < fields.size(); place++) {
            List<LabelField> rest = new ArrayList<>(fields);
            LabelField lead = rest.remove(place);
            if (!bySize || rest.stream().noneMatch(other -> mustPrecede(other, lead))) {
                allOf(rest, bySize)
                        .forEach(key -> keys.add(new SortKey(Stream.concat(Stream.of(lead), key.fields.stream())
                                .toList())));
            }
        }
        return keys;
    }

    private static boolean mustPrecede(LabelField one, LabelField other) {
        return one.hasSize() && other.hasSize() && one.unit().compareTo(other.unit()) < 0;
    }

    int compare(int one, int other) {
        int sign = 0;
        for (int i = 0; i < fields.size() && sign == 0; i++) {
            sign = Double.compare(fields.get(i).values()[one], fields.get(i).values()[other]);
        }
        return sign;
    }

    private int phases() {
        return fields.get(0).values().length;
    }

    List<Integer> order() {
        return IntStream.range(0, phases()).boxed().sorted(this::compare).toList();
    }

    /** Returns how often the rows step up, for a sign of 1, or down. */
    long steps(int sign) {
        return IntStream.range(1, phases())
                .filter(phase -> Integer.signum(compare(phase, phase - 1)) == sign)
                .count();
    }

    /** Returns two phases that this key cannot tell apart, or none. */
    List<Integer> tie() {
        List<Integer> order = order();
        return IntStream.range(1, order.size())
                .filter(place -> compare(order.get(place - 1), order.get(place)) == 0)
                .mapToObj(place -> order.subList(place - 1, place + 1))
                .findFirst()
                .orElse(List.of());
    }

    /** Returns whether the rows, which come round once, are cut where the values go on as evenly as anywhere, as 10, 11, 8, 9 are. */
    boolean isCutInAnEvenRun() {
        double[] values = fields.get(0).values();
        double widest = IntStream.range(1, values.length)
                .mapToDouble(phase -> values[phase] - values[phase - 1])
                .max()
                .orElseThrow();
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        boolean evenOverMidnight = fields.get(0).unit() == Unit.CLOCK
                && Duration.ofDays(1).toSeconds() - (range.getMax() - range.getMin()) <= widest;
        return fields.size() == 1 && !evenOverMidnight && values[0] - values[values.length - 1] <= widest;
    }

    /** Returns whether sorting assumes where some cycle starts within a larger one, as a week does within a month. */
    boolean assumesAStart() {
        return fields.stream().skip(1).anyMatch(field -> field.kind() == Kind.NAME)
                || fields.stream().anyMatch(field -> field.kind() == Kind.UNKNOWN);
    }

    /**
     * Returns whether each field rises for as long as those before it stay the same.
     *
     * @param turns the fields that may also start anywhere and come round once, as 22:00, 23:00, 0:00 does
     * @param falls whether a field may fall instead
     */
    boolean isFollowed(Predicate<LabelField> turns, boolean falls) {
        return isFollowed(0, 0, phases(), turns, falls);
    }

    private boolean isFollowed(int depth, int from, int to, Predicate<LabelField> turns, boolean falls) {
        if (depth == fields.size()) {
            return true;
        }
        LabelField field = fields.get(depth);
        double[] values = field.values();
        int rises = 0;
        int drops = 0;
        for (int start = from, end = from + 1; end <= to; end++) {
            if (end == to || values[end] != values[start]) {
                if (!isFollowed(depth + 1, start, end, turns, falls)) {
                    return false;
                }
                rises += end < to && values[end] > values[start] ? 1 : 0;
                drops += end < to && values[end] < values[start] ? 1 : 0;
                start = end;
            }
        }
        // A date that only falls has not come round; it runs backwards.
        boolean mayTurn = turns.test(field)
                && (rises > 0
                        || depth > 0
                        || field.kind() != Kind.DATE
                        || field.unit() == Unit.MONTH
                        || field.unit() == Unit.QUARTER
                        || field.unit() == Unit.DAY_OF_ANY_YEAR);
        return drops == 0
                || field.kind() == Kind.UNKNOWN
                || (falls && rises == 0)
                || (mayTurn && drops == 1 && values[to - 1] < values[from]);
    }
}
