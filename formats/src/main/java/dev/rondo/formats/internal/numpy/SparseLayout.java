package dev.rondo.formats.internal.numpy;

import dev.rondo.formats.internal.rows.Groups;
import dev.rondo.formats.internal.source.ReadOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The sparse form's states and choices in order of phase, state and action. An array stays in the file unless it is
 * compressed, or the rows are in another form or order. A state's place counts in that order.
 */
final class SparseLayout {
    final String prefix;
    final boolean staged;
    final int states;
    /** The states, as the file numbers them, that have no choice. */
    final BitSet idle = new BitSet();

    final SparseLabels labels;
    /** The first choice of the state at each place, then the number of choices. */
    final int[] firstChoice;

    final SparseColumns columns;
    final @Nullable LoadedChoices loaded;

    private final Archive archive;
    private final ReadOptions options;
    private final int choices;
    /** The state at each place; empty if that is the place itself. */
    private final int[] stateAt;

    SparseLayout(Archive archive, ReadOptions options) throws IOException {
        this.archive = archive;
        this.options = options;
        choices = archive.get("R").length;
        String form = requireShapes(archive);
        staged = form.equals("staged");
        prefix = staged ? StageArrays.CHOICES : "";
        boolean plain = (staged || form.equals("csr")) && !hasExtras(archive, prefix);
        LoadedChoices read = plain ? null : LoadedChoices.read(archive, choices);
        long entries = read == null
                ? archive.get(prefix + "data").length
                : read.matrix().targets().length;
        Numbers owners = archive.wholeNumbers("s_indices");
        Numbers actions = read == null ? archive.wholeNumbers("a_indices") : Numbers.Loaded.of(read.actions());
        ChoiceOrder order = new ChoiceOrder(owners, actions, !archive.isOwn(), choices + entries);
        boolean ordered = order.firstChoice.length > 0 && owners.isIntact() && (archive.isOwn() || actions.isIntact());
        states = countStates(order, ordered, read, entries);
        labels = new SparseLabels(archive, states);
        if (ordered && labels.inOrder) {
            stateAt = new int[0];
            firstChoice = Arrays.copyOf(order.firstChoice, states + 1);
            Arrays.fill(firstChoice, order.firstChoice.length - 1, states + 1, choices);
            loaded = read;
        } else {
            stateAt = Groups.of(states, labels.numbers.length, state -> labels.phaseOf[state])
                    .items();
            firstChoice = new int[states + 1];
            loaded = sorted(read == null ? LoadedChoices.read(archive, choices) : read);
        }
        columns = loaded == null ? stored(actions) : loaded.columns();
        if (loaded != null && labels.numbers.length > 1 && !staged) {
            renumberTargets(loaded);
        }
    }

    /** Checks what can be checked before anything is inflated, and returns SciPy's name for the form. */
    static String requireShapes(Archive archive) throws IOException {
        int choices = archive.get("R").length;
        archive.get("s_indices").requireList(choices, "as R has");
        archive.get("a_indices").requireList(choices, "as R has");
        archive.get("R").requireList(choices, "one for each choice");
        String form = SparseMatrix.form(archive, choices);
        if (form.equals("csr") || form.equals("staged")) {
            SparseMatrix.requireShapes(
                    archive, form.equals("csr") ? "" : StageArrays.CHOICES, choices, "one more than R");
        }
        if (archive.hasOwn(Archive.DURATIONS) && !form.equals("csr")) {
            throw archive.source.error("durations go only with a matrix in compressed rows");
        }
        return form;
    }

    static boolean hasExtras(Archive archive, String prefix) throws IOException {
        return archive.has(prefix + "discounts") || archive.hasOwn(Archive.DURATIONS);
    }

    static long declaredStates(Archive archive) throws IOException {
        return Math.max(
                Math.max(1, archive.has("phase") ? archive.get("phase").length : 0), SparseMatrix.columns(archive));
    }

    /** The largest array is inflated beside the others. */
    private SparseColumns stored(Numbers actions) throws IOException {
        ForkJoinTask<Numbers> probabilities = archive.numbersLater(prefix + "data");
        try {
            Numbers offsets = archive.wholeNumbers(prefix + "indptr");
            Numbers targets = archive.wholeNumbers(prefix + "indices");
            Numbers rewards = archive.numbers("R");
            return new SparseColumns(offsets, targets, Archive.await(probabilities), rewards, actions);
        } finally {
            probabilities.quietlyJoin();
        }
    }

    /** A successor beyond all other states is one without rows, so the targets are read first only where that may be. */
    private int countStates(ChoiceOrder order, boolean ordered, @Nullable LoadedChoices read, long entries)
            throws IOException {
        long count = Math.max(
                declaredStates(archive),
                ordered ? order.firstChoice.length - 1 : 1L + SparseFaults.highest(archive.get("s_indices"), true));
        if (!staged && read != null) {
            count = Math.max(count, 1L + highest(read.matrix().targets()));
        } else if (!staged && (!ordered || (options.allowsIdle() && !archive.has("phase")))) {
            count = Math.max(count, 1L + SparseFaults.highest(archive.get("indices"), true));
        }
        if (ordered && !order.skipsStates && count < order.firstChoice.length) {
            return (int) count;
        }
        return findIdle(count, entries);
    }

