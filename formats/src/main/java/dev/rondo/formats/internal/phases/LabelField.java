package dev.rondo.formats.internal.phases;

import java.util.Arrays;

/**
 * One part of the phases' labels, such as their week or their time of day.
 *
 * @param values its value in each label
 */
record LabelField(double[] values, Kind kind, Unit unit) {
    /** What the values come from. */
    enum Kind {
        NUMBER,
        /** A name in a cycle that may start anywhere, such as a weekday. */
        NAME,
        /** A year, or a day or a month of a date. */
        DATE,
        /** Words that are not understood, numbered as they appear. */
        UNKNOWN
    }

    /** What the values count, the largest first. The last two have no known size, and only a step is known to be a time. */
    enum Unit {
        YEAR,
        QUARTER,
        MONTH,
        WEEK,
        DAY_OF_ANY_YEAR,
        DAY,
        PART_OF_DAY,
        HOUR,
        CLOCK,
        STEP,
        NONE
    }

    boolean hasSize() {
        return unit.compareTo(Unit.STEP) < 0;
    }

    /** Returns whether the values come round in a cycle that has no first one. */
    boolean startsAnywhere() {
        return kind == Kind.NAME || unit == Unit.DAY_OF_ANY_YEAR;
    }

    boolean varies() {
        return Arrays.stream(values).anyMatch(value -> value != values[0]);
    }

    boolean isWithin(double least, double most) {
        return Arrays.stream(values).allMatch(value -> value >= least && value <= most);
    }
}
