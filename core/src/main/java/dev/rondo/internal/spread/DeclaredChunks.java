package dev.rondo.internal.spread;

import dev.rondo.internal.build.Assembler;
import dev.rondo.internal.build.CsrRows;
import dev.rondo.internal.build.DeclaredPhase;
import dev.rondo.internal.build.LayerWriter;
import dev.rondo.kernels.ArrayPool;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds any range of a builder's rows, for a share of a cluster. */
public final class DeclaredChunks implements ChunkSource {
    private final Assembler plan;
    private final ArrayPool pool = new ArrayPool();
    private final int[][] identities;

    public DeclaredChunks(Assembler plan) {
        this.plan = plan;
        Map<Assembler.Use, Integer> numbers = new HashMap<>();
        identities = new int[plan.declaredPhases.size()][];
        Arrays.setAll(
                identities,
                phase -> IntStream.rangeClosed(
                                0, plan.declaredPhases.get(phase).stages().size())
                        .map(layer -> numbers.computeIfAbsent(plan.use(phase, layer), unseen -> numbers.size()))
                        .toArray());
    }

    @Override
    public int phases() {
        return identities.length;
    }

    @Override
    public int layers(int phase) {
        return identities[phase].length;
    }

    @Override
    public int size(int phase, int layer) {
        return plan.use(phase, layer).size();
    }

    @Override
    public int targets(int phase, int layer) {
        return plan.use(phase, layer).targets();
    }

    @Override
    public int identity(int phase, int layer) {
        return identities[phase][layer];
    }

    @Override
    public boolean isParallel() {
        return plan.team != null;
    }

    @Override
    public long bytes() {
        return pool.bytes();
    }

    @Override
    public Built build(int phase, int layer, int from, int to) {
        DeclaredPhase declared = plan.declaredPhases.get(phase);
        CsrRows stored = declared.rows(layer).compressed();
        int[] edges = stored == null ? new int[] {from, to} : stored.pieces(from, to);
        return Built.of(new LayerWriter(plan.rules, pool, plan.labels, states -> {})
                .owning()
                .write(declared, phase, layer, edges, targets(phase, layer)));
    }
}
