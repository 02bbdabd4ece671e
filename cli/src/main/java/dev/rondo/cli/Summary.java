package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Kernel;
import dev.rondo.Solution;
import dev.rondo.Status;
import dev.rondo.report.internal.Findings;
import dev.rondo.report.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The short account of a run: what was solved, the gap, the time and the first rows of the policy. */
final class Summary {
    private static final int ROWS = 8;
    private static final double LONG_SECONDS = 1;

    private Summary() {}

    static List<String> lines(String name, String method, Outcome outcome, List<String> measures) {
        Solution solution = outcome.solution();
        List<String> lines = new ArrayList<>();
        Findings.initial(solution)
                .ifPresent(start -> lines.add((start.count() == 1
                                ? "From the initial "
                                : "From the first of " + Text.count(start.count()) + " initial states, ")
                        + Findings.from(solution, start)));
        List<Findings.Start> extremes = Findings.initialExtremes(solution);
        if (!extremes.isEmpty()) {
            lines.add("The least among them is from " + Findings.from(solution, extremes.get(0)));
            lines.add("The greatest is from " + Findings.from(solution, extremes.get(1)));
        }
        lines.add(name + ": " + Text.size(solution.model(), solution.period()) + ".");
        lines.add(Findings.verdict(solution, outcome.regret().isPresent()));
        if (solution.status() == Status.PRECISION && Double.isFinite(solution.gap())) {
            lines.add(certainDigits(solution));
        }
        outcome.regret().ifPresent(regret -> lines.add(Findings.regret(regret)));
        if (solution.model().leadIn() > 0
                && solution.criterion().kind() == Criterion.Kind.AVERAGE
                && solution.isOptimum()) {
            lines.add(
                    "A lead-in cannot add to the gain. Among actions of the best gain it takes the best by reward plus relative value, which is an estimate.");
        }
        if (!solution.criterion().isOrdinary()
                && solution.status() == Status.STALLED
                && solution.criterion().kind() == Criterion.Kind.AVERAGE) {
            lines.add(
                    "The gain seems to differ by state, as it does where some states cannot be left or the worst chances keep the process in them. These bounds hold for every state; a discount near 1 tells the states apart.");
        }
        if (solution.isOptimum() && solution.criterion().toString().contains("logit")) {
            lines.add(
                    "The policy is random. The actions below are the likeliest, and --out writes the chance of each.");
        }
        lines.addAll(measures);
        lines.add(effort(method, outcome));
        lines.add("");
        lines.addAll(aligned(Findings.firstRows(solution, ROWS)));
        long more = IntStream.range(0, solution.phases())
                        .mapToLong(solution::states)
                        .sum()
                - ROWS;
        if (more > 0) {
            lines.add("... and " + Text.count(more) + " more; --out FILE writes them all.");
        }
        return lines;
    }

    /** Returns a table's lines, with its columns flush right. */
    static List<String> aligned(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column ->
                                " ".repeat(widths[column] - row.get(column).length()) + row.get(column))
                        .collect(Collectors.joining("  ")))
                .toList();
    }

    private static String certainDigits(Solution solution) {
        int digits = Findings.certainDigits(solution);
        return "The largest value is certain to " + Text.counted(digits, "digit")
                + (digits == 0
                        ? "."
                        : Findings.mostLackDigits(solution)
                                ? ", but most others to none, so the policy may be poor. If the largest is a penalty, make it smaller."
                                : "; --relative --tolerance 1e-" + digits + " asks for just that.");
    }

    static String effort(String method, Outcome outcome) {
        Solution solution = outcome.solution();
        return "Method " + method + ", " + Text.counted(solution.cycles(), "cycle") + ", " + solution.kernel()
                + " kernel" + whyScalar(outcome) + ", " + Text.counted(solution.threads(), "thread") + "; "
                + outcome.seconds().entrySet().stream()
                        .map(stage -> stage.getKey().replace('_', ' ') + " " + Text.seconds(stage.getValue()))
                        .collect(Collectors.joining(", "))
                + ".";
    }

    /** A short solve takes the scalar kernel by choice, and is not held up to ask. */
    private static String whyScalar(Outcome outcome) {
        return outcome.solution().kernel() == Kernel.SCALAR
                        && outcome.seconds().getOrDefault("solve", 0.0) > LONG_SECONDS
                ? Kernel.VECTOR
                        .whyUnavailable()
                        .map(reason -> " (" + reason + ")")
                        .orElse("")
                : "";
    }
}
