package dev.rondo;

import dev.rondo.internal.build.BlockRun;
import dev.rondo.internal.build.BuildMeter;
import dev.rondo.internal.build.BulkWriter;
import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.build.RowRules;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Team;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs a builder's callbacks and writes their rows into blocks, in parallel if asked. */
final class Assembler {
    private static final int FEWEST_IN_CHUNK = 256;
    private static final int MOST_IN_CHUNK = 4 * Block.FULL_ROWS;
    private static final int WANTED_CHUNKS = 16;

    /** A callback with the sizes that it is used for. A record's own equality would cost more to link than a small build takes. */
    record Use(Object callback, int size, int targets) {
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

    final Labels labels;
    final List<Draft> drafts;
    final RowRules rules;
    final @Nullable Team team;
    private final ArrayPool pool = new ArrayPool();
    private final Map<Use, Layer> built = new HashMap<>();
    final BuildMeter meter;
    private boolean sawLeak;

    /** Creates an assembler, which calls back in order and on this thread unless it has helpers. */
    Assembler(
            List<Draft> drafts,
            RowRules rules,
            IntFunction<String> actionLabels,
            @Nullable ForkJoinPool helpers,
            DoubleConsumer progress) {
        if (drafts.isEmpty()) {
            throw new ModelException("a model needs at least one phase");
        }
        this.drafts = drafts;
        this.rules = rules;
        List<String> names = new ArrayList<>();
        List<States> states = new ArrayList<>();
        Set<Stage> stages = new HashSet<>();
        for (Draft draft : drafts) {
            if (rules.idle() == RowRules.Idle.STAYS && !draft.stages().isEmpty()) {
                throw new ModelException(
                        "a state cannot stay where it is through stages; give it an action, or use allowEnds()");
            }
            names.add(draft.name());
            states.add(draft.states());
            stages.addAll(draft.stages());
        }
        labels = new Labels(names, states, actionLabels, Map.of());
        team = helpers == null ? null : new Team(helpers, Options.threadsOf(helpers));
        IntArrayList phaseSizes = new IntArrayList();
        IntArrayList stageSizes = new IntArrayList();
        for (States ofPhase : states) {
            phaseSizes.add(ofPhase.size());
        }
        for (Stage stage : stages) {
            stageSizes.add(stage.nodes.size());
        }
        meter = new BuildMeter(phaseSizes.toIntArray(), stageSizes.toIntArray(), pool, progress);
    }

    boolean sawLeak() {
        return sawLeak;
    }

    Ring assemble() {
        try {
            meter.begin();
            boolean allInBulk = true;
            for (Draft draft : drafts) {
                allInBulk &= draft.decisions() instanceof CsrDecisions;
            }
            if (allInBulk) {
                readInBulk(0, drafts.size());
            }
            List<Phase> phases = new ArrayList<>();
            for (int phase = 0; phase < drafts.size(); phase++) {
                phases.add(phase(phase));
                meter.endPhase(phase);
            }
            return new Ring(phases);
        } catch (Fault fault) {
            throw labels.error(fault, Periods.declared());
        } finally {
            if (team != null) {
                team.rest();
            }
        }
    }

    private int targets(int phase, int layer) {
        List<Stage> stages = drafts.get(phase).stages();
        return layer < stages.size()
                ? stages.get(layer).nodes.size()
                : drafts.get((phase + 1) % drafts.size()).states().size();
    }

    private Use decision(int phase) {
        return new Use(drafts.get(phase).decisions(), drafts.get(phase).states().size(), targets(phase, 0));
    }

    Use use(int phase, int layer) {
        Stage stage = layer == 0 ? null : drafts.get(phase).stages().get(layer - 1);
        return stage == null ? decision(phase) : new Use(stage, stage.nodes.size(), targets(phase, layer));
    }

    private Phase phase(int phase) {
        Draft draft = drafts.get(phase);
        Layer[] layers = new Layer[draft.stages().size() + 1];
        Use decision = decision(phase);
        boolean bulk = draft.decisions() instanceof CsrDecisions;
        if (bulk) {
            readInBulk(phase, phase + 1);
        }
        // Called in order, one callback may draw on a stream and describe each phase differently.
        Layer known = team == null && !bulk ? null : built.get(decision);
        layers[0] = known != null ? known : layer(phase, 0);
        meter.skip(known == null || bulk ? 0 : decision.size());
        for (int i = 1; i < layers.length; i++) {
            known = built.get(use(phase, i));
            layers[i] = known != null ? known : layer(phase, i);
        }
        return new Phase(layers);
    }

