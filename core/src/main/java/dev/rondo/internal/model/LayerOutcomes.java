package dev.rondo.internal.model;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of one layer whose outcomes differ in what they earn. Several threads may fill it; after the build it is only read. */
public final class LayerOutcomes {
    public final boolean keeps;

    private final Map<Long, RowOutcomes> rows = new HashMap<>();
    private volatile boolean hidesSpread;

    LayerOutcomes(boolean keeps) {
        this.keeps = keeps;
    }

    private static long key(int state, int action) {
        return (long) state << Integer.SIZE | Integer.toUnsignedLong(action);
    }

    public synchronized void keep(int state, int action, RowOutcomes outcomes) {
        rows.put(key(state, action), outcomes);
    }

    /** Notes a row of which only the mean is left. */
    public void noteHidden() {
        hidesSpread = true;
    }

    boolean hidesSpread() {
        return hidesSpread;
    }

    boolean hasAny() {
        return !rows.isEmpty();
    }

    /** Returns a row's outcomes, or null if each earns its expected reward. */
    public @Nullable RowOutcomes of(int state, int action) {
        return rows.isEmpty() ? null : rows.get(key(state, action));
    }
}
