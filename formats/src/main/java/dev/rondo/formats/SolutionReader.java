package dev.rondo.formats;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import dev.rondo.StateFunction;
import dev.rondo.Verifier;
import dev.rondo.formats.internal.cells.Sheet;
import dev.rondo.formats.internal.cells.StateRows;
import dev.rondo.formats.internal.numpy.ArchiveSheet;
import dev.rondo.formats.internal.numpy.NumpyFormat;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ForeignFormats;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import dev.rondo.formats.internal.table.TableSheet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Reads policies, solutions and numbers per state from a table or an archive, matching rows to a model by their
 * labels.
 *
 * <pre>{@code
 * Policy mine = SolutionReader.policy(Path.of("mine.csv"), model, criterion);
 * }</pre>
 */
public final class SolutionReader {
    private final Path file;
    private final ReadOptions options;

    private SolutionReader(Path file, ReadOptions options) {
        this.file = file;
        this.options = options;
    }

    /**
     * {@return a reader of a file, for which the settings of a model's reader hold: its columns, encoding, sheet,
     * notes and names for settings}
     *
     * @param file the file
     * @param settings the reader whose settings to take
     */
    public static SolutionReader of(Path file, ModelReader settings) {
        return new SolutionReader(Objects.requireNonNull(file), settings.options);
    }

    private static SolutionReader of(Path file) {
        return new SolutionReader(file, new ReadOptions());
    }

    /**
     * Reads the columns {@code phase}, {@code state} and {@code action}, and {@code step} for a finite horizon.
     *
     * @param file the file
     * @param model the model
     * @param criterion what is summed or averaged
     * @return the policy
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public static Policy policy(Path file, Model model, Criterion criterion) throws FormatException {
        return of(file).policy(model, criterion);
    }

    /**
     * Reads a policy, as {@link #policy(Path, Model, Criterion)} does.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @return the policy
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public Policy policy(Model model, Criterion criterion) throws FormatException {
        StateRows rows = read(model, criterion, Kind.POLICY, List.of());
        if (rows.isRandom()) {
            throw new FormatException(file, "the policy draws its actions by chance, and must be read as a random one");
        }
        return new Claim(rows);
    }

    /**
     * Reads a policy that has several rows for a state, with a {@code probability} column.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @return the policy, or nothing if the file leaves no action to chance
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public Optional<RandomPolicy> randomPolicy(Model model, Criterion criterion) throws FormatException {
        ReadOptions quiet = options.copy();
        quiet.notes = note -> {};
        boolean hasChances;
        try {
            hasChances = Source.read(file, quiet, source -> {
                try (Sheet sheet = open(source, Kind.POLICY, List.of())) {
                    return StateRows.hasChances(sheet);
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
        StateRows rows = hasChances ? read(model, criterion, Kind.POLICY, List.of()) : null;
        return rows != null && rows.isRandom() ? Optional.of(rows::chance) : Optional.empty();
    }

    /**
     * Reads a policy with its {@code lower} and {@code upper} bounds, and {@code relative_value} for average reward.
     *
     * @param file the file
     * @param model the model
     * @param criterion what is summed or averaged
     * @return the policy with its bounds
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public static Certificate certificate(Path file, Model model, Criterion criterion) throws FormatException {
        return of(file).certificate(model, criterion);
    }

    /**
     * Reads a policy with its bounds, as {@link #certificate(Path, Model, Criterion)} does.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @return the policy with its bounds
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public Certificate certificate(Model model, Criterion criterion) throws FormatException {
        return new Claim(read(model, criterion, Kind.CLAIM, boundColumns(criterion)));
    }

    private static List<Column> boundColumns(Criterion criterion) {
        return criterion.kind() == Criterion.Kind.AVERAGE
                ? List.of(Column.LOWER, Column.UPPER, Column.RELATIVE_VALUE)
                : List.of(Column.LOWER, Column.UPPER);
    }

    /** Where labels repeat, rows are matched by their order, and only a solution's own bounds can show that policy to be as good. */
    private boolean provesItself(Model model, Criterion criterion) {
        ReadOptions quiet = options.copy();
        quiet.notes = note -> {};
        try {
            return criterion.steps() == 0
                    && Source.read(file, quiet, source -> {
                        try (Sheet sheet = open(source, Kind.CLAIM, boundColumns(criterion))) {
                            return Verifier.firstFailure(
                                            model,
                                            criterion,
                                            new Claim(new StateRows(sheet, model, criterion, boundColumns(criterion))))
                                    .isEmpty();
                        }
                    });
        } catch (BadFile | ModelException noCertificate) {
            return false;
        }
    }

