package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Sorted entries against a plain loop over each row, to the last bit. */
class SortedEntriesProperties {
    private static final int ROWS = 300;

    private static PlainRows rows(SplittableRandom random, int states, IntUnaryOperator width) {
        int[] starts = new int[ROWS + 1];
        Arrays.setAll(starts, row -> row == 0 ? 0 : starts[row - 1] + width.applyAsInt(row));
        int[] targets = IntStream.range(0, ROWS)
                .flatMap(row -> random.ints(0, states)
                        .distinct()
                        .limit(starts[row + 1] - starts[row])
                        .sorted())
                .toArray();
        return new PlainRows(
                ROWS, starts, targets, random.doubles(targets.length).toArray());
    }

    @Property(seed = "1", tries = 100)
    void unevenRowsKeepTheirSums(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.doubles(16 << random.nextInt(14), -1, 1).toArray();
        double[] rewards = random.doubles(ROWS).toArray();
        SortedEntries entries = new SortedEntries();
        for (int widest : new int[] {4, 9, 3}) {
            PlainRows plain = rows(random, values.length, row -> random.nextInt(widest + 1));
            Rows rows = random.nextBoolean() ? plain : NarrowRows.orPlain(plain);
            int from = random.nextInt(ROWS / 2);
            assertTrue(SortedEntries.suit(rows, from, ROWS) && entries.fill(rows, from, ROWS));
            double[] out = new double[ROWS - from];
            entries.expect(rewards, from, 0.9, values, out);
            for (int row = from; row < ROWS; row++) {
                double sum = 0;
                for (int k = plain.starts[row]; k < plain.starts[row + 1]; k++) {
                    sum += plain.weights[k] * values[plain.targets[k]];
                }
                assertEquals(rewards[row] + 0.9 * sum, out[row - from]);
            }
        }
    }

    @Example
    void widthsThatRepeatAndLongRowsAreLeftAlone() {
        SplittableRandom random = new SplittableRandom(1);
        assertFalse(SortedEntries.suit(rows(random, 1000, row -> 3), 0, ROWS));
        assertFalse(SortedEntries.suit(rows(random, 1000, row -> 1 + row % 2), 0, ROWS));
        assertFalse(SortedEntries.suit(rows(random, 1000, row -> 20 + random.nextInt(20)), 0, ROWS));
    }

    @Example
    void rowsThatAreSummedInAnotherOrderAreRefused() {
        PlainRows withARun = rows(new SplittableRandom(1), 64, row -> row == 7 ? 64 : row % 3);
        assertFalse(new SortedEntries().fill(withARun, 0, ROWS));
        PlainRows descending = new PlainRows(1, new int[] {0, 2}, new int[] {90_000, 1}, new double[] {0.5, 0.5});
        assertFalse(new SortedEntries().fill(descending, 0, 1));
    }
}
