package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.TileKernels;
import dev.rondo.kernels.Tiles;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/** The choices of a slice, taken slot by slot from {@link Tiles}. A slot sleeps until the first of its rows would wake. */
final class TileChoices extends ChoiceSlice {
    private static final int LANES = Tiles.LANES;

    private final Tiles tiles;
    private final int firstSlot;

    /** Where each tile's slots begin among the slice's, which are called places. */
    private final int[] starts;

    /** A vector for each place, with minus infinity where a state lacks that choice. */
    private final double[] rewards;

    /** The clock time at which each place wakes. One that is in force for some state is always awake. */
    private final double[] wake;

    /** The policy, in the form in which the kernels compare it. */
    private final double[] inForce;

    private boolean hasRewards;
    private boolean knowsPolicy;

    /** The places in force. They hold while {@link #listed} does. */
    private int[] followed = new int[0];

    /** Pairs of a state that differs from its tile's first, and where its worth lies among those of the places. */
    private int[] picks = followed;

    private int exceptions;
    private boolean listed;

    /** How many places are in force, or 0 where a copy of the policy's rows is faster. */
    private int followedCount;

    TileChoices(Slice slice, int[] policy, boolean skips, Tiles tiles, Engine engine) {
        super(slice, policy, new SleepRule(skips, 0), engine);
        this.tiles = tiles;
        firstSlot = tiles.firstSlot(slice.from() / LANES);
        starts = new int[Tiles.holding(states()) + 1];
        for (int tile = 0; tile < starts.length; tile++) {
            starts[tile] = tiles.firstSlot(slice.from() / LANES + tile) - firstSlot;
        }
        wake = new double[starts[starts.length - 1]];
        rewards = new double[wake.length * LANES];
        inForce = new double[states()];
        copyRewards();
    }

    private int states() {
        return slice.to() - slice.from();
    }

    private int firstState() {
        return block.first() + slice.from();
    }

    @Override
    int scratchLength() {
        return Math.max(rewards.length, tiles.scratchLength(firstSlot, firstSlot + wake.length));
    }

    @Override
    double denseShare() {
        return Tuning.DENSE_SHARE_OF_TILES;
    }

    @Override
    long lastWork() {
        return (long) slice.work() * evaluated / wake.length + wake.length;
    }

    @Override
    void rebind(Block other) {
        super.rebind(other);
        hasRewards = false;
    }

    @Override
    void invalidate() {
        super.invalidate();
        knowsPolicy = false;
        listed = false;
    }

    private void copyRewards() {
        Arrays.fill(rewards, Double.NEGATIVE_INFINITY);
        int[] firstRows = block.starts();
        double[] given = block.rewards();
        for (int state = 0; state < states(); state++) {
            int at = starts[state / LANES] * LANES + state % LANES;
            for (int row = firstRows[slice.from() + state], end = firstRows[slice.from() + state + 1];
                    row < end;
                    row++, at += LANES) {
                rewards[at] = given[row];
            }
        }
        // The lanes beyond the last state get one choice, so that their leads are numbers.
        for (int lane = states() % LANES; lane % LANES != 0; lane++) {
            rewards[starts[starts.length - 2] * LANES + lane] = 0;
        }
        hasRewards = true;
    }

    @Override
    void maximiseAwake(double[] values, double scale, double[] out, double clock, double horizon, Scratch scratch) {
        if (horizon == Double.POSITIVE_INFINITY) {
            Arrays.fill(wake, Double.NEGATIVE_INFINITY);
        }
        evaluated = engine.exactKernels().listUpTo(wake, horizon, wake.length, scratch.woken());
        maximiseListed(0, starts.length - 1, evaluated, values, scale, out, scratch);
        if (sleep.setsTimes(clock, horizon, evaluated)) {
            setTimes(0, starts.length - 1, clock, scratch);
        }
    }

    @Override
    void maximiseStates(int from, int to, double[] values, double scale, double[] out, double clock, Scratch scratch) {
        int fromTile = (from - slice.from()) / LANES;
        int toTile = Tiles.holding(to - slice.from());
        int count = starts[toTile] - starts[fromTile];
        for (int i = 0; i < count; i++) {
            scratch.woken()[i] = starts[fromTile] + i;
        }
        maximiseListed(fromTile, toTile, count, values, scale, out, scratch);
        if (sleep.skips()) {
            setTimes(fromTile, toTile, clock, scratch);
        }
        evaluated += count;
    }

