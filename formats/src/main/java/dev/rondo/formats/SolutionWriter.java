package dev.rondo.formats;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.StateFunction;
import dev.rondo.formats.internal.cells.AxisColumn;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.RowOutput;
import dev.rondo.formats.internal.numpy.Archive;
import dev.rondo.formats.internal.numpy.ArchiveWriter;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Sink;
import dev.rondo.formats.internal.table.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a row per state, as a table or as the arrays of a NumPy archive, with numbers that read back exactly.
 * Immutable.
 *
 * <pre>{@code
 * SolutionWriter.of(solution).write(Path.of("best.csv"));
 * }</pre>
 */
public final class SolutionWriter {
    private static final int LONGEST_KEPT = 1 << 25;

    private final Model model;
    private final Criterion criterion;

    /** The columns after the state, in order. */
    private final List<Field> fields;

    /** For a table with a row per choice, the state of each row in each phase; otherwise empty. */
    private final int[][] stateOfRow;

    private interface Text {
        String of(int index, int state);
    }

    /** A column, which has either labels or numbers. */
    private record Field(
            String name, @Nullable Text labels, @Nullable StateFunction numbers) {
        double number(int index, int state) {
            return Objects.requireNonNull(numbers).of(index, state) + 0.0;
        }

        boolean integers(int index, int[] out) {
            Text text = Objects.requireNonNull(labels);
            String last = null;
            long number = 0;
            for (int state = 0; state < out.length && number != LabelOrder.NO_INTEGER; state++) {
                String label = text.of(index, state);
                number = label.equals(last) ? number : LabelOrder.integer(label);
                last = label;
                out[state] = (int) number;
            }
            return number != LabelOrder.NO_INTEGER;
        }
    }

    private SolutionWriter(Model model, Criterion criterion, List<Field> fields, int[][] stateOfRow) {
        this.stateOfRow = stateOfRow;
        this.model = model;
        this.criterion = criterion;
        this.fields = fields;
    }

    /**
     * {@return a writer of a solution's policy, values and bounds}
     *
     * @param solution the solution
     */
    public static SolutionWriter of(Solution solution) {
        Model model = solution.model();
        SolutionWriter writer = new SolutionWriter(
                        model,
                        solution.criterion(),
                        List.of(new Field(
                                "action", (index, state) -> model.actionLabel(solution.action(index, state)), null)),
                        new int[0][])
                .column("value", solution::value)
                .column("lower", solution::lower)
                .column("upper", solution::upper);
        return solution.criterion().kind() == Criterion.Kind.AVERAGE
                ? writer.column("relative_value", solution::relativeValue)
                : writer;
    }

    /**
     * {@return a writer of just a model's phases and states, to which columns can be added}
     *
     * @param model the model
     */
    public static SolutionWriter of(Model model) {
        return new SolutionWriter(model, Criterion.total(), List.of(), new int[0][]);
    }

    /**
     * {@return a writer of a row for each action of each state, with bounds on what taking it is worth}
     *
     * @param solution the solution
     */
    public static SolutionWriter ofActions(Solution solution) {
        Model model = solution.model();
        Criterion criterion = solution.criterion();
        int[][] states = new int[model.phases()][];
        int[][] actions = new int[model.phases()][];
        Arrays.setAll(
                states,
                phase -> IntStream.range(0, model.states(phase))
                        .flatMap(state ->
                                Arrays.stream(model.actions(phase, state)).map(action -> state))
                        .toArray());
        Arrays.setAll(
                actions,
                phase -> IntStream.range(0, model.states(phase))
                        .flatMap(state -> Arrays.stream(model.actions(phase, state)))
                        .toArray());
        Function<Model.Rewards, StateFunction> byRow = worth -> (index, row) -> worth.of(
                index, states[criterion.phaseAt(model, index)][row], actions[criterion.phaseAt(model, index)][row]);
        List<Field> fields = List.of(
                new Field(
                        "action",
                        (index, row) -> model.actionLabel(actions[criterion.phaseAt(model, index)][row]),
                        null),
                new Field(
                        "value",
                        null,
                        byRow.apply((index, state, action) -> solution.actionLower(index, state, action) / 2
                                + solution.actionUpper(index, state, action) / 2)),
                new Field("lower", null, byRow.apply(solution::actionLower)),
                new Field("upper", null, byRow.apply(solution::actionUpper)),
                new Field("relative_value", null, byRow.apply(solution::actionRelativeValue)));
        return new SolutionWriter(
                model, criterion, fields.subList(0, criterion.kind() == Criterion.Kind.AVERAGE ? 5 : 4), states);
    }

