package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Fingerprint;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RowSummary;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.sweep.ChunkSweep;
import dev.rondo.kernels.Team;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The chunks of rows that one share has built. */
final class ChunkStore {
    /** One chunk's rows, and the pages of values that they read. */
    record Chunk(Layer rows, Fingerprint fingerprint, boolean leaks, BitSet pages) {}

    private final ChunkSource source;
    private final Team team;
    private final Map<Integer, Chunk[]> layers = new HashMap<>();

    ChunkStore(ChunkSource source, Team team) {
        this.source = source;
        this.team = team;
    }

    /** Returns a layer's chunks, having built those wanted that were missing. */
    Chunk[] require(int phase, int layer, BitSet wanted) {
        Cuts cuts = Cuts.chunks(source.size(phase, layer));
        Chunk[] chunks = layers.computeIfAbsent(source.identity(phase, layer), unseen -> new Chunk[cuts.count()]);
        int[] missing = wanted.stream().filter(number -> chunks[number] == null).toArray();
        long before = source.bytes();
        AtomicInteger built = new AtomicInteger();
        team.run(
                (piece, member) -> {
                    chunks[missing[piece]] =
                            build(phase, layer, cuts.from(missing[piece]), cuts.from(missing[piece] + 1));
                    int done = built.incrementAndGet();
                    // The first chunks pay for what later ones share with them.
                    double toCome = 8 * done < missing.length
                            ? 0
                            : (double) (source.bytes() - before) / done * (missing.length - done);
                    Memory.require((double) source.bytes() + toCome, "one executor's share of the model");
                },
                missing.length,
                source.isParallel() ? team.size() : 1);
        return chunks;
    }

    private Chunk build(int phase, int layer, int from, int to) {
        ChunkSource.Built run = source.build(phase, layer, from, to);
        Layer rows = run.rows();
        long[] pages = new long[Cuts.pages(source.targets(phase, layer)).count() / Long.SIZE + 1];
        Fingerprint fingerprint = Fingerprint.of(rows, (targets, width) -> {
            for (int k = 0; k < width; k++) {
                pages[targets[k] / Cuts.PAGE / Long.SIZE] |= 1L << (targets[k] / Cuts.PAGE);
            }
        });
        return new Chunk(rows, fingerprint, run.sawLeak(), BitSet.valueOf(pages));
    }

    Messages.Description describe(Messages.Describe request) {
        long before = source.bytes();
        Chunk[] chunks = require(request.phase(), request.layer(), request.chunks());
        BitSet pages = new BitSet();
        request.chunks().stream().forEach(number -> pages.or(chunks[number].pages));
        return new Messages.Description(
                request.chunks().stream()
                        .mapToObj(number -> facts(number, chunks[number], request.layer() == 0))
                        .toArray(Messages.ChunkFacts[]::new),
                pages,
                source.bytes() - before);
    }

    Double greatest(Messages.Survey request) {
        Chunk[] chunks = require(request.phase(), 0, request.chunks());
        return request.chunks().stream()
                .mapToDouble(number -> request.survey().applyAsDouble(chunks[number].rows))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private static Messages.ChunkFacts facts(int number, Chunk chunk, boolean decides) {
        Map<IntArrayList, Integer> lists = new LinkedHashMap<>();
        int first = chunk.rows.blocks()[0].first();
        int[] listOf = new int[decides ? chunk.rows.size() : 0];
        Arrays.setAll(
                listOf,
                state -> lists.computeIfAbsent(
                        IntArrayList.wrap(chunk.rows.actions(first + state)), unseen -> lists.size()));
        return new Messages.ChunkFacts(
                number,
                RowSummary.of(chunk.rows, chunk.fingerprint),
                chunk.leaks,
                decides && ChunkSweep.skips(chunk.rows),
                lists.keySet().stream().map(IntArrayList::toIntArray).toArray(int[][]::new),
                lists.size() > 1 ? listOf : new int[0]);
    }
}
