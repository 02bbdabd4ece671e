package dev.rondo.formats.internal.cells;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.formats.internal.source.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The column of a solution for all axes of one name.
 *
 * @param grids each phase's grid, if it has one
 * @param places each phase's place of the axis in its grid, or -1
 */
public record AxisColumn(String name, boolean continuous, List<Optional<Grid>> grids, int[] places) {
    /** Returns the columns, under names that no reader would take for another column. */
    public static List<AxisColumn> allOf(Model model, List<String> taken) {
        List<Optional<Grid>> grids = IntStream.range(0, model.phases())
                .mapToObj(phase -> Grid.of(model, phase))
                .toList();
        List<Axis> axes = grids.stream()
                .flatMap(Optional::stream)
                .flatMap(grid -> grid.axes().stream())
                .toList();
        Set<String> used = new HashSet<>(taken);
        used.addAll(List.of("bias", "near_optimal", "rondo_format"));
        List<AxisColumn> columns = new ArrayList<>();
        for (String axis : axes.stream().map(Axis::name).distinct().toList()) {
            Heading heading = new Heading(axis);
            boolean misleads =
                    Arrays.stream(Column.values()).anyMatch(column -> heading.rank(column) == 0 && !column.isOfTime())
                            || (taken.containsAll(List.of("action", "probability"))
                                    && heading.rank(Column.VALUE) != Heading.NO_MATCH)
                            || heading.rank(Column.PROBABILITY) != Heading.NO_MATCH
                            || heading.rank(Column.STEP) != Heading.NO_MATCH;
            String name = (misleads ? "axis_" : "") + axis;
            while (!used.add(name)) {
                name = "axis_" + name;
            }
            columns.add(new AxisColumn(
                    name,
                    axes.stream()
                            .filter(other -> other.name().equals(axis))
                            .allMatch(other -> other.kind() == Axis.Kind.CONTINUOUS),
                    grids,
                    grids.stream()
                            .mapToInt(grid -> grid.map(Grid::axes).orElse(List.of()).stream()
                                    .map(Axis::name)
                                    .toList()
                                    .indexOf(axis))
                            .toArray()));
        }
        return columns;
    }

    public double value(int phase, int state) {
        return places[phase] < 0
                ? Double.NaN
                : axis(phase).value(grids.get(phase).orElseThrow().level(state, places[phase]));
    }

    public String label(int phase, int state) {
        return places[phase] < 0
                ? ""
                : axis(phase).label(grids.get(phase).orElseThrow().level(state, places[phase]));
    }

    private Axis axis(int phase) {
        return grids.get(phase).orElseThrow().axes().get(places[phase]);
    }
}