    /**
     * {@return a writer with a column for each axis of the model's grids} One whose name is taken gets {@code axis_}
     * before it.
     */
    public SolutionWriter axes() {
        List<Field> all = new ArrayList<>(fields);
        for (AxisColumn axis :
                AxisColumn.allOf(model, fields.stream().map(Field::name).toList())) {
            all.add(
                    axis.continuous()
                            ? new Field(axis.name(), null, (index, row) -> axis.value(phase(index), state(index, row)))
                            : new Field(
                                    axis.name(), (index, row) -> axis.label(phase(index), state(index, row)), null));
        }
        return new SolutionWriter(model, criterion, all, stateOfRow);
    }

    /**
     * {@return a writer with one more column of numbers, named in lower-case letters and underscores}
     *
     * @param name the column's name
     * @param values the number of each state; kept, and read when the file is written
     * @throws IllegalArgumentException if the name is taken or has other characters
     */
    public SolutionWriter column(String name, StateFunction values) {
        Objects.requireNonNull(values);
        return with(new Field(
                name, null, stateOfRow.length == 0 ? values : (index, row) -> values.of(index, state(index, row))));
    }

    /**
     * {@return a writer with a column {@code near_optimal}: the actions that may be within ε of the best, between
     * bars}
     *
     * @param solution the solution
     * @param epsilon ε, in the units of the rewards
     */
    public SolutionWriter nearOptimalActions(Solution solution, double epsilon) {
        return with(new Field(
                "near_optimal",
                (index, row) -> Arrays.stream(solution.nearOptimalActions(index, state(index, row), epsilon))
                        .mapToObj(model::actionLabel)
                        .collect(Collectors.joining("|")),
                null));
    }

    private SolutionWriter with(Field field) {
        if (!field.name.matches("[a-z_]+")
                || List.of("step", "phase", "state", Archive.VERSION_NAME).contains(field.name)
                || fields.stream().anyMatch(other -> other.name.equals(field.name))) {
            throw new IllegalArgumentException("a column cannot be called " + BadFile.quote(field.name));
        }
        return new SolutionWriter(
                model,
                criterion,
                Stream.concat(fields.stream(), Stream.of(field)).toList(),
                stateOfRow);
    }

    /**
     * Throws unless a table or an archive of this name could be written.
     *
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     */
    public static void check(Path file) throws FormatException {
        OutputFile.isArchive(file);
        OutputFile.check(file);
    }

    /**
     * Writes a {@code .csv}, {@code .tsv}, {@code .xlsx} or {@code .npz}, whole or not at all.
     *
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     */
    public void write(Path file) throws FormatException {
        OutputFile.write(
                file,
                OutputFile.isArchive(file)
                        ? this::writeArchive
                        : out -> writeTable(TableWriter.output(
                                file,
                                out,
                                "Solution",
                                1
                                        + IntStream.range(0, indices())
                                                .mapToLong(this::rows)
                                                .sum())));
    }

    private int phase(int index) {
        return criterion.phaseAt(model, index);
    }

    private int rows(int index) {
        return stateOfRow.length == 0 ? model.states(phase(index)) : stateOfRow[phase(index)].length;
    }

    private int state(int index, int row) {
        return stateOfRow.length == 0 ? row : stateOfRow[phase(index)][row];
    }

