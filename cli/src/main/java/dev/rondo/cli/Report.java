package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.StateFunction;
import dev.rondo.Status;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One offline page about a solution. It has no script, and its size does not grow with the model. */
record Report(String name, String method, Outcome outcome, GapHistory history) {
    private static final int ROWS = 10;
    private static final int MOST_LINES = 7;
    private static final int LONGEST_CELL = 80;

    private static final String STYLE = """
            body{font:15px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:920px;margin:24px auto;padding:0 16px}
            h1{font-size:24px;margin:0;overflow-wrap:anywhere}h2{font-size:17px;margin:22px 0 4px}p{margin:6px 0;overflow-wrap:anywhere}
            .quiet,.keys{color:#566070;font-size:13px}.keys span{margin-right:14px;display:inline-block}
            .keys i{display:inline-block;width:11px;height:11px;margin-right:5px;outline:1px solid #0002}
            .answer{background:#eef5f9;border-left:4px solid #0072b2;padding:6px 14px;margin:12px 0}
            .short{background:#fdf3e1;border-color:#e69f00}
            svg{width:100%;display:block}svg text{font-size:12px;fill:#566070}.rule{stroke:#e1e5ea}.tick{stroke:#566070}
            table{border-collapse:collapse;font-variant-numeric:tabular-nums}
            td,th{padding:2px 14px;text-align:right;border-bottom:1px solid #e1e5ea}
            """;

    String html() {
        Solution solution = outcome.solution();
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + element("title", "Rondo: " + name) + "<style>" + STYLE + "</style></head><body>\n"
                + element("h1", name)
                + "<div class=\"quiet\">"
                + element("p", Text.size(solution.model(), solution.period()) + ". " + Summary.effort(method, outcome))
                + "</div>\n"
                + answer() + "\n<h2>Policy</h2>" + new HeatMap(solution).html() + "\n" + values()
                + "\n<h2>The gap closing</h2>" + gaps()
                + "\n<h2>First rows</h2>" + table() + "\n</body></html>\n";
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + Svg.escape(text) + "</" + tag + ">";
    }

    private String answer() {
        Solution solution = outcome.solution();
        Model model = solution.model();
        int phase = solution.criterion().phaseAt(model, 0);
        String first = "From " + (model.phases() > 1 ? "phase " + model.phaseLabel(phase) + ", " : "") + "state "
                + Svg.shorten(model.stateLabel(phase, 0), LONGEST_CELL) + " it is "
                + Text.within(solution.value(0, 0), solution.gap()) + ". ";
        String guarantee = outcome.regret().isPresent()
                ? "In every state, what the policy earns is proven to lie between the bounds, rounding included. "
                        + Summary.regret(outcome.regret().getAsDouble())
                : "In every state, both the optimum and what this policy earns are proven to lie between the bounds, rounding included.";
        return "<div class=\"answer" + (solution.status() == Status.CONVERGED ? "" : " short") + "\"><p>"
                + element("b", Summary.verdict(outcome)) + "</p>" + element("p", first + guarantee) + "</div>";
    }

    private String values() {
        Solution solution = outcome.solution();
        boolean oneGain = solution.criterion().kind() == Criterion.Kind.AVERAGE
                && IntStream.range(0, solution.states(0))
                        .allMatch(state -> solution.value(0, state) == solution.value(0, 0));
        StateFunction shown = oneGain ? solution::relativeValue : solution::value;
        int[] phases = Svg.spread(solution.phases(), MOST_LINES);
        List<List<double[]>> series = Arrays.stream(phases)
                .mapToObj(index -> Arrays.stream(Svg.spread(solution.states(index), HeatMap.MOST_COLUMNS))
                        .mapToObj(
                                state -> new double[] {(state + 0.5) / solution.states(index), shown.of(index, state)})
                        .filter(point -> Double.isFinite(point[1]))
                        .toList())
                .toList();
        String title = oneGain ? "Relative values by phase" : "Values by phase";
        if (series.stream().allMatch(List::isEmpty)) {
            return element("h2", title) + element("p", "The run ended before it had any.");
        }
        LineChart chart = new LineChart(series, 0, value -> Text.rounded(value, 8, RoundingMode.HALF_EVEN));
        String keys = IntStream.range(0, phases.length)
                .mapToObj(i -> Svg.key(Svg.COLOURS.get(i), HeatMap.rowLabel(solution, phases[i])))
                .collect(Collectors.joining());
        return element("h2", title) + "<p class=\"keys\">" + keys + "</p>"
                + chart.svg.finish(title, HeatMap.labelStates(solution, chart.svg));
    }

    private String gaps() {
        List<double[]> points = history.logarithms();
        if (points.isEmpty()) {
            return element("p", "No cycle gave finite bounds.");
        }
        double last = points.get(points.size() - 1)[0];
        DoubleUnaryOperator share = cycle -> last > 1 ? (cycle - 1) / (last - 1) : 0.5;
        LineChart chart = new LineChart(
                List.of(points.stream()
                        .map(point -> new double[] {share.applyAsDouble(point[0]), point[1]})
                        .toList()),
                1,
                exponent -> "1e" + Math.round(exponent));
        for (int cycle : Svg.spread((int) last, 12)) {
            chart.svg.bottomLabel(share.applyAsDouble(cycle + 1), Text.count(cycle + 1L));
        }
        return chart.svg.finish("The widest gap after each cycle, on a log scale", "cycle");
    }

    private String table() {
        List<List<String>> rows = Summary.firstRows(outcome.solution(), ROWS);
        return IntStream.range(0, rows.size())
                .mapToObj(row -> rows.get(row).stream()
                        .map(cell -> element(row == 0 ? "th" : "td", Svg.shorten(cell, LONGEST_CELL)))
                        .collect(Collectors.joining("", "<tr>", "</tr>")))
                .collect(Collectors.joining("", "<table>", "</table>"));
    }
}
