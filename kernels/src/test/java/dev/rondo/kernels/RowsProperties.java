package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Every layout against EJML's dense product. */
@PropertyDefaults(tries = 300)
class RowsProperties {
    private static final int TARGETS = 900;
    private static final int ROWS = 240;

    enum Structure {
        SCATTERED,
        CERTAIN,
        CONSECUTIVE,
        STENCILS,
        STRIDED
    }

    /** Random rows of one structure, beside their dense matrix. */
    private static final class Sample {
        final DMatrixRMaj dense = new DMatrixRMaj(ROWS, TARGETS);
        final PlainRows plain;
        final double[] rewards;
        final double[] values;
        final double[] expected;

        Sample(Structure structure, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            int stride = structure == Structure.STRIDED ? 2 + random.nextInt(4) : 1;
            int run = 9 + random.nextInt(40);
            int[] starts = new int[ROWS + 1];
            int[] targets = new int[ROWS * 40];
            double[] weights = new double[targets.length];
            for (int row = 0; row < ROWS; row++) {
                boolean shared = structure == Structure.STENCILS || structure == Structure.STRIDED;
                SplittableRandom shape = new SplittableRandom(
                        shared ? seed + (stride > 1 ? row % 3 : row / run % 3) : random.nextLong());
                int width = structure == Structure.CERTAIN ? 1 : shape.nextInt(40);
                int spacing = structure == Structure.CONSECUTIVE ? 1 : 1 + shape.nextInt(3);
                int target = shared ? 5 + (stride > 1 ? row / 3 * stride : row) : random.nextInt(TARGETS - 120);
                starts[row + 1] = starts[row] + width;
                for (int k = starts[row]; k < starts[row + 1]; k++, target += 1 + shape.nextInt(spacing)) {
                    targets[k] = target;
                    weights[k] = structure == Structure.CERTAIN ? 1 : shape.nextDouble();
                    dense.set(row, target, weights[k]);
                }
            }
            plain = new PlainRows(ROWS, starts, targets, weights).trimmed();
            rewards = random.doubles(ROWS).toArray();
            values = random.doubles(TARGETS, -1, 1).toArray();
            DMatrixRMaj result = new DMatrixRMaj(rewards);
            CommonOps_DDRM.multAdd(0.5, dense, new DMatrixRMaj(values), result);
            expected = result.data;
        }

        Rows smallest() {
            return new Compactor().smallest(plain, false).share(new ArrayPool());
        }

        Rows compacted(boolean lanes) {
            return new Compactor().compact(plain, lanes).orElse(plain).share(new ArrayPool());
        }
    }

    @Provide
    Arbitrary<Kernels> kernels() {
        return new KernelProperties().kernels();
    }

    @Property(seed = "5")
    void rangesListsAndCopiesEqualTheDenseRows(
            @ForAll("kernels") Kernels kernels, @ForAll Structure structure, @ForAll boolean lanes, @ForAll long seed) {
        Sample sample = new Sample(structure, seed);
        Rows rows = sample.compacted(lanes);
        assertEquals(
                List.of(PlainRows.class, SingleRows.class, PlainRows.class, StencilRows.class, StencilRows.class)
                        .get(structure.ordinal()),
                rows.getClass());
        SplittableRandom random = new SplittableRandom(seed);
        int from = random.nextInt(50);
        int to = ROWS - random.nextInt(50);
        double[] out = new double[ROWS + 3];
        rows.expect(kernels, from, to, sample.rewards, 0.5, sample.values, out, 3);
        assertArrayEquals(
                IntStream.range(-3, ROWS)
                        .mapToDouble(row -> row < from || row >= to ? 0 : sample.expected[row])
                        .toArray(),
                out,
                1e-13);
        int[] listed = random.ints(30, 0, ROWS).toArray();
        double[] picked = new double[listed.length];
        rows.expectListed(kernels, listed, listed.length, sample.rewards, 0.5, sample.values, picked);
        assertArrayEquals(
                Arrays.stream(listed).mapToDouble(row -> sample.expected[row]).toArray(), picked, 1e-13);
        int[] targets = new int[40];
        double[] weights = new double[40];
        double[] spread = new double[TARGETS];
        assertEquals(rows.width(from), rows.copy(from, targets, weights));
        IntStream.range(0, rows.width(from)).forEach(k -> spread[targets[k]] = weights[k]);
        assertArrayEquals(CommonOps_DDRM.extractRow(sample.dense, from, null).data, spread);
        int[] both = new int[81];
        BitSet ended = new BitSet();
        ended.set(from + 1);
        assertEquals(1 + rows.width(from), new EndedRows(rows, ended).copyTargets(from, from + 2, both, 1));
        assertArrayEquals(Arrays.copyOf(targets, rows.width(from)), Arrays.copyOfRange(both, 1, 1 + rows.width(from)));
    }

