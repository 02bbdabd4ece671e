package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Optional;

/** Sorts a range of stencil rows into strided runs. A run covers any gaps between its rows, so nothing is sorted. */
final class RunFinder {

    private static final int NONE = -1;

    private final StencilRows rows;
    private final int from;
    private final int count;

    /** Each row's shape, numbered as they appear in the range. */
    private final int[] kinds;

    private final int[] shapeOfKind;
    private final int[] rowsOfKind;
    private int kindCount;
    private int lowest = Integer.MAX_VALUE;
    private int end;
    private int stride = 1;

    private RunFinder(StencilRows rows, int from, int to) {
        this.rows = rows;
        this.from = from;
        count = to - from;
        kinds = new int[count];
        shapeOfKind = new int[count];
        rowsOfKind = new int[count];
    }

    static Optional<StridedRuns> find(StencilRows rows, int from, int to) {
        if (to - from > Character.MAX_VALUE
                || rows.shapes.length / StencilRows.SHAPE_SIZE > Tuning.RUN_ROOM_PER_ROW * (to - from)) {
            return Optional.empty();
        }
        RunFinder finder = new RunFinder(rows, from, to);
        finder.survey();
        long room = (long) Tuning.RUN_ROOM_PER_ROW * finder.count;
        boolean fits = finder.end > finder.lowest
                && finder.end - finder.lowest <= room
                && (long) finder.kindCount * finder.stride <= room;
        return fits ? finder.plan() : Optional.empty();
    }

    /** Finds the window, and by a majority vote the step from one base of a shape to its next. */
    private void survey() {
        int[] kindPlusOne = new int[rows.shapes.length / StencilRows.SHAPE_SIZE];
        int[] lastBase = new int[count];
        int votes = 0;
        for (int i = 0; i < count; i++) {
            int shape = rows.shapeOf[from + i];
            int base = rows.bases[from + i];
            int kind = kindPlusOne[shape / StencilRows.SHAPE_SIZE] - 1;
            if (kind == NONE) {
                kind = kindCount++;
                kindPlusOne[shape / StencilRows.SHAPE_SIZE] = kindCount;
                shapeOfKind[kind] = shape;
            } else if (base != lastBase[kind]) {
                int step = Math.abs(base - lastBase[kind]);
                stride = votes == 0 ? step : stride;
                votes += step == stride ? 1 : -1;
            }
            kinds[i] = kind;
            rowsOfKind[kind]++;
            lastBase[kind] = base;
            int width = rows.shapes[shape + StencilRows.WIDTH];
            lowest = Math.min(lowest, base);
            end = Math.max(
                    end,
                    base + 1 + (width == 0 ? 0 : rows.offsets[rows.shapes[shape + StencilRows.OFFSETS] + width - 1]));
        }
    }

    private Optional<StridedRuns> plan() {
        int[] first = new int[kindCount * stride];
        int[] last = new int[first.length];
        int[] steps = new int[count];
        Arrays.fill(first, Integer.MAX_VALUE);
        Arrays.fill(last, NONE);
        int[] runOf = kinds;
        int[] loners = new int[count];
        int alone = 0;
        for (int i = 0; i < count; i++) {
            if (rowsOfKind[kinds[i]] <= Tuning.MOST_ROWS_SUMMED_ALONE) {
                loners[alone++] = from + i;
                runOf[i] = NONE;
                continue;
            }
            int distance = rows.bases[from + i] - lowest;
            steps[i] = distance / stride;
            runOf[i] = kinds[i] * stride + distance - steps[i] * stride;
            first[runOf[i]] = Math.min(first[runOf[i]], steps[i]);
            last[runOf[i]] = Math.max(last[runOf[i]], steps[i]);
        }
        long vectors = 0;
        long sums = 0;
        int length = 0;
        for (int run = 0; run < first.length; run++) {
            if (last[run] != NONE) {
                vectors += 1 + (last[run] - first[run]) / Kernels.SHORTEST_RUN;
                sums += 1 + last[run] - first[run];
                length += StridedRuns.HEADER + rows.shapes[shapeOfKind[run / stride] + StencilRows.WIDTH];
            }
        }
        if (vectors == 0
                || vectors * Tuning.LEAST_ROWS_PER_VECTOR > count - alone
                || sums > Math.min(Character.MAX_VALUE, 2L * count)) {
            return Optional.empty();
        }
        StridedRuns.Window window = new StridedRuns.Window(lowest, end, stride);
        int[] runs = new int[length];
        int[] placeOfStepZero = writeRuns(window, first, last, runs);
        char[] places = new char[count];
        for (int i = 0; i < count; i++) {
            places[i] = runOf[i] == NONE ? 0 : (char) (placeOfStepZero[runOf[i]] + steps[i]);
        }
        return Optional.of(new StridedRuns(from, window, rows, runs, places, Arrays.copyOf(loners, alone), (int) sums));
    }

    /** Fills {@code runs} (output), and returns for each run where the sum of its step 0 would land. */
    private int[] writeRuns(StridedRuns.Window window, int[] first, int[] last, int[] runs) {
        int[] placeOfStepZero = new int[first.length];
        int at = 0;
        int place = 0;
        for (int run = 0; run < first.length; run++) {
            if (last[run] != NONE) {
                int shape = shapeOfKind[run / stride];
                int base = lowest + run % stride + first[run] * stride;
                int width = rows.shapes[shape + StencilRows.WIDTH];
                runs[at++] = 1 + last[run] - first[run];
                runs[at++] = width;
                runs[at++] = rows.shapes[shape + StencilRows.WEIGHTS];
                for (int k = 0; k < width; k++) {
                    runs[at++] = window.position(base + rows.offsets[rows.shapes[shape + StencilRows.OFFSETS] + k]);
                }
                placeOfStepZero[run] = place - first[run];
                place += 1 + last[run] - first[run];
            }
        }
        return placeOfStepZero;
    }
}
