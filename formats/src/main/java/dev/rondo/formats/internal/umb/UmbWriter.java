package dev.rondo.formats.internal.umb;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.Time;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.rows.ModelRow;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Sink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Writes a model as UMB. Its phases, state labels, sense and discount go among the parameters, which other tools pass over. */
public final class UmbWriter {
    static final String TOOL = "Rondo";

    private final Model model;
    private final int[] firstStates;
    private final Map<String, StateSet> sets;
    private final Names actions = new Names();
    private long branches;

    /** Refuses a model whose rows UMB cannot hold. */
    public UmbWriter(Model model, Path file) throws BadFile {
        if (model.time() != Time.STEPS) {
            throw new BadFile(
                    file,
                    "Rondo writes UMB only for models in steps, and this one has " + model.time()
                            + "; write an .npz or a table");
        }
        if (model.leadIn() > 0) {
            throw new BadFile(
                    file,
                    "Rondo writes UMB only for phases that all come round again, and this model has a lead-in; write an .npz or a table");
        }
        this.model = model;
        firstStates = ModelRow.firstStates(model);
        sets = new LinkedHashMap<>(StateSets.of(model));
        sets.remove("init");
        boolean[] ends = {false};
        ModelRow.forEach(model, row -> {
            branches += row.targets.size();
            actions.of(model.actionLabel(row.action));
            ends[0] |= row.isDiscounted() || row.leak() > 0 || Double.isInfinite(row.reward);
        });
        if (ends[0]) {
            throw new BadFile(
                    file,
                    "UMB has no transition that ends the process or has a discount of its own, and no dead end; write an .npz");
        }
    }

    public void write(OutputStream out) throws IOException {
        TarArchiveOutputStream tar = new TarArchiveOutputStream(out);
        int states = firstStates[model.phases()];
        put(tar, "index.json", index(states));
        put(tar, "state-to-choices.bin", Long.BYTES * (states + 1L), sink -> {
            long end = 0;
            sink.putLong(0);
            for (int phase = 0; phase < model.phases(); phase++) {
                for (int state = 0; state < model.states(phase); state++) {
                    end += model.actions(phase, state).length;
                    sink.putLong(end);
                }
            }
        });
        put(
                tar,
                "choice-to-branches.bin",
                Long.BYTES * (model.choices() + 1),
                sink -> ModelRow.putStarts(sink, visitor -> ModelRow.forEach(model, visitor)));
        byRow(
                tar,
                "branch-to-probability.bin",
                Double.BYTES * branches,
                (row, sink) -> row.probabilities.forEach((double probability) -> sink.putDouble(probability)));
        byRow(
                tar,
                "branch-to-target.bin",
                Long.BYTES * branches,
                (row, sink) -> row.targets.forEach(
                        (int target) -> sink.putLong((long) firstStates[(row.phase + 1) % model.phases()] + target)));
        putSet(tar, "state-is-initial.bin", initial());
        byRow(
                tar,
                "actions/choices/values.bin",
                Integer.BYTES * model.choices(),
                (row, sink) -> sink.putInt(actions.of(model.actionLabel(row.action))));
        put(tar, "actions/choices/string-mapping.bin", Long.BYTES * (actions.size() + 1L), sink -> {
            long end = 0;
            sink.putLong(0);
            for (String label : actions.labels()) {
                end += label.getBytes(StandardCharsets.UTF_8).length;
                sink.putLong(end);
            }
        });
        put(
                tar,
                "actions/choices/strings.bin",
                String.join("", actions.labels()).getBytes(StandardCharsets.UTF_8));
        byRow(
                tar,
                "annotations/rewards/reward/choices/values.bin",
                Double.BYTES * model.choices(),
                (row, sink) -> sink.putDouble(row.reward));
        int number = 0;
        for (StateSet set : sets.values()) {
            putSet(tar, "annotations/aps/set" + number++ + "/states/values.bin", ModelRow.members(model, set));
        }
        tar.finish();
    }

