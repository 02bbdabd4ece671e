package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is equal is stored once, and what merely looks alike is not. */
class SharingTest {
    @Test
    void thePoolSharesOnlyEqualArraysAndCountsEachOnce() {
        ArrayPool pool = new ArrayPool();
        double[] first = new double[4096];
        assertSame(first, pool.share(first));
        assertSame(first, pool.share(new double[4096]));
        // The hash samples a long array, and misses this entry.
        double[] almost = new double[4096];
        almost[1] = 1;
        assertSame(almost, pool.share(almost));
        assertSame(pool.share(new int[] {1, 2}), pool.share(new int[] {1, 2}));
        assertEquals(2 * 4096 * 8 + 2 * 4, pool.bytes());
    }

    @Test
    void theIndexKeepsEveryItemAsItGrowsUntilItIsCleared() {
        HashIndex index = new HashIndex();
        long[] hashes = new SplittableRandom(1).longs(5000).toArray();
        IntStream.range(0, hashes.length).forEach(item -> index.put(hashes[item], item));
        assertArrayEquals(
                IntStream.range(0, hashes.length).toArray(),
                Arrays.stream(hashes).mapToInt(index::get).toArray());
        assertEquals(HashIndex.ABSENT, index.get(7));
        index.clear();
        assertEquals(HashIndex.ABSENT, index.get(hashes[0]));
    }

    /** Rows of ten entries: the last target is {@code gap} further on, and the weights are those of a kind. */
    private static PlainRows rows(int count, IntUnaryOperator gap, IntUnaryOperator kind) {
        return new PlainRows(
                count,
                IntStream.rangeClosed(0, count).map(row -> 10 * row).toArray(),
                IntStream.range(0, 10 * count)
                        .map(k -> k / 10 + k % 10 + (k % 10 == 9 ? gap.applyAsInt(k / 10) : 0))
                        .toArray(),
                IntStream.range(0, 10 * count)
                        .mapToDouble(k -> kind.applyAsInt(k / 10) + k % 10)
                        .toArray());
    }

    @Test
    void neighboursWithEqualWeightsKeepTheirOwnOffsetsAndEachListIsStoredOnce() {
        Compactor compactor = new Compactor();
        for (int gaps : new int[] {3, 30, 2}) {
            PlainRows plain = rows(4000, row -> row % gaps, row -> row / gaps % 20);
            StencilRows compact = (StencilRows) compactor.compact(plain, true).orElseThrow();
            assertEquals(
                    List.of(10 * gaps, 10 * 20, 20 * gaps),
                    List.of(
                            compact.offsets.length,
                            compact.weights.length,
                            compact.shapes.length / StencilRows.SHAPE_SIZE));
            double[] values = new SplittableRandom(2).doubles(4100).toArray();
            double[] expected = IntStream.range(0, 4000)
                    .mapToDouble(row -> IntStream.range(10 * row, 10 * row + 10)
                            .mapToDouble(k -> plain.weights[k] * values[plain.targets[k]])
                            .sum())
                    .toArray();
            double[] out = new double[4000];
            compact.expect(Kernels.scalar(), 0, 4000, new double[4000], 1, values, out, 0);
            assertArrayEquals(expected, out, 1e-12);
        }
    }

    /** Otherwise every test of both kernels would quietly test one. */
    @Test
    void theVectorKernelsRunWhereTheProcessorHasThem() {
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        assertEquals(
                Integer.parseInt(vm.getVMOption("MaxVectorSize").getValue()) >= 32
                        && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue()),
                Kernels.vector().isPresent());
    }
}
