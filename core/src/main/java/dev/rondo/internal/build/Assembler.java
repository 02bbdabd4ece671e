package dev.rondo.internal.build;

import dev.rondo.internal.model.KeptOutcomes;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.Names;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Team;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Runs a builder's callbacks and writes their rows into blocks, in parallel if asked. */
public final class Assembler {

    /** A callback with the sizes that it is used for. A record's own equality would cost more to link than a small build takes. */
    public record Use(Object callback, int size, int targets) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Use use
                    && callback.equals(use.callback)
                    && size == use.size
                    && targets == use.targets;
        }

        @Override
        public int hashCode() {
            return callback.hashCode();
        }
    }

    /** A range of one layer's states, which one thread builds. */
    private record Chunk(int phase, int layer, int from, int to) {}

    private static final Layer NO_ROWS = new Layer(List.of(), 0);

    public final Labels labels;
    public final List<DeclaredPhase> declaredPhases;
    public final RowRules rules;
    public final int leadIn;
    final KeptOutcomes outcomes;
    public final @Nullable Team team;
    private final ArrayPool pool = new ArrayPool();
    private final Map<Use, Layer> built = new HashMap<>();

    /** The phase for which each was last built. */
    private final Map<Use, Integer> builtFor = new HashMap<>();

    public final BuildMeter meter;
    private final BitSet repeats;
    private final Team workers;
    private final LayerWriter[] writers;
    private boolean sawLeak;

    /** How many layers of each phase have been built. */
    private final int[] layersBuilt;

    /** The first chunk of those in hand. */
    private @Nullable Chunk inHand;

    /** Creates an assembler, which calls back in order and on this thread unless it has helpers. */
    Assembler(BuildPlan plan) {
        declaredPhases = plan.declaredPhases;
        repeats = plan.repeats;
        rules = plan.rules();
        leadIn = plan.leadIn;
        outcomes = new KeptOutcomes(plan.keepsOutcomes);
        ForkJoinPool helpers = plan.pool;
        if (declaredPhases.isEmpty()) {
            throw new Fault("a model needs at least one phase");
        }
        List<List<StageLabels>> stageLabels = new ArrayList<>();
        List<String> names = new ArrayList<>();
        List<Names> states = new ArrayList<>();
        Map<DeclaredRows, Integer> stages = new HashMap<>();
        for (DeclaredPhase declared : declaredPhases) {
            stageLabels.add(declared.stageLabels(rules));
            names.add(declared.name());
            states.add(declared.states());
            for (DeclaredStage stage : declared.stages()) {
                stages.put(stage.rows(), stage.size());
            }
        }
        labels = new Labels(names, states, plan.actionLabels, plan.measures, stageLabels, plan.errors);
        team = helpers == null ? null : Team.of(helpers);
        layersBuilt = new int[declaredPhases.size()];
        workers = team == null ? Team.alone() : team;
        writers = new LayerWriter[workers.size()];
        IntArrayList phaseSizes = new IntArrayList();

        for (Names ofPhase : states) {
            phaseSizes.add(ofPhase.size());
        }

        meter = new BuildMeter(
                phaseSizes.toIntArray(), new IntArrayList(stages.values()).toIntArray(), pool, plan.progress);
    }

    boolean sawLeak() {
        return sawLeak;
    }

    Ring assemble() {
        try {
            meter.begin();
            boolean allInBulk = true;
            for (DeclaredPhase declared : declaredPhases) {
                allInBulk &= declared.decisions().compressed() != null;
            }
            // The first phase pays for whatever the phases share, so the meter must see it apart.
            boolean together = allInBulk || team != null;
            return ring(together);
        } catch (Fault fault) {
            throw labels.error(meter.hasRefused() ? withTheRest() : fault);
        } catch (OutOfMemoryError full) {
            // A collector wastes room between large arrays, which the meter cannot see.
            throw labels.error(withTheRest());
        } finally {
            if (team != null) {
                team.rest();
            }
        }
    }

    private Ring ring(boolean together) {
        List<Phase> phases = new ArrayList<>();
        for (int first = 0, end = 1;
                first < declaredPhases.size();
                first = end, end = together ? declaredPhases.size() : end + 1) {
            phases.addAll(phases(first, end));
            if (end == first + 1) {
                meter.endPhase(first);
            }
        }
        return new Ring(phases, leadIn);
    }

    /** Drops what was built, and returns a refusal with the size of the whole model. */
    private Fault withTheRest() {
        pool.forget();
        built.replaceAll((use, layer) -> NO_ROWS);
        Arrays.fill(writers, null);
        Map<Integer, List<SizeSample.Unbuilt>> byPlace = new TreeMap<>();
        Set<Use> seen = new HashSet<>();
        for (int phase = 0; phase < layersBuilt.length; phase++) {
            for (int layer = layersBuilt[phase];
                    layer <= declaredPhases.get(phase).stages().size();
                    layer++) {
                boolean begun = team == null && inHand != null && inHand.phase == phase && inHand.layer == layer;
                Use use = use(phase, layer);
                if (isToBeBuilt(phase, layer, seen)) {
                    byPlace.computeIfAbsent(layer, place -> new ArrayList<>())
                            .add(new SizeSample.Unbuilt(
                                    phase, layer, begun ? (int) Math.min(use.size(), meter.layerDone()) : 0, use));
                }
            }
        }
        try {
            SizeSample sample = new SizeSample(this);
            return meter.refusal(
                    byPlace.values().stream().mapToDouble(sample::bytes).sum());
        } catch (RuntimeException outOfTurn) {
            // A callback that draws on a stream may not survive states being skipped.
            return meter.refusal(0);
        }
    }

    private int targets(int phase, int layer) {
        List<DeclaredStage> stages = declaredPhases.get(phase).stages();
        return layer < stages.size()
                ? stages.get(layer).size()
                : declaredPhases
                        .get(Ring.phaseAt(phase + 1L, declaredPhases.size(), leadIn))
                        .states()
                        .size();
    }

    public Use use(int phase, int layer) {
        DeclaredPhase declared = declaredPhases.get(phase);
        return new Use(
                declared.rows(layer),
                layer == 0
                        ? declared.states().size()
                        : declared.stages().get(layer - 1).size(),
                targets(phase, layer));
    }

    /** Builds several phases layer by layer, since each may be too small to share. */
    private List<Phase> phases(int first, int end) {
        int depth = 0;
        for (int phase = first; phase < end; phase++) {
            depth = Math.max(depth, declaredPhases.get(phase).stages().size());
        }
        for (int layer = 0; layer <= depth; layer++) {
            List<Chunk> chunks = new ArrayList<>();
            Set<Use> seen = new HashSet<>();
            for (int phase = first; phase < end; phase++) {
                if (layer <= declaredPhases.get(phase).stages().size() && isToBeBuilt(phase, layer, seen)) {
                    cut(phase, layer, chunks);
                } else if (layer == 0) {
                    meter.skip(declaredPhases.get(phase).states().size());
                }
            }
            if (!chunks.isEmpty()) {
                inHand = chunks.get(0);
                build(chunks);
            }
            Arrays.fill(layersBuilt, first, end, layer + 1);
        }
        List<Phase> phases = new ArrayList<>();
        for (int phase = first; phase < end; phase++) {
            Layer[] layers = new Layer[declaredPhases.get(phase).stages().size() + 1];
            for (int layer = 0; layer < layers.length; layer++) {
                layers[layer] = Objects.requireNonNull(built.get(use(phase, layer)));
            }
            phases.add(new Phase(layers));
            outcomes.share(phase, builtFor.getOrDefault(use(phase, 0), phase));
        }
        return phases;
    }

    private boolean isToBeBuilt(int phase, int layer, Set<Use> seen) {
        // Called in order, one callback may draw on a stream and describe each phase differently.
        boolean again = team == null
                && layer == 0
                && !repeats.get(phase)
                && declaredPhases.get(phase).decisions().compressed() == null;
        return again || (!built.containsKey(use(phase, layer)) && seen.add(use(phase, layer)));
    }

    private void cut(int phase, int layer, List<Chunk> chunks) {
        int[] edges = LayerWriter.edges(
                declaredPhases.get(phase).rows(layer), use(phase, layer).size(), team != null);
        for (int i = 1; i < edges.length; i++) {
            chunks.add(new Chunk(phase, layer, edges[i - 1], edges[i]));
        }
    }

    private void build(List<Chunk> chunks) {

        BlockRun[] pieces = new BlockRun[chunks.size()];
        long states = 0;
        for (Chunk chunk : chunks) {
            states += chunk.to - chunk.from;
        }
        meter.startLayer(states);
        workers.run(
                (piece, member) -> {
                    Chunk chunk = chunks.get(piece);
                    // Each thread makes its own writer, so that two threads' counters do not share a cache line.
                    writers[member] = writers[member] == null
                            ? new LayerWriter(rules, pool, labels, meter::count).noting(outcomes)
                            : writers[member];
                    pieces[piece] = writers[member].write(
                            declaredPhases.get(chunk.phase),
                            chunk.phase,
                            chunk.layer,
                            chunk.from,
                            chunk.to,
                            targets(chunk.phase, chunk.layer));
                },
                pieces.length);
        for (int first = 0, end = 1; end <= pieces.length; end++) {
            if (end == pieces.length || chunks.get(end).from == 0) {
                BlockRun whole = BlockRun.joined(Arrays.copyOfRange(pieces, first, end));
                sawLeak |= whole.sawLeak();
                Use use = use(chunks.get(first).phase, chunks.get(first).layer);
                built.put(use, whole.toLayer());
                builtFor.put(use, chunks.get(first).phase);
                first = end;
            }
        }
    }
}
