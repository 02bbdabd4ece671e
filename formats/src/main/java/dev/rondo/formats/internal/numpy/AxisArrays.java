package dev.rondo.formats.internal.numpy;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.formats.internal.source.BadFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The arrays that hold the axes of each phase's grid. */
final class AxisArrays {
    private AxisArrays() {}

    /** Returns each phase's axes, or none for a phase whose labels they would not give back. */
    static List<List<Axis>> of(Model model) {
        return IntStream.range(0, model.phases())
                .mapToObj(phase -> Grid.of(model, phase)
                        .filter(grid -> grid.label(0).equals(model.stateLabel(phase, 0)))
                        .map(Grid::axes)
                        .orElse(List.of()))
                .toList();
    }

    static void write(ArchiveWriter archive, List<List<Axis>> ofPhases) throws IOException {
        List<Axis> axes = ofPhases.stream().flatMap(List::stream).toList();
        if (axes.isEmpty()) {
            return;
        }
        archive.ints(
                "axis_phases",
                IntStream.range(0, ofPhases.size())
                        .flatMap(phase -> ofPhases.get(phase).stream().mapToInt(axis -> phase))
                        .toArray());
        archive.labels("axis_names", axes.stream().map(Axis::name).toList());
        archive.labels(
                "axis_kinds",
                axes.stream()
                        .map(axis -> axis.kind().name().toLowerCase(Locale.ROOT))
                        .toList());
        archive.ints("axis_sizes", axes.stream().mapToInt(Axis::size).toArray());
        archive.doubles(
                "axis_values",
                axes.stream()
                        .flatMapToDouble(axis -> IntStream.range(0, axis.size()).mapToDouble(axis::value))
                        .toArray());
        archive.labels(
                "axis_labels",
                axes.stream()
                        .flatMap(axis -> IntStream.range(0, axis.size()).mapToObj(axis::label))
                        .toList());
    }

    /** Returns each phase's axes, or no list at all for an archive without any. */
    static List<List<Axis>> read(Archive archive, int phases) throws IOException {
        if (!archive.hasOwn("axis_phases")) {
            return List.of();
        }
        int[] phaseOf = archive.get("axis_phases").ints();
        List<String> names = archive.get("axis_names")
                .requireList(phaseOf.length, "one for each axis")
                .labels();
        List<String> kinds = archive.get("axis_kinds")
                .requireList(phaseOf.length, "one for each axis")
                .labels();
        int[] sizes = archive.get("axis_sizes")
                .requireList(phaseOf.length, "one for each axis")
                .ints();
        double[] values = archive.get("axis_values").doubles();
        List<String> labels = archive.get("axis_labels")
                .requireList(values.length, "as axis_values has")
                .labels();
        List<List<Axis>> axes =
                Stream.<List<Axis>>generate(ArrayList::new).limit(phases).toList();
        for (int axis = 0, first = 0; axis < phaseOf.length; first += sizes[axis++]) {
            if (phaseOf[axis] < 0
                    || phaseOf[axis] >= phases
                    || sizes[axis] < 1
                    || sizes[axis] > values.length - first) {
                throw archive.source.error("axis " + axis + " does not go with the phases or with axis_values");
            }
            String name = names.get(axis);
            int end = first + sizes[axis];
            try {
                axes.get(phaseOf[axis])
                        .add(
                                switch (kinds.get(axis)) {
                                    case "integer" -> Axis.integer(name, (int) values[first], (int) values[end - 1]);
                                    case "categorical" ->
                                        Axis.categorical(
                                                name, labels.subList(first, end).toArray(String[]::new));
                                    case "continuous" -> Axis.continuous(name, Arrays.copyOfRange(values, first, end));
                                    default ->
                                        throw archive.source.error(
                                                "no axis is of the kind " + BadFile.quote(kinds.get(axis)));
                                });
            } catch (IllegalArgumentException invalid) {
                throw archive.source.error(String.valueOf(invalid.getMessage()));
            }
        }
        return axes;
    }

    static Grid grid(Archive archive, List<Axis> axes, int states) throws BadFile {
        if (axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b) != states
                || axes.stream().map(Axis::name).distinct().count() < axes.size()) {
            throw archive.source.error("the axes " + axes + " do not make the " + states + " states of their phase");
        }
        return Grid.of(axes.toArray(Axis[]::new));
    }
}
