package dev.rondo.formats.internal.cells;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The order in which labels run: numeric if all are numbers, by the calendar for phases, and otherwise as given. */
public final class LabelOrder {
    public static final long NO_INTEGER = Long.MIN_VALUE;

    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,300}([.,]\\d{0,300})?");
    private static final int MOST_DIGITS = 9;
    private static final int SHORTEST_NAME = 2;

    private LabelOrder() {}

    public static double value(String label) {
        long whole = integer(label);
        return whole != NO_INTEGER
                ? (double) whole
                : NUMBER.matcher(label).matches() ? Double.parseDouble(label.replace(',', '.')) : Double.NaN;
    }

    /** Returns whether a label is exactly what printing some int gives. */
    public static boolean isInteger(String label) {
        return integer(label) != NO_INTEGER;
    }

    /** Returns the int that prints as a label, or {@link #NO_INTEGER}. */
    public static long integer(String label) {
        int length = label.length();
        int first = length > 0 && label.charAt(0) == '-' ? 1 : 0;
        if (length == first || length - first > MOST_DIGITS || (label.charAt(first) == '0' && length > 1)) {
            return NO_INTEGER;
        }
        int number = 0;
        for (int i = first; i < length; i++) {
            int digit = label.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return NO_INTEGER;
            }
            number = 10 * number + digit;
        }
        return first == 0 ? number : -number;
    }

    /** Sorts a range of items by their values, unless one has none. Equal values keep their order. */
    public static void sort(int[] items, int from, int to, IntToDoubleFunction value) {
        boolean sorted = true;
        for (int i = from; i < to; i++) {
            if (Double.isNaN(value.applyAsDouble(items[i]))) {
                return;
            }
            sorted &= i == from || value.applyAsDouble(items[i - 1]) <= value.applyAsDouble(items[i]);
        }
        if (!sorted) {
            int[] range = Arrays.copyOfRange(items, from, to);
            IntArrays.mergeSort(range, (a, b) -> Double.compare(value.applyAsDouble(a), value.applyAsDouble(b)));
            System.arraycopy(range, 0, items, from, range.length);
        }
    }

    /** Returns the order of phases by number or English name alone, which is the one that a written table has. */
    public static int[] ofPhases(List<String> labels) {
        int[] order = IntStream.range(0, labels.size()).toArray();
        List<ToDoubleFunction<String>> scales = List.of(
                LabelOrder::value,
                label -> inCalendar(label, DayOfWeek.values()),
                label -> inCalendar(label, Month.values()));
        for (ToDoubleFunction<String> scale : scales) {
            double[] values = labels.stream().mapToDouble(scale).toArray();
            sort(order, 0, order.length, place -> values[place]);
        }
        return order;
    }

    /** Returns the place of an English name, or of its first letters, or NaN. */
    public static double inCalendar(String label, Enum<?>[] units) {
        String name = label.toUpperCase(Locale.ROOT).replaceFirst("\\.$", "").replace("WEDS", "WED");
        int[] matches = IntStream.range(0, units.length)
                .filter(unit -> units[unit].name().startsWith(name))
                .toArray();
        return name.length() >= SHORTEST_NAME && matches.length == 1 ? matches[0] : Double.NaN;
    }
}