    private void maximiseListed(
            int fromTile, int toTile, int count, double[] values, double scale, double[] out, Scratch scratch) {
        if (!hasRewards) {
            copyRewards();
        }
        TileKernels kernels = engine.exactKernels().tiles();
        scratch.woken()[count] = Integer.MAX_VALUE;
        if (scale == 0) {
            for (int i = 0; i < count; i++) {
                System.arraycopy(rewards, scratch.woken()[i] * LANES, scratch.worth(), i * LANES, LANES);
            }
        } else {
            tiles.sum(
                    kernels,
                    firstSlot,
                    scratch.woken(),
                    count,
                    values,
                    scale,
                    rewards,
                    LANES,
                    scratch.window(),
                    scratch.worth());
        }
        kernels.choose(starts, fromTile, toTile, scratch.woken(), scratch.worth(), scratch.window(), scratch.choices());
        int from = fromTile * LANES;
        int to = Math.min(states(), toTile * LANES);
        System.arraycopy(scratch.window(), from, out, firstState() + from, to - from);
        adopt(scratch.choices(), from, to);
    }

    private void setTimes(int fromTile, int toTile, double clock, Scratch scratch) {
        engine.exactKernels()
                .tiles()
                .trail(
                        starts,
                        fromTile,
                        toTile,
                        scratch.woken(),
                        scratch.worth(),
                        scratch.window(),
                        SURE_SHARE,
                        clock,
                        wake);
    }

    /** Writes the policy only around the states whose choice has changed. */
    private void adopt(double[] choices, int from, int to) {
        int first = firstState();
        for (int state = 0; !knowsPolicy && state < inForce.length; state++) {
            inForce[state] = policy[first + state];
        }
        knowsPolicy = true;
        int changed = 0;
        for (int state = from; state < to; ) {
            int same = Arrays.mismatch(choices, state, to, inForce, state, to);
            if (same < 0) {
                break;
            }
            state += same;
            for (int end = Math.min(to, state + LANES); state < end; state++) {
                int choice = (int) choices[state];
                changed += Math.min(1, policy[first + state] ^ choice);
                policy[first + state] = choice;
                inForce[state] = choices[state];
            }
        }
        changes += changed;
        listed &= changed == 0;
    }

    @Override
    void follow(double[] values, double scale, boolean rewarded, double[] out, Scratch scratch) {
        if (!listed) {
            listPlacesInForce();
        }
        if (followedCount == 0) {
            super.follow(values, scale, rewarded, out, scratch);
            return;
        }
        if (!hasRewards) {
            copyRewards();
        }
        double[] worth = scratch.worth();
        tiles.sum(
                engine.exactKernels().tiles(),
                firstSlot,
                followed,
                followedCount,
                values,
                scale,
                rewarded ? rewards : Block.NO_REWARDS,
                rewarded ? LANES : 0,
                scratch.window(),
                worth);
        int first = firstState();
        System.arraycopy(worth, 0, out, first, states());
        for (int i = 0; i < exceptions; i += 2) {
            out[first + picks[i]] = worth[picks[i + 1]];
        }
    }

    /** The places of each tile's first state come first, so that the states that agree with it find their worth in order. */
    private void listPlacesInForce() {
        int first = firstState();
        if (picks.length == 0) {
            picks = new int[2 * states()];
            followed = new int[Math.min(states(), wake.length)];
        }
        long allowed = (long) slice.work() * states() / (slice.endRow() - slice.firstRow());
        int count = starts.length - 1;
        exceptions = 0;
        for (int tile = 0; tile < starts.length - 1 && allowed >= 0; tile++) {
            int usual = policy[first + tile * LANES];
            followed[tile] = starts[tile] + usual;
            allowed -= tiles.cost(firstSlot + followed[tile]);
            for (int state = tile * LANES + 1, others = count;
                    state < Math.min(states(), (tile + 1) * LANES);
                    state++) {
                if (policy[first + state] != usual) {
                    int at = find(starts[tile] + policy[first + state], others, count);
                    allowed -= at == count ? tiles.cost(firstSlot + followed[count++]) + 1 : 1;
                    picks[exceptions++] = state;
                    picks[exceptions++] = at * LANES + state % LANES;
                }
            }
        }
        followedCount = allowed >= 0 ? count : 0;
        listed = true;
    }

    /** Returns where a place is among some that are followed, and otherwise puts it after them. */
    private int find(int place, int from, int to) {
        for (int at = from; at < to; at++) {
            if (followed[at] == place) {
                return at;
            }
        }
        followed[to] = place;
        return to;
    }
}
