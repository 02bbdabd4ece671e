package dev.rondo.internal.ring;

import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Entries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The phases of a model, each leading into the next and the last into the first after any lead-in. Rewards are to be maximised. Only a
 * horizon's solver meets a lead-in, since a reduction takes it off for the others.
 */
public final class Ring {
    private final Phase[] phases;
    private final int leadIn;
    private final long states;
    private final long entries;
    private final int steps;
    private boolean leaks;

    public Ring(List<Phase> phases) {
        this(phases, 0);
    }

    /** Creates a ring whose first so many phases run only once. */
    public Ring(List<Phase> phases, int leadIn) {
        this.leadIn = leadIn;
        this.phases = phases.toArray(new Phase[0]);
        long stateCount = 0;
        long entryCount = 0;
        int timed = 0;
        boolean leaking = false;
        for (int c = 0; c < this.phases.length; c++) {
            Phase phase = this.phases[c];
            stateCount += phase.size();
            entryCount += phase.entries();
            timed += phase.isTimed() && c >= leadIn ? 1 : 0;
            leaking |= phase.leastMass() < 1;
        }
        states = stateCount;
        entries = entryCount;
        steps = timed;
        leaks = leaking;
    }

    public int period() {
        return phases.length;
    }

    /** Follows its layers, whose numbers were written in place. */
    public void restate() {
        leaks = false;
        for (Phase phase : phases) {
            phase.summarise();
            leaks |= phase.leastMass() < 1;
        }
    }

    /** Returns whether other processes hold the rows, so that only sweeps can use them. */
    public boolean isRemote() {
        return phases[0].remote() != null;
    }

    /**
     * Returns whether the rows are here, and a sweep takes their best expectation. Only then may they be merged, laid out, skipped, searched as
     * a graph or solved in other arithmetic.
     */
    public boolean hasPlainRows() {
        return !isRemote() && phases[0].operator() == null;
    }

    public Phase phase(int phase) {
        return phases[phase];
    }

    public int next(int phase) {
        return phase + 1 == phases.length ? leadIn : phase + 1;
    }

    public int leadIn() {
        return leadIn;
    }

    /** Returns the phases after the lead-in. */
    public Ring cycle() {
        return leadIn == 0 ? this : new Ring(List.of(phases).subList(leadIn, phases.length));
    }

    /** Returns the phase that is so many steps after the first, among so many with such a lead-in. */
    public static int phaseAt(long steps, int phases, int leadIn) {
        return (int) (steps < phases ? steps : leadIn + (steps - leadIn) % (phases - leadIn));
    }

    public int phaseAt(long steps) {
        return phaseAt(steps, phases.length, leadIn);
    }

    public int size(int phase) {
        return phases[phase].size();
    }

    /** Returns each phase's number of states, in a new array. */
    public int[] sizes() {
        int[] sizes = new int[phases.length];
        for (int phase = 0; phase < sizes.length; phase++) {
            sizes[phase] = size(phase);
        }
        return sizes;
    }

    public long states() {
        return states;
    }

    public long entries() {
        return entries;
    }

    /** Returns the steps of time in one cycle. */
    public int steps() {
        return steps;
    }

    /** Returns whether the process can end, by a leak or by a per-transition discount. */
    public boolean leaks() {
        return leaks;
    }

    /** Returns whether the probabilities of some row sum to less than 1, whatever its discounts. */
    public boolean hasLeakingRow() {
        return leaks
                && Arrays.stream(phases)
                        .flatMap(phase -> Arrays.stream(phase.layers()))
                        .flatMap(layer -> Arrays.stream(layer.blocks()))
                        .anyMatch(block -> block.leaks().stream()
                                .mapToObj(block.discounted()::get)
                                .anyMatch(given -> given == null || given.leaks()));
    }

    public boolean hasRoundedRewards() {
        for (Phase phase : phases) {
            for (Layer layer : phase.layers()) {
                if (layer.hasRoundedRewards()) {
                    return true;
                }
            }
        }
        return false;
    }

