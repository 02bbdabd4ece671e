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
import dev.rondo.formats.internal.cells.StartProbabilities;
import dev.rondo.formats.internal.cells.StateRows;
import dev.rondo.formats.internal.cells.StateValues;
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
        boolean hasChances;
        try {
            hasChances = Source.read(file, quiet(), source -> {
                try (Sheet sheet = open(source, Kind.POLICY, List.of())) {
                    return StateRows.hasChances(sheet);
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
        StateRows rows = hasChances ? read(model, criterion, Kind.POLICY, List.of()) : null;
        return rows != null && rows.isRandom() ? Optional.of(new Chances(rows)) : Optional.empty();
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
                ? StateValues.OF_AN_AVERAGE
                : List.of(Column.LOWER, Column.UPPER);
    }

    /** Where labels repeat, rows are matched by their order, and only a solution's own bounds can show that policy to be as good. */
    private boolean provesItself(Model model, Criterion criterion) {
        try {
            return Source.read(file, quiet(), source -> {
                try (Sheet sheet = open(source, Kind.CLAIM, boundColumns(criterion))) {
                    return Verifier.firstFailure(
                                    model, criterion, new Claim(rows(sheet, model, criterion, boundColumns(criterion))))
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
        return numbers(model, false, StateValues::any);
    }

    /**
     * Reads the values after a horizon's last step, as {@link #values(Model)} does, but from a solution of average reward its
     * relative values. An infinite loss needs {@link ModelReader#allowInfinite}.
     *
     * @param model the model
     * @param horizon the horizon, which says in what phase the values are needed
     * @return the values, for {@link Criterion#terminal}
     * @throws FormatException if the file cannot be read or does not fit the model, or a value is not a finite number
     * @throws IllegalArgumentException if the criterion is no horizon
     */
    public StateFunction terminalValues(Model model, Criterion horizon) throws FormatException {
        if (horizon.kind() != Criterion.Kind.HORIZON) {
            throw new IllegalArgumentException("only a finite horizon has terminal values");
        }
        return numbers(model, isOfAnAverage(), values -> values.terminal(horizon.phaseAt(model, horizon.steps())));
    }

    /**
     * Reads a warm start, as {@link #values(Model)} does, but from a solution of average reward its relative values.
     *
     * @param model the model
     * @return the values, for {@link dev.rondo.PreparedSolver#startFrom(StateFunction)}
     * @throws FormatException if the file cannot be read, or does not fit the model
     */
    public StateFunction startValues(Model model) throws FormatException {
        return numbers(model, isOfAnAverage(), StateValues::start);
    }

    /**
     * Reads the weights of a total, as {@link #values(Model)} does.
     *
     * @param model the model
     * @return the weights, for {@link Criterion#total(StateFunction)}
     * @throws FormatException if the file cannot be read or does not fit the model, or a weight is not positive and finite
     */
    public StateFunction weights(Model model) throws FormatException {
        return numbers(model, false, StateValues::weights);
    }

    /**
     * Reads the columns {@code state} and {@code probability}, and {@code phase} if there is one. A state that has no row
     * gets 0, and the rows of other phases are not used.
     *
     * @param model the model
     * @param phase the phase in which the process starts, counted from 0
     * @return the probabilities, for {@link dev.rondo.Forecast#of(Model, Policy, int, StateFunction)}
     * @throws FormatException if the file cannot be read or does not fit the model, a probability is negative, or those of
     *     the phase do not sum to 1 within 1e-6
     * @throws IndexOutOfBoundsException if there is no such phase
     */
    public StateFunction startDistribution(Model model, int phase) throws FormatException {
        Objects.checkIndex(phase, model.phases());
        try {
            return Source.read(file, options, source -> {
                try (Sheet sheet = open(source, List.of(Column.STATE, Column.PROBABILITY), List.of(Column.PHASE))) {
                    return StartProbabilities.read(source, sheet, model, phase);
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
    }

    /** Returns whether the file is a solution of the average, of which the caller has named no column as the value. */
    private boolean isOfAnAverage() {
        try {
            return Source.read(file, quiet(), source -> {
                try (Sheet sheet = open(source, Kind.NUMBERS, StateValues.OF_AN_AVERAGE)) {
                    return !sheet.hasNamedValue();
                }
            });
        } catch (BadFile otherColumns) {
            return false;
        }
    }

    private ReadOptions quiet() {
        ReadOptions quiet = options.copy();
        quiet.notes = note -> {};
        return quiet;
    }

    @FunctionalInterface
    private interface Use {
        StateFunction of(StateValues values) throws IOException;
    }

    private StateFunction numbers(Model model, boolean relative, Use use) throws FormatException {
        try {
            return Source.read(file, options, source -> {
                try (Sheet sheet =
                        open(source, Kind.NUMBERS, relative ? StateValues.OF_AN_AVERAGE : List.of(Column.VALUE))) {
                    if (!relative && sheet instanceof TableSheet table) {
                        table.requireSense(model.minimizes());
                    }
                    return use.of(new StateValues(source, sheet, model));
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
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
                    case POLICY ->
                        List.of(Column.PHASE, Column.STEP, Column.PROBABILITY, Column.LOWER, Column.LOG_PROBABILITY);
                    case CLAIM -> List.of(Column.PHASE, Column.STEP, Column.PROBABILITY, Column.LOG_PROBABILITY);
                    case NUMBERS -> List.of(Column.PHASE, Column.LOG_PROBABILITY);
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
                    StateRows rows = rows(sheet, model, criterion, numeric);
                    rows.requireEveryState(source, kind == Kind.POLICY);
                    if (rows.ambiguity().isPresent() && !provesItself(model, criterion)) {
                        rows.requireNoAmbiguity(source);
                    }
                    return rows;
                }
            });
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
    }

    private static StateRows rows(Sheet sheet, Model model, Criterion criterion, List<Column> numeric)
            throws IOException {
        return new StateRows(sheet, model, criterion, numeric, index -> {
            double relative = sheet.has(Column.RELATIVE_VALUE) ? sheet.number(Column.RELATIVE_VALUE) : 0;
            if (!Double.isFinite(relative)) {
                throw sheet.error("the relative value " + relative + " is not a finite number");
            }
        });
    }

    private record Chances(StateRows rows) implements RandomPolicy {
        @Override
        public double probability(int phase, int state, int action) {
            return rows.chance(phase, state, action);
        }

        @Override
        public boolean byStep() {
            return rows.byStep();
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