    /** The other tools need a start, so a model that names none gets its first state. */
    private BitSet initial() {
        BitSet initial = ModelRow.members(model, StateSets.of(model).getOrDefault("init", (phase, state) -> false));
        initial.set(0, initial.isEmpty() || initial.get(0));
        return initial;
    }

    private byte[] index(int states) throws IOException {
        Map<String, Object> system = object(
                "time",
                "discrete",
                "#players",
                1,
                "#states",
                states,
                "#initial-states",
                initial().cardinality(),
                "#choices",
                model.choices(),
                "#choice-actions",
                actions.size(),
                "#branches",
                branches,
                "#branch-actions",
                0,
                "#observations",
                0,
                "branch-probability-type",
                object("type", "double", "size", Long.SIZE));
        Map<String, Object> own = object(
                "minimize",
                model.minimizes(),
                "phase-labels",
                IntStream.range(0, model.phases())
                        .mapToObj(phase ->
                                model.phases() == 1 && model.phaseLabel(0).equals("0") ? "" : model.phaseLabel(phase))
                        .toList(),
                "first-states",
                Arrays.stream(firstStates, 0, model.phases()).boxed().toList());
        model.discount().ifPresent(discount -> own.put("discount", discount));
        List<String> labels = ModelRow.stateLabels(model);
        if (IntStream.range(0, states).anyMatch(state -> !labels.get(state).equals(Integer.toString(state)))) {
            own.put("state-labels", labels);
        }
        Map<String, Object> aps = new LinkedHashMap<>();
        sets.keySet().forEach(name -> aps.put("set" + aps.size(), annotation(name, "states", "bool", 1)));
        Map<String, Object> annotations = object(
                "rewards",
                object("reward", annotation(model.minimizes() ? "cost" : "reward", "choices", "double", Long.SIZE)),
                "aps",
                aps);
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            writeJson(
                    json,
                    object(
                            "format-version",
                            1,
                            "format-revision",
                            0,
                            "file-data",
                            object("tool", TOOL, "parameters", own),
                            "transition-system",
                            system,
                            "annotations",
                            annotations));
        }
        return text.toByteArray();
    }

    private static Map<String, Object> annotation(String alias, String entities, String type, int size) {
        return object("alias", alias, "applies-to", List.of(entities), "type", object("type", type, "size", size));
    }

    private static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return object;
    }

    private static void writeJson(JsonGenerator json, Object value) throws IOException {
        if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                json.writeObject(item);
            }
            json.writeEndArray();
        } else if (value instanceof Map<?, ?> fields) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                json.writeFieldName((String) field.getKey());
                writeJson(json, field.getValue());
            }
            json.writeEndObject();
        } else {
            json.writeObject(value);
        }
    }

    private void putSet(TarArchiveOutputStream tar, String name, BitSet members) throws IOException {
        put(
                tar,
                name,
                Arrays.copyOf(
                        members.toByteArray(), (firstStates[model.phases()] + Long.SIZE - 1) / Long.SIZE * Long.BYTES));
    }

    private void byRow(TarArchiveOutputStream tar, String name, long size, BiConsumer<ModelRow, Sink> put)
            throws IOException {
        put(tar, name, size, sink -> ModelRow.forEach(model, row -> put.accept(row, sink)));
    }

    private static void put(TarArchiveOutputStream tar, String name, byte[] bytes) throws IOException {
        begin(tar, name, bytes.length);
        tar.write(bytes);
        tar.closeArchiveEntry();
    }

    private static void put(TarArchiveOutputStream tar, String name, long size, Consumer<Sink> elements)
            throws IOException {
        begin(tar, name, size);
        new Sink(tar).run(new byte[0], elements);
        tar.closeArchiveEntry();
    }

    private static void begin(TarArchiveOutputStream tar, String name, long size) throws IOException {
        if (size > Limits.COUNT) {
            throw new IOException(name + " would be above the limit of " + Limits.COUNT + " bytes; write an .npz");
        }
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(size);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
    }
}