    /** Builds the decisions of several phases in one job, since each may be too small to share. */
    private void readInBulk(int firstPhase, int endPhase) {
        List<int[]> ranges = new ArrayList<>();
        Set<Use> seen = new HashSet<>();
        long states = 0;
        for (int phase = firstPhase; phase < endPhase; phase++) {
            Use use = decision(phase);
            if (!built.containsKey(use) && seen.add(use)) {
                int[] edges = ((CsrDecisions) use.callback()).pieces(0, use.size());
                states += use.size();
                for (int i = 1; i < edges.length; i++) {
                    ranges.add(new int[] {phase, edges[i - 1], edges[i]});
                }
            }
        }
        if (ranges.isEmpty()) {
            return;
        }
        Team workers = team == null ? Team.alone() : team;
        BulkWriter[] writers = new BulkWriter[workers.size()];
        BlockRun[] pieces = new BlockRun[ranges.size()];
        meter.startLayer(states);
        workers.run(
                (piece, member) -> {
                    int[] range = ranges.get(piece);
                    if (writers[member] == null) {
                        writers[member] = new BulkWriter(rules, pool);
                    }
                    pieces[piece] = writers[member].write(
                            (CsrDecisions) drafts.get(range[0]).decisions(),
                            range[1],
                            range[2],
                            targets(range[0], 0),
                            drafts.get(range[0]).blame(labels, range[0], 0));
                    meter.count(range[2] - range[1]);
                },
                pieces.length,
                workers.size());
        for (int first = 0, end = 1; end <= pieces.length; end++) {
            if (end == pieces.length || ranges.get(end)[1] == 0) {
                join(decision(ranges.get(first)[0]), Arrays.copyOfRange(pieces, first, end));
                first = end;
            }
        }
    }

    private Layer join(Use use, BlockRun[] pieces) {
        BlockRun whole = BlockRun.joined(pieces);
        sawLeak |= whole.sawLeak();
        Layer layer = whole.toLayer();
        built.put(use, layer);
        return layer;
    }

    private Layer layer(int phase, int layer) {
        Use use = use(phase, layer);
        boolean decision = layer == 0;
        Decisions decisions = drafts.get(phase).rows(layer);
        RowChecker.Blame blame = drafts.get(phase).blame(labels, phase, layer);
        int size = use.size();
        Team workers = team == null ? Team.alone() : team;
        // Chunks depend on the size alone, so the blocks are the same for any number of threads.
        int chunk = team == null ? size : Math.max(FEWEST_IN_CHUNK, Math.min(MOST_IN_CHUNK, size / WANTED_CHUNKS + 1));
        BlockRun[] pieces = new BlockRun[(size - 1) / chunk + 1];
        BlockWriter[] writers = new BlockWriter[workers.size()];
        meter.startLayer(size);
        workers.run(
                (piece, member) -> {
                    // Made by the thread that uses it, so that two threads' counters do not share a cache line.
                    BlockWriter writer = writers[member] == null ? new BlockWriter(decision, pool) : writers[member];
                    // A piece that fails leaves half a row behind, and its thread goes on to earlier pieces.
                    writers[member] = null;
                    pieces[piece] = write(
                            piece * chunk,
                            (int) Math.min(size, (piece + 1L) * chunk),
                            decisions,
                            new CheckedRows(new RowChecker(writer, rules, use.targets(), decision, blame)),
                            writer);
                    writers[member] = writer;
                },
                pieces.length,
                workers.size());
        return join(use, pieces);
    }

    private BlockRun write(int from, int to, Decisions decisions, CheckedRows rows, BlockWriter writer) {
        writer.startAt(from);
        int counted = from;
        for (int state = from; state < to; state++) {
            if (rows.write(state, decisions)) {
                meter.count(state + 1 - counted);
                counted = state + 1;
            }
        }
        List<Block> blocks = writer.finish();
        meter.count(to - counted);
        return new BlockRun(blocks, rows.checker.longestRow(), rows.checker.sawLeak());
    }

    static OptionalDouble checkedDiscount(double discount) {
        if (!(discount >= 0 && discount <= 1)) {
            throw new ModelException("the discount " + discount + " is not between 0 and 1");
        }
        return OptionalDouble.of(discount);
    }
}
