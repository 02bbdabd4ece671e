package dev.rondo.internal.build;

import dev.rondo.internal.build.BulkChecker.Unavailable;
import dev.rondo.internal.build.CsrRows.Shifted;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.RowOrder;
import dev.rondo.internal.ring.SummedRewards;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.BorrowedRows;
import dev.rondo.kernels.Compactor;
import dev.rondo.kernels.Entries;
import dev.rondo.kernels.GivenRows;
import dev.rondo.kernels.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns bulk rows into blocks that borrow them, or that own one compacted copy, in a few short loops that compile early. A
 * block with an error, a state without choices or rates goes row by row through a {@link RowChecker}. One for each
 * building thread.
 */
public final class BulkWriter {
    private static final int[] NONE = new int[0];

    private final RowRules rules;
    private final ArrayPool pool;
    private final Compactor compactor = new Compactor();
    private final BulkChecker checker;
    private final Window whole = new Window();
    private final LastCopy lastStarts = new LastCopy();
    private final LastCopy lastActions = new LastCopy();
    /** The choices of the range in hand, and where the rows of the block in hand start. */
    private int[] actions = NONE;

    private double[] rewards = new double[0];
    private long[] offsets = new long[1];
    private int[] starts = new int[1];
    private int rows;
    private int longestRow;
    private int widest;
    private boolean sawLeak;

    /** Neighbouring blocks often have the same actions and widths, and fresh memory costs more than a comparison. */
    private static final class LastCopy {
        private int[] last = NONE;

        int[] sameOrCopy(int[] numbers, int from, int count) {
            if (!Arrays.equals(last, 0, last.length, numbers, from, from + count)) {
                last = Arrays.copyOfRange(numbers, from, from + count);
            }
            return last;
        }
    }

    public BulkWriter(RowRules rules, ArrayPool pool) {
        this.rules = rules;
        this.pool = pool;
        checker = new BulkChecker(rules);
    }

    /** Writes a range of states, whose rows lead to this many successors. */
    public BlockRun write(CsrRows source, boolean borrows, int from, int to, int successors, RowChecker.Blame blame) {
        int base = source.firstChoice(from);
        int count = source.firstChoice(to) - base;
        if (count > actions.length) {
            actions = new int[count + count / 8];
            rewards = new double[actions.length];
            offsets = new long[actions.length + 1];
        }
        source.readChoices(base, count, actions, rewards, offsets);
        List<Block> blocks = new ArrayList<>();
        longestRow = 0;
        sawLeak = false;
        for (int first = from, end; first < to; first = end) {
            int row = source.firstChoice(first) - base;
            end = endOfBlock(source, first, to, base);
            int[] states = source.firstChoices(first, end);
            boolean ordinary = findStarts(states, row);
            Entries entries = borrows ? source.entries() : source.entries().fetch(offsets[row], starts[rows], whole);
            BitSet unavailable = new BitSet();
            Block block = null;
            if (rules.clock() == Clock.STEPS && (ordinary || acceptsChoices(source, states, row, unavailable))) {
                Shifted accepted = check(source, borrows, entries, unavailable, row, successors);
                block = accepted == null ? null : inPlace(accepted, first, states, row, unavailable);
            }
            if (block == null) {
                blocks.addAll(rowByRow(source, entries, first, states, row, successors, blame));
            } else {
                blocks.add(
                        borrows
                                ? block.counted(pool)
                                : block.withRows(((BorrowedRows) block.rows()).copied(compactor))
                                        .share(pool));
            }
        }
        return new BlockRun(blocks, longestRow, sawLeak);
    }

