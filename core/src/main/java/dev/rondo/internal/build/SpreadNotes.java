package dev.rondo.internal.build;

import dev.rondo.internal.model.LayerOutcomes;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.ring.RowSink;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.kernels.ArrayPool;
import org.jspecify.annotations.Nullable;

/** Keeps the outcomes of the rows in which they earn different amounts, if the builder was told to. For one thread at a time. */
final class SpreadNotes {
    private static final int BYTES_PER_ROW = 128;
    private static final int BYTES_PER_OUTCOME = 20;

    private @Nullable LayerOutcomes layer;
    private @Nullable ArrayPool pool;

    /** Starts on a layer; {@code counter} counts the bytes that are kept. */
    void turnTo(@Nullable LayerOutcomes outcomes, ArrayPool counter) {
        layer = outcomes;
        pool = counter;
    }

    boolean keeps() {
        return layer != null && layer.keeps;
    }

    /** Looks at the open row, whose weights are as they will be stored but for any discounts. */
    void see(int state, int action, RowSink row, RewardSum parts, boolean whole, int sign) {
        OutcomeAmounts amounts = parts.outcomes();
        if (layer == null || pool == null || amounts == null) {
            return;
        }
        boolean differ = parts.differs(row.width(), whole);
        if (!parts.isAllPlaced()) {
            if (differ) {
                layer.noteHidden();
            }
        } else if (differ || amounts.hasMeasures()) {
            layer.keep(
                    state,
                    action,
                    new RowOutcomes(
                            sign * parts.own(),
                            row.copyTargets(),
                            row.copyWeights(),
                            amounts.rewards(row.width(), sign),
                            amounts.measures(row.width())));
            pool.count(BYTES_PER_ROW + (long) BYTES_PER_OUTCOME * row.width());
        }
    }
}
