package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Optional;

/** Finds a smaller layout for plain rows, and gives up early where there is none. One thread at a time. */
public final class Compactor {
    private static final int PLAIN_ENTRY_BYTES = Integer.BYTES + Double.BYTES;

    private final HashIndex shapeIndex = new HashIndex();
    private final HashIndex offsetIndex = new HashIndex();
    private final HashIndex weightIndex = new HashIndex();
    private int[] shapes = new int[256];
    private int[] offsets = new int[256];
    private double[] weights = new double[256];
    /** Room for borrowed rows on their way to a layout. */
    final Window fetched = new Window();

    final Window tidied = new Window();
    private int[] starts = new int[0];
    private int shapesUsed;
    private int offsetsUsed;
    private int weightsUsed;

    /** Creates a compactor, whose tables are reused from call to call. */
    public Compactor() {}

    int[] starts(int length) {
        starts = starts.length < length ? new int[length + length / 8] : starts;
        return starts;
    }

    /** Returns a copy of the rows in the smallest layout that {@link #compact} finds, or else as compressed rows. */
    public Rows smallest(PlainRows rows, boolean lanes) {
        Optional<Rows> shared = compact(rows, lanes);
        return shared.isPresent() ? shared.get() : NarrowRows.orPlain(rows);
    }

    /**
     * Returns the rows in a smaller layout that shares no array with them, if there is one.
     *
     * @param lanes whether equal rows may be summed in different orders; not so for a state's choices, which must tie
     */
    public Optional<Rows> compact(PlainRows rows, boolean lanes) {
        if (isCertain(rows)) {
            return Optional.of(
                    new SingleRows(Arrays.copyOfRange(rows.targets, rows.starts[0], rows.starts[rows.count])));
        }
        shapeIndex.clear();
        offsetIndex.clear();
        weightIndex.clear();
        shapesUsed = 0;
        offsetsUsed = 0;
        weightsUsed = 0;
        int count = rows.count();
        int[] bases = new int[count];
        int[] shapeOf = new int[count];
        double allowance = Tuning.STENCIL_HEAD_START * (rows.starts[count] - rows.starts[0]);
        for (int row = 0; row < count; row++) {
            int from = rows.starts[row];
            int to = rows.starts[row + 1];
            bases[row] = from < to ? rows.targets[from] : 0;
            boolean repeats = lanes && row > 0 && matches(shapeOf[row - 1], rows, from, to, bases[row]);
            shapeOf[row] = repeats ? shapeOf[row - 1] : shape(rows, from, to, bases[row]);
            if (sharedBytes() > PLAIN_ENTRY_BYTES * (allowance + Tuning.MOST_STENCIL_SHARE * (to - rows.starts[0]))) {
                return Optional.empty();
            }
        }
        int[] runs = new int[lanes ? count : 0];
        boolean slides = lanes && StencilRows.findRuns(bases, shapeOf, runs);
        return Optional.of(new StencilRows(
                bases,
                shapeOf,
                Arrays.copyOf(shapes, shapesUsed),
                Arrays.copyOf(offsets, offsetsUsed),
                Arrays.copyOf(weights, weightsUsed),
                slides ? runs : new int[0]));
    }

    private long sharedBytes() {
        return (long) Integer.BYTES * (shapesUsed + offsetsUsed) + (long) Double.BYTES * weightsUsed;
    }

    private static boolean isCertain(PlainRows rows) {
        for (int row = 0; row < rows.count(); row++) {
            if (rows.width(row) != 1 || rows.weights[rows.starts[row]] != 1) {
                return false;
            }
        }
        return true;
    }

    private int shape(PlainRows rows, int from, int to, int base) {
        long hash = HashIndex.hash(rows.targets, rows.weights, from, to, base);
        int shape = shapeIndex.get(hash);
        int width = to - from;
        if (shape != HashIndex.ABSENT && matches(shape, rows, from, to, base)) {
            return shape;
        }
        shape = shapesUsed;
        shapesUsed += StencilRows.SHAPE_SIZE;
        if (shapesUsed > shapes.length) {
            shapes = Arrays.copyOf(shapes, 2 * shapesUsed);
        }
        boolean consecutive = width >= Kernels.SHORTEST_RUN && rows.targets[to - 1] - base == width - 1;
        shapes[shape + StencilRows.WIDTH] = width;
        shapes[shape + StencilRows.OFFSETS] = offsetList(rows.targets, from, width, base);
        shapes[shape + StencilRows.WEIGHTS] = weightList(rows.weights, from, width);
        shapes[shape + StencilRows.CONSECUTIVE] = consecutive ? 1 : 0;
        shapeIndex.put(hash, shape);
        return shape;
    }

    private boolean matches(int shape, PlainRows rows, int from, int to, int base) {
        int width = to - from;
        int weightsAt = shapes[shape + StencilRows.WEIGHTS];
        if (shapes[shape + StencilRows.WIDTH] != width
                || !Arrays.equals(weights, weightsAt, weightsAt + width, rows.weights, from, to)) {
            return false;
        }
        // Targets ascend strictly, so a row that spans its width has the consecutive offsets.
        if (shapes[shape + StencilRows.CONSECUTIVE] != 0) {
            return rows.targets[to - 1] - base == width - 1;
        }
        int offsetsAt = shapes[shape + StencilRows.OFFSETS];
        for (int k = 0; k < width; k++) {
            if (offsets[offsetsAt + k] != rows.targets[from + k] - base) {
                return false;
            }
        }
        return true;
    }

    private int offsetList(int[] targets, int from, int width, int base) {
        int at = offsetsUsed;
        if (at + width > offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * (at + width));
        }
        long hash = width;
        for (int k = 0; k < width; k++) {
            offsets[at + k] = targets[from + k] - base;
            hash = HashIndex.mix(hash, offsets[at + k]);
        }
        int known = offsetIndex.get(hash);
        if (known != HashIndex.ABSENT
                && known + width <= at
                && Arrays.equals(offsets, known, known + width, offsets, at, at + width)) {
            return known;
        }
        offsetIndex.put(hash, at);
        offsetsUsed += width;
        return at;
    }

    private int weightList(double[] source, int from, int width) {
        int at = weightsUsed;
        long hash = width;
        for (int k = 0; k < width; k++) {
            hash = HashIndex.mix(hash, Double.doubleToRawLongBits(source[from + k]));
        }
        int known = weightIndex.get(hash);
        if (known != HashIndex.ABSENT
                && known + width <= at
                && Arrays.equals(weights, known, known + width, source, from, from + width)) {
            return known;
        }
        if (at + width > weights.length) {
            weights = Arrays.copyOf(weights, 2 * (at + width));
        }
        System.arraycopy(source, from, weights, at, width);
        weightIndex.put(hash, at);
        weightsUsed += width;
        return at;
    }
}