    /** Notes the states without a choice, or refuses the first. Nothing is allocated for a count that the rows do not bear out. */
    private int findIdle(long count, long entries) throws IOException {
        BitSet active = new BitSet();
        archive.get("s_indices").forEachWholeChunk((chunk, first, length) -> {
            for (int i = 0; i < length; i++) {
                if (chunk[i] <= (double) (choices + entries)) {
                    active.set((int) chunk[i]);
                }
            }
        });
        boolean borneOut = count <= choices + entries;
        if (active.nextClearBit(0) < count && (staged || !borneOut || !options.allowsIdle())) {
            throw archive.source.error(
                    "state " + active.nextClearBit(0) + " has no action: it is not in s_indices, though the file has "
                            + count + " states" + (borneOut ? "; " + options.adviceForIdle() : ""));
        }
        idle.set(0, (int) count);
        idle.andNot(active);
        return (int) count;
    }

    /** Refuses a successor beyond the states, which then have no action or no phase. */
    void requireAmongTheStates(int highestTarget, long entries) throws IOException {
        if (highestTarget >= states) {
            int count = findIdle(1L + highestTarget, entries);
            archive.get("phase").requireList(count, "one for each state");
        }
    }

    private int highest(int[] targets) throws IOException {
        int highest = -1;
        int lowest = 0;
        for (int target : targets) {
            highest = Math.max(highest, target);
            lowest = Math.min(lowest, target);
        }
        if (lowest < 0) {
            throw archive.source.error("the array indices has the negative index " + lowest);
        }
        return highest;
    }

    private LoadedChoices sorted(LoadedChoices read) throws IOException {
        int[] stateOf = archive.get("s_indices").ints();
        if (!staged) {
            requireAmongTheStates(
                    highest(read.matrix().targets()), read.matrix().targets().length);
        }
        Groups byState = Groups.of(choices, states, choice -> stateOf[choice]);
        if (!archive.isOwn()) {
            byState.sortedBy(choice -> read.actions()[choice]);
        }
        return read.inOrder(stateAt, byState, firstChoice);
    }

    /** Returns the file's number for the state at a place. */
    int stateAt(int place) {
        return stateAt.length == 0 ? place : stateAt[place];
    }

    /** Returns the same for the places from one on, in a function that keeps nothing else alive. */
    IntUnaryOperator statesFrom(int first) {
        int[] order = stateAt;
        return index -> order.length == 0 ? first + index : order[first + index];
    }

    /** Returns the first place of each phase, then the number of states. */
    int[] firstPlaces() {
        int[] first = new int[labels.numbers.length + 1];
        for (int phase = 1; phase < first.length; phase++) {
            int low = first[phase - 1];
            for (int high = states; low < high; ) {
                int middle = (low + high) >>> 1;
                if (labels.phaseOf[stateAt(middle)] < phase) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            first[phase] = low;
        }
        return first;
    }

    private void renumberTargets(LoadedChoices rows) throws IOException {
        int[] first = firstPlaces();
        int[] indexInPhase = new int[states];
        for (int place = 0; place < states; place++) {
            indexInPhase[stateAt(place)] = place - first[labels.phaseOf[stateAt(place)]];
        }
        int[] targets = rows.matrix().targets();
        for (int place = 0; place < states; place++) {
            for (int choice = firstChoice[place]; choice < firstChoice[place + 1]; choice++) {
                for (int k = rows.matrix().starts()[choice]; k < rows.matrix().starts()[choice + 1]; k++) {
                    boolean counts = rows.matrix().probabilities()[k] != 0 && !options.forbids(rows.rewards()[choice]);
                    targets[k] =
                            follows(place, rows.actions()[choice], targets[k], counts) ? indexInPhase[targets[k]] : 0;
                }
            }
        }
    }

    /** Returns whether a successor lies in the next phase, and refuses one that {@code counts} and does not. */
    boolean follows(int place, int action, int target, boolean counts) throws IOException {
        int[] numbers = labels.numbers;
        int next = labels.next(labels.phaseOf[stateAt(place)]);
        if (counts && labels.phaseOf[target] != next) {
            throw archive.source.error("state " + stateAt(place) + ", action " + action + ": the successor " + target
                    + " is in phase " + numbers[labels.phaseOf[target]] + ", but phase " + numbers[next] + " comes next"
                    + (next <= labels.phaseOf[stateAt(place)] && labels.leadIn == 0 && labels.phaseOf[target] > 0
                            ? "; if the first phases run only once, say how many with " + options.named("leadIn")
                            : ""));
        }
        return labels.phaseOf[target] == next;
    }
}
