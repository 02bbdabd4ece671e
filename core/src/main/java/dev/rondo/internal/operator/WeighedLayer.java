package dev.rondo.internal.operator;

import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One layer under an operator, cut into the ranges that threads take. Immutable, but for the cursor, of which only twins are used. */
final class WeighedLayer {
    /** What an outcome takes in a table, in its order and in a derivative, and what a choice takes. */
    private static final int BYTES_PER_OUTCOME = 48;

    private static final int BYTES_PER_CHOICE = 40;

    /**
     * Some nodes of one block.
     *
     * @param table their outcomes, or null where the kernels can weigh the rows as they are
     * @param zeros a reward of 0 for each row of the block
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Range(Block block, int from, int to, @Nullable OutcomeTable table, double[] zeros) {}

    final Layer rows;
    final OutcomeCursor cursor;
    final List<Range> ranges = new ArrayList<>();

    /** The scale of its choices, and the aversion for which a sweep takes one exponential for each node after it; or 0. */
    final double logit;

    final double sharedAversion;

    WeighedLayer(Layer rows, OutcomeCursor cursor, double logit) {
        this.rows = rows;
        this.cursor = cursor;
        this.logit = rows.rows() > rows.size() ? logit : 0;
        boolean shares =
                cursor.nature == Weighing.Nature.AVERSION && !cursor.hasKeptOutcomes() && rows.leastMass() == 1;
        sharedAversion = shares ? cursor.rule().amount() : 0;
        boolean tabled = !shares && cursor.nature != Weighing.Nature.EXPECTATION;
        if (tabled) {
            Memory.require(bytes(rows), "the single outcomes");
        }
        long work = Rows.leastWorkPerRange(rows.entries() + rows.rows());
        double[] zeros = new double
                [Arrays.stream(rows.blocks())
                        .mapToInt(block -> block.rows().count())
                        .max()
                        .orElse(0)];
        for (Block block : rows.blocks()) {
            long terms = 0;
            for (int i = 0, from = block.first(); i < block.states(); i++) {
                for (int row = block.starts()[i]; row < block.starts()[i + 1]; row++) {
                    terms += block.rows().width(row) + 1;
                }
                if (terms >= work || i + 1 == block.states()) {
                    int to = block.first() + i + 1;
                    ranges.add(new Range(block, from, to, tabled ? new OutcomeTable(cursor, from, to) : null, zeros));
                    from = to;
                    terms = 0;
                }
            }
        }
    }

    static double bytes(Layer rows) {
        return (double) BYTES_PER_OUTCOME * (double) rows.entries() + (double) BYTES_PER_CHOICE * (double) rows.rows();
    }

    /** Returns how many roundings may touch a term, its own in a sweep included. */
    double roundings() {
        double most = (double) rows.roundings() + 3.0 * (rows.totals().widest() + 1);
        for (Range range : ranges) {
            most = range.table == null ? most : Math.max(most, range.table.roundings + range.table.widest);
        }
        return most;
    }

    /** Returns the greatest magnitude of what a single outcome earns. */
    double outcomeMagnitude() {
        return ranges.stream()
                .mapToDouble(range -> range.table == null ? 0 : range.table.rewardMagnitude)
                .max()
                .orElse(0);
    }

    int mostChoices() {
        int most = 1;
        for (Block block : rows.blocks()) {
            for (int i = 0; i < block.states(); i++) {
                most = Math.max(most, block.starts()[i + 1] - block.starts()[i]);
            }
        }
        return most;
    }

    /** Returns the place among the ranges of the one that has a node. */
    int rangeOf(int node) {
        int low = 0;
        for (int high = ranges.size() - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            low = node >= ranges.get(middle).to ? middle + 1 : low;
            high = low > middle ? high : middle;
        }
        return low;
    }
}
