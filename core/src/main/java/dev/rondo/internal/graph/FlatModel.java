package dev.rondo.internal.graph;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A ring as one set of compressed rows over all its states, numbered phase after phase and multiplied out. */
public final class FlatModel {
    private static final int BYTES_PER_ENTRY = 40;
    private static final int BYTES_PER_CHOICE = 48;
    private static final int SAMPLED_STATES = 16;

    static final int CHOICES_BETWEEN_CHECKS = 1 << 12;

    final Deadline deadline;
    private final Ring ring;
    private final int[] firstState;
    private final int[] firstChoice;
    private final int[] firstEntry;
    private final int[] owner;
    private final int[] targets;
    private final double[] weights;
    private final double[] rewards;
    private final boolean[] leaks;
    private final int states;
    private final int choices;
    private final long extraRoundings;
    private @Nullable Predecessors predecessors;

    /** The components under all choices, if they are known. */
    @Nullable
    StrongComponents searched;

    /** Copies a ring, or throws a fault that names {@code purpose} if the copy would not fit. */
    public FlatModel(Ring ring, String purpose) {
        this(ring, purpose, Deadline.NONE);
    }

    /** Copies a ring for an analysis that is abandoned, here or later, once a deadline has passed. */
    public FlatModel(Ring ring, String purpose, Deadline deadline) {
        this(ring, firstStates(ring), copy(ring, purpose, deadline), deadline);
    }

    /** Takes rows that were copied from an unrolled ring. If they are not all of it, phases say nothing of their states. */
    FlatModel(Ring ring, int[] firstState, Writer rows, Deadline deadline) {
        this.ring = ring;
        this.firstState = firstState;
        this.deadline = deadline;
        states = rows.states;
        choices = rows.choices;
        firstChoice = rows.firstChoice;
        firstEntry = rows.firstEntry;
        owner = rows.owner;
        targets = rows.targets;
        weights = rows.weights;
        rewards = rows.rewards;
        leaks = rows.leaks;
        extraRoundings = rows.extraRoundings;
    }

    /** Gathers the rows, in arrays that grow if the sizes expected prove too small. */
    static final class Writer {
        /** Room for a few more than were expected. */
        private static final double SPARE = 1.05;

        private int[] firstChoice;
        private int[] firstEntry;
        private int[] owner;
        private double[] rewards;
        private boolean[] leaks;
        private int[] targets;
        private double[] weights;
        private int states;
        private int choices;
        private int entries;
        private long extraRoundings;

        Writer(double likelyStates, double likelyChoices, double likelyEntries) {
            firstChoice = new int[room(SPARE * likelyStates)];
            firstEntry = new int[room(SPARE * likelyChoices)];
            owner = new int[firstEntry.length];
            rewards = new double[owner.length];
            leaks = new boolean[owner.length];
            targets = new int[room(SPARE * likelyEntries)];
            weights = new double[targets.length];
        }

        private static int room(double count) {
            return (int) Math.min(Memory.LONGEST_ARRAY, count + 4);
        }

        void add(int target, double weight) {
            if (entries == targets.length) {
                targets = Arrays.copyOf(targets, room(1.5 * entries));
                weights = Arrays.copyOf(weights, targets.length);
            }
            targets[entries] = target;
            weights[entries++] = weight;
        }

        void endChoice(double reward, boolean leaking) {
            if (choices + 1 == owner.length) {
                owner = Arrays.copyOf(owner, room(1.5 * choices));
                firstEntry = Arrays.copyOf(firstEntry, owner.length);
                rewards = Arrays.copyOf(rewards, owner.length);
                leaks = Arrays.copyOf(leaks, owner.length);
            }
            owner[choices] = states;
            rewards[choices] = reward;
            leaks[choices] = leaking;
            firstEntry[++choices] = entries;
        }

        void endState() {
            if (states + 1 == firstChoice.length) {
                firstChoice = Arrays.copyOf(firstChoice, room(1.5 * states));
            }
            firstChoice[++states] = choices;
        }
    }

    private static int[] firstStates(Ring ring) {
        int[] first = new int[ring.period() + 1];
        for (int phase = 0; phase < ring.period(); phase++) {
            first[phase + 1] = first[phase] + ring.size(phase);
        }
        return first;
    }

    /** Throws a fault that names {@code purpose} unless a copy of this share of a ring would fit, and some bytes besides. */
    public static void requireRoom(Ring ring, double share, double besides, String purpose) {
        String what = "the multiplied-out rows, which " + purpose + " needs,";
        double bytes = bytes(ring, share);
        if (bytes == Double.POSITIVE_INFINITY) {
            throw new Fault(what + " would not fit: they have more than 2^31 transitions");
        }
        Memory.require(bytes + besides, what);
    }

    /** Returns whether a ring's copy would fit. */
    public static boolean fits(Ring ring) {
        return Memory.fits(bytes(ring, 1));
    }

    /** Returns what a copy of this share of a ring takes, which is infinite if no array could hold it. */
    public static double bytes(Ring ring, double share) {
        double entries = share * estimateEntries(ring);
        double choices = share * (double) ring.choices();
        return Math.max(entries, choices) > Memory.LONGEST_ARRAY
                ? Double.POSITIVE_INFINITY
                : BYTES_PER_ENTRY * entries + BYTES_PER_CHOICE * choices;
    }

