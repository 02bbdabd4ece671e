package dev.rondo.internal.build;

import dev.rondo.internal.lent.FileRows;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.Entries;
import dev.rondo.kernels.Window;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One layer's compressed rows, read by range. */
public final class CsrRows implements Entries {
    /** Entries whose targets count from some number. */
    record Shifted(Entries entries, int firstTarget) {}

    /** Whether a model may go on reading the input, and need not copy it. */
    final boolean lends;

    private final int[] firstChoice;
    private final CsrInput input;
    private final @Nullable FileRows file;

    /** Takes the rows; {@code file} is the same input, if that is a file. */
    public CsrRows(int[] firstChoice, CsrInput input, @Nullable FileRows file, boolean lends) {
        this.lends = lends;
        this.firstChoice = firstChoice;
        this.input = input;
        this.file = file;
        if (firstChoice.length == 0 || firstChoice[0] < 0) {
            throw new Fault("firstChoice must start with a number from 0");
        }
        for (int i = 1; i < firstChoice.length; i++) {
            if (firstChoice[i] < firstChoice[i - 1]) {
                throw new Fault("firstChoice falls at entry " + i);
            }
        }
    }

    public int states() {
        return firstChoice.length - 1;
    }

    public int firstChoice(int state) {
        return firstChoice[state];
    }

    /** Returns where the choices of some states start, and where the last one's end. */
    int[] firstChoices(int from, int to) {
        return Arrays.copyOfRange(firstChoice, from, to + 1);
    }

    public CsrInput input() {
        return input;
    }

    void readChoices(int first, int count, int[] actions, double[] rewards, long[] starts) {
        input.readChoices(first, count, actions, rewards, starts);
    }

    Entries entries() {
        return input instanceof CsrArrays arrays ? new Window(arrays.targets(), arrays.probabilities()) : this;
    }

    /** Returns the same entries in a form that is cheaper to fetch, if there is one. It holds only where all targets are in range. */
    Optional<Shifted> shifted() {
        return file == null ? Optional.empty() : Optional.of(new Shifted(new Unshifted(file), file.firstTarget()));
    }

    private record Unshifted(FileRows file) implements Entries {
        @Override
        public Window fetch(long first, int count, Window spare) {
            spare.turnTo(first, count);
            file.readUnshifted(first, count, spare.targets(), spare.weights());
            return spare;
        }

        @Override
        public void requireUnchanged() {
            file.requireUnchanged();
        }
    }

    @Override
    public Window fetch(long first, int count, Window spare) {
        spare.turnTo(first, count);
        input.readTransitions(first, count, spare.targets(), spare.weights());
        return spare;
    }

    @Override
    public void requireUnchanged() {
        if (file != null) {
            file.requireUnchanged();
        }
    }

    boolean marksUnavailable() {
        return file != null;
    }

    /** Returns the first state of each piece of about a block's size, and the end of the last. */
    public int[] pieces(int from, int to) {
        long[] start = new long[1];
        long[] end = new long[1];
        readChoices(firstChoice(from), 0, new int[0], new double[0], start);
        readChoices(firstChoice(to), 0, new int[0], new double[0], end);
        long width = 1 + Math.max(0, end[0] - start[0]) / Math.max(1, firstChoice(to) - firstChoice(from));
        long rows = Math.max(1, Math.min(Block.FULL_ROWS, Block.FULL_ENTRIES / width));
        IntArrayList edges = IntArrayList.of(from);
        for (int state = from; state < to; edges.add(state)) {
            state = endOfPiece(state, to, firstChoice(state) + rows);
        }
        return edges.toIntArray();
    }

    /** Returns the first later state whose choices start at or after {@code choice}, or else the end. */
    private int endOfPiece(int from, int to, long choice) {
        int low = from + 1;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (firstChoice(middle) < choice) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
