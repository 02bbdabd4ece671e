package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Optional;

/**
 * Compressed rows that Rondo does not own. A sweep takes them as they are, since a sum minds neither order nor repeats nor
 * zeros. Every other reader gets each row tidied.
 */
public final class BorrowedRows extends Rows {

    /** Sorts a range by target, adds up the weights of equal ones, and returns its new end. */
    @FunctionalInterface
    public interface Sorter {
        int sort(int[] targets, double[] weights, int from, int to);
    }

    private final GivenRows given;
    private final Sorter sorter;
    /** The same rows in arrays of their own, once some solver has paid for that. */
    private volatile Rows owned = this;

    public BorrowedRows(GivenRows given, Sorter sorter) {
        this.given = given;
        this.sorter = sorter;
    }

    @Override
    public Optional<Entries> borrowed() {
        return Optional.of(given.entries());
    }

    /** Returns some consecutive rows, whose targets count from a later one. Only a stored zero may name a state out of their range. */
    public BorrowedRows part(int from, int to, int firstTarget) {
        return new BorrowedRows(
                new GivenRows(
                        given.widths().length == 0
                                ? given.entries()
                                : new AimedZeros(given.entries(), given.firstTarget() + firstTarget),
                        given.base(),
                        to - from,
                        Arrays.copyOfRange(given.starts(), from, to + 1),
                        given.ends().length == 0 ? given.ends() : Arrays.copyOfRange(given.ends(), from, to),
                        given.sums().length == 0 ? given.sums() : Arrays.copyOfRange(given.sums(), from, to),
                        given.widths().length == 0 ? given.widths() : Arrays.copyOfRange(given.widths(), from, to),
                        given.ascend(),
                        given.firstTarget() + firstTarget),
                sorter);
    }

    @Override
    public Rows owned(Compactor compactor, ArrayPool pool) {
        Rows known = owned;
        if (known instanceof BorrowedRows) {
            known = copied(compactor).share(pool);
            owned = known;
        }
        return known;
    }

    /** Returns a copy in the smallest layout. */
    public Rows copied(Compactor compactor) {
        return compactor.smallest(plain(compactor), false);
    }

    /** Returns the tidy rows, in the owner's arrays where those will do and otherwise in the compactor's. */
    private PlainRows plain(Compactor room) {
        int count = given.count();
        int[] starts = given.starts();
        int span = given.end(count - 1) - starts[0];
        Window window = given.entries().fetch(given.base() + starts[0], span, room.fetched);
        int[] places = room.starts(count + 1);
        int at = window.indexOf(given.base());
        if (given.areTidy()) {
            for (int row = 0; row <= count; row++) {
                places[row] = at + starts[row];
            }
            return new PlainRows(count, places, window.targets(), window.weights());
        }
        Window tidy = room.tidied.turnTo(0, span);
        places[0] = 0;
        for (int row = 0; row < count; row++) {
            places[row + 1] = tidy(window, row, tidy.targets(), tidy.weights(), places[row]);
        }
        return new PlainRows(count, places, tidy.targets(), tidy.weights());
    }

    /** Writes a row from a place on, where there is room for all its entries, and returns where it ends. */
    private int tidy(Window window, int row, int[] targetsOut, double[] weightsOut, int place) {
        int[] targets = window.targets();
        double[] weights = window.weights();
        int at = window.indexOf(given.base());
        double sum = given.sums().length == 0 ? 0 : given.sums()[row];
        int end = place;
        for (int k = at + given.starts()[row], last = at + given.end(row); k < last; k++) {
            if (weights[k] != 0) {
                targetsOut[end] = targets[k] - given.firstTarget();
                // A transition that underflowed to 0 would still be an edge of the graph.
                weightsOut[end++] = sum == 0 ? weights[k] : Math.max(Double.MIN_VALUE, weights[k] / sum);
            }
        }
        return given.ascend() ? end : sorter.sort(targetsOut, weightsOut, place, end);
    }

    /** Does the same where there is room only for the tidy row. */
    private int write(Window window, int row, int[] targetsOut, double[] weightsOut, int place) {
        int length = given.end(row) - given.starts()[row];
        if (length == width(row)) {
            return tidy(window, row, targetsOut, weightsOut, place);
        }
        int[] targets = new int[length];
        double[] weights = new double[length];
        int width = tidy(window, row, targets, weights, 0);
        System.arraycopy(targets, 0, targetsOut, place, width);
        System.arraycopy(weights, 0, weightsOut, place, width);
        return place + width;
    }

    /** Returns a window that shows a row, and beyond it the entries up to {@code ahead} that fit. */
    private Window show(Window window, Window spare, int row, int ahead) {
        int start = given.starts()[row];
        int end = given.end(row);
        return window.shows(given.base() + start, given.base() + end)
                ? window
                : given.entries()
                        .fetch(
                                given.base() + start,
                                Math.max(end - start, Math.min(Tuning.FETCH_WINDOW, ahead - start)),
                                spare);
    }

    /** Returns up to which entry to fetch along with each of some rows: to their end if they lie close together. */
    private int ahead(int firstRow, int lastRow, int rows) {
        int end = given.end(lastRow);
        return end - given.starts()[firstRow] <= (long) Tuning.COST_OF_A_FETCH * rows ? end : 0;
    }

    @Override
    public int count() {
        return given.count();
    }

    @Override
    public int width(int row) {
        return given.widths().length == 0 ? given.end(row) - given.starts()[row] : given.widths()[row];
    }

