package dev.rondo.formats.internal.numpy;

import dev.rondo.Choices;
import dev.rondo.CsrSource;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Outcomes;
import dev.rondo.Stage;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.formats.internal.cells.StateRows;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Reads QuantEcon's state-action form: a matrix with a row per choice, in any order. */
final class SparseReader {
    private final Archive archive;
    private final ReadOptions options;
    private final boolean costs;
    private final SparseLayout layout;
    private final int[] firstPlaces;

    private SparseReader(Archive archive, ReadOptions options) throws IOException {
        this.archive = archive;
        this.options = options;
        costs = archive.hasOwn("minimize") && archive.get("minimize").scalar() != 0;
        layout = new SparseLayout(archive, options);
        firstPlaces = layout.firstPlaces();
        if (!layout.columns.hasItsEnds()) {
            SparseFaults.requireSound(archive, layout.prefix);
        }
    }

    /** Returns the model, which borrows its transitions if the archive lends them. */
    static Model read(Archive archive, ReadOptions options) throws IOException {
        return new SparseReader(archive, options).read();
    }

    /** Returns a builder that reads rows from the open archive as it is asked for them, if they are stored so that it can. */
    static Optional<Model.Builder> byRange(Archive archive, ReadOptions options, boolean checksAll) throws IOException {
        if (!SparseLayout.requireShapes(archive).equals("csr")
                || SparseLayout.hasExtras(archive, "")
                || !archive.stores("indptr", "indices", "data", "R", "s_indices", "a_indices")) {
            return Optional.empty();
        }
        ChoiceOrder order = new ChoiceOrder(
                archive.wholeNumbers("s_indices"),
                archive.wholeNumbers("a_indices"),
                !archive.isOwn(),
                archive.get("R").length);
        int states = order.firstChoice.length - 1;
        if (order.skipsStates
                || SparseLayout.declaredStates(archive) > states
                || !new SparseLabels(archive, states).inOrder) {
            return Optional.empty();
        }
        SparseReader reader = new SparseReader(archive, options);
        if (checksAll && !reader.layout.columns.isIntact()) {
            throw reader.damaged();
        }
        return Optional.of(reader.builder());
    }

    private BadFile damaged() {
        return archive.source.error("it is damaged: an array does not match its checksum");
    }

    private Model read() throws IOException {
        Model.Builder builder = builder();
        Model model;
        try {
            model = builder.onProgress(archive.source::built).build();
        } catch (ModelException invalid) {
            requireSoundArrays();
            if (layout.loaded == null
                    && !layout.staged
                    && invalid.state().isPresent()
                    && invalid.action().isPresent()) {
                requireNextPhase(
                        firstPlaces[invalid.phase().orElse(0)] + invalid.state().getAsInt(),
                        invalid.action().getAsInt());
            }
            throw options.refusal(archive.source, invalid, fault -> 0, fault -> options.adviceForSum(), NanRows.ADVICE);
        } catch (SparseColumns.BadIndex bad) {
            requireSoundArrays();
            throw archive.source.error(String.valueOf(bad.getMessage()));
        } catch (UncheckedIOException failure) {
            throw Objects.requireNonNull(failure.getCause());
        } finally {
            noteNanRows();
        }
        if (!layout.columns.isIntact()) {
            SparseFaults.requireSound(archive, layout.prefix);
            throw damaged();
        }
        BitSet without = layout.idle;
        IntUnaryOperator states = layout.statesFrom(0);
        int[] first = firstPlaces;
        StateSet idle = (phase, index) -> without.get(states.applyAsInt(first[phase] + index));
        return layout.idle.isEmpty() ? model : StateSets.add(model, Map.of(StateRows.DEADLOCK, idle));
    }

    /** Throws the file's own fault, if one lies behind the builder's. */
    private void requireSoundArrays() throws IOException {
        if (layout.loaded == null) {
            SparseFaults.requireSound(archive, layout.prefix);
            if (!layout.staged) {
                layout.requireAmongTheStates(
                        SparseFaults.highest(archive.get("indices"), true), layout.columns.targets.length());
            }
        }
    }

    private void requireNextPhase(int place, int action) throws IOException {
        int[] numbers = layout.labels.actionNumbers;
        for (int choice = layout.firstChoice[place]; choice < layout.firstChoice[place + 1]; choice++) {
            int[] given = new int[1];
            long[] ends = new long[2];
            layout.columns.actions.read(choice, 1, given, 0);
            layout.columns.offsets.read(choice, 2, ends, 0);
            if ((numbers.length == 0 ? given[0] : numbers[given[0]]) == action) {
                int[] targets = new int[(int) (ends[1] - ends[0])];
                double[] probabilities = new double[targets.length];
                layout.columns.targets.read(ends[0], targets.length, targets, 0);
                layout.columns.probabilities.read(ends[0], targets.length, probabilities, 0);
                for (int k = 0; k < targets.length; k++) {
                    layout.follows(place, given[0], targets[k], probabilities[k] != 0);
                }
            }
        }
    }