    public long choices() {
        long sum = 0;
        for (Phase phase : phases) {
            sum += phase.decision().rows();
        }
        return sum;
    }

    /** Returns the rewards of every layer, and perhaps further zeros. */
    public DoubleStream rewards() {
        return Arrays.stream(phases)
                .flatMap(phase -> Arrays.stream(phase.layers()))
                .flatMap(layer -> Arrays.stream(layer.blocks()))
                .flatMapToDouble(block -> Arrays.stream(block.rewards()));
    }

    /** Returns the least magnitude of a reward that is not zero, or 1 if there is none. */
    public double smallestReward() {
        double least = Double.POSITIVE_INFINITY;
        for (Phase phase : phases) {
            for (Layer layer : phase.layers()) {
                for (Block block : layer.blocks()) {
                    for (double reward : block.rewards()) {
                        least = reward != 0 && Math.abs(reward) < least ? Math.abs(reward) : least;
                    }
                }
            }
        }
        return least < Double.POSITIVE_INFINITY ? least : 1;
    }

    /** Returns a bound on the magnitude of what any one step earns. */
    public double rewardMagnitude() {
        double most = 0;
        for (Phase phase : phases) {
            most = Math.max(most, phase.rewardMagnitude());
        }
        return most;
    }

    /** Returns whether another ring has the same stages, actions, rewards and transitions, in whatever layouts. */
    public boolean hasSameRows(Ring other) {
        return period() == other.period()
                && leadIn == other.leadIn
                && IntStream.range(0, period()).allMatch(c -> {
                    Layer[] own = phases[c].layers();
                    Layer[] others = other.phases[c].layers();
                    return own.length == others.length
                            && IntStream.range(0, own.length).allMatch(i -> own[i].hasSameRows(others[i]));
                });
    }

    /** Returns whether another ring's choices have their transitions in the very same arrays. */
    public boolean sharesDecisionsWith(Ring other) {
        boolean same = period() == other.period() && hasPlainRows();
        for (int c = 0; same && c < phases.length; c++) {
            same = phases[c].isStaged() == other.phases[c].isStaged()
                    && phases[c].decision().sharesRowsWith(other.phases[c].decision());
        }
        return same;
    }

    /** Returns a ring with each phase replaced. */
    public Ring map(IntFunction<Phase> replacement) {
        List<Phase> others = new ArrayList<>();
        for (int phase = 0; phase < phases.length; phase++) {
            others.add(replacement.apply(phase));
        }
        return new Ring(others, leadIn);
    }

    /** Returns a ring with other rewards for the choices; those of the chance layers stay. */
    public Ring withRewards(IntFunction<Layer.RewardRule> rules) {
        if (isRemote()) {
            throw RemoteRows.refusal();
        }
        return map(c -> phases[c].withDecision(
                phases[c].decision().withRewards(rules.apply(c)).withRewardsRounded(false)));
    }

    /** Returns the same ring with a copy of the choices' rewards. */
    public Ring withOwnRewards() {
        return map(c -> phases[c].withDecision(phases[c].decision().withOwnRewards()));
    }

    /** Returns a ring in which every layer's rewards go through {@code change}, which must keep zero. */
    public Ring mapRewards(DoubleUnaryOperator change) {
        IdentityHashMap<Layer, Layer> changed = new IdentityHashMap<>();
        return map(c -> {
            Layer[] layers = phases[c].layers().clone();
            for (int i = 0; i < layers.length; i++) {
                if (layers[i].hasRewards()) {
                    layers[i] = changed.computeIfAbsent(
                            layers[i],
                            layer -> layer.withRewards((state, choice, action, old) -> change.applyAsDouble(old)));
                }
            }
            return new Phase(phases[c].isTimed(), layers);
        });
    }