    @Override
    public int copy(int row, int[] targets, double[] weights) {
        Window spare = Window.ofThisThread();
        return write(show(spare, spare, row, 0), row, targets, weights, 0);
    }

    @Override
    public int copyTargets(int from, int to, int[] out, int at) {
        Window spare = Window.ofThisThread();
        Window window = spare;
        int end = at;
        for (int row = from; row < to; row++) {
            window = show(window, spare, row, given.end(to - 1));
            int first = window.indexOf(given.base() + given.starts()[row]);
            int width = width(row);
            if (!given.ascend()) {
                int[] targets = new int[width];
                write(window, row, targets, new double[width], 0);
                System.arraycopy(targets, 0, out, end, width);
            }
            for (int k = 0; given.ascend() && k < width; k++) {
                out[end + k] = window.targets()[first + k] - given.firstTarget();
            }
            end += width;
        }
        return end;
    }

    @Override
    public Rows share(ArrayPool pool) {
        pool.count((long) Integer.BYTES * (given.starts().length + given.ends().length + given.widths().length)
                + (long) Double.BYTES * given.sums().length);
        return this;
    }

    @Override
    Object[] arrays() {
        return new Object[] {this};
    }

    @Override
    public void expect(
            Kernels kernels,
            int from,
            int to,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        Window spare = Window.ofThisThread();
        int ahead = given.ends().length == 0 ? given.starts()[to] : from < to ? ahead(from, to - 1, to - from) : 0;
        for (int row = from; row < to; ) {
            row = expectShown(show(spare, spare, row, ahead), kernels, row, to, rewards, scale, values, out, shift);
        }
    }

    /** Goes on while the window shows the rows, and returns the first that it does not. */
    private int expectShown(
            Window window,
            Kernels kernels,
            int from,
            int to,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        int[] targets = window.targets();
        double[] weights = window.weights();
        int[] starts = given.starts();
        int[] ends = given.ends().length == 0 ? starts : given.ends();
        int later = given.ends().length == 0 ? 1 : 0;
        double[] sums = given.sums();
        int at = window.indexOf(given.base());
        int shown = window.endFrom(given.base());
        int firstTarget = given.firstTarget();
        int shortestRun = given.ascend() ? 2 * Kernels.SHORTEST_RUN : Integer.MAX_VALUE;
        int row = from;
        for (; row < to && ends[row + later] <= shown; row++) {
            int first = at + starts[row];
            int width = ends[row + later] - starts[row];
            double sum = width >= shortestRun && targets[first + width - 1] - targets[first] == width - 1
                    ? kernels.dot(weights, first, values, targets[first] - firstTarget, width)
                    : scattered(targets, weights, first, first + width, values, firstTarget);
            out[row + shift] = rewards[row] + scale * (sums.length == 0 || sums[row] == 0 ? sum : sum / sums[row]);
        }
        return row;
    }

    private static double scattered(int[] targets, double[] weights, int from, int to, double[] values, int first) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += weights[k] * values[targets[k] - first];
        }
        return sum;
    }

    @Override
    public void expectListed(
            Kernels kernels, int[] rows, int count, double[] rewards, double scale, double[] values, double[] out) {
        Window spare = Window.ofThisThread();
        Window window = spare;
        int ahead = count == 0 ? 0 : ahead(rows[0], rows[count - 1], count);
        for (int i = 0; i < count; i++) {
            window = show(window, spare, rows[i], ahead);
            expectShown(window, kernels, rows[i], rows[i] + 1, rewards, scale, values, out, i - rows[i]);
        }
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new PlainRows(rows, new int[rows + 1], new int[entries], new double[entries + 1]);
    }

    @Override
    public Rows newView(int rows, int entries) {
        return new BorrowedRows(
                new GivenRows(
                        given.entries(),
                        given.base(),
                        rows,
                        new int[rows + 1],
                        new int[rows],
                        new double[given.sums().length == 0 ? 0 : rows],
                        new int[0],
                        given.ascend(),
                        given.firstTarget()),
                sorter);
    }

    @Override
    public void select(int[] rows, int[] before, Rows selection) {
        if (selection instanceof BorrowedRows view) {
            for (int i = 0; i < view.count(); i++) {
                view.given.starts()[i] = given.starts()[rows[i]];
                view.given.ends()[i] = given.end(rows[i]);
                if (given.sums().length > 0) {
                    view.given.sums()[i] = given.sums()[rows[i]];
                }
            }
        } else {
            pack(rows, before, (PlainRows) selection);
        }
    }

    private void pack(int[] rows, int[] before, PlainRows packed) {
        int changed = 0;
        for (int i = 0; i < packed.count; i++) {
            changed += rows[i] == before[i] ? 0 : 1;
        }
        int ahead = ahead(rows[0], rows[packed.count - 1], changed);
        Window spare = Window.ofThisThread();
        Window window = spare;
        for (int i = 0, at = 0, oldStart = 0; i < packed.count; i++) {
            int oldEnd = packed.starts[i + 1];
            if (rows[i] == before[i] && at == oldStart) {
                at = oldEnd;
            } else {
                window = show(window, spare, rows[i], ahead);
                at = write(window, rows[i], packed.targets, packed.weights, at);
                packed.starts[i + 1] = at;
            }
            oldStart = oldEnd;
        }
    }

    @Override
    public String layoutName() {
        return "borrowed";
    }
}
