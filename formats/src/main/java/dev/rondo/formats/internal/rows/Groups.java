package dev.rondo.formats.internal.rows;

import dev.rondo.formats.internal.cells.LabelOrder;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Items sorted by the group that each belongs to, and otherwise in their own order.
 *
 * @param starts where each group begins among the items, and one more entry
 */
public record Groups(int[] starts, int[] items) {
    public static Groups of(int items, int groups, IntUnaryOperator groupOf) {
        int[] starts = new int[groups + 2];
        for (int item = 0; item < items; item++) {
            starts[groupOf.applyAsInt(item) + 2]++;
        }
        for (int group = 2; group < starts.length; group++) {
            starts[group] += starts[group - 1];
        }
        int[] sorted = new int[items];
        for (int item = 0; item < items; item++) {
            sorted[starts[groupOf.applyAsInt(item) + 1]++] = item;
        }
        return new Groups(starts, sorted);
    }

    public int size(int group) {
        return starts[group + 1] - starts[group];
    }

    public int item(int group, int place) {
        return items[starts[group] + place];
    }

    /** Sorts each group by the items' values, where all of them have one. */
    public Groups sortedBy(IntToDoubleFunction value) {
        for (int group = 0; group + 2 < starts.length; group++) {
            LabelOrder.sort(items, starts[group], starts[group + 1], value);
        }
        return this;
    }

    /** Returns each item's place within its group. */
    public int[] places() {
        int[] places = new int[items.length];
        for (int group = 0; group + 2 < starts.length; group++) {
            for (int place = 0; place < size(group); place++) {
                places[item(group, place)] = place;
            }
        }
        return places;
    }
}
