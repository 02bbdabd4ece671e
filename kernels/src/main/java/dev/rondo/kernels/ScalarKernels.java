package dev.rondo.kernels;

/** Plain loops. They multiply and add, because {@code Math.fma} crawls where the processor lacks it. */
final class ScalarKernels implements Kernels {
    static final ScalarKernels INSTANCE = new ScalarKernels();

    private ScalarKernels() {}

    @Override
    public double dot(double[] weights, int at, double[] values, int base, int length) {
        double even = 0;
        double odd = 0;
        int k = 0;
        for (; k < length - 1; k += 2) {
            even += weights[at + k] * values[base + k];
            odd += weights[at + k + 1] * values[base + k + 1];
        }
        return k < length ? even + odd + weights[at + k] * values[base + k] : even + odd;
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
        int shape = rows.shapeOf[row];
        // Four rows at a time share each weight and offset; the last four overlap their neighbours.
        for (int next = 0; next < count; next += 4) {
            int step = Math.min(next, count - 4);
            slideFour(rows, shape, rows.bases[row] + step, values, out, row + step + shift);
        }
        for (int k = row; k < row + count; k++) {
            out[k + shift] = rewards[k] + scale * out[k + shift];
        }
    }

    private static void slideFour(StencilRows rows, int shape, int base, double[] values, double[] out, int at) {
        int offsetsAt = rows.shapes[shape + StencilRows.OFFSETS];
        int weightsAt = rows.shapes[shape + StencilRows.WEIGHTS];
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int k = 0, width = rows.shapes[shape + StencilRows.WIDTH]; k < width; k++) {
            double weight = rows.weights[weightsAt + k];
            int target = base + rows.offsets[offsetsAt + k];
            a += weight * values[target];
            b += weight * values[target + 1];
            c += weight * values[target + 2];
            d += weight * values[target + 3];
        }
        out[at] = a;
        out[at + 1] = b;
        out[at + 2] = c;
        out[at + 3] = d;
    }

    @Override
    public void sumRuns(int[] runs, double[] weights, double[] scratch, int firstSum) {
        int place = firstSum;
        for (int at = 0; at < runs.length; at += StridedRuns.HEADER + runs[at + 1]) {
            int width = runs[at + 1];
            int weightsAt = runs[at + 2];
            for (int step = 0; step < runs[at]; step += 4) {
                double a = 0;
                double b = 0;
                double c = 0;
                double d = 0;
                for (int k = 0; k < width; k++) {
                    double weight = weights[weightsAt + k];
                    int position = runs[at + StridedRuns.HEADER + k] + step;
                    a += weight * scratch[position];
                    b += weight * scratch[position + 1];
                    c += weight * scratch[position + 2];
                    d += weight * scratch[position + 3];
                }
                scratch[place + step] = a;
                scratch[place + step + 1] = b;
                scratch[place + step + 2] = c;
                scratch[place + step + 3] = d;
            }
            place += runs[at];
        }
    }

    @Override
    public int argmax(double[] worth, int from, int to) {
        int best = from;
        double greatest = worth[from];
        for (int k = from + 1; k < to; k++) {
            if (worth[k] > greatest) {
                greatest = worth[k];
                best = k;
            }
        }
        return best;
    }

    @Override
    public void trail(double[] worth, int from, int to, double best, double share, double clock, double[] wake) {
        for (int k = from; k < to; k++) {
            wake[k] = clock + share * (best - worth[k]);
        }
    }

    @Override
    public int listUpTo(double[] times, double limit, int most, int[] places) {
        int count = 0;
        for (int i = 0; i < times.length && count <= most; i++) {
            places[count] = i;
            // The sign bit, since a branch here would be taken at random.
            count += (int) (~Double.doubleToRawLongBits(limit - times[i]) >>> 63);
        }
        return count;
    }

    @Override
    public TileKernels tiles() {
        return ScalarTileKernels.INSTANCE;
    }
}
