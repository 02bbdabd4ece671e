package dev.rondo.internal.build;

import dev.rondo.internal.model.LayerOutcomes;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.ring.RowSink;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.kernels.ArrayPool;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps the outcomes of the rows that say more than their merged row, if the builder was told to or they have intervals. For one thread at a time. */
final class SpreadNotes {
    private static final int BYTES_PER_ROW = 192;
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

    /** Returns whether the rows are kept in a model, which can hold intervals. */
    boolean takesIntervals() {
        return layer != null;
    }

    /** Notes a transition of probability 0, for which nature may find a use. */
    void seeZero(int target, RowCalls calls) {
        if (keeps()) {
            kept(calls).listAtZero(target, 0, 1);
        } else if (layer != null) {
            layer.noteDroppedZero();
        }
    }

    /** Gives the last of those a reward and a discount. */
    void describeZero(double reward, double discount, RowCalls calls) {
        if (keeps()) {
            OutcomeAmounts amounts = kept(calls);
            amounts.addRewardAtZero(amounts.countAtZero() - 1, reward);
            amounts.discountAtZero(amounts.countAtZero() - 1, discount);
        }
    }

    static OutcomeAmounts kept(RowCalls calls) {
        return Objects.requireNonNull(Objects.requireNonNull(calls.rewardSum()).outcomes());
    }

    /** Looks at the open row, whose weights are as they will be stored but for any discounts. */
    void see(int state, int action, RowSink row, RewardSum parts, boolean whole, int sign) {
        OutcomeAmounts amounts = parts.outcomes();
        if (layer == null || pool == null) {
            return;
        }
        boolean differ = parts.differs(row.width(), whole);
        if (amounts == null || !parts.isAllPlaced()) {
            if (differ) {
                layer.noteHidden();
            }
        } else if (differ || amounts.hasMeasures() || amounts.hasIntervals() || amounts.countAtZero() > 0) {
            double[] weights = row.copyWeights();
            layer.keep(
                    state,
                    action,
                    new RowOutcomes(
                            sign * parts.own(),
                            row.copyTargets(),
                            weights,
                            amounts.rewards(row.width(), sign),
                            amounts.measures(row.width()),
                            amounts.ends(weights, false),
                            amounts.ends(weights, true),
                            amounts.atZero(sign)));
            pool.count(BYTES_PER_ROW
                    + (long) BYTES_PER_OUTCOME
                            * (row.width() * (amounts.hasIntervals() ? 2 : 1) + amounts.countAtZero()));
        }
    }
}
