package dev.rondo.internal.ring;

import dev.rondo.kernels.Entries;
import dev.rondo.kernels.Range;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One sparse stage of a phase. The first layer has a row per choice; later ones have a row per node. */
public final class Layer {
    private final Block[] blocks;
    private final int[] firsts;
    private final int size;
    private final long rows;
    private final long roundings;
    private final Block.Totals totals;

    /** These change only in a ring whose numbers are overwritten in place. */
    private double greatestReward;

    private double leastReward;
    private double leastMass;
    private double greatestMass;
    private final Optional<Entries> borrowed;

    /** For a layer whose rows other processes hold: their fingerprint, and each state's actions. */
    private Fingerprint remoteFingerprint = Fingerprint.NONE;

    private @Nullable IntFunction<int[]> remoteActions;

    /** Creates a layer whose row terms each go through at most {@code roundings} roundings in a sweep. */
    public Layer(List<Block> blocks, long roundings) {
        this.blocks = blocks.toArray(new Block[0]);
        this.roundings = roundings;
        firsts = new int[blocks.size()];
        Block.Totals sum = Block.Totals.NONE;
        Range rewards = new Range();
        rewards.include(0, 0);
        int states = 0;
        long count = 0;
        for (int b = 0; b < firsts.length; b++) {
            Block block = this.blocks[b];
            firsts[b] = block.first();
            states += block.states();
            count += block.rows().count();
            sum = sum.plus(block.totals());
            if (!block.hasNoRewards()) {
                rewards.includeEntries(block.rewards());
            }
        }
        borrowed = borrowedBy(this.blocks);
        size = states;
        rows = count;
        totals = sum;
        leastMass = sum.leastMass();
        greatestMass = sum.greatestMass();
        greatestReward = rewards.high();
        leastReward = rewards.low();
    }

    /** Rewards are as before, so they are not read again. */
    private Layer(Layer same, Block[] blocks, long roundings) {
        this.blocks = blocks;
        this.roundings = roundings;
        borrowed = borrowedBy(blocks);
        firsts = same.firsts;
        size = same.size;
        rows = same.rows;
        Block.Totals sum = Block.Totals.NONE;
        for (Block block : blocks) {
            sum = sum.plus(block.totals());
        }
        totals = sum;
        leastMass = sum.leastMass();
        greatestMass = sum.greatestMass();
        greatestReward = same.greatestReward;
        leastReward = same.leastReward;
    }

    /** Creates a layer whose rows other processes hold. */
    public Layer(RowSummary summary, IntFunction<int[]> actions) {
        blocks = new Block[0];
        borrowed = Optional.empty();
        firsts = new int[0];
        size = summary.size();
        rows = summary.rows();
        roundings = summary.roundings();
        totals = summary.totals();
        leastMass = totals.leastMass();
        greatestMass = totals.greatestMass();
        greatestReward = summary.greatestReward();
        leastReward = summary.leastReward();
        remoteFingerprint = summary.fingerprint();
        remoteActions = actions;
    }

    /** A new reward for a choice, which is counted within its state. */
    @FunctionalInterface
    public interface RewardRule {
        double reward(int state, int choice, int action, double old);
    }

    /** Returns a layer that shares these rows. */
    public Layer withRewards(RewardRule rule) {
        return withRewards(rule, new double[blocks().length][]);
    }

    /** Does the same in arrays that are lent for each block, and replaces any that is missing or of another length. */
    public Layer withRewards(RewardRule rule, double[][] arrays) {
        List<Block> changed = new ArrayList<>();
        for (Block block : blocks()) {
            double[] lent = arrays[changed.size()];
            double[] rewards = lent != null && lent.length == block.rows().count()
                    ? lent
                    : new double[block.rows().count()];
            fill(block, rule, rewards);
            arrays[changed.size()] = rewards;
            changed.add(block.withRewards(rewards));
        }
        return new Layer(changed, roundings);
    }

    private static void fill(Block block, RewardRule rule, double[] rewards) {
        for (int state = 0; state < block.states(); state++) {
            int start = block.starts()[state];
            for (int row = start; row < block.starts()[state + 1]; row++) {
                rewards[row] =
                        rule.reward(block.first() + state, row - start, block.actions()[row], block.rewards()[row]);
            }
        }
    }

    /** Returns the same layer for rewards that replace the given ones, and that are all exact or may all be rounded. */
    public Layer withRewardsRounded(boolean rounded) {
        if (!rounded && !hasRoundedRewards() && !hasOtherPlainSums()) {
            return this;
        }
        Block[] marked = new Block[blocks.length];
        Arrays.setAll(marked, b -> blocks[b].withSums(rounded ? SummedRewards.ALL_ROUNDED : SummedRewards.NONE));
        return withLayouts(marked, roundings);
    }

    public boolean hasRoundedRewards() {
        for (Block block : blocks) {
            if (block.sums().hasRounded()) {
                return true;
            }
        }
        return false;
    }

    boolean hasOtherPlainSums() {
        for (Block block : blocks) {
            if (block.sums().hasOtherPlainSums()) {
                return true;
            }
        }
        return false;
    }

    /** Returns the same layer with rewards that no later loan can overwrite. */
    public Layer withOwnRewards() {
        Block[] copies = new Block[blocks.length];
        Arrays.setAll(copies, b -> blocks[b].withRewards(blocks[b].rewards().clone()));
        return withLayouts(copies, roundings);
    }

    /** Returns the same choices and rewards over blocks that store their transitions differently. */
    public Layer withLayouts(Block[] others, long termRoundings) {
        return new Layer(this, others, termRoundings);
    }

