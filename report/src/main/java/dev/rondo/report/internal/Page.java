package dev.rondo.report.internal;

import dev.rondo.Axis;
import dev.rondo.Criterion;
import dev.rondo.Grid;
import dev.rondo.Solution;
import dev.rondo.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The report's page.
 *
 * @param gaps pairs of a cycle and the logarithm of its gap
 */
public record Page(Solution solution, String title, String remark, OptionalDouble regret, List<double[]> gaps) {
    private static final int ROWS = 10;
    private static final int LONGEST_CELL = 80;

    public String html() {
        Legend legend = new Legend(solution);
        String figures = Cube.of(solution)
                .map(cube -> GridView.html(solution, cube, legend))
                .orElseGet(() -> "<h2>Policy</h2>" + legend.html() + new HeatMap(solution, legend).html() + "\n"
                        + ValueChart.html(solution));
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + Svg.element("title", "Rondo: " + title) + "<style>" + resource("page.css") + "</style></head><body>\n"
                + Svg.element("h1", title)
                + "<div class=\"quiet\">"
                + Svg.element("p", Text.size(solution.model(), solution.period()) + ". " + remark) + "</div>\n"
                + answer() + "\n" + figures + gapSection()
                + "\n<h2>First rows</h2>" + table() + "\n</body></html>\n";
    }

    static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Findings.Start start(Solution solution) {
        return Findings.initial(solution)
                .orElse(new Findings.Start(0, solution.criterion().phaseAt(solution.model(), 0), 0, 1));
    }

    private String answer() {
        boolean ofPolicy = regret.isPresent() || !solution.isOptimum();
        String guarantee = "In every state, "
                + (ofPolicy ? "what the policy earns is" : "both the optimum and what this policy earns are")
                + " proven to lie between the bounds, rounding included."
                + (regret.isPresent() ? " " + Findings.regret(regret.getAsDouble()) : "");
        boolean interpolated = Grid.of(solution.model(), 0).stream()
                .flatMap(grid -> grid.axes().stream())
                .anyMatch(axis -> axis.kind() == Axis.Kind.CONTINUOUS);
        return "<div class=\"answer" + (solution.status() == Status.CONVERGED ? "" : " short") + "\"><p>"
                + Svg.element("b", Findings.verdict(solution, ofPolicy)) + "</p>"
                + Svg.element(
                        "p",
                        "From " + Findings.from(solution, start(solution)) + " " + guarantee
                                + (interpolated ? " The bounds are for the model on its grid." : ""))
                + "</div>";
    }

    /** A total is proven component by component, and a horizon at its first step, so their earlier gaps were never measured. */
    private String gapSection() {
        boolean measuredAtTheEnd = solution.byStep()
                || ((solution.criterion().kind() == Criterion.Kind.TOTAL
                                || solution.criterion().kind() == Criterion.Kind.REACH)
                        && gaps.stream()
                                        .mapToDouble(point -> point[1])
                                        .distinct()
                                        .count()
                                <= 2);
        return gaps.isEmpty() || measuredAtTheEnd ? "" : "\n<h2>The gap closing</h2>" + gapChart();
    }

    private String gapChart() {
        double last = gaps.get(gaps.size() - 1)[0];
        DoubleUnaryOperator share = cycle -> last > 1 ? (cycle - 1) / (last - 1) : 0.5;
        LineChart chart = new LineChart(
                List.of(gaps.stream()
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
        List<List<String>> rows = Findings.firstRows(solution, ROWS);
        return IntStream.range(0, rows.size())
                .mapToObj(row -> rows.get(row).stream()
                        .map(cell -> Svg.element(row == 0 ? "th" : "td", Svg.shorten(cell, LONGEST_CELL)))
                        .collect(Collectors.joining("", "<tr>", "</tr>")))
                .collect(Collectors.joining("", "<table>", "</table>"));
    }
}