    private List<Field> allFields() {
        List<Field> all = new ArrayList<>(fields);
        all.add(0, new Field("state", (index, row) -> model.stateLabel(phase(index), state(index, row)), null));
        String[] phases = new String[indices()];
        Arrays.setAll(phases, index -> model.phaseLabel(phase(index)));
        all.add(0, new Field("phase", (index, state) -> phases[index], null));
        if (criterion.steps() > 0) {
            all.add(0, new Field("step", (index, state) -> Integer.toString(index), null));
        }
        return all;
    }

    private void writeTable(RowOutput out) throws IOException {
        List<Field> all = allFields();
        for (Field field : all) {
            out.text(field.name);
        }
        out.endRow();
        for (int index = 0; index < indices(); index++) {
            for (int row = 0, rows = rows(index); row < rows; row++) {
                for (Field field : all) {
                    if (field.labels != null) {
                        out.text(field.labels.of(index, row));
                    } else {
                        out.number(field.number(index, row));
                    }
                }
                out.endRow();
            }
        }
        out.finish();
    }

    private void writeArchive(OutputStream out) throws IOException {
        ArchiveWriter archive = new ArchiveWriter(out, 1);
        long rows = 0;
        for (int index = 0; index < indices(); index++) {
            rows += rows(index);
        }
        if (rows > Limits.COUNT) {
            throw new IOException("an archive may hold " + Limits.COUNT + " rows, not " + rows);
        }
        for (Field field : allFields()) {
            Text text = field.labels;
            if (text == null) {
                archive.list(field.name, "<f8", rows, sink -> putNumbers(field, sink));
            } else if (!writeIntegers(field, rows, archive)) {
                int width = Math.max(
                        1,
                        IntStream.range(0, indices())
                                .flatMap(index ->
                                        labels(text, index).mapToInt(label -> label.codePointCount(0, label.length())))
                                .max()
                                .orElse(0));
                archive.list(
                        field.name,
                        "<U" + width,
                        rows,
                        sink -> IntStream.range(0, indices())
                                .forEach(index -> labels(text, index).forEach(label -> sink.putText(label, width))));
            }
        }
        archive.finish();
    }

    /** Writes a column's labels as integers if all are. Reading labels is slow, so a short column is read only once. */
    private boolean writeIntegers(Field field, long rows, ArchiveWriter archive) throws IOException {
        List<int[]> kept = new ArrayList<>();
        boolean keeps = rows <= LONGEST_KEPT;
        boolean integers = forIntegers(field, whole -> {
            if (keeps) {
                kept.add(whole.clone());
            }
        });
        if (integers) {
            archive.list(
                    field.name,
                    "<i4",
                    rows,
                    keeps ? sink -> kept.forEach(sink::putInts) : sink -> forIntegers(field, sink::putInts));
        }
        return integers;
    }

    private Stream<String> labels(Text text, int index) {
        return IntStream.range(0, rows(index)).mapToObj(row -> text.of(index, row));
    }

    private void putNumbers(Field field, Sink sink) {
        double[] numbers = new double[0];
        for (int index = 0; index < indices(); index++) {
            numbers = numbers.length == rows(index) ? numbers : new double[rows(index)];
            fill(field, index, numbers);
            sink.putDoubles(numbers);
        }
    }

    private static void fill(Field field, int index, double[] numbers) {
        for (int row = 0; row < numbers.length; row++) {
            numbers[row] = field.number(index, row);
        }
    }

    /** Hands over a column's labels, a phase or step at a time, for as long as they are integers; returns whether all are. */
    private boolean forIntegers(Field field, Consumer<int[]> taker) {
        int[] whole = new int[0];
        for (int index = 0; index < indices(); index++) {
            whole = whole.length == rows(index) ? whole : new int[rows(index)];
            if (!field.integers(index, whole)) {
                return false;
            }
            taker.accept(whole);
        }
        return true;
    }

    private int indices() {
        return criterion.steps() > 0 ? criterion.steps() : model.phases();
    }
}
