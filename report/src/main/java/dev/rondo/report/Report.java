package dev.rondo.report;

import dev.rondo.Grid;
import dev.rondo.Solution;
import dev.rondo.formats.FormatException;
import dev.rondo.formats.OutputFile;
import dev.rondo.report.internal.Contents;
import dev.rondo.report.internal.Findings;
import dev.rondo.report.internal.Page;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * One offline page about a solution: the answer, the policy and the values. A model on a {@link Grid} is drawn over any
 * two of its axes, with controls for the rest. Immutable.
 *
 * <pre>{@code
 * Report.of(solution).title("Home battery").write(Path.of("battery.html"));
 * }</pre>
 */
public final class Report {
    private final Contents contents;

    private Report(Contents contents) {
        this.contents = contents;
    }

    private Report with(Consumer<Contents> change) {
        Contents copy = contents.copy();
        change.accept(copy);
        return new Report(copy);
    }

    /**
     * {@return the report on a solution}
     *
     * @param solution the solution
     */
    public static Report of(Solution solution) {
        return new Report(new Contents(Objects.requireNonNull(solution)));
    }

    /**
     * Sets the heading.
     *
     * @param text the text, which is never taken as markup
     * @return a new report with this setting
     */
    public Report title(String text) {
        return with(copy -> copy.title = Objects.requireNonNull(text));
    }

    /**
     * Sets a line below the heading, such as how long the solve took.
     *
     * @param text the text, which is never taken as markup
     * @return a new report with this setting
     */
    public Report remark(String text) {
        return with(copy -> copy.remark = Objects.requireNonNull(text));
    }

    /**
     * Says that the solution is that of a given policy, and how much that may lose against the best.
     *
     * @param most the regret, as {@link Solution#regret} gives it
     * @return a new report with this setting
     */
    public Report regret(double most) {
        return with(copy -> copy.regret = OptionalDouble.of(most));
    }

    /**
     * Adds a chart of how the gap closed.
     *
     * @param history what the solver's listener has heard so far
     * @return a new report with this setting
     */
    public Report gaps(GapHistory history) {
        return with(copy -> copy.gaps = history.logarithms());
    }

    /**
     * Names the criterion's goal, which a criterion knows only as a test.
     *
     * @param text the text, which is never taken as markup
     * @return a new report with this setting
     */
    public Report goal(String text) {
        return with(copy -> copy.goal = Objects.requireNonNull(text));
    }

    /**
     * Adds a measure under the solution's policy.
     *
     * @param name the measure's name, which is never taken as markup
     * @param bounds what {@link dev.rondo.Solver#measure} gave
     * @return a new report with this setting
     */
    public Report measure(String name, Solution bounds) {
        return with(copy -> copy.measures.put(Objects.requireNonNull(name), Objects.requireNonNull(bounds)));
    }

    /**
     * Sets the state from which the answer and the measures are given and runs start, in place of the initial or the first.
     *
     * @param phase the phase, counted from 0; a horizon always starts in its own
     * @param state the state, counted from 0 within its phase
     * @return a new report with this setting
     */
    public Report from(int phase, int state) {
        return with(copy -> copy.start = Findings.start(contents.solution, phase, state));
    }

    /** {@return the page} */
    public String html() {
        return new Page(contents).html();
    }

    /**
     * Writes the page, whole or not at all.
     *
     * @param file the file
     * @throws FormatException if the file cannot be written
     */
    public void write(Path file) throws FormatException {
        byte[] bytes = html().getBytes(StandardCharsets.UTF_8);
        OutputFile.write(file, out -> out.write(bytes));
    }
}