    /** Returns the number of multiplied-out transitions: exact without stages, and from a sample with them. */
    public static double estimateEntries(Ring ring) {
        double entries = 0;
        for (int c = 0; c < ring.period(); c++) {
            Phase phase = ring.phase(c);
            if (!phase.isStaged()) {
                entries += (double) phase.entries();
                continue;
            }
            RowSource rows = RowSource.of(phase);
            int samples = Math.min(SAMPLED_STATES, phase.size());
            for (int sample = 0; sample < samples; sample++) {
                int choices = rows.seek((int) ((sample + 0.5) * phase.size() / samples));
                for (int choice = 0; choice < choices; choice++) {
                    rows.load(choice);
                    entries += (double) rows.width() * phase.size() / samples;
                }
            }
        }
        return entries;
    }

    private static Writer copy(Ring ring, String purpose, Deadline deadline) {
        requireRoom(ring, 1, 0, purpose);
        Writer writer = new Writer((double) ring.states(), (double) ring.choices(), estimateEntries(ring));
        int[] first = firstStates(ring);
        for (int phase = 0; phase < ring.period(); phase++) {
            RowSource rows = RowSource.of(ring.phase(phase));
            for (int state = 0; state < ring.size(phase); state++) {
                copy(rows, rows.seek(state), first[ring.next(phase)], writer, deadline);
            }
            writer.extraRoundings = Math.max(writer.extraRoundings, rows.extraRoundings());
        }
        return writer;
    }

    private static void copy(RowSource rows, int count, int shift, Writer writer, Deadline deadline) {
        for (int choice = 0; choice < count; choice++) {
            if (writer.choices % CHOICES_BETWEEN_CHECKS == 0) {
                deadline.check();
            }
            rows.load(choice);
            for (int k = 0; k < rows.width(); k++) {
                writer.add(shift + rows.target(k), rows.weight(k));
            }
            writer.endChoice(rows.reward(), rows.leaks());
        }
        writer.endState();
    }

    /** Lets a pass over the choices or the states be abandoned, at little cost for each. */
    public void heedDeadline(int count) {
        if (count % CHOICES_BETWEEN_CHECKS == 0) {
            deadline.check();
        }
    }

    /** Returns the graph of some choices, in which each choice is a part. */
    Successors graph(boolean[] usable) {
        return new Successors() {
            @Override
            protected int states() {
                return states;
            }

            @Override
            protected int load(int state, int part) {
                int choice = firstChoice[state] + part;
                targets = FlatModel.this.targets;
                from = firstEntry[choice];
                to = usable[choice] ? firstEntry[choice + 1] : from;
                return choice + 1 < firstChoice[state + 1] ? part + 1 : LAST;
            }
        };
    }

    public Ring ring() {
        return ring;
    }

    /** Returns the choices that lead to each state, found when first asked for. */
    public Predecessors predecessors() {
        if (predecessors == null) {
            predecessors = new Predecessors(this);
        }
        return predecessors;
    }

    public int states() {
        return states;
    }

    public int choices() {
        return choices;
    }

    public int firstState(int phase) {
        return firstState[phase];
    }

    /** Returns the first state of each timed phase: in an unrolled ring, of each phase of the ring itself. */
    public int[] firstTimedStates() {
        return IntStream.range(0, ring.period())
                .filter(phase -> ring.phase(phase).isTimed())
                .map(this::firstState)
                .toArray();
    }

    public int phaseOf(int state) {
        int found = Arrays.binarySearch(firstState, state);
        return found >= 0 ? found : -found - 2;
    }

    public int firstChoice(int state) {
        return firstChoice[state];
    }

    public int firstEntry(int choice) {
        return firstEntry[choice];
    }

    public int owner(int choice) {
        return owner[choice];
    }

    public int target(int entry) {
        return targets[entry];
    }

    public double weight(int entry) {
        return weights[entry];
    }

    /** Returns the targets of all entries. Not to be changed. */
    public int[] targets() {
        return targets;
    }

    /** Returns their weights. Not to be changed. */
    public double[] weights() {
        return weights;
    }

    public double reward(int choice) {
        return rewards[choice];
    }

    public boolean leaks(int choice) {
        return leaks[choice];
    }

    /** Adds a choice's transitions to a writer's open row. */
    public void copyTransitions(int choice, BlockWriter writer) {
        for (int entry = firstEntry[choice]; entry < firstEntry[choice + 1]; entry++) {
            writer.add(targets[entry], weights[entry]);
        }
    }

    /** Returns the roundings per term that multiplying out has added. */
    public long extraRoundings() {
        return extraRoundings;
    }

    /** Returns the roundings per term of the worst row, were some of its targets merged. */
    public long roundingsAfterMerging() {
        return roundingsAfterMerging(ring);
    }

    /** Returns twice the relative error in one term of a ring without stages. */
    public static double termError(Ring ring) {
        return Rounding.shareOfSum(roundingsAfterMerging(ring) + 2);
    }

    private static long roundingsAfterMerging(Ring ring) {
        long most = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            Layer layer = ring.phase(phase).decision();
            most = Math.max(most, layer.roundings() + layer.totals().widest());
        }
        return most;
    }
}
