package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds an axis of the states that follows its own Markov chain, as a price or an income does, and makes that a stage.
 * A row is then a short move along the other axis. The product matches the given weights only to rounding, so every
 * weight is compared, and the largest difference counts as further roundings. Only the product stands for the model, so
 * the result is for sweeps and not for graph analysis.
 */
final class ExogenousChain {
    private static final int FEWEST_LEVELS = 3;

    private static final double LARGEST_MISMATCH = 0x1p-47;

    private final Layer layer;
    private final Cursor row;
    private final BlockWriter writer = new BlockWriter(true, null);
    private final int levels;

    /** How many values the other axis has, in this phase and in the next. */
    private final int places;

    private final int nextPlaces;

    /** Whether the chain's level is the last axis of a state's number, or the first. */
    private final boolean last;

    /** The chain's rows, each empty until a state of its level has been read. */
    private final double[][] chain;

    private final int[] chainWidth;

    /** The loaded row's weight at each place that it reaches, and how many levels it reaches there. */
    private final double[] moves;

    private final int[] reached;
    private final IntArrayList touched = new IntArrayList();

    /** The largest relative difference so far between a weight and its product. */
    private double mismatch;

    private int widestMove;

    private volatile boolean refuted;

    private ExogenousChain(Layer layer, int targets, int levels, boolean last) {
        this.layer = layer;
        this.levels = levels;
        this.last = last;
        row = new Cursor(layer);
        places = layer.size() / levels;
        nextPlaces = targets / levels;
        chain = new double[levels][0];
        chainWidth = new int[levels];
        moves = new double[nextPlaces];
        reached = new int[nextPlaces];
    }

    /** Creates one thread's workspace for a chain that has been learnt. */
    private ExogenousChain(ExogenousChain learnt) {
        this(learnt.layer, learnt.nextPlaces * learnt.levels, learnt.levels, learnt.last);
        System.arraycopy(learnt.chain, 0, chain, 0, levels);
        System.arraycopy(learnt.chainWidth, 0, chainWidth, 0, levels);
    }

    /** Returns the phase with such a chain as its stage, or as it is if it has none. */
    static Phase takeOut(Phase phase, int targets, Team team) {
        Layer layer = phase.decision();
        if (layer.totals().leastMass() < 1
                || layer.entries() < (long) Tuning.LEAST_GAIN_OF_A_STAGE * FEWEST_LEVELS * layer.rows() / 2) {
            return phase;
        }
        Cursor sample = new Cursor(layer);
        sample.seek(layer.size() / 2);
        sample.load(0);
        for (int levels = Math.min(Tuning.MOST_CHAIN_LEVELS, Math.min(layer.size(), targets) / 2);
                levels >= FEWEST_LEVELS;
                levels--) {
            for (int side = 0; side < 2 && layer.size() % levels == 0 && targets % levels == 0; side++) {
                Phase staged = mayFactor(sample, side == 0 ? levels : targets / levels, side == 0)
                        ? new ExogenousChain(layer, targets, levels, side == 0).split(team)
                        : null;
                if (staged != null) {
                    return staged;
                }
            }
        }
        return phase;
    }

    /** Returns whether a row reaches few places and the first of them with several levels, as a product would. */
    private static boolean mayFactor(Cursor sample, int divisor, boolean last) {
        int together = 0;
        int firstLevel = 0;
        for (int k = 0; k < sample.width(); k++) {
            boolean sameQuotient = sample.target(k) / divisor == sample.target(0) / divisor;
            boolean sameRest = sample.target(k) % divisor == sample.target(0) % divisor;
            together += (last ? sameQuotient : sameRest) ? 1 : 0;
            firstLevel += (last ? sameRest : sameQuotient) ? 1 : 0;
        }
        return together >= Tuning.LEAST_GAIN_OF_A_STAGE && together * firstLevel == sample.width();
    }

    private int level(int state, int count) {
        return last ? state % levels : state / count;
    }

    private int place(int state, int count) {
        return last ? state / levels : state % count;
    }

