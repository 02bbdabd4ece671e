package dev.rondo.formats.internal.cells;

import dev.rondo.formats.internal.source.BadFile;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds an item by its label. Files that list the items in order never make it build its map. */
public final class LabelIndex {
    public static final int ABSENT = -1;

    private final int size;
    private final IntFunction<String> labels;
    private final Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>(0);
    private int expected;
    private int @Nullable [] firsts;

    public LabelIndex(int size, IntFunction<String> labels) {
        this.size = size;
        this.labels = labels;
    }

    public int find(String label) {
        if (!labels.apply(expected).equals(label)) {
            if (places.isEmpty()) {
                IntStream.range(0, size)
                        .forEach(item -> places.putIfAbsent(Spreadsheets.readBack(labels.apply(item)), item));
                IntStream.range(0, size).forEach(item -> places.put(labels.apply(item), item));
            }
            String plain = Spelling.withoutDecimals(label);
            int place =
                    places.getOrDefault(label, places.getOrDefault(plain, places.getOrDefault(plain + ".0", ABSENT)));
            if (place == ABSENT) {
                return ABSENT;
            }
            expected = place;
        }
        int found = expected;
        expected = (expected + 1) % size;
        return found;
    }

    /** Returns for each item the first that has its label in a table, or nothing if all labels differ. */
    public int[] firstsOfEqualLabels() {
        if (firsts == null) {
            Object2IntOpenHashMap<String> seen = new Object2IntOpenHashMap<>(size);
            int[] all = new int[size];
            Arrays.setAll(all, item -> seen.computeIfAbsent(Spreadsheets.readBack(labels.apply(item)), label -> item));
            firsts = seen.size() == size ? new int[0] : all;
        }
        return firsts;
    }

    /** Returns the error for a label that {@link #find} does not know. */
    public BadFile missing(Sheet sheet, String owner, String what, String label) {
        return sheet.error(owner + " has no " + what + " " + BadFile.quote(label)
                + Spelling.suggest(label, IntStream.range(0, size).mapToObj(labels)));
    }
}
