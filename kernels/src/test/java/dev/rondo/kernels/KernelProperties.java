package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Each loop, in both forms, against EJML or a stream. */
@PropertyDefaults(tries = 300)
class KernelProperties {
    @Provide
    Arbitrary<Kernels> kernels() {
        return Arbitraries.of(Stream.concat(Stream.of(Kernels.scalar()), Kernels.vector().stream())
                .toList());
    }

    @Property(seed = "1")
    void dotEqualsEjml(
            @ForAll("kernels") Kernels kernels, @ForAll @IntRange(min = 1, max = 70) int length, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] weights = random.doubles(length + 3).toArray();
        double[] values = random.doubles(length + 5, -1, 1).toArray();
        double expected = CommonOps_DDRM.dot(
                new DMatrixRMaj(Arrays.copyOfRange(weights, 3, 3 + length)),
                new DMatrixRMaj(Arrays.copyOfRange(values, 5, 5 + length)));
        assertEquals(expected, kernels.dot(weights, 3, values, 5, length), 1e-13);
    }

    @Property(seed = "2")
    void argmaxTakesTheFirstOfTheGreatest(
            @ForAll("kernels") Kernels kernels, @ForAll @IntRange(min = 1, max = 70) int length, @ForAll long seed) {
        double[] worth = new SplittableRandom(seed)
                .ints(length + 4, -9, length / 2)
                .asDoubleStream()
                .toArray();
        List<Double> range = Arrays.stream(worth, 2, 2 + length).boxed().toList();
        assertEquals(2 + range.indexOf(Collections.max(range)), kernels.argmax(worth, 2, 2 + length));
    }

    @Property(seed = "3")
    void rangesHoldExactlyTheExtremes(@ForAll @IntRange(min = 1, max = 70) int length, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] a = random.doubles(length, -5, 3).toArray();
        double[] b = random.doubles(length).toArray();
        Range range = new Range();
        range.includeEntries(a);
        assertRange(Arrays.stream(a), range);
        range.clear().includeDifferences(a, b, 0, a.length);
        assertRange(IntStream.range(0, length).mapToDouble(i -> a[i] - b[i]), range);
        a[random.nextInt(length)] = Double.NaN;
        range.clear().includeEntries(a);
        assertTrue(Double.isNaN(range.magnitude()));
    }

    private static void assertRange(DoubleStream numbers, Range range) {
        DoubleSummaryStatistics expected = numbers.summaryStatistics();
        assertEquals(expected.getMin(), range.low());
        assertEquals(expected.getMax(), range.high());
        assertEquals(expected.getMax() - expected.getMin(), range.span());
        assertEquals((expected.getMax() + expected.getMin()) / 2, range.middle());
        assertEquals(Math.max(Math.abs(expected.getMin()), Math.abs(expected.getMax())), range.magnitude());
    }

    @Property(seed = "4")
    void trailWritesItsRangeAlone(
            @ForAll("kernels") Kernels kernels, @ForAll @IntRange(min = 1, max = 40) int length, @ForAll long seed) {
        double[] worth = new SplittableRandom(seed).doubles(length + 4).toArray();
        double[] wake = new double[worth.length];
        kernels.trail(worth, 2, 2 + length, 1.5, 0.5, 7, wake);
        assertArrayEquals(
                IntStream.range(0, worth.length)
                        .mapToDouble(k -> k < 2 || k >= 2 + length ? 0 : 7 + (1.5 - worth[k]) / 2)
                        .toArray(),
                wake);
    }

    @Property(seed = "8")
    void listsExactlyTheTimesThatHaveCome(
            @ForAll("kernels") Kernels kernels,
            @ForAll @IntRange(max = 70) int length,
            @ForAll @IntRange(max = 20) int most,
            @ForAll long seed) {
        double[] times = new SplittableRandom(seed)
                .ints(length, 0, 12)
                .mapToDouble(time -> time == 11 ? Double.POSITIVE_INFINITY : time)
                .toArray();
        int[] expected = IntStream.range(0, length).filter(i -> times[i] <= 1).toArray();
        int[] places = new int[length + 1];
        int count = kernels.listUpTo(times, 1, most, places);
        assertEquals(Math.min(expected.length, most + 1), Math.min(count, most + 1));
        assertArrayEquals(Arrays.copyOf(expected, count), Arrays.copyOf(places, count));
    }
}
