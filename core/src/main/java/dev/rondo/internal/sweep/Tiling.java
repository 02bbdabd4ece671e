package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.TilePool;
import dev.rondo.kernels.Tiles;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the blocks of a layer that are swept faster as {@link Tiles}. */
final class Tiling {
    /** What leaves every block as it is. */
    static final Tiling NONE = new Tiling(null, 0);

    private final @Nullable TilePool pool;
    private final int values;

    /** Creates the tiling of a layer that reads this many values. */
    Tiling(@Nullable TilePool pool, int values) {
        this.pool = pool;
        this.values = values;
    }

    Optional<Tiles> of(Block block) {
        return pool == null
                ? Optional.empty()
                : pool.of(
                        block.rows(),
                        block.starts(),
                        block.states(),
                        block.totals().widest(),
                        values);
    }
}
