package dev.rondo.formats;

import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.SamplePath;
import dev.rondo.Time;
import dev.rondo.formats.ColumnFile.Field;
import dev.rondo.formats.internal.numpy.Archive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes simulated runs with a row for each step: run, step, phase, state, action and reward, then the time at which it begins if the model has rates or durations, and its axes and measures.
 * In a model of costs the reward is the cost.
 *
 * <pre>{@code
 * PathWriter.write(Simulation.of(model, best, 0, 0).paths(criterion, 100, 52, seed), Path.of("paths.csv"));
 * }</pre>
 */
public final class PathWriter {
    private PathWriter() {}

    /**
     * Writes a {@code .csv}, {@code .tsv}, {@code .xlsx} or {@code .npz}, whole or not at all. An axis or a measure whose name is
     * taken gets {@code axis_} or {@code measure_} before it.
     *
     * @param paths one run or more, all of one model
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     * @throws IllegalArgumentException if there is no run, or they are of several models
     */
    public static void write(List<SamplePath> paths, Path file) throws FormatException {
        if (paths.stream().map(SamplePath::model).distinct().count() != 1) {
            throw new IllegalArgumentException("a file of paths needs one run or more, all of one model");
        }
        Model model = paths.get(0).model();
        List<Field> fields = new ArrayList<>(List.of(
                new Field("run", (run, step) -> Integer.toString(run), null),
                new Field("step", (run, step) -> Integer.toString(step), null),
                new Field(
                        "phase", (run, step) -> model.phaseLabel(paths.get(run).phase(step)), null),
                new Field(
                        "state",
                        (run, step) -> model.stateLabel(
                                paths.get(run).phase(step), paths.get(run).state(step)),
                        null),
                new Field("action", (run, step) -> paths.get(run).actionLabel(step), null),
                new Field("reward", null, (run, step) -> paths.get(run).reward(step))));
        if (model.time() != Time.STEPS) {
            fields.add(new Field("time", null, (run, step) -> paths.get(run).time(step)));
        }
        fields.addAll(ColumnFile.axes(
                model,
                fields,
                (run, step) -> paths.get(run).phase(step),
                (run, step) -> paths.get(run).state(step)));
        measureColumns(model, fields.stream().map(Field::name).toList())
                .forEach((name, measure) -> fields.add(
                        new Field(name, null, (run, step) -> paths.get(run).measure(step, measure))));
        new ColumnFile(fields, paths.size(), run -> paths.get(run).steps()).write(file, "Paths");
    }

    /** Returns a model's measures in their order, by the name that each gets beside some other columns. */
    static Map<String, String> measureColumns(Model model, List<String> others) {
        Set<String> taken = new HashSet<>(others);
        taken.add(Archive.VERSION_NAME);
        Map<String, String> columns = new LinkedHashMap<>();
        for (String measure : Measures.of(model)) {
            String name = measure;
            while (!taken.add(name)) {
                name = "measure_" + name;
            }
            columns.put(name, measure);
        }
        return columns;
    }
}
