package dev.rondo.internal.sweep;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.RowLoops;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.SortedEntries;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** The choices of a slice, taken row by row. Each has its own waking time, and a state whose other choices all sleep just follows its policy. */
final class RowChoices extends ChoiceSlice {
    private final RowRange range;
    private final int rows;

    /** The clock time at which each row wakes, which is never for the one in force. They hold only if {@link #timed}. */
    private double[] wake = RangeScan.NOTHING;

    private boolean timed;
    private long denseSweeps;
    private @Nullable SortedEntries sorted;

    RowChoices(Slice slice, int[] policy, boolean skips, RowRange range, Engine engine) {
        super(
                slice,
                policy,
                new SleepRule(skips, engine.defersAnalysis() ? LayoutRule.sweepsBeforeSkipping(slice) : 0),
                engine);
        this.range = range;
        rows = slice.endRow() - slice.firstRow();
        if (skips && !engine.defersAnalysis()) {
            wake = new double[rows];
        }
    }

    @Override
    int scratchLength() {
        return Math.max(rows, range.scratchLength());
    }

    @Override
    double denseShare() {
        return range.denseShare();
    }

    @Override
    long lastWork() {
        return (evaluated == rows ? slice.work() : (long) slice.work() * evaluated / rows) + rows;
    }

    @Override
    void maximiseStates(int from, int to, double[] values, double scale, double[] out, double clock, Scratch scratch) {
        block.rows()
                .expect(
                        engine.kernels(),
                        block.starts()[from],
                        block.starts()[to],
                        block.rewards(),
                        scale,
                        values,
                        scratch.worth(),
                        -slice.firstRow());
        chooseAmongAll(from, to, scratch.worth(), out, clock);
        evaluated += block.starts()[to] - block.starts()[from];
    }

    @Override
    void maximiseAwake(double[] values, double scale, double[] out, double clock, double horizon, Scratch scratch) {
        Kernels kernels = engine.kernels();
        int most = (int) (range.denseShare() * rows);
        int awake = !timed || horizon == Double.POSITIVE_INFINITY
                ? Integer.MAX_VALUE
                : engine.exactKernels().listUpTo(wake, horizon, most, scratch.woken());
        timed = sleep.setsTimes(clock, horizon, awake > most ? rows : awake) || awake <= most;
        if (timed && wake.length == 0) {
            wake = new double[rows];
        }
        if (awake > most) {
            evaluated = rows;
            expectAll(kernels, values, scale, scratch);
            chooseAmongAll(slice.from(), slice.to(), scratch.worth(), out, clock);
        } else {
            follow(values, scale, true, out, scratch);
            int listed = listContests(scratch.woken(), awake, scratch.listed());
            block.rows()
                    .expectListed(kernels, scratch.listed(), listed, block.rewards(), scale, values, scratch.worth());
            chooseAmongListed(scratch.listed(), listed, scratch.worth(), out, clock);
            evaluated = listed + slice.to() - slice.from();
        }
    }

    private void expectAll(Kernels kernels, double[] values, double scale, Scratch scratch) {
        if (engine.mayCopyRows()
                && denseSweeps++ == Tuning.SWEEPS_BEFORE_SORTING
                && SortedEntries.suit(block.rows(), slice.firstRow(), slice.endRow())) {
            SortedEntries entries = new SortedEntries();
            sorted = entries.fill(block.rows(), slice.firstRow(), slice.endRow()) ? entries : null;
        }
        double[] worth = scratch.worth();
        if (scale == 0) {
            System.arraycopy(block.rewards(), slice.firstRow(), worth, 0, rows);
        } else if (sorted != null) {
            sorted.expect(block.rewards(), slice.firstRow(), scale, values, worth);
        } else {
            range.expect(kernels, block.rewards(), scale, values, scratch.window(), worth);
        }
    }

    private void chooseAmongAll(int first, int end, double[] worth, double[] out, double clock) {
        if (!timed && rows < Kernels.SHORTEST_RUN * (slice.to() - slice.from())) {
            changes += RowLoops.chooseAmongFew(
                    block.starts(), first, end, slice.firstRow(), worth, out, policy, block.first());
            return;
        }
        Kernels kernels = engine.exactKernels();
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int shift = block.first();
        double[] times = timed ? wake : RangeScan.NOTHING;
        int changed = 0;
        for (int state = first, from = starts[first] - firstRow; state < end; state++) {
            int to = starts[state + 1] - firstRow;
            int best = kernels.argmax(worth, from, to);
            changed += Math.min(1, policy[shift + state] ^ (best - from));
            policy[shift + state] = best - from;
            out[shift + state] = worth[best];
            if (times.length > 0) {
                kernels.trail(worth, from, to, worth[best], SURE_SHARE, clock, times);
                times[best] = Double.POSITIVE_INFINITY;
            }
            from = to;
        }
        changes += changed;
    }

    /** Lists the woken rows, each state's after its choice in force, which must be summed as they are in order to tie. */
    private int listContests(int[] woken, int awake, int[] listed) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int count = 0;
        int state = slice.from() - 1;
        for (int i = 0; i < awake; i++) {
            int row = firstRow + woken[i];
            if (row >= starts[state + 1]) {
                state = stateOf(row, state);
                listed[count++] = starts[state] + policy[block.first() + state];
            }
            listed[count++] = row;
        }
        return count;
    }

    private int stateOf(int row, int earlierState) {
        int state = earlierState + 1;
        while (row >= block.starts()[state + 1]) {
            state++;
        }
        return state;
    }

    private void chooseAmongListed(int[] listed, int count, double[] worth, double[] out, double clock) {
        int[] starts = block.starts();
        int firstRow = slice.firstRow();
        int state = slice.from() - 1;
        int to = 0;
        while (to < count) {
            int from = to++;
            int best = from;
            state = stateOf(listed[from], state);
            for (int end = starts[state + 1]; to < count && listed[to] < end; to++) {
                best = worth[to] > worth[best] || (worth[to] == worth[best] && listed[to] < listed[best]) ? to : best;
            }
            for (int i = from; i < to; i++) {
                wake[listed[i] - firstRow] = clock + SURE_SHARE * (worth[best] - worth[i]);
            }
            wake[listed[best] - firstRow] = Double.POSITIVE_INFINITY;
            choose(state, listed[best] - starts[state], worth[best], out);
        }
    }

    private void choose(int state, int choice, double worth, double[] out) {
        int index = block.first() + state;
        changes += Math.min(1, policy[index] ^ choice);
        policy[index] = choice;
        out[index] = worth;
    }
}
