package dev.rondo.formats.internal.numpy;

import dev.rondo.Axis;
import dev.rondo.Model;
import dev.rondo.States;
import dev.rondo.formats.internal.source.BadFile;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The phases of the sparse form, and the names of its phases, states and actions. */
final class SparseLabels {
    /** The phases by their numbers in the file, ascending. */
    final int[] numbers;

    /** Each state's place in those. */
    final int[] phaseOf;

    /** Whether the states come phase after phase. */
    final boolean inOrder;

    /** The model's number for each action of the file, or none where they are the same. */
    final int[] actionNumbers;

    final int leadIn;

    private final List<List<Axis>> axes;
    private final List<String> phases;
    private final List<String> states;
    private final Archive archive;

    SparseLabels(Archive archive, int count) throws IOException {
        this.archive = archive;
        phaseOf = archive.has("phase")
                ? archive.get("phase").requireList(count, "one for each state").ints()
                : new int[count];
        IntArrayList runs = IntArrayList.of(phaseOf[0]);
        boolean ascends = true;
        for (int state = 1; state < count; state++) {
            if (phaseOf[state] != phaseOf[state - 1]) {
                ascends &= phaseOf[state] > phaseOf[state - 1];
                runs.add(phaseOf[state]);
            }
        }
        inOrder = ascends;
        numbers = inOrder
                ? runs.toIntArray()
                : runs.intStream().distinct().sorted().toArray();
        boolean arePlaces = numbers[0] == 0 && numbers[numbers.length - 1] == numbers.length - 1;
        for (int state = 0, place = 0; !arePlaces && state < count; state++) {
            place = numbers[place] == phaseOf[state] ? place : Arrays.binarySearch(numbers, phaseOf[state]);
            phaseOf[state] = place;
        }
        leadIn = archive.leadIn(numbers.length);
        phases = labels("phase_labels", numbers.length, "phase");
        states = labels("state_labels", count, "state");
        axes = AxisArrays.read(archive, numbers.length);
        actionNumbers = archive.hasOwn("action_numbers")
                ? archive.get("action_numbers")
                        .requireList(archive.get("action_labels").length, "one for each label")
                        .ints()
                : new int[0];
    }

    private List<String> labels(String name, int count, String each) throws IOException {
        return archive.has(name)
                ? archive.get(name).requireList(count, "one for each " + each).labels()
                : List.of();
    }

    String phase(int phase) {
        return !phases.isEmpty() ? phases.get(phase) : numbers.length > 1 ? Integer.toString(numbers[phase]) : "";
    }

    int next(int phase) {
        return phase + 1 < numbers.length ? phase + 1 : leadIn;
    }

    /** Returns a phase's states, given the number of each in the file. */
    States states(int phase, int count, IntUnaryOperator inFile) throws BadFile {
        if (!axes.isEmpty() && !axes.get(phase).isEmpty()) {
            return AxisArrays.grid(archive, axes.get(phase), count);
        }
        if (states.isEmpty() && inOrder) {
            return States.numbered(count, inFile.applyAsInt(0));
        }
        List<String> names = states;
        return States.labelled(
                count,
                index -> names.isEmpty()
                        ? Integer.toString(inFile.applyAsInt(index))
                        : names.get(inFile.applyAsInt(index)));
    }

    /** Names the actions if the archive does, after checking that each has a name. */
    void nameActions(Model.Builder builder) throws IOException {
        if (archive.has("action_labels")) {
            List<String> labels = archive.get("action_labels").labels();
            archive.get("a_indices").forEachChunk((chunk, first, count) -> {
                for (int i = 0; i < count; i++) {
                    if (!(chunk[i] >= 0 && chunk[i] < labels.size())) {
                        throw archive.source.error(
                                "the array action_labels has no label for action " + (long) chunk[i]);
                    }
                }
            });
            Int2IntOpenHashMap places = new Int2IntOpenHashMap(
                    actionNumbers, IntStream.range(0, actionNumbers.length).toArray());
            builder.actionLabels(action -> labels.get(places.getOrDefault(action, action)));
        }
    }
}