    @Property(seed = "6")
    void aSelectionFollowsEachChange(
            @ForAll("kernels") Kernels kernels, @ForAll Structure structure, @ForAll long seed) {
        Sample sample = new Sample(structure, seed);
        Rows rows = sample.compacted(false);
        SplittableRandom random = new SplittableRandom(seed);
        Rows selection = rows.newSelection(60, 60 * 40);
        int[] before = new int[60];
        Arrays.fill(before, -1);
        int[] chosen = IntStream.range(20, 80).toArray();
        for (int round = 0; round < 4; round++) {
            rows.select(chosen, before, selection);
            double[] out = new double[selection.count()];
            selection.expect(
                    kernels,
                    0,
                    60,
                    Arrays.stream(chosen)
                            .mapToDouble(row -> sample.rewards[row])
                            .toArray(),
                    0.5,
                    sample.values,
                    out,
                    0);
            assertArrayEquals(
                    Arrays.stream(chosen)
                            .mapToDouble(row -> sample.expected[row])
                            .toArray(),
                    out,
                    1e-13);
            before = chosen.clone();
            random.ints(round + 1, 0, 60)
                    .forEach(place -> chosen[place] = (int) Math.floorMod(seed * (place + 7L), (long) ROWS));
        }
    }

    @Property(seed = "7")
    void stridedRunsEqualTheDenseRows(
            @ForAll("kernels") Kernels kernels,
            @ForAll boolean strided,
            @ForAll @IntRange(max = 30) int from,
            @ForAll long seed) {
        Sample sample = new Sample(strided ? Structure.STRIDED : Structure.STENCILS, seed);
        Optional<StridedRuns> runs = StridedRuns.of(sample.compacted(false), from, ROWS - 1);
        Assume.that(strided || runs.isPresent());
        double[] out = new double[ROWS - 1 - from];
        runs.orElseThrow()
                .expect(
                        kernels,
                        sample.rewards,
                        0.5,
                        sample.values,
                        new double[runs.orElseThrow().scratchLength()],
                        out);
        assertArrayEquals(Arrays.copyOfRange(sample.expected, from, ROWS - 1), out, 1e-13);
    }

    @Property(seed = "8")
    void theSmallestLayoutAndItsOwnRangeEqualTheDenseRows(
            @ForAll("kernels") Kernels kernels,
            @ForAll Structure structure,
            @ForAll @IntRange(max = 30) int from,
            @ForAll long seed) {
        Sample sample = new Sample(structure, seed);
        Rows rows = sample.smallest();
        assertEquals(
                structure == Structure.SCATTERED || structure == Structure.CONSECUTIVE, rows instanceof NarrowRows);
        RowRange range = rows.range(from, ROWS);
        double[] out = new double[ROWS - from];
        range.expect(kernels, sample.rewards, 0.5, sample.values, new double[range.scratchLength()], out);
        assertArrayEquals(Arrays.copyOfRange(sample.expected, from, ROWS), out, 1e-13);
        Rows selection = rows.newSelection(1, 40);
        rows.select(new int[] {from}, new int[] {-1}, selection);
        selection.expect(kernels, 0, 1, new double[] {sample.rewards[from]}, 0.5, sample.values, out, 0);
        assertEquals(sample.expected[from], out[0], 1e-13);
    }

    @Property(seed = "9")
    void picksThatCountUpwardsEqualTheirTargetsValues(@ForAll("kernels") Kernels kernels, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] targets = new int[ROWS];
        for (int row = 0; row < ROWS; row++) {
            targets[row] = row % 40 == 0 || row % 40 == 37 ? random.nextInt(TARGETS - 40) : targets[row - 1] + 1;
        }
        double[] values = random.doubles(TARGETS).toArray();
        double[] rewards = random.doubles(ROWS).toArray();
        double[] out = new double[ROWS - 3];
        RowRange range = new SingleRows(targets).range(3, ROWS);

        range.expect(kernels, rewards, 0.5, values, new double[0], out);
        assertArrayEquals(
                IntStream.range(3, ROWS)
                        .mapToDouble(row -> rewards[row] + 0.5 * values[targets[row]])
                        .toArray(),
                out);
    }

    @Property(seed = "10", tries = 20)
    void onlyTargetsWithinSixteenBitsOfEachOtherAreNarrow(@ForAll @IntRange(min = 65_530, max = 65_540) int span) {
        Rows rows = NarrowRows.orPlain(
                new PlainRows(1, new int[] {0, 2}, new int[] {70_000, 70_000 + span}, new double[] {0.5, 0.5}));
        int[] targets = new int[2];
        rows.copy(0, targets, new double[2]);
        assertArrayEquals(new int[] {70_000, 70_000 + span}, targets);
        assertEquals(span < 65_536, rows instanceof NarrowRows);
    }
}
