package dev.rondo.internal.model;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of one layer whose outcomes say more than their merged row. Several threads may fill it; after the build it is only read. */
public final class LayerOutcomes {
    public final boolean keeps;

    /** Whether the outcomes' rewards still count. New rewards leave only their chances and successors. */
    public final boolean isRewarded;

    private final Map<Long, RowOutcomes> rows;
    private volatile boolean hidesSpread;
    private volatile boolean hidesZeros;
    private volatile boolean hasIntervals;

    LayerOutcomes(boolean keeps) {
        this(keeps, true, new HashMap<>());
    }

    private LayerOutcomes(boolean keeps, boolean isRewarded, Map<Long, RowOutcomes> rows) {
        this.keeps = keeps;
        this.isRewarded = isRewarded;
        this.rows = rows;
    }

    LayerOutcomes withoutRewards() {
        LayerOutcomes other = new LayerOutcomes(keeps, false, rows);
        other.hidesZeros = hidesZeros;
        other.hasIntervals = hasIntervals;
        return other;
    }

    private static long key(int state, int action) {
        return (long) state << Integer.SIZE | Integer.toUnsignedLong(action);
    }

    public synchronized void keep(int state, int action, RowOutcomes outcomes) {
        rows.put(key(state, action), outcomes);
        hasIntervals = hasIntervals || outcomes.highs().length > 0;
    }

    /** Notes a row of which only the mean is left. */
    public void noteHidden() {
        if (!hidesSpread) {
            hidesSpread = true;
        }
    }

    /** Notes a transition of probability 0 that was dropped. */
    public void noteDroppedZero() {
        if (!hidesZeros) {
            hidesZeros = true;
        }
    }

    public boolean hidesSpread() {
        return hidesSpread;
    }

    public boolean hidesZeros() {
        return hidesZeros;
    }

    public boolean hasIntervals() {
        return hasIntervals;
    }

    public boolean hasAny() {
        return !rows.isEmpty();
    }

    /** Returns a row's outcomes, or null if it has only those of its merged row, each of which earns the expected reward. */
    public @Nullable RowOutcomes of(int state, int action) {
        return rows.isEmpty() ? null : rows.get(key(state, action));
    }
}