    /** Returns the ring that offers only one choice in each state. */
    public Ring restrictedTo(int[][] choices) {
        BlockWriter writer = new BlockWriter(true, null);
        return map(c -> {
            RemoteRows remote = phases[c].remote();
            if (remote != null) {
                return new Phase(new FollowedRows(remote, choices[c]), phases[c].layers());
            }
            Cursor cursor = new Cursor(phases[c].decision());
            for (int state = 0; state < size(c); state++) {
                cursor.seek(state);
                cursor.load(choices[c][state]);
                if (cursor.discounted() == null) {
                    writer.copyRow(cursor, IntUnaryOperator.identity());
                } else {
                    // Nature tells a discount from a chance of ending.
                    writer.copyExactly(cursor, cursor.reward(), target -> false);
                }
                writer.endState();
            }
            return phases[c].withDecision(
                    new Layer(writer.finish(), phases[c].decision().roundings()));
        });
    }

    /** Returns the ring whose transitions move as these do, without discounts or ends of their own. */
    public Ring undiscounted() {
        return !leaks
                ? this
                : map(c -> new Phase(IntStream.range(0, phases[c].layers().length)
                        .mapToObj(i -> undiscounted(phases[c].layers()[i], i == 0))
                        .toArray(Layer[]::new)));
    }

    private static Layer undiscounted(Layer layer, boolean decision) {
        BlockWriter writer = new BlockWriter(decision, null);
        Cursor row = new Cursor(layer);
        for (int state = 0; state < layer.size(); state++) {
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                DiscountedRow given = row.discounted();
                if (given == null) {
                    writer.copyRow(row, IntUnaryOperator.identity());
                    continue;
                }
                for (int k = 0; k < given.targets().length; k++) {
                    writer.add(given.targets()[k], given.probabilities()[k]);
                }
                writer.inheritReward(row, row.reward());
                writer.endRow(row.action(), row.reward(), given.leaks());
            }
            writer.endState();
        }
        return new Layer(writer.finish(), layer.roundings());
    }

    /** Returns the same process with every layer as a phase of its own. It is exact only without a discount. */
    public Ring unrolled() {
        List<Phase> single = new ArrayList<>();
        int once = 0;
        for (int c = 0; c < phases.length; c++) {
            Phase phase = phases[c];
            once = c == leadIn ? single.size() : once;
            for (int i = 0; i < phase.layers().length; i++) {
                single.add(new Phase(i == 0 && phase.isTimed(), phase.layers()[i]));
            }
        }
        return new Ring(single, once);
    }

    /** Returns whether a copy of the rows can be made, if it takes this many bytes. */
    public boolean allowsACopy(double bytes) {
        return !isRemote() && Memory.fits(bytes);
    }

    /** Throws if any borrowed rows are known to have changed. */
    public void requireUnchanged() {
        for (Phase phase : phases) {
            Optional<Entries> borrowed = phase.decision().borrowed();
            if (borrowed.isPresent()) {
                borrowed.get().requireUnchanged();
            }
        }
    }

    /** Returns where each phase's states begin, if the states of all phases of {@link #unrolled} are numbered in a row. */
    public int[] firstUnrolledStates() {
        int[] first = new int[phases.length];
        for (int phase = 1; phase < first.length; phase++) {
            first[phase] = first[phase - 1];
            for (Layer layer : phases[phase - 1].layers()) {
                first[phase] += layer.size();
            }
        }
        return first;
    }

    /** Returns the bytes in the distinct arrays of this ring, leaving out those that {@code known} has seen. */
    public long bytes(ArrayPool known) {
        long before = known.bytes();
        for (Phase phase : phases) {
            for (Layer layer : phase.layers()) {
                for (Block block : layer.blocks()) {
                    block.share(known);
                }
            }
        }
        return known.bytes() - before;
    }

    public double[][] newValues() {
        double[][] values = new double[phases.length][];
        for (int phase = 0; phase < phases.length; phase++) {
            values[phase] = new double[size(phase)];
        }
        return values;
    }

    public int[][] newPolicy() {
        int[][] policy = new int[phases.length][];
        for (int phase = 0; phase < phases.length; phase++) {
            policy[phase] = new int[size(phase)];
        }
        return policy;
    }
}
