package dev.rondo.kernels;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector API loops. No vector crosses a method boundary, where it would be boxed unless inlined. */
final class VectorKernels implements Kernels {
    static final VectorKernels INSTANCE = new VectorKernels();

    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > SHORTEST_RUN
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();
    /** A window on this array keeps the last n lanes of a vector; masked loads are slow before JDK 20. */
    private static final double[] TAIL = new double[2 * LANES];

    static {
        Arrays.fill(TAIL, LANES, 2 * LANES, 1);
    }

    private VectorKernels() {}

    @Override
    public double dot(double[] weights, int at, double[] values, int base, int length) {
        if (length < LANES) {
            return ScalarKernels.INSTANCE.dot(weights, at, values, base, length);
        }
        int last = length - LANES;
        DoubleVector sum = DoubleVector.fromArray(SPECIES, TAIL, length & (LANES - 1))
                .mul(DoubleVector.fromArray(SPECIES, weights, at + last))
                .mul(DoubleVector.fromArray(SPECIES, values, base + last));
        for (int k = 0; k <= last; k += LANES) {
            sum = DoubleVector.fromArray(SPECIES, weights, at + k)
                    .fma(DoubleVector.fromArray(SPECIES, values, base + k), sum);
        }
        // reduceLanes may add in another order once compiled, and results must not depend on the JIT.
        if (LANES == 8) {
            return ((sum.lane(0) + sum.lane(1)) + (sum.lane(2) + sum.lane(3)))
                    + ((sum.lane(4) + sum.lane(5)) + (sum.lane(6) + sum.lane(7)));
        }
        return (sum.lane(0) + sum.lane(1)) + (sum.lane(2) + sum.lane(3));
    }

    @Override
    public void slide(
            StencilRows rows,
            int row,
            int count,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        int[] offsets = rows.offsets;
        double[] weights = rows.weights;
        int shape = rows.shapeOf[row];
        int width = rows.shapes[shape + StencilRows.WIDTH];
        int offsetsAt = rows.shapes[shape + StencilRows.OFFSETS];
        int weightsAt = rows.shapes[shape + StencilRows.WEIGHTS];
        int base = rows.bases[row];

        // Two vectors at a time; the last ones overlap their neighbours rather than leave a remainder.
        for (int next = 0; next < count; next += 2 * LANES) {
            int left = Math.min(next, count - LANES);
            int right = Math.min(next + LANES, count - LANES);
            DoubleVector leftSum = DoubleVector.zero(SPECIES);
            DoubleVector rightSum = leftSum;
            for (int k = 0; k < width; k++) {
                DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[weightsAt + k]);
                int target = base + offsets[offsetsAt + k];
                leftSum = DoubleVector.fromArray(SPECIES, values, target + left).fma(weight, leftSum);
                rightSum =
                        DoubleVector.fromArray(SPECIES, values, target + right).fma(weight, rightSum);
            }
            DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
            leftSum.fma(factor, DoubleVector.fromArray(SPECIES, rewards, row + left))
                    .intoArray(out, row + left + shift);
            rightSum.fma(factor, DoubleVector.fromArray(SPECIES, rewards, row + right))
                    .intoArray(out, row + right + shift);
        }
    }

    @Override
    public void sumRuns(int[] runs, double[] weights, double[] scratch, int firstSum) {
        int place = firstSum;
        for (int at = 0; at < runs.length; at += StridedRuns.HEADER + runs[at + 1]) {
            int length = runs[at];
            int width = runs[at + 1];
            int weightsAt = runs[at + 2];
            for (int step = 0; step < length; step += 2 * LANES) {
                DoubleVector left = DoubleVector.zero(SPECIES);
                DoubleVector right = left;
                for (int k = 0; k < width; k++) {
                    DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[weightsAt + k]);
                    int position = runs[at + StridedRuns.HEADER + k] + step;
                    left = DoubleVector.fromArray(SPECIES, scratch, position).fma(weight, left);
                    right = DoubleVector.fromArray(SPECIES, scratch, position + LANES)
                            .fma(weight, right);
                }
                left.intoArray(scratch, place + step);
                right.intoArray(scratch, place + step + LANES);
            }

            place += length;
        }
    }

    @Override
    public int argmax(double[] worth, int from, int to) {
        if (to - from < SHORTEST_RUN) {
            return ScalarKernels.INSTANCE.argmax(worth, from, to);
        }
        int last = to - LANES;
        DoubleVector greatest = DoubleVector.fromArray(SPECIES, worth, last);
        // The loop runs at least once: calls in one that never ran are not inlined, and then its vector is boxed.
        for (int k = from, end = Math.max(last, from + 1); k < end; k += LANES) {
            // The max instruction must look out for NaN, which makes it several times as slow.
            DoubleVector next = DoubleVector.fromArray(SPECIES, worth, k);
            greatest = greatest.blend(next, greatest.lt(next));
        }
        double best = greatest.reduceLanes(VectorOperators.MAX);
        if (to - from > 4 * LANES) {
            int k = from;
            while (((k - last) >>> 31) != 0
                    && !DoubleVector.fromArray(SPECIES, worth, k).eq(best).anyTrue()) {
                k += LANES;
            }
            k = Math.min(k, last);
            return Math.min(
                    to - 1,
                    k + DoubleVector.fromArray(SPECIES, worth, k).eq(best).firstTrue());
        }
        // In a short range no branch depends on where the best lies, since it would be taken at random.
        int first = Math.min(
                to - 1,
                last + DoubleVector.fromArray(SPECIES, worth, last).eq(best).firstTrue());
        for (int k = from; ((k - last) >>> 31) != 0; k += LANES) {
            int lane = DoubleVector.fromArray(SPECIES, worth, k).eq(best).firstTrue();
            first = Math.min(first, k + lane + (-(lane / LANES) & (to - k - LANES)));
        }
        return first;
    }

    @Override
    public void trail(double[] worth, int from, int to, double best, double share, double clock, double[] wake) {
        if (to - from < SHORTEST_RUN) {
            ScalarKernels.INSTANCE.trail(worth, from, to, best, share, clock, wake);
            return;
        }
        for (int next = from; ((next - to) >>> 31) != 0; next += LANES) {
            int k = Math.min(next, to - LANES);
            DoubleVector.broadcast(SPECIES, best)
                    .sub(DoubleVector.fromArray(SPECIES, worth, k))
                    .mul(share)
                    .add(clock)
                    .intoArray(wake, k);
        }
    }

    @Override
    public int listUpTo(double[] times, double limit, int most, int[] places) {
        int count = 0;
        for (int at = 0; at < times.length && count <= most; at += LANES) {
            if (at + LANES > times.length
                    || DoubleVector.fromArray(SPECIES, times, at)
                            .compare(VectorOperators.LE, limit)
                            .anyTrue()) {
                for (int i = at; i < Math.min(at + LANES, times.length); i++) {
                    places[count] = i;
                    count += (int) (~Double.doubleToRawLongBits(limit - times[i]) >>> 63);
                }
            }
        }
        return count;
    }

    @Override
    public TileKernels tiles() {
        return VectorTileKernels.INSTANCE;
    }
}
