package dev.rondo.formats.internal.numpy;

import dev.rondo.Axis;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.StateSets;
import dev.rondo.Time;
import dev.rondo.formats.internal.rows.ModelRow;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes a model in QuantEcon's state-action form, with further arrays for what that form cannot hold. */
public final class SparseWriter {
    private final Model model;
    private final boolean staged;
    private final int[] firstState;

    /** The distinct actions, ascending. */
    private final int[] actions;

    private final boolean labelled;

    public SparseWriter(Model model, boolean keepsStages) {
        this.model = model;
        staged = keepsStages && IntStream.range(0, model.phases()).anyMatch(phase -> model.stages(phase) > 0);
        firstState = ModelRow.firstStates(model);
        IntOpenHashSet seen = new IntOpenHashSet();
        for (int phase = 0; phase < model.phases(); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                Arrays.stream(model.actions(phase, state)).forEach(seen::add);
            }
        }
        actions = seen.intStream().sorted().toArray();
        labelled = actions[0] < 0
                || Arrays.stream(actions)
                        .anyMatch(action -> !model.actionLabel(action).equals(Integer.toString(action)));
    }

    public void write(OutputStream out) throws IOException {
        List<List<Axis>> axes = AxisArrays.of(model);
        boolean renumbered = labelled && (actions[0] != 0 || actions[actions.length - 1] != actions.length - 1);
        // What an earlier Rondo can read whole is marked so that it will.
        boolean plain = !staged
                && !renumbered
                && axes.stream().allMatch(List::isEmpty)
                && StateSets.of(model).isEmpty();
        boolean deadEnds = IntStream.range(0, model.phases())
                .anyMatch(phase ->
                        IntStream.range(0, model.states(phase)).anyMatch(state -> model.isDeadEnd(phase, state)));
        ArchiveWriter archive = new ArchiveWriter(
                out, model.leadIn() > 0 ? Archive.VERSION : deadEnds || model.time() != Time.STEPS ? 3 : plain ? 1 : 2);
        if (model.leadIn() > 0) {
            archive.scalar(Archive.LEAD_IN, "<i4", sink -> sink.putInt(model.leadIn()));
        }
        if (deadEnds) {
            archive.scalar(Archive.DEAD_ENDS, "|b1", sink -> sink.putBoolean(true));
        }
        if (model.time() == Time.RATES) {
            archive.scalar(Archive.RATES, "|b1", sink -> sink.putBoolean(true));
        }
        writeLabels(archive);
        if (renumbered) {
            archive.ints("action_numbers", actions);
        }
        AxisArrays.write(archive, axes);
        SetArrays.write(archive, model);
        new MatrixWriter(
                        archive,
                        visitor -> ModelRow.forEach(
                                model,
                                phase -> staged ? Decisions.beforeStages(model, phase) : model.decisions(phase),
                                visitor))
                .write(staged ? StageArrays.CHOICES : "", phase -> staged ? 0 : firstState[model.nextPhase(phase)])
                .rewards("R", model.minimizes())
                .ints("s_indices", row -> firstState[row.phase] + row.state)
                .ints("a_indices", row -> labelled ? Arrays.binarySearch(actions, row.action) : row.action);
        if (staged) {
            StageArrays.write(archive, model);
        }
        archive.scalar("minimize", "|b1", sink -> sink.putBoolean(model.minimizes()));
        if (model.discount().isPresent()) {
            archive.scalar(
                    "beta", "<f8", sink -> sink.putDouble(model.discount().orElseThrow()));
        }
        archive.finish();
    }

    private void writeLabels(ArchiveWriter archive) throws IOException {
        if (labelled) {
            archive.labels(
                    "action_labels",
                    Arrays.stream(actions).mapToObj(model::actionLabel).toList());
        }
        writeUnlessIndices(archive, "state_labels", ModelRow.stateLabels(model));
        writeUnlessIndices(
                archive,
                "phase_labels",
                IntStream.range(0, model.phases()).mapToObj(model::phaseLabel).toList());
        if (model.phases() > 1) {
            archive.ints(
                    "phase",
                    IntStream.range(0, model.phases())
                            .flatMap(phase ->
                                    IntStream.range(0, model.states(phase)).map(state -> phase))
                            .toArray());
        }
    }

    private static void writeUnlessIndices(ArchiveWriter archive, String name, List<String> labels) throws IOException {
        if (IntStream.range(0, labels.size())
                .anyMatch(index -> !labels.get(index).equals(Integer.toString(index)))) {
            archive.labels(name, labels);
        }
    }
}