    /**
     * Reads the columns {@code phase}, {@code state} and {@code value}. A state that has no row gets 0.
     *
     * @param file the file
     * @param model the model
     * @return the number of each state
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public static StateFunction values(Path file, Model model) throws FormatException {
        return of(file).values(model);
    }

    /**
     * Reads a number for each state, as {@link #values(Path, Model)} does.
     *
     * @param model the model
     * @return the number of each state
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public StateFunction values(Model model) throws FormatException {
        StateRows rows = read(model, Criterion.total(), Kind.NUMBERS, List.of(Column.VALUE));
        return (phase, state) -> rows.number(Column.VALUE, phase, state);
    }

    private enum Kind {
        POLICY,
        CLAIM,
        NUMBERS
    }

    private static Sheet open(Source source, Kind kind, List<Column> numeric) throws IOException {
        List<Column> required =
                new ArrayList<>(kind == Kind.NUMBERS ? List.of(Column.STATE) : List.of(Column.STATE, Column.ACTION));
        required.addAll(numeric);
        List<Column> optional =
                switch (kind) {
                    case POLICY -> List.of(Column.PHASE, Column.STEP, Column.PROBABILITY, Column.LOWER);
                    case CLAIM -> List.of(Column.PHASE, Column.STEP);
                    case NUMBERS -> List.of(Column.PHASE);
                };
        return open(source, required, optional);
    }

    static Sheet open(Source source, List<Column> required, List<Column> optional) throws IOException {
        ForeignFormats.refuseBinary(source);
        return new NumpyFormat().recognises(source) && !TableSheet.isWorkbook(source)
                ? new ArchiveSheet(source, required, optional)
                : new TableSheet(source, required, optional);
    }

    private StateRows read(Model model, Criterion criterion, Kind kind, List<Column> numeric) throws FormatException {
        try {
            return Source.read(file, options, source -> {
                try (Sheet sheet = open(source, kind, numeric)) {
                    if (kind == Kind.NUMBERS && sheet instanceof TableSheet table) {
                        table.requireSense(model.minimizes());
                    }
                    StateRows rows = new StateRows(sheet, model, criterion, numeric);
                    if (kind != Kind.NUMBERS) {
                        rows.requireEveryState(source, kind == Kind.POLICY);
                    }
                    Optional<String> ambiguity = rows.ambiguity();
                    if (ambiguity.isPresent() && !(kind != Kind.NUMBERS && provesItself(model, criterion))) {
                        throw source.error(ambiguity.get() + "; give each a label of its own, as by its toString");
                    }
                    return rows;
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
    }

    private record Claim(StateRows rows) implements Certificate {
        @Override
        public int action(int phase, int state) {
            return rows.action(phase, state);
        }

        @Override
        public boolean byStep() {
            return rows.byStep();
        }

        @Override
        public double lower(int phase, int state) {
            return rows.number(Column.LOWER, phase, state);
        }

        @Override
        public double upper(int phase, int state) {
            return rows.number(Column.UPPER, phase, state);
        }

        @Override
        public double relativeValue(int phase, int state) {
            return rows.number(Column.RELATIVE_VALUE, phase, state);
        }
    }
}
