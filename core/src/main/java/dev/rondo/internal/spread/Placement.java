package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.PhaseStep;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.RowRewrite;
import dev.rondo.internal.ring.RowSummary;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Has every layer built once, and decides who sweeps which chunks, and between which layers values must be exchanged. */
public final class Placement {

    /** The driver gives at most this part of its heap to small layers. */
    private static final double DRIVERS_PART = 0.125;

    private final ChunkSource source;
    private final ShareGroup cluster;
    private final ShareGroup driver;
    private final long smallLayer;
    private final Map<Assignment, List<BitSet>> pagesRead = new HashMap<>();
    private final Map<Integer, Known> known = new HashMap<>();
    private final IdentityHashMap<Layer, Origin> origins = new IdentityHashMap<>();
    private final Team team;
    private final AtomicLong stamps;
    private double driversBytes;
    private boolean leaks;

    private record Assignment(int identity, List<BitSet> chunks) {}

    /** A layer by its number in the recipe. */
    private record Origin(int phase, int layer) {}

    private record Known(Layer layer, Messages.ChunkFacts[] chunks, boolean onDriver) {}

    /** Takes the work, in terms, up to which a layer of few values is swept on the driver, by a share of its own. */
    public Placement(ChunkSource source, ShareGroup cluster, Team team, long smallLayer) {
        this(source, cluster, team, smallLayer, new AtomicLong());
    }

    private Placement(ChunkSource source, ShareGroup cluster, Team team, long smallLayer, AtomicLong stamps) {
        this.stamps = stamps;
        this.team = team;
        this.source = source;
        this.cluster = cluster;
        this.smallLayer = smallLayer;
        driver = onDriver(source);
    }

    private ShareGroup onDriver(ChunkSource rows) {
        Share own = new Share(rows, team);
        return new ShareGroup(1, requests -> List.of(own.serve(requests.get(0))));
    }

    public boolean sawLeak() {
        return leaks;
    }

    public synchronized Phase phase(int phase) {
        Layer[] layers = new Layer[source.layers(phase)];
        List<Round> rounds = new ArrayList<>();
        for (int layer = 0; layer < layers.length; layer++) {
            layers[layer] = place(phase, layer, rounds);
        }
        return phase(phase, layers, rounds, known(phase, 0).chunks);
    }

    /** Returns a phase in which the driver holds the layers that the recipe does not have, as after a change. */
    private synchronized Phase changed(int phase, Layer[] layers) {
        return assembled(phase, layers, i -> origin(phase, layers, i));
    }

    private Origin origin(int phase, Layer[] layers, int i) {
        boolean inPlace = i < source.layers(phase) && known(phase, i).layer.equals(layers[i]);
        return inPlace ? new Origin(phase, i) : Objects.requireNonNull(origins.get(layers[i]));
    }

    /** Each remote layer only marks its place, and is replaced by the one of its origin. */
    private Phase assembled(int phase, Layer[] given, IntFunction<Origin> originOf) {
        Layer[] layers = given.clone();
        List<Round> rounds = new ArrayList<>();
        Messages.ChunkFacts[] choices = {};
        for (int i = 0; i < layers.length; i++) {
            Messages.ChunkFacts[] chunks;
            if (layers[i].isRemote()) {
                Origin origin = originOf.apply(i);
                layers[i] = place(origin.phase, origin.layer, rounds);
                chunks = known(origin.phase, origin.layer).chunks;
            } else {
                int targets = i + 1 == layers.length
                        ? source.targets(phase, source.layers(phase) - 1)
                        : layers[i + 1].isRemote() ? size(originOf.apply(i + 1)) : layers[i + 1].size();
                chunks = placeOnDriver(new LayerChunks(layers[i], i == 0, targets), Math.min(i, 1), rounds);
            }
            choices = i == 0 ? chunks : choices;
        }
        return phase(phase, layers, rounds, choices);
    }

    private int size(Origin origin) {
        return source.size(origin.phase, origin.layer);
    }

