package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.Rows;
import dev.rondo.kernels.SortedEntries;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The rows that a policy takes in one slice, packed together so that following it reads nothing else. */
final class PolicyRows {
    private Slice slice;
    private final Rows rows;
    private int[] chosen;
    private int[] before;
    private final double[] rewards;
    private long sweeps;
    private @Nullable SortedPolicy sorted;

    /** Creates the room. Unless it {@code copies}, borrowed rows stay where they are. */
    PolicyRows(Slice slice, boolean copies) {
        this.slice = slice;
        Block block = slice.block();
        chosen = new int[slice.to() - slice.from()];
        before = new int[chosen.length];
        Arrays.fill(chosen, -1);
        rewards = new double[chosen.length];
        int entries = mostEntries(slice);
        rows = copies
                ? block.rows().newSelection(chosen.length, entries)
                : block.rows().newView(chosen.length, entries);
    }

    /** Where the rows are about equally wide, as they mostly are, they need not be read. */
    private static int mostEntries(Slice slice) {
        Block block = slice.block();
        long widest = block.totals().widest();
        if (4 * widest * block.rows().count() <= 5 * block.totals().entries()) {
            return (int) Math.min(block.totals().entries(), widest * (slice.to() - slice.from()));
        }
        int entries = 0;
        for (int state = slice.from(); state < slice.to(); state++) {
            int most = 0;
            for (int row = block.starts()[state]; row < block.starts()[state + 1]; row++) {
                most = Math.max(most, block.rows().width(row));
            }
            entries += most;
        }
        return entries;
    }

    /** Takes the rewards of a slice that has the same rows. */
    void rebind(Slice other) {
        slice = other;
        Arrays.fill(chosen, -1);
    }

    void pack(int[] policy) {
        Block block = slice.block();
        int[] spare = before;
        before = chosen;
        chosen = spare;
        int changed = 0;
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = block.starts()[slice.from() + i] + policy[block.first() + slice.from() + i];
            if (chosen[i] != before[i]) {
                rewards[i] = block.rewards()[chosen[i]];
                changed++;
            }
        }
        block.rows().select(chosen, before, rows);
        if (sorted != null) {
            sorted.note(chosen, changed);
        }
    }

    void apply(Engine engine, double[] values, double scale, boolean rewarded, double[] out, Scratch scratch) {
        if (engine.mayCopyRows()
                && sweeps++ == Tuning.SWEEPS_BEFORE_SORTING
                && SortedEntries.suit(rows, 0, chosen.length)) {
            sorted = new SortedPolicy(chosen.length);
        }
        double[] earned = rewarded ? rewards : Block.NO_REWARDS;
        int first = slice.block().first() + slice.from();
        if (sorted != null && sorted.serves(rows, chosen)) {
            sorted.follow(engine.kernels(), rows, earned, scale, values, scratch.worth(), out, first);
        } else {
            rows.expect(engine.kernels(), 0, chosen.length, earned, scale, values, out, first);
        }
    }
}
