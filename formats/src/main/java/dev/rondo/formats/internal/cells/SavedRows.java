package dev.rondo.formats.internal.cells;

import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a policy's file by their labels, without a model. */
public final class SavedRows {
    public static final List<Column> OPTIONAL =
            List.of(Column.PHASE, Column.STEP, Column.PROBABILITY, Column.VALUE, Column.LOWER, Column.UPPER);

    /** One state; {@code cells} are those of the other columns. */
    public record Row(
            String state, Map<String, Double> chances, double value, double lower, double upper, List<String> cells) {}

    private final List<String> columns;
    private final Map<String, Map<String, Row>> phases = new LinkedHashMap<>();

    /** By a phase's label and some columns; made when they are first asked for. */
    private final Map<List<?>, Points> points = new ConcurrentHashMap<>();

    /** The numbers on each of some columns with their cells, and the rows that have each set of cells. */
    private record Points(List<TreeMap<Double, String>> levels, Map<List<String>, List<Row>> rows) {}

    public SavedRows(Sheet sheet) throws IOException {
        if (!sheet.has(Column.STEP)) {
            sheet.findPhase();
        }
        columns = sheet.otherColumns();
        Map<String, String> known = new HashMap<>();
        while (sheet.next()) {
            String phase = sheet.has(Column.STEP)
                    ? Long.toString((long) sheet.number(Column.STEP))
                    : sheet.has(Column.PHASE) ? sheet.label(Column.PHASE) : "";
            Row row = new Row(
                    sheet.label(Column.STATE),
                    new LinkedHashMap<>(2),
                    number(sheet, Column.VALUE),
                    number(sheet, Column.LOWER),
                    number(sheet, Column.UPPER),
                    IntStream.range(0, columns.size())
                            .mapToObj(column -> known.computeIfAbsent(sheet.other(column), cell -> cell))
                            .toList());
            add(
                    sheet,
                    phases.computeIfAbsent(phase, unseen -> new LinkedHashMap<>())
                            .computeIfAbsent(row.state, unseen -> row));
        }
        if (phases.isEmpty()) {
            throw sheet.error("the file has no row");
        }
        Optional<Row> broken = phases.values().stream()
                .flatMap(states -> states.values().stream())
                .filter(row -> Math.abs(row.chances.values().stream()
                                        .mapToDouble(chance -> chance)
                                        .sum()
                                - 1)
                        > ReadOptions.SUM_TOLERANCE)
                .findFirst();
        if (broken.isPresent()) {
            throw sheet.error("state " + broken.get().state + ": the probabilities of its actions do not sum to 1");
        }
    }

    private static double number(Sheet sheet, Column column) throws BadFile {
        return sheet.has(column) ? sheet.number(column) : Double.NaN;
    }

    private static void add(Sheet sheet, Row row) throws BadFile {
        boolean random = StateRows.hasChances(sheet);
        double chance = random ? sheet.number(Column.PROBABILITY) : 1;
        String action = sheet.label(Column.ACTION);
        String complaint = row.chances.containsKey(action) || !(random || row.chances.isEmpty())
                ? "it is given twice"
                : ReadOptions.complaint(chance);
        if (complaint != null) {
            throw sheet.error("state " + row.state + ": " + complaint);
        }
        if (chance > 0) {
            row.chances.put(action, chance);
        }
    }

    private static IllegalArgumentException missing(String what, String label, Collection<String> labels) {
        return new IllegalArgumentException(
                "the policy has no " + what + " " + BadFile.quote(label) + Spelling.suggest(label, labels.stream()));
    }

    private String phaseKey(String phase) {
        if (phases.size() > 1 && !phases.containsKey(phase)) {
            throw missing("phase or step", phase, phases.keySet());
        }
        return phases.size() == 1 ? phases.keySet().iterator().next() : phase;
    }

    private Map<String, Row> states(String phase) {
        return Objects.requireNonNull(phases.get(phaseKey(phase)));
    }

    public Row at(String phase, String state) {
        Row row = states(phase).getOrDefault(state, states(phase).get(Spreadsheets.readBack(state)));
        if (row == null) {
            throw missing("state", state, states(phase).keySet());
        }
        return row;
    }

    public Row nearest(String phase, Map<String, ?> point) {
        List<String> axes = point.keySet().stream().sorted().toList();
        List<Integer> places = axes.stream().map(this::column).toList();
        Points known = points.computeIfAbsent(
                List.of(phaseKey(phase), places), unseen -> index(states(phase).values(), places));
        List<String> cells = IntStream.range(0, axes.size())
                .mapToObj(i -> cell(axes.get(i), point.get(axes.get(i)), known.levels.get(i)))
                .toList();
        List<Row> found = known.rows.getOrDefault(cells, List.of());
        if (found.size() != 1) {
            throw new IllegalArgumentException(
                    found.isEmpty()
                            ? "the policy has no state at " + point
                            : found.size() + " states are at " + point + "; give a value for every axis among "
                                    + BadFile.list(columns));
        }
        return found.get(0);
    }

    private int column(String axis) {
        // The writer puts this before the name of an axis that could be taken for another column.
        int place = columns.indexOf(columns.contains("axis_" + axis) ? "axis_" + axis : axis);
        if (place < 0) {
            throw new IllegalArgumentException("the policy has no axis " + BadFile.quote(axis)
                    + (columns.isEmpty()
                            ? "; write it with its axes"
                            : "; its other columns are " + BadFile.list(columns)));
        }
        return place;
    }

    private static Points index(Collection<Row> rows, List<Integer> places) {
        Points index = new Points(
                places.stream().map(place -> new TreeMap<Double, String>()).toList(), new HashMap<>());
        for (Row row : rows) {
            List<String> cells = places.stream().map(row.cells::get).toList();
            index.rows.computeIfAbsent(cells, unseen -> new ArrayList<>(1)).add(row);
            for (int i = 0; i < cells.size(); i++) {
                double number = LabelOrder.value(cells.get(i));
                if (!Double.isNaN(number)) {
                    index.levels.get(i).put(number, cells.get(i));
                }
            }
        }
        return index;
    }

    private static String cell(String axis, @Nullable Object given, NavigableMap<Double, String> levels) {
        double number = given instanceof Number value ? value.doubleValue() : LabelOrder.value(String.valueOf(given));
        if (!(given instanceof Number)) {
            return levels.getOrDefault(number, String.valueOf(given));
        }
        if (levels.isEmpty() || Double.isNaN(number)) {
            throw new IllegalArgumentException(
                    given + " is not on the axis " + axis + (levels.isEmpty() ? ", which has names" : ""));
        }
        Map.Entry<Double, String> below = Objects.requireNonNullElse(levels.floorEntry(number), levels.firstEntry());
        Map.Entry<Double, String> above = Objects.requireNonNullElse(levels.ceilingEntry(number), levels.lastEntry());
        return (above.getKey() - number < number - below.getKey() ? above : below).getValue();
    }
}