    /** Returns the first later state at which a block is full, or else the end. */
    private int endOfBlock(CsrRows source, int first, int to, int base) {
        long full = offsets[source.firstChoice(first) - base] + Block.FULL_ENTRIES;
        int low = first + 1;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (offsets[source.firstChoice(middle) - base] < full) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * Finds where a block's rows start, and counts its states' choices from its first, in place. Returns whether every state
     * has actions in ascending order with finite rewards.
     */
    private boolean findStarts(int[] states, int row) {
        int shift = states[0];
        rows = states[states.length - 1] - shift;
        starts = rows < starts.length ? starts : new int[rows + rows / 8 + 1];
        states[0] = 0;
        widest = 0;
        long signs = offsets[row];
        boolean ordinary = true;
        for (int state = 1, at = 0; state < states.length; state++) {
            int end = states[state] - shift;
            states[state] = end;
            ordinary &= at < end;
            for (long action = Long.MIN_VALUE; at < end; at++) {
                long width = offsets[row + at + 1] - offsets[row + at];
                signs |= width | offsets[row + at + 1];
                widest = Math.max(widest, (int) width);
                starts[at + 1] = starts[at] + (int) width;
                ordinary &= actions[row + at] > action && Math.abs(rewards[row + at]) <= Double.MAX_VALUE;
                action = actions[row + at];
                // A zero loses its sign, as it does in a sum of rewards.
                rewards[row + at] += 0.0;
            }
        }
        if (signs < 0) {
            throw new Fault("the first transitions of the choices must not fall");
        }
        if (offsets[row + rows] - offsets[row] > Memory.LONGEST_ARRAY) {
            throw new Fault("one state has more than " + Memory.LONGEST_ARRAY + " transitions");
        }
        return ordinary;
    }

    /** Returns the cheapest form of a block's entries that the checker accepts, or null if they need a closer look. */
    private @Nullable Shifted check(
            CsrRows source, boolean borrows, Entries entries, BitSet unavailable, int row, int successors) {
        Shifted shifted = borrows ? source.shifted().orElse(null) : null;
        boolean marks = source.marksUnavailable();
        if (shifted != null) {
            checker.begin(
                    rows,
                    shifted.firstTarget(),
                    successors,
                    unavailable,
                    marks ? Unavailable.TARGETS : Unavailable.ALL);
            if (checker.accepts(shifted.entries(), offsets[row], starts)) {
                return shifted;
            }
        }
        checker.begin(rows, 0, successors, unavailable, marks ? Unavailable.NOTHING : Unavailable.ALL);
        return checker.accepts(entries, offsets[row], starts) ? new Shifted(entries, 0) : null;
    }

    /** Returns the block that borrows the rows which the checker has just accepted. */
    private Block inPlace(Shifted accepted, int first, int[] states, int row, BitSet unavailable) {
        KeptRows kept = new KeptRows(unavailable, rows);
        int[] ends = unavailable.isEmpty() ? NONE : kept.of(starts, 1);
        int[] widths = widths(kept);
        int[] tidy = widths.length > 0 || unavailable.isEmpty() ? widths : kept.of(rawWidths(), 0);
        int width = tidy.length == 0 ? widest : Arrays.stream(tidy).max().orElseThrow();
        double[] earned = kept.of(rewards, row);
        for (int i = 0; rules.minimizes() && i < earned.length; i++) {
            earned[i] = 0 - earned[i];
        }
        longestRow = Math.max(longestRow, Math.max(width, checker.longestUntidy));
        sawLeak |= !checker.leaks.isEmpty();
        GivenRows given = new GivenRows(
                accepted.entries(),
                offsets[row],
                kept.count(),
                unavailable.isEmpty()
                        ? lastStarts.sameOrCopy(starts, 0, rows + 1)
                        : Arrays.copyOf(kept.of(starts, 0), kept.count() + 1),
                ends,
                checker.sums.length == 0 ? checker.sums : kept.of(checker.sums, 0),
                widths,
                checker.ascend,
                accepted.firstTarget());
        return new Block(
                first,
                states.length - 1,
                kept.renumbered(states),
                unavailable.isEmpty() ? lastActions.sameOrCopy(actions, row, rows) : kept.of(actions, row),
                earned,
                new BorrowedRows(given, RowOrder.SORTER),
                kept.of(checker.leaks),
                Map.of(),
                new Block.Rounded(kept.of(checker.rounded), checker.mostRoundings),
                SummedRewards.NONE,
                new Block.Totals(
                        tidy.length == 0 ? starts[rows] : Arrays.stream(tidy).sum(),
                        width,
                        checker.leastMass,
                        checker.leaks.cardinality() < kept.count() ? 1 : checker.greatestLeakingMass));
    }

    private int[] rawWidths() {
        int[] widths = new int[rows];
        for (int i = 0; i < widths.length; i++) {
            widths[i] = starts[i + 1] - starts[i] - (checker.losses.length == 0 ? 0 : checker.losses[i]);
        }
        return widths;
    }

    private int[] widths(KeptRows kept) {
        return checker.losses.length == 0 ? NONE : kept.of(rawWidths(), 0);
    }

    private boolean acceptsChoices(CsrRows source, int[] states, int row, BitSet unavailable) {
        for (int state = 0; state + 1 < states.length; state++) {
            if (!acceptsChoices(source, row + states[state], row + states[state + 1], row, unavailable)) {
                return false;
            }
        }
        return true;
    }

    /** Notes which of a state's choices are unavailable, and returns whether the others are distinct, finite and not none. */
    private boolean acceptsChoices(CsrRows source, int from, int to, int firstRow, BitSet unavailable) {
        int left = 0;
        boolean ascend = true;
        for (int row = from; row < to; row++) {
            if ((source.marksUnavailable() || rules.allowsDeadEnds()) && isInfiniteLoss(rewards[row])) {
                unavailable.set(row - firstRow);
            } else if (Double.isFinite(rewards[row])) {
                left++;
            } else {
                return false;
            }
            ascend &= row == from || actions[row] > actions[row - 1];
        }
        return left > 0 && (ascend || areDistinct(Arrays.copyOfRange(actions, from, to)));
    }

    private static boolean areDistinct(int[] numbers) {
        Arrays.sort(numbers);
        for (int i = 1; i < numbers.length; i++) {
            if (numbers[i] == numbers[i - 1]) {
                return false;
            }
        }
        return true;
    }

    private boolean isInfiniteLoss(double reward) {
        return (rules.minimizes() ? -reward : reward) == Double.NEGATIVE_INFINITY;
    }

    private List<Block> rowByRow(
            CsrRows source, Entries entries, int first, int[] states, int row, int successors, RowChecker.Blame blame) {
        Window window = entries.fetch(offsets[row], starts[rows], whole);
        int at = window.indexOf(offsets[row]);
        BlockWriter writer = new BlockWriter(true, pool);
        RowChecker checked = new RowChecker(writer, rules, successors, true, blame);
        writer.startAt(first);
        for (int state = 0; state + 1 < states.length; state++) {
            checked.beginState(first + state);
            int listed = 0;
            for (int choice = states[state]; choice < states[state + 1]; choice++) {
                boolean unavailable = source.marksUnavailable() && isInfiniteLoss(rewards[row + choice]);
                if (!unavailable || rules.allowsDeadEnds()) {
                    checked.action(actions[row + choice]);
                    checked.reward(rewards[row + choice]);
                    listed++;
                }
                for (int k = at + starts[choice]; !unavailable && k < at + starts[choice + 1]; k++) {
                    checked.to(window.targets()[k], window.weights()[k]);
                }
            }
            if (listed == 0 && states[state] < states[state + 1]) {
                throw checked.stateError("it has no action");
            }
            checked.endState();
        }
        longestRow = Math.max(longestRow, checked.longestRow());
        sawLeak |= checked.sawLeak();
        return writer.finish();
    }
}
