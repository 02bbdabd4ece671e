package dev.rondo.formats;

import dev.rondo.formats.internal.cells.SavedRows;
import dev.rondo.formats.internal.cells.Sheet;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A solution or a policy from its file, to be looked up by labels or by axes where the model is not at hand. Immutable and safe
 * to share between threads.
 *
 * <pre>{@code
 * SavedPolicy saved = SavedPolicy.read(Path.of("best.csv"));
 * String order = saved.at("Mon", "low").action();
 * String release = saved.nearest("12", Map.of("volume", 61.5, "inflow", "wet")).action();
 * }</pre>
 */
public final class SavedPolicy {
    /**
     * What the file says of one state. A number that it lacks is NaN.
     *
     * @param state the state's label
     * @param chances the probability of each action that the policy may take
     * @param value the midpoint of the bounds
     * @param lower the lower bound
     * @param upper the upper bound
     */
    public record Entry(String state, Map<String, Double> chances, double value, double lower, double upper) {
        /**
         * {@return the label of the action}
         *
         * @throws IllegalStateException if the policy draws among several
         */
        public String action() {
            if (chances.size() != 1) {
                throw new IllegalStateException(
                        "state " + state + ": the policy draws its action by chance: " + chances);
            }
            return chances.keySet().iterator().next();
        }
    }

    private final SavedRows rows;

    private SavedPolicy(SavedRows rows) {
        this.rows = rows;
    }

    /**
     * {@return the policy of a table or an archive with the columns {@code state} and {@code action}}
     *
     * @param file a file as {@link SolutionWriter} writes it; for {@link #nearest}, with its axes
     * @throws FormatException if the file cannot be read, or gives a state twice
     */
    public static SavedPolicy read(Path file) throws FormatException {
        try {
            return new SavedPolicy(Source.read(file, new ReadOptions(), source -> {
                try (Sheet sheet =
                        SolutionReader.open(source, List.of(Column.STATE, Column.ACTION), SavedRows.OPTIONAL)) {
                    return new SavedRows(sheet);
                }
            }));
        } catch (BadFile bad) {
            throw new FormatException(file, bad);
        }
    }

    /**
     * {@return the entry of a state}
     *
     * @param phase the phase's label, or for a horizon the number of the step; any text if the file has just one
     * @param state the state's label
     * @throws IllegalArgumentException if the file has no such phase or state
     */
    public Entry at(String phase, String state) {
        return entry(rows.at(phase, state));
    }

    /**
     * {@return the entry of the state that is nearest on each axis}
     *
     * @param phase the phase's label, or for a horizon the number of the step; any text if the file has just one
     * @param point for each axis by name, a number or, for the very level, its label
     * @throws IllegalArgumentException if the file lacks the phase, an axis or a label, or the axes given do not settle the state
     */
    public Entry nearest(String phase, Map<String, ?> point) {
        return entry(rows.nearest(phase, point));
    }

    private static Entry entry(SavedRows.Row row) {
        return new Entry(
                row.state(), Collections.unmodifiableMap(row.chances()), row.value(), row.lower(), row.upper());
    }
}