    private double greatest(int phase, Layer decisions, ToDoubleFunction<Layer> survey) {
        if (!decisions.isRemote()) {
            return survey.applyAsDouble(decisions);
        }
        List<BitSet> chunks = inRuns(Cuts.chunks(decisions.size()), cluster.count());
        return cluster.ask(share -> new Messages.Survey(phase, chunks.get(share), survey)).stream()
                .mapToDouble(Double.class::cast)
                .max()
                .orElseThrow();
    }

    /** The rewritten rows get a placement of their own. It draws on the same stamps, since equal rewrites meet in one share. */
    private synchronized Phase rewritten(int phase, Layer[] layers, RowRewrite rule) {
        Messages.Rewrite rewrite = new Messages.Rewrite(
                rule,
                IntStream.range(0, layers.length)
                        .mapToObj(i -> layers[i].isRemote() ? origin(phase, layers, i).layer : -1)
                        .toList());
        Layer[] held = layers.clone();
        for (int i = 0; i < held.length; i++) {
            Layer given = layers[i];
            held[i] = given.isRemote()
                    ? given
                    : RewrittenChunks.rewritten(
                            rule, i, 0, given.size() + rule.addedNodes(i), given.size(), end -> given);
        }
        return new Placement(
                        new RewrittenChunks(source, rewrite),
                        cluster.wrapping(request -> new Messages.Rewritten(rewrite, request)),
                        team,
                        smallLayer,
                        stamps)
                .assembled(phase, held, i -> new Origin(phase, i));
    }

    private Messages.ChunkFacts[] placeOnDriver(ChunkSource rows, int layer, List<Round> rounds) {
        ShareGroup own = onDriver(rows);
        Cuts cuts = Cuts.chunks(rows.size(0, layer));
        List<BitSet> all = inRuns(cuts, 1);
        Messages.Description built = (Messages.Description)
                own.ask(share -> new Messages.Describe(0, layer, all.get(0))).get(0);
        rounds.add(Round.of(
                own, 0, cuts, parts(layer, all, built.chunks()), List.of(built.pages()), rows.targets(0, layer)));
        return built.chunks();
    }

    private Phase phase(int phase, Layer[] layers, List<Round> rounds, Messages.ChunkFacts[] choices) {
        Costs costs = Costs.of(layers, rounds.get(rounds.size() - 1).targets(), choices);
        return new Phase(
                new RemoteRows() {
                    @Override
                    public PhaseStep step(int[] policy, boolean vector) {
                        return new RemoteStep(rounds, costs, stamps, policy, vector);
                    }

                    @Override
                    public Phase withLayers(Layer[] others) {
                        return changed(phase, others);
                    }

                    @Override
                    public <S extends ToDoubleFunction<Layer> & Serializable> double greatest(S survey) {
                        return Placement.this.greatest(phase, layers[0], survey);
                    }

                    @Override
                    public Phase rewritten(RowRewrite rule) {
                        return Placement.this.rewritten(phase, layers, rule);
                    }
                },
                layers);
    }

    /** Adds a layer of the recipe to the last of some rounds, or gives it one of its own. */
    private Layer place(int phase, int layer, List<Round> rounds) {
        Cuts cuts = Cuts.chunks(source.size(phase, layer));
        Round before = rounds.isEmpty() ? null : rounds.get(rounds.size() - 1);
        List<BitSet> asRead = before == null || !before.group().equals(cluster) || !before.endsWith(phase, layer - 1)
                ? List.of()
                : whereRead(cuts, before.pages());
        boolean fused = !asRead.isEmpty()
                && asRead.stream().mapToInt(BitSet::cardinality).sum() <= (1 + Tuning.MOST_REPEATED) * cuts.count();
        List<BitSet> chunks = fused ? asRead : inRuns(cuts, cluster.count());
        List<BitSet> pages = describe(phase, layer, chunks);
        Known facts = known(phase, layer);
        int targets = source.targets(phase, layer);
        if (fused && before != null) {
            rounds.set(rounds.size() - 1, before.andThen(parts(layer, chunks, facts.chunks), pages, targets));
        } else if (facts.onDriver) {
            BitSet all = new BitSet();
            pages.forEach(all::or);
            rounds.add(
                    Round.of(driver, phase, cuts, parts(layer, inRuns(cuts, 1), facts.chunks), List.of(all), targets));
        } else {
            rounds.add(Round.of(cluster, phase, cuts, parts(layer, chunks, facts.chunks), pages, targets));
        }
        origins.putIfAbsent(facts.layer, new Origin(phase, layer));
        return facts.layer;
    }

