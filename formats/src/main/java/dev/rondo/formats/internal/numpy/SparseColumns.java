package dev.rondo.formats.internal.numpy;

import dev.rondo.CsrSource;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.internal.lent.FileRows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;

/** The arrays of the sparse form in order of phase, state and action, as the source of each phase's rows. */
final class SparseColumns {
    final Numbers offsets;
    final Numbers targets;
    final Numbers probabilities;
    final Numbers actions;
    /** The choices that are NaN throughout. */
    final BitSet nanRows = new BitSet();

    private final Numbers rewards;
    private volatile boolean checked;

    /** What the numbers of an archive mean. */
    record Meaning(Archive archive, ReadOptions options, boolean costs, int states, int[] actionNumbers) {}

    SparseColumns(Numbers offsets, Numbers targets, Numbers probabilities, Numbers rewards, Numbers actions) {
        this.offsets = offsets;
        this.targets = targets;
        this.probabilities = probabilities;
        this.rewards = rewards;
        this.actions = actions;
    }

    /** Returns whether the offsets run over all transitions. */
    boolean hasItsEnds() throws IOException {
        long[] ends = new long[2];
        return offsets.peek(0, ends, 0)
                && offsets.peek(rewards.length(), ends, 1)
                && ends[0] == 0
                && ends[1] == targets.length();
    }

    /** Returns whether all arrays match their checksums. No other thread may be reading. */
    boolean isIntact() throws IOException {
        checked = offsets.isIntact()
                && targets.isIntact()
                && probabilities.isIntact()
                && rewards.isIntact()
                && actions.isIntact();
        return checked;
    }

    /**
     * Returns the rows of a phase whose successors the file numbers from {@code firstTarget} on. If that is negative, they are
     * as the model numbers them.
     */
    CsrSource source(Meaning meaning, int firstTarget, int successors) {
        return new Rows(meaning, firstTarget, successors);
    }

    /** Says that an index is wrong. {@link SparseFaults} then finds which; a share of a cluster has only these words. */
    static final class BadIndex extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        BadIndex() {
            super("an index of the archive is out of range or not a whole number");
        }
    }

    private static void require(boolean valid) {
        if (!valid) {
            throw new BadIndex();
        }
    }

    private final class Rows implements CsrSource, FileRows {
        private final Meaning meaning;
        private final int firstTarget;
        private final int successors;

        Rows(Meaning meaning, int firstTarget, int successors) {
            this.meaning = meaning;
            this.firstTarget = firstTarget;
            this.successors = successors;
        }

        @Override
        public void readChoices(int first, int count, int[] actionsOut, double[] rewardsOut, long[] starts) {
            try {
                require(offsets.read(first, count, starts, 0)
                        && offsets.peek((long) first + count, starts, count)
                        && actions.read(first, count, actionsOut, 0)
                        && rewards.read(first, count, rewardsOut, 0)
                        && areInRange(starts, count, targets.length()));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            for (int i = 0; meaning.actionNumbers.length > 0 && i < count; i++) {
                actionsOut[i] = meaning.actionNumbers[actionsOut[i]];
            }
            boolean finite = areFinite(rewardsOut, count);
            for (int i = 0; (meaning.costs || !finite) && i < count; i++) {
                double reward = rewardsOut[i];
                boolean unavailable = meaning.options.forbids(reward)
                        || (Double.isNaN(reward) && isAllNan(first + i, starts[i], starts[i + 1]));
                rewardsOut[i] =
                        unavailable ? meaning.options.infiniteLoss(meaning.costs) : meaning.costs ? -reward : reward;
            }
        }

        private boolean isAllNan(int choice, long from, long to) {
            double[] one = new double[1];
            boolean all = to - from == meaning.states;
            try {
                for (long k = from; all && k < to; k++) {
                    all = probabilities.peek(k, one, 0) && Double.isNaN(one[0]);
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            synchronized (nanRows) {
                nanRows.set(choice, all);
            }
            return all;
        }

        @Override
        public int firstTarget() {
            return Math.max(0, firstTarget);
        }

        @Override
        public void readUnshifted(long first, int count, int[] targetsOut, double[] probabilitiesOut) {
            try {
                require(targets.read(first, count, targetsOut, 0)
                        && probabilities.read(first, count, probabilitiesOut, 0));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }

        @Override
        public void readTransitions(long first, int count, int[] targetsOut, double[] probabilitiesOut) {
            readUnshifted(first, count, targetsOut, probabilitiesOut);
            boolean looks = firstTarget >= 0 && (successors < meaning.states || !checked);
            if (looks && !renumber(targetsOut, count, firstTarget, successors)) {
                for (int k = 0; k < count; k++) {
                    int inFile = targetsOut[k] + firstTarget;
                    require(inFile >= 0 && inFile < meaning.states);
                    // A stored zero may name a state of any phase.
                    boolean follows = targetsOut[k] >= 0 && targetsOut[k] < successors;
                    targetsOut[k] = follows || probabilitiesOut[k] != 0 ? targetsOut[k] : 0;
                }
            }
        }

        @Override
        public void requireUnchanged() {
            meaning.archive.requireUnchanged();
        }
    }

    /** A damaged offset among sound ones would otherwise have a buffer allocated for it. */
    private static boolean areInRange(long[] starts, int count, long length) {
        long signs = 0;
        for (int i = 0; i <= count; i++) {
            signs |= starts[i] | (length - starts[i]);
        }
        return signs >= 0;
    }

    private static boolean areFinite(double[] numbers, int count) {
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(numbers[i]) <= Double.MAX_VALUE)) {
                return false;
            }
        }
        return true;
    }

    /** Counts some targets from the first of their phase, and returns whether all lie within it. */
    private static boolean renumber(int[] targets, int count, int first, int size) {
        int signs = 0;
        for (int k = 0; k < count; k++) {
            int target = targets[k] - first;
            targets[k] = target;
            signs |= target | (size - 1 - target);
        }
        return signs >= 0;
    }
}