    private @Nullable Phase split(Team team) {
        for (int level = 0; level < levels; level++) {
            row.seek(last ? level : level * places);
            row.load(0);
            if (!factor(level)) {
                return null;
            }
            forgetMove();
        }
        Block[] blocks = layer.blocks().clone();
        ExogenousChain[] workers = new ExogenousChain[team.size()];
        double[] mismatches = new double[blocks.length];
        team.run(
                (b, member) -> {
                    workers[member] = workers[member] == null ? new ExogenousChain(this) : workers[member];
                    Block moved = refuted ? null : workers[member].movesOf(blocks[b]);
                    if (moved == null) {
                        refuted = true;
                    } else {
                        blocks[b] = moved;
                        mismatches[b] = workers[member].mismatch;
                    }
                },
                blocks.length);
        if (refuted) {
            return null;
        }
        long terms = 0;
        for (int b = 0; b < blocks.length; b++) {
            terms += blocks[b].totals().entries();
            widestMove = Math.max(widestMove, blocks[b].totals().widest());
            mismatch = Math.max(mismatch, mismatches[b]);
        }
        // The comparison itself rounds twice.
        long roundings = layer.roundings() + (long) Math.ceil(mismatch * 0x1p53) + 2 + widestMove + 1;
        Layer stage = new Layer(writeChain(), levels + 1L);
        return Tuning.LEAST_GAIN_OF_A_STAGE * (terms + stage.entries()) > 2 * layer.entries()
                ? null
                : new Phase(layer.withLayouts(blocks, roundings), stage);
    }

    /** Returns a block with its moves for rows, or null if a row is no such product. */
    private @Nullable Block movesOf(Block block) {
        mismatch = 0;
        for (int state = block.first(); state < block.first() + block.states(); state++) {
            int level = level(state, places);
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                if (!factor(level)) {
                    return null;
                }
                writeMove(level);
            }
            writer.endState();
        }
        // With fewer terms, the states of one block still make one block.
        return block.withRowsOf(writer.finish().get(0));
    }

    /** Splits the loaded row into its move, and returns whether that times the chain's row gives it back. */
    private boolean factor(int level) {
        for (int k = 0; k < row.width(); k++) {
            int place = place(row.target(k), nextPlaces);
            if (reached[place]++ == 0) {
                touched.add(place);
            }
            moves[place] += row.weight(k);
        }
        if (touched.size() == 1) {
            moves[touched.getInt(0)] = 1;
        }

        if (chain[level].length == 0) {
            learn(level);
        }
        boolean matches = true;
        for (int k = 0; k < row.width(); k++) {
            int place = place(row.target(k), nextPlaces);
            double product = moves[place] * chain[level][level(row.target(k), nextPlaces)];
            matches &= reached[place] == chainWidth[level] && product > Rounding.UNDERFLOW;
            double difference = Math.abs(product - row.weight(k));
            if (difference > mismatch * row.weight(k)) {
                mismatch = difference / row.weight(k);
            }
        }
        return matches && mismatch <= LARGEST_MISMATCH;
    }

    private void learn(int level) {
        chain[level] = new double[levels];
        int first = touched.getInt(0);
        chainWidth[level] = reached[first];
        for (int k = 0; k < row.width(); k++) {
            if (place(row.target(k), nextPlaces) == first) {
                chain[level][level(row.target(k), nextPlaces)] = row.weight(k) / moves[first];
            }
        }
    }

    /** Nodes are numbered as the states are, so that neighbouring states read neighbouring nodes. */
    private int target(int place, int level) {
        return last ? place * levels + level : level * nextPlaces + place;
    }

    private void writeMove(int level) {
        for (int i = 0; i < touched.size(); i++) {
            writer.add(target(touched.getInt(i), level), moves[touched.getInt(i)]);
        }
        writer.endRow(0, 0, false);
        forgetMove();
    }

    private void forgetMove() {
        for (int i = 0; i < touched.size(); i++) {
            moves[touched.getInt(i)] = 0;
            reached[touched.getInt(i)] = 0;
        }
        touched.clear();
    }

    private List<Block> writeChain() {
        BlockWriter nodes = new BlockWriter(false, null);
        for (int node = 0; node < levels * nextPlaces; node++) {
            double[] next = chain[level(node, nextPlaces)];
            for (int level = 0; level < levels; level++) {
                if (next[level] > 0) {
                    nodes.add(target(place(node, nextPlaces), level), next[level]);
                }
            }
            nodes.endRow(0, 0, false);
            nodes.endState();
        }
        return nodes.finish();
    }
}