    private void noteNanRows() throws IOException {
        int choice = layout.columns.nanRows.nextSetBit(0);
        if (choice >= 0) {
            int place = 0;
            while (layout.firstChoice[place + 1] <= choice) {
                place++;
            }
            int[] action = new int[1];
            layout.columns.actions.peek(choice, action, 0);
            NanRows.note(
                    archive.source,
                    "state " + layout.stateAt(place) + ", action " + action[0],
                    layout.columns.nanRows.cardinality());
        }
    }

    private Model.Builder builder() throws IOException {
        SparseLabels labels = layout.labels;
        int phases = labels.numbers.length;
        Model.Builder builder = archive.builder(options, costs).leadIn(labels.leadIn);
        labels.nameActions(builder);
        if (!layout.idle.isEmpty()) {
            allowIdle(builder);
        }
        List<List<Stage>> stages = layout.staged ? StageArrays.read(archive, phases, costs) : List.of();
        SparseColumns.Meaning meaning =
                new SparseColumns.Meaning(archive, options, costs, layout.states, labels.actionNumbers);
        for (int phase = 0; phase < phases; phase++) {
            int first = firstPlaces[phase];
            int next = labels.next(phase);
            CsrSource rows = layout.columns.source(
                    meaning,
                    layout.staged || layout.loaded != null ? -1 : firstPlaces[next],
                    firstPlaces[next + 1] - firstPlaces[next]);
            builder.phase(
                    labels.phase(phase),
                    labels.states(phase, firstPlaces[phase + 1] - first, layout.statesFrom(first)),
                    decisions(rows, first, firstPlaces[phase + 1]),
                    layout.staged ? stages.get(phase).toArray(new Stage[0]) : new Stage[0]);
        }
        return builder;
    }

    private void allowIdle(Model.Builder builder) throws BadFile {
        archive.source.note(
                options.idleNote(layout.idle.stream().mapToObj(Integer::toString), layout.idle.cardinality()));
        if (options.absorbs && layout.labels.numbers.length > 1) {
            throw archive.source.error(
                    "a state cannot stay where it is, since every state of an archive belongs to one phase");
        }
        if (layout.loaded != null && layout.loaded.hasExtras()) {
            return;
        }
        if (options.absorbs) {
            builder.absorbing();
        } else if (options.allowsEnds) {
            builder.allowEnds();
        }
    }

    private Decisions decisions(CsrSource rows, int first, int end) {
        LoadedChoices loaded = layout.loaded;
        if (loaded != null && loaded.hasExtras()) {
            return (index, listed) -> describe(loaded, rows, first + index, listed);
        }
        int[] firstChoice = Arrays.copyOfRange(layout.firstChoice, first, end + 1);
        return archive.lends()
                        && layout.columns.targets.outlivesTheArchive()
                        && layout.columns.probabilities.outlivesTheArchive()
                ? Decisions.wrapCsr(firstChoice, rows)
                : Decisions.fromCsr(firstChoice, rows);
    }

    /** Discounts and durations have no place in compressed rows. */
    private void describe(LoadedChoices loaded, CsrSource rows, int place, Choices listed) {
        int first = layout.firstChoice[place];
        int count = layout.firstChoice[place + 1] - first;
        int[] actions = new int[count];
        double[] rewards = new double[count];
        rows.readChoices(first, count, actions, rewards, new long[count + 1]);
        if (count == 0) {
            int[] numbers = layout.labels.actionNumbers;
            Outcomes outcomes = listed.action(numbers.length == 0 ? 0 : numbers[0]);
            if (options.idleIsDeadEnd()) {
                outcomes.reward(options.infiniteLoss(costs));
            } else {
                (loaded.durations().length > 0 ? outcomes.lasting(1) : outcomes)
                        .to(options.absorbs ? layout.stateAt(place) : 0, 1, options.absorbs ? 1 : 0);
            }
        }
        for (int i = 0; i < count; i++) {
            if (rewards[i] != options.infiniteLoss(costs)) {
                loaded.matrix()
                        .replay(
                                first + i,
                                loaded.durations(),
                                listed.action(actions[i]).reward(rewards[i]));
            } else if (options.allowsInfinite) {
                listed.action(actions[i]).reward(rewards[i]);
            }
        }
    }
}