    private Known known(int phase, int layer) {
        return Objects.requireNonNull(known.get(source.identity(phase, layer)));
    }

    private static List<BitSet> inRuns(Cuts cuts, int shares) {
        List<BitSet> runs = Stream.generate(BitSet::new).limit(shares).toList();
        IntStream.range(0, cuts.count())
                .forEach(chunk ->
                        runs.get((int) ((long) chunk * shares / cuts.count())).set(chunk));
        return runs;
    }

    /** A chunk that nobody reads is built all the same, so that its faults and its totals are known. */
    private List<BitSet> whereRead(Cuts cuts, List<BitSet> pages) {
        List<BitSet> chunks = pages.stream()
                .map(read -> cuts.covering(Cuts.pages(cuts.size()), read))
                .toList();
        List<BitSet> unread = inRuns(cuts, cluster.count());
        unread.forEach(run -> chunks.forEach(run::andNot));
        IntStream.range(0, chunks.size()).forEach(share -> chunks.get(share).or(unread.get(share)));
        return chunks;
    }

    private static List<Messages.Part> parts(int layer, List<BitSet> chunks, Messages.ChunkFacts[] facts) {
        return chunks.stream()
                .map(own -> new Messages.Part(
                        layer,
                        own,
                        own.stream()
                                .mapToLong(number ->
                                        facts[number].summary().fingerprint().present())
                                .sum()))
                .toList();
    }

    /** Returns the pages that each share reads. */
    private List<BitSet> describe(int phase, int layer, List<BitSet> chunks) {
        return pagesRead.computeIfAbsent(new Assignment(source.identity(phase, layer), chunks), assignment -> {
            List<Messages.Description> answers =
                    cluster.ask(share -> new Messages.Describe(phase, layer, chunks.get(share))).stream()
                            .map(Messages.Description.class::cast)
                            .toList();
            known.computeIfAbsent(
                    assignment.identity,
                    unseen -> learn(Cuts.chunks(source.size(phase, layer)), source.targets(phase, layer), answers));
            return answers.stream().map(Messages.Description::pages).toList();
        });
    }

    private Known learn(Cuts cuts, int targets, List<Messages.Description> answers) {
        Messages.ChunkFacts[] chunks = new Messages.ChunkFacts[cuts.count()];
        answers.stream()
                .flatMap(answer -> Arrays.stream(answer.chunks()))
                .forEach(chunk -> chunks[chunk.number()] = chunk);
        RowSummary whole = Arrays.stream(chunks)
                .map(Messages.ChunkFacts::summary)
                .reduce(RowSummary::plus)
                .orElseThrow();
        leaks |= Arrays.stream(chunks).anyMatch(Messages.ChunkFacts::leaks);
        double bytes =
                (double) answers.stream().mapToLong(Messages.Description::bytes).sum();
        boolean onDriver = (double) Costs.terms(whole)
                        <= (double) smallLayer * Costs.ofRound((long) cuts.size() + targets) / Tuning.ROUND_COST
                && driversBytes + bytes
                        <= DRIVERS_PART * (double) Runtime.getRuntime().maxMemory();
        driversBytes += onDriver ? bytes : 0;
        return new Known(
                new Layer(whole, state -> {
                    Messages.ChunkFacts chunk = chunks[state / cuts.piece()];
                    return chunk.lists()[chunk.listOf().length == 0 ? 0 : chunk.listOf()[state % cuts.piece()]];
                }),
                chunks,
                onDriver);
    }
}
