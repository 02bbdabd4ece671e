package dev.rondo.internal.ring;

import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Compactor;
import dev.rondo.kernels.PlainRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gathers rows, state by state, into blocks. It sorts rows and adds up repeated targets, but checks nothing. */
public final class BlockWriter extends RowSink {

    private final boolean decision;
    private final @Nullable ArrayPool pool;
    private final Compactor compactor = new Compactor();
    private final List<Block> blocks = new ArrayList<>();
    private final Map<Integer, DiscountedRow> discounted = new HashMap<>();
    private final RowOrder order = new RowOrder();
    private BitSet leaks = new BitSet();
    private BitSet rounded = new BitSet();
    private SummedRewards sums = new SummedRewards(false);
    private int mostRoundings;
    private int carriedRoundings;
    private int[] stateStarts = new int[16];
    private int[] rowStarts = new int[16];
    private int[] actions = new int[16];
    private double[] rewards = new double[16];

    private int first;
    private int states;
    private int rows;

    private int widest;
    private double leastMass = 1;
    private double greatestMass;
    private boolean rewarding;

    /** Creates a writer of decision or chance layers, which shares equal arrays through a pool if given one. */
    public BlockWriter(boolean decision, @Nullable ArrayPool pool) {
        this.decision = decision;
        this.pool = pool;
    }

    /** Sets the number of the next state, which is otherwise 0 after {@link #finish}. */
    public void startAt(int state) {
        first = state;
    }

    /** Says how many roundings may lie between each weight of the open row and its exact value. */
    public void setRoundings(int count) {
        carriedRoundings = count;
    }

    @Override
    public void noteSum(double reward, boolean isRounded, double plain) {
        sums.note(rows, reward, isRounded, plain);
    }

    /** Says that the open row's reward comes from that of a loaded row, and so shares its rounding. */
    public void inheritReward(RowSource source, double reward) {
        noteSum(
                reward,
                reward != 0 && source.isRewardRounded(),
                reward == source.reward ? source.plainReward() : reward);
    }

    @Override
    public void divide(double sum) {
        carriedRoundings = 1;
        super.divide(sum);
    }

    /** Folds a discount per transition into the open row, and returns whether any is below 1. */
    public boolean fold(double[] discounts, boolean leaking) {
        return fold(discounts, DiscountedRow.NO_DURATIONS, leaking);
    }

    @Override
    public boolean fold(double[] discounts, double[] durations, boolean leaking) {
        int from = start;
        DiscountedRow given = new DiscountedRow(
                Arrays.copyOfRange(targets, from, entries),
                Arrays.copyOfRange(weights, from, entries),
                Arrays.copyOf(discounts, width()),
                durations.length == 0 ? durations : Arrays.copyOf(durations, width()),
                leaking);
        discounted.put(rows, given);
        boolean below = false;
        entries = from;
        for (int k = 0; k < given.targets().length; k++) {
            below |= discounts[k] < 1;
            if (discounts[k] > 0) {
                add(given.targets()[k], given.probabilities()[k] * discounts[k]);
            }
        }
        return below;
    }

    /** Writes the row that {@code source} has loaded, with its targets renumbered. */
    public void copyRow(RowSource source, IntUnaryOperator renumber) {
        for (int k = 0; k < source.width; k++) {
            add(renumber.applyAsInt(source.targets[k]), source.weights[k]);
        }
        inheritReward(source, source.reward);
        endRow(source.action, source.reward, source.leaks);
    }

    /** Writes a loaded row with all that the verifier must know of it. Arriving at a target that {@code goesOn} no longer ends the process. */
    public void copyExactly(Cursor source, double reward, IntPredicate goesOn) {
        DiscountedRow given = source.discounted();
        carriedRoundings = source.storedRoundings();
        inheritReward(source, reward);
        if (given == null) {
            for (int k = 0; k < source.width; k++) {
                add(source.targets[k], source.weights[k]);
            }
            endRow(source.action, reward, source.leaks);
            return;
        }
        double[] discounts = given.discounts().clone();
        for (int k = 0; k < discounts.length; k++) {
            add(given.targets()[k], given.probabilities()[k]);
            discounts[k] = given.arrives(k) && goesOn.test(given.targets()[k]) ? 1 : discounts[k];
        }
        endRow(source.action, reward, fold(discounts, given.durations(), given.leaks()) || given.leaks());
    }

    @Override
    public void endRow(int action, double reward, boolean leaking) {
        int from = start;
        if (leaking) {
            noteLeak();
        } else {
            greatestMass = 1;
        }
        entries = order.canonical(targets, weights, from, entries);
        if (carriedRoundings > 0 || order.roundings() > 0) {
            noteRounding();
        }
        widest = Math.max(widest, entries - from);
        if (rows + 2 > rowStarts.length) {
            rowStarts = Arrays.copyOf(rowStarts, 2 * rows + 2);
            actions = Arrays.copyOf(actions, rowStarts.length);
            rewards = Arrays.copyOf(rewards, rowStarts.length);
        }
        actions[rows] = action;
        rewards[rows] = reward;
        rewarding |= !decision && reward != 0;
        rowStarts[++rows] = entries;
        start = entries;
    }

    private void noteRounding() {
        // A row with discounts is also kept as it was before its repeats were added up.
        int roundings =
                carriedRoundings + (discounted.isEmpty() || !discounted.containsKey(rows) ? order.roundings() : 0);
        rounded.set(rows, roundings > 0);
        mostRoundings = Math.max(mostRoundings, roundings);
        carriedRoundings = 0;
    }

    private void noteLeak() {
        double mass = mass();
        leastMass = Math.min(leastMass, Math.min(mass, Math.nextDown(1.0)));
        greatestMass = Math.max(greatestMass, Math.min(mass, 1));
        leaks.set(rows);
    }

    @Override
    public boolean endState() {
        if (states + 2 > stateStarts.length) {
            stateStarts = Arrays.copyOf(stateStarts, 2 * states + 2);
        }
        stateStarts[++states] = rows;
        boolean full = rows >= Block.FULL_ROWS || entries >= Block.FULL_ENTRIES;
        if (full) {
            flush();
        }
        return full;
    }

    /** Returns the blocks written, and starts afresh. */
    public List<Block> finish() {
        if (states > 0) {
            flush();
        }
        List<Block> done = List.copyOf(blocks);
        blocks.clear();
        first = 0;
        return done;
    }

    private void flush() {
        PlainRows plain = new PlainRows(rows, rowStarts, targets, weights);

        Block block = new Block(
                first,
                states,
                decision ? Arrays.copyOf(stateStarts, states + 1) : Block.ONE_ROW_EACH,
                decision ? Arrays.copyOf(actions, rows) : Block.NO_ACTIONS,
                decision || rewarding ? Arrays.copyOf(rewards, rows) : Block.NO_REWARDS,
                compactor.smallest(plain, !decision),
                leaks,
                discounted.isEmpty() ? Map.of() : new HashMap<>(discounted),
                new Block.Rounded(rounded, mostRoundings),
                sums,
                new Block.Totals(entries, widest, leastMass, greatestMass));
        blocks.add(pool == null ? block : block.share(pool));
        first += states;

        states = 0;
        rows = 0;
        entries = 0;
        start = 0;
        widest = 0;
        leastMass = 1;
        greatestMass = 0;
        rewarding = false;
        leaks = new BitSet();
        rounded = new BitSet();
        sums = new SummedRewards(false);
        mostRoundings = 0;
        discounted.clear();
    }
}
