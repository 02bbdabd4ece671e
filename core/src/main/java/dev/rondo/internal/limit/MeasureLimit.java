package dev.rondo.internal.limit;

/**
 * A limit on a measure.
 *
 * @param side 1 for the most, and -1 for the least
 */
public record MeasureLimit(String measure, double amount, int side) {
    @Override
    public String toString() {
        return measure + (side > 0 ? " at most " : " at least ") + amount;
    }
}
