package dev.rondo.internal.spread;

import dev.rondo.internal.sweep.ChunkSweep;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One process's part of a spread model. It builds rows as requests name them, so losing it loses only time. */
public final class Share {
    static final String NOT_REPEATABLE =
            "the recipe gave different rows when it was run again; it must build the same model in every process, in whatever order the states are asked for";

    private final ChunkSource source;
    private final Team team;
    private final ChunkStore store;
    private final ChunkSweep.Space[] spaces;
    private final double[][] vectors = {new double[0], new double[0]};

    /** The sweeps of the stages by their identity, and the state of the choices by phase. */
    private final Map<Integer, ChunkSweep[]> stages = new HashMap<>();

    private final Map<Integer, Choosing> phases = new HashMap<>();
    private boolean vector;

    /** The last rewrite that was asked about, and its rows. Any earlier one is built again if it is needed. */
    private Messages.@Nullable Rewrite rewrite;

    private @Nullable Share rewritten;

    private static final class Choosing {
        final int[] policy;
        final ChunkSweep[] sweeps;

        /** The stamps of the policy, and of the sweep that set the wake times. */
        long stamp = -1;

        long woken = -1;

        Choosing(int states) {
            policy = new int[states];
            sweeps = new ChunkSweep[Cuts.chunks(states).count()];
        }
    }

    public Share(ChunkSource source, Team team) {
        this.source = source;
        this.team = team;
        store = new ChunkStore(source, team);
        spaces = Stream.generate(ChunkSweep.Space::new).limit(team.size()).toArray(ChunkSweep.Space[]::new);
    }

    /** Answers a request. What the model or its callbacks throw is an answer too, since asking again would seldom help. */
    public synchronized Serializable serve(Serializable request) {
        try {
            if (request instanceof Messages.Rewritten wrapped) {
                return rewritten(wrapped.rewrite()).serve(wrapped.request());
            }
            if (request instanceof Messages.Survey survey) {
                return store.greatest(survey);
            }
            return request instanceof Messages.Describe describe
                    ? store.describe(describe)
                    : sweep((Messages.Sweep) request);
        } catch (RuntimeException thrown) {
            return new Messages.Failed(thrown);
        } finally {
            team.rest();
        }
    }

    private Share rewritten(Messages.Rewrite wanted) {
        if (rewritten == null || !wanted.equals(rewrite)) {
            rewrite = wanted;
            rewritten = new Share(new RewrittenChunks(source, wanted), team);
        }
        return rewritten;
    }

    /** Returns what was thrown, if an answer reports that. */
    public static @Nullable RuntimeException failureOf(Serializable answer) {
        return answer instanceof Messages.Failed failed ? failed.cause() : null;
    }

    private Serializable sweep(Messages.Sweep request) {
        if (vector != request.vector()) {
            vector = request.vector();
            stages.clear();
            phases.clear();
        }
        int phase = request.phase();
        Messages.Part[] parts = request.parts();
        Choosing choosing = parts[0].layer() > 0
                ? null
                : phases.computeIfAbsent(phase, unseen -> new Choosing(source.size(phase, 0)));
        Messages.Decide decide = request.decide();
        if (choosing != null
                && decide.holds() == decide.becomes()
                && choosing.stamp != decide.holds()
                && !adopt(choosing, parts[0].chunks(), decide)) {
            return new Messages.NeedsPolicy();
        }
        double[] values = input(request);
        boolean sendsPolicy = false;
        for (int i = parts.length - 1; i >= 0; i--) {
            double[] out = vector((parts.length - i) % 2, source.size(phase, parts[i].layer()));
            sendsPolicy = apply(
                    request,
                    parts[i],
                    i == 0 ? choosing : null,
                    values,
                    i == parts.length - 1 ? request.scale() : 1,
                    out);
            values = out;
        }
        Cuts cuts = Cuts.chunks(source.size(phase, parts[0].layer()));
        int length = cuts.length(parts[0].chunks());
        return new Messages.Swept(
                cuts.pack(parts[0].chunks(), values, new double[length]),
                sendsPolicy && choosing != null
                        ? cuts.pack(parts[0].chunks(), choosing.policy, new int[length])
                        : null);
    }

    private static boolean adopt(Choosing choosing, BitSet chunks, Messages.Decide decide) {
        int[] policy = decide.policy();
        if (policy != null) {
            Cuts.chunks(choosing.policy.length).unpack(chunks, policy, choosing.policy);
            Arrays.stream(choosing.sweeps).filter(Objects::nonNull).forEach(ChunkSweep::invalidate);
            choosing.stamp = decide.holds();
            choosing.woken = -1;
        }
        return policy != null;
    }

    private double[] input(Messages.Sweep request) {
        int targets = source.targets(request.phase(), request.parts()[request.parts().length - 1].layer());
        double[] values = vector(0, targets);
        if (request.values().length == 0) {
            Arrays.fill(values, 0, targets, 0);
        } else {
            Cuts.pages(targets).unpack(request.pages(), request.values(), values);
        }
        return values;
    }

    private double[] vector(int which, int length) {
        vectors[which] = vectors[which].length < length ? new double[length] : vectors[which];
        return vectors[which];
    }

    /** Sweeps one layer's chunks, and returns whether their policy may differ from the driver's. */
    private boolean apply(
            Messages.Sweep request,
            Messages.Part part,
            @Nullable Choosing choosing,
            double[] values,
            double scale,
            double[] out) {
        ChunkStore.Chunk[] chunks = store.require(request.phase(), part.layer(), part.chunks());
        int[] numbers = part.chunks().stream().toArray();
        if (Arrays.stream(numbers)
                        .mapToLong(number -> chunks[number].fingerprint().present())
                        .sum()
                != part.fingerprint()) {
            throw new IllegalArgumentException(NOT_REPEATABLE);
        }
        ChunkSweep[] sweeps = choosing != null
                ? choosing.sweeps
                : stages.computeIfAbsent(
                        source.identity(request.phase(), part.layer()), unseen -> new ChunkSweep[chunks.length]);
        Messages.Decide decide = request.decide();
        boolean maximises = choosing != null && decide.holds() != decide.becomes();
        double horizon =
                choosing != null && choosing.woken == decide.holds() ? decide.horizon() : Double.POSITIVE_INFINITY;
        AtomicBoolean differs = new AtomicBoolean(choosing != null && maximises && choosing.stamp != decide.holds());
        Kernels kernels = vector ? Kernels.vector().orElse(Kernels.scalar()) : Kernels.scalar();
        int size = source.size(request.phase(), part.layer());
        if (choosing != null && maximises) {
            choosing.stamp = decide.becomes();
            choosing.woken = decide.becomes();
        }
        team.run(
                (piece, member) -> {
                    int number = numbers[piece];
                    sweeps[number] = sweeps[number] != null
                            ? sweeps[number]
                            : new ChunkSweep(
                                    chunks[number].rows(), size, choosing == null ? null : choosing.policy, kernels);
                    if (!maximises) {
                        sweeps[number].follow(values, scale, request.rewarded(), out, spaces[member]);
                    } else if (sweeps[number].maximise(values, scale, out, decide.clock(), horizon, spaces[member])) {
                        differs.set(true);
                    }
                },
                numbers.length,
                team.size());
        return differs.get();
    }
}
