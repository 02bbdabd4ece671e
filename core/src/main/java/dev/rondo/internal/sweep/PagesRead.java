package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;

/** For each group of a slice's states, the pages of values that it reads. */
final class PagesRead {
    static final int GROUP = 1 << ChangedValues.PAGE_BITS;

    private final IntArrayList starts = IntArrayList.of(0);
    private final IntArrayList pages = new IntArrayList();

    /** The groups that the last look found to read a changed page. */
    final int[] touched;

    PagesRead(Slice slice) {
        Block block = slice.block();
        int[] targets = new int[block.totals().widest()];
        double[] weights = new double[targets.length];
        IntOpenHashSet seen = new IntOpenHashSet();
        for (int from = slice.from(); from < slice.to(); from += GROUP) {
            for (int row = block.starts()[from], end = block.starts()[Math.min(slice.to(), from + GROUP)];
                    row < end;
                    row++) {
                add(targets, block.rows().copy(row, targets, weights), seen);
            }
            seen.clear();
            starts.add(pages.size());
        }
        touched = new int[starts.size() - 1];
    }

    private void add(int[] targets, int width, IntOpenHashSet seen) {
        for (int k = 0; k < width; k++) {
            int page = targets[k] >> ChangedValues.PAGE_BITS;
            if (seen.add(page)) {
                pages.add(page);
            }
        }
    }

    /** Lists the groups that read a changed page, and returns how many. */
    int look(ChangedValues changed) {
        int count = 0;
        for (int group = 0; group < touched.length; group++) {
            for (int i = starts.getInt(group); i < starts.getInt(group + 1); i++) {
                if (changed.hasChanged(pages.getInt(i))) {
                    touched[count++] = group;
                    break;
                }
            }
        }
        return count;
    }
}
