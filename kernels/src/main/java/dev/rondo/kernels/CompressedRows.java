package dev.rondo.kernels;

/** Rows that have nothing in common, one after another. The two kinds differ in the width of a target. */
abstract sealed class CompressedRows extends Rows permits PlainRows, NarrowRows {
    /** Up to this width, setting up an unrolled loop would cost more than it saves. */
    static final int LONGEST_SHORT_ROW = 8;

    final int count;
    final int[] starts;
    final double[] weights;

    CompressedRows(int count, int[] starts, double[] weights) {
        this.count = count;
        this.starts = starts;
        this.weights = weights;
    }

    abstract int target(int entry);

    /** Returns the array of targets, for copying. */
    abstract Object targetArray();

    /** Returns the expectation over a range of entries. Vector gathers gain too little over scalar loads. */
    abstract double scattered(int from, int to, double[] values);

    @Override
    public final int count() {
        return count;
    }

    @Override
    public final boolean sumsAlike() {
        return true;
    }

    @Override
    public final int width(int row) {
        return starts[row + 1] - starts[row];
    }

    @Override
    public final int copyTargets(int from, int to, int[] out, int at) {
        int end = at;
        for (int entry = starts[from]; entry < starts[to]; entry++) {
            out[end++] = target(entry);
        }
        return end;
    }

    @Override
    final Object[] arrays() {
        return new Object[] {starts, targetArray(), weights};
    }

    @Override
    public final void expectListed(
            Kernels kernels, int[] rows, int listed, double[] rewards, double scale, double[] values, double[] out) {
        for (int i = 0; i < listed; i++) {
            out[i] = rewards[rows[i]] + touch(rows[i]);
        }
        for (int i = 0; i < listed; i++) {
            out[i] = rewards[rows[i]] + scale * dot(kernels, rows[i], values);
        }
    }

    /** Reads both ends of a row. A short loop of these keeps many cache misses in flight; Java has no prefetch. */
    private double touch(int row) {
        int first = starts[row];
        int last = starts[row + 1] - 1;
        return last < first ? 0 : target(first) + target(last) + weights[first] + weights[last];
    }

    @Override
    public final void select(int[] rows, int[] before, Rows selection) {
        CompressedRows packed = (CompressedRows) selection;
        double touched = 0;
        for (int i = 0; weights.length > Tuning.MOST_CACHED_ENTRIES && i < packed.count; i++) {
            touched += rows[i] == before[i] ? 0 : touch(rows[i]);
        }
        // The spare entry keeps the compiler from dropping those reads.
        packed.weights[packed.weights.length - 1] = touched;
        int at = 0;
        int oldStart = 0;
        for (int i = 0; i < packed.count; i++) {
            int oldEnd = packed.starts[i + 1];
            if (rows[i] == before[i] && at == oldStart) {
                at = oldEnd;
            } else {
                int width = width(rows[i]);
                System.arraycopy(targetArray(), starts[rows[i]], packed.targetArray(), at, width);
                System.arraycopy(weights, starts[rows[i]], packed.weights, at, width);
                at += width;
                packed.starts[i + 1] = at;
            }
            oldStart = oldEnd;
        }
    }

    final double dot(Kernels kernels, int row, double[] values) {
        int at = starts[row];
        int width = starts[row + 1] - at;
        // Setting up a loop would cost more than so few terms.
        if (width >= 2 && width <= 4) {
            double sum = weights[at] * values[target(at)] + weights[at + 1] * values[target(at + 1)];
            sum = width > 2 ? sum + weights[at + 2] * values[target(at + 2)] : sum;
            return width > 3 ? sum + weights[at + 3] * values[target(at + 3)] : sum;
        }
        return isLongRun(at, width)
                ? kernels.dot(weights, at, values, target(at), width)
                : scattered(at, at + width, values);
    }

    @Override
    final long shapeAndBase(int row) {
        return (long) row << Integer.SIZE | target(starts[row]);
    }

    final boolean isLongRun(int at, int width) {
        return width >= 2 * Kernels.SHORTEST_RUN && target(at + width - 1) - target(at) == width - 1;
    }
}