    /** Returns these choices and rewards with the transitions of a layer that has the same blocks. */
    public Layer withRowsOf(Layer other) {
        Block[] mixed = new Block[blocks.length];
        for (int b = 0; b < mixed.length; b++) {
            mixed[b] = blocks[b].withRowsOf(other.blocks[b]);
        }
        return withLayouts(mixed, other.roundings);
    }

    /** Returns whether another layer's transitions are stored in the very same arrays. */
    public boolean sharesRowsWith(Layer other) {
        boolean same = blocks.length == other.blocks.length && roundings == other.roundings;
        for (int b = 0; same && b < blocks.length; b++) {
            Block theirs = other.blocks[b];
            same = blocks[b].rows().isSameAs(theirs.rows())
                    && blocks[b].leaks().equals(theirs.leaks())
                    && Arrays.equals(blocks[b].starts(), theirs.starts());
        }
        return same;
    }

    /** Returns the blocks, in order of their states. Not to be changed. */
    public Block[] blocks() {
        if (isRemote()) {
            throw RemoteRows.refusal();
        }
        return blocks;
    }

    /** Returns the entries that any of its blocks borrow. */
    public Optional<Entries> borrowed() {
        return borrowed;
    }

    private static Optional<Entries> borrowedBy(Block[] blocks) {
        Optional<Entries> found = Optional.empty();
        for (int b = 0; b < blocks.length && found.isEmpty(); b++) {
            found = blocks[b].rows().borrowed();
        }
        return found;
    }

    public boolean isRemote() {
        return remoteActions != null;
    }

    Fingerprint fingerprint() {
        return isRemote() ? remoteFingerprint : Fingerprint.of(this, (targets, width) -> {});
    }

    /** Returns a copy of a state's actions. */
    public int[] actions(int state) {
        if (remoteActions != null) {
            return remoteActions.apply(state).clone();
        }
        Block block = blockOf(state);
        return Arrays.copyOfRange(
                block.actions(), block.starts()[state - block.first()], block.starts()[state - block.first() + 1]);
    }

    public Block blockOf(int state) {
        int found = Arrays.binarySearch(firsts, state);
        return blocks()[found >= 0 ? found : -found - 2];
    }

    /** Returns the action of a choice, which is counted within its state. */
    public int action(int state, int choice) {
        if (remoteActions != null) {
            return remoteActions.apply(state)[choice];
        }
        Block block = blockOf(state);
        return block.actions()[block.starts()[state - block.first()] + choice];
    }

    /** Returns the reward of a choice, which is counted within its state. */
    public double reward(int state, int choice) {
        Block block = blockOf(state);
        return block.rewards()[block.starts()[state - block.first()] + choice];
    }

    /** Returns a double that is not below a choice's exact reward if {@code side} is positive, and else not above it. */
    public double outerReward(int state, int choice, double side) {
        Block block = blockOf(state);
        int row = block.starts()[state - block.first()] + choice;
        double reward = block.rewards()[row];
        return reward == 0 || !block.sums().isRounded(row)
                ? reward
                : side > 0 ? Math.nextUp(reward) : Math.nextDown(reward);
    }

    /** Returns the place of an action among its state's choices, or -1. */
    public int choiceOf(int state, int action) {
        if (remoteActions != null) {
            return IntArrayList.wrap(remoteActions.apply(state)).indexOf(action);
        }
        Block block = blockOf(state);
        int start = block.starts()[state - block.first()];
        for (int row = start; row < block.starts()[state - block.first() + 1]; row++) {
            if (block.actions()[row] == action) {
                return row - start;
            }
        }
        return -1;
    }

    public int size() {
        return size;
    }

    public long rows() {
        return rows;
    }

    public long entries() {
        return totals.entries();
    }

    public long roundings() {
        return roundings;
    }

    public Block.Totals totals() {
        return totals;
    }

    public double leastMass() {
        return leastMass;
    }

    double greatestMass() {
        return greatestMass;
    }

    /** Takes the extremes of numbers that were written in place. Its ring must then be {@link Ring#restate restated}. */
    public void restate(double massFrom, double massTo, double rewardFrom, double rewardTo) {
        leastMass = massFrom;
        greatestMass = massTo;
        leastReward = rewardFrom;
        greatestReward = rewardTo;
    }

    /** Returns the greatest reward, or zero if that is more. */
    public double greatestReward() {
        return greatestReward;
    }

    public boolean hasRewards() {
        return rewardMagnitude() > 0;
    }

    public double rewardMagnitude() {
        return Math.max(greatestReward, -leastReward);
    }

    /** Returns the least reward, or zero if that is less. */
    public double leastReward() {
        return leastReward;
    }

    /** Compares the rows action by action, since the order in which a state lists them changes no value. */
    @SuppressWarnings("ReferenceEquality") // It only spares the comparison.
    boolean hasSameRows(Layer other) {
        if (this == other || size != other.size || rows != other.rows) {
            return this == other;
        }
        Cursor own = new Cursor(this);
        Cursor theirs = new Cursor(other);
        for (int state = 0; state < size; state++) {
            int choices = own.seek(state);
            if (theirs.seek(state) != choices) {
                return false;
            }
            for (int choice = 0; choice < choices; choice++) {
                own.load(choice);
                theirs.load(choice);
                if (own.action() != theirs.action()) {
                    theirs.load(Math.max(0, other.choiceOf(state, own.action())));
                }
                if (own.action() != theirs.action() || own.reward() != theirs.reward() || !own.sameRow(theirs)) {
                    return false;
                }
            }
        }
        return true;
    }
}
