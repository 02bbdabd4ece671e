package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the tiles of equal blocks once, since phases often differ in their rewards alone. Safe for many threads. */
public final class TilePool {
    private final Map<Key, Optional<Tiles>> made = new ConcurrentHashMap<>();

    /** Creates an empty pool. */
    public TilePool() {}

    /**
     * Returns the tiles of a block, if they would be faster than its rows.
     *
     * @param starts each state's first row, and the end of the last state's
     * @param widest the most entries in a row
     * @param values how many values the rows may read
     */
    public Optional<Tiles> of(Rows rows, int[] starts, int states, int widest, int values) {
        if (states <= Tiles.LANES / 2 || rows.borrowed().isPresent()) {
            return Optional.empty();
        }
        Key key = new Key(rows, starts, values);
        Optional<Tiles> tiles = made.get(key);
        if (tiles == null) {
            tiles = new TileWriter(rows, starts, states, widest, values, false).write();
            tiles = tiles.isPresent() ? tiles : new TileWriter(rows, starts, states, widest, values, true).write();
            made.put(key, tiles);
        }
        return tiles;
    }

    @SuppressWarnings("ArrayRecordComponent") // The contents are compared below.
    private record Key(Rows rows, int[] starts, int values) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    && values == key.values
                    && rows.isSameAs(key.rows)
                    && Arrays.equals(starts, key.starts);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(rows.arrays());
        }
    }
}
