package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowRewrite;
import dev.rondo.kernels.ArrayPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;

/** One phase of a recipe's rows after a rewrite. A range of them is built from the recipe again, so that it needs nothing that a share may have lost. */
final class RewrittenChunks implements ChunkSource {
    private final ChunkSource recipe;
    private final Messages.Rewrite rewrite;
    private final RowRewrite rule;
    private final AtomicLong bytes = new AtomicLong();

    RewrittenChunks(ChunkSource recipe, Messages.Rewrite rewrite) {
        this.recipe = recipe;
        this.rewrite = rewrite;
        rule = rewrite.rule();
    }

    @Override
    public int phases() {
        return recipe.phases();
    }

    @Override
    public int layers(int phase) {
        return rewrite.origins().size();
    }

    @Override
    public int size(int phase, int layer) {
        return recipe.size(phase, rewrite.origins().get(layer)) + rule.addedNodes(layer);
    }

    @Override
    public int targets(int phase, int layer) {
        return layer + 1 == layers(phase)
                ? recipe.targets(phase, recipe.layers(phase) - 1)
                : recipe.targets(phase, rewrite.origins().get(layer)) + rule.addedNodes(layer + 1);
    }

    /** A stage that is used twice gains other nodes each time. */
    @Override
    public int identity(int phase, int layer) {
        return layer;
    }

    @Override
    public Built build(int phase, int layer, int from, int to) {
        int origin = rewrite.origins().get(layer);
        Layer rows = rewritten(
                rule,
                layer,
                from,
                to,
                recipe.size(phase, origin),
                end -> recipe.build(phase, origin, from, end).rows());
        bytes.addAndGet(new Ring(List.of(new Phase(rows))).bytes(new ArrayPool()));
        return new Built(rows, false);
    }

    /** Returns a range of a layer that had {@code size} nodes; {@code given} has its rows from the range's start up to some node. */
    static Layer rewritten(RowRewrite rule, int layer, int from, int to, int size, IntFunction<Layer> given) {
        List<Layer> parts = new ArrayList<>();
        if (from < size) {
            parts.add(rule.rewritten(layer, given.apply(Math.min(to, size))));
        }
        if (to > size) {
            parts.add(rule.added(layer, Math.max(from, size), to));
        }
        return new Layer(
                parts.stream().flatMap(part -> List.of(part.blocks()).stream()).toList(),
                parts.stream().mapToLong(Layer::roundings).max().orElseThrow());
    }

    @Override
    public boolean isParallel() {
        return recipe.isParallel();
    }

    @Override
    public long bytes() {
        return recipe.bytes() + bytes.get();
    }
}
