package dev.rondo.internal.limit;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.RingRows;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a limit's search needs to know of two rings with the same rows: one of rewards, and one of a measure. */
public final class PricedRows {
    /** Below this, the error of a product may itself underflow. */
    private static final double SMALLEST_EXACT = 0x1p-900;

    private PricedRows() {}

    /** Returns the ring that earns no less than the reward less {@code price} times the amount, and just that where doubles can hold it. */
    public static Ring of(Ring rewards, Ring amounts, double price) {
        Map<List<Layer>, Layer> known = new HashMap<>();
        return rewards.map(phase -> {
            Layer[] layers = rewards.phase(phase).layers().clone();
            for (int i = 0; i < layers.length; i++) {
                Layer measured = amounts.phase(phase).layers()[i];
                Layer earned = layers[i];
                if (measured.hasRewards() && price != 0) {
                    layers[i] =
                            known.computeIfAbsent(List.of(earned, measured), unseen -> priced(earned, measured, price));
                }
            }
            return new Phase(layers);
        });
    }

    private static Layer priced(Layer earned, Layer measured, double price) {
        if (earned.hasRoundedRewards() || measured.hasRoundedRewards()) {
            return earned.withRewards((state, choice, action, old) ->
                    priced(earned.outerReward(state, choice, 1), price, measured.outerReward(state, choice, -price)));
        }
        List<Block> blocks = new ArrayList<>();
        for (Block block : earned.blocks()) {
            double[] amounts = measured.blocks()[blocks.size()].rewards();
            double[] net = Arrays.copyOf(block.rewards(), block.rows().count());
            for (int row = 0; row < net.length; row++) {
                net[row] = priced(net[row], price, amounts[row]);
            }
            blocks.add(block.withRewards(net));
        }
        return new Layer(blocks, earned.roundings());
    }

    private static double priced(double reward, double price, double amount) {
        if (amount == 0) {
            return reward;
        }
        double product = price * amount;
        double net = Math.fma(-price, amount, reward);
        Bellman.requireInRange(Math.abs(net));
        boolean exact = Math.abs(product) > SMALLEST_EXACT
                && Math.fma(price, amount, -product) == 0
                && Rounding.lostInSum(reward, -product) == 0;
        return exact ? net : Math.nextUp(net);
    }

    /** Returns whether a ring with one choice in each state earns just this in every step that it can take from a state, or in every one that it comes back to for ever. */
    public static boolean alwaysEarns(double amount, Ring chain, int phase, int state, boolean inTheLongRun) {
        EndComponents classes = inTheLongRun
                ? new EndComponents(new FlatModel(chain.unrolled(), "a limit that is met exactly"), choice -> true)
                : null;
        RingRows rows = new RingRows(chain);
        IntArrayList open = IntArrayList.of(rows.firstTimedStates()[phase] + state);
        BitSet seen = new BitSet();
        while (!open.isEmpty()) {
            int flat = open.popInt();
            rows.seek(flat);
            if (rows.reward(0) != (rows.isTimed(flat) ? amount : 0)
                    && (classes == null || classes.of(flat) != EndComponents.NONE)) {
                return false;
            }
            for (int k = 0, width = rows.load(0); k < width; k++) {
                if (!seen.get(rows.targets[k])) {
                    seen.set(rows.targets[k]);
                    open.add(rows.targets[k]);
                }
            }
        }
        return true;
    }
}
