package dev.rondo.internal.sweep;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.RowRange;
import dev.rondo.kernels.Tiles;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/** Some nodes of a stage as {@link Tiles}, which then have one slot each. */
final class TileRange implements RowRange {
    private final Tiles tiles;
    private final int from;
    private final int to;
    private final Engine engine;
    private final int[] places;

    TileRange(Tiles tiles, int from, int to, Engine engine) {
        this.tiles = tiles;
        this.from = from;
        this.to = to;
        this.engine = engine;
        places = new int[Tiles.holding(to - from)];
        Arrays.setAll(places, place -> place);
    }

    @Override
    public int scratchLength() {
        return Math.max(
                places.length * Tiles.LANES,
                tiles.scratchLength(from / Tiles.LANES, from / Tiles.LANES + places.length));
    }

    @Override
    public double denseShare() {
        return Tuning.DENSE_SHARE_OF_TILES;
    }

    @Override
    public void expect(
            Kernels kernels, double[] rewards, double scale, double[] values, double[] scratch, double[] out) {
        System.arraycopy(rewards, from, out, 0, to - from);
        tiles.sum(
                engine.exactKernels().tiles(),
                from / Tiles.LANES,
                places,
                places.length,
                values,
                scale,
                out,
                Tiles.LANES,
                scratch,
                out);
    }
}
