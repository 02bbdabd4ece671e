package dev.rondo.report.internal;

import dev.rondo.Axis;
import dev.rondo.Criterion;
import dev.rondo.Grid;
import dev.rondo.Solution;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report's page. */
public final class Page {
    private static final int ROWS = 10;
    private static final int LONGEST_CELL = 80;

    private final Contents contents;
    private final Solution solution;
    private final Findings.Start start;
    private final List<double[]> gaps;

    public Page(Contents contents) {
        this.contents = contents;
        solution = contents.solution;
        gaps = contents.gaps;
        start = contents.start != null
                ? contents.start
                : Findings.initial(solution).orElse(Findings.start(solution, 0, 0));
    }

    public String html() {
        Legend legend = new Legend(solution);
        String figures = Cube.of(solution)
                .map(cube -> GridView.html(solution, cube, legend, start))
                .orElseGet(() -> "<h2>Policy</h2>" + legend.html() + new HeatMap(solution, legend).html() + "\n"
                        + ValueChart.html(solution));
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + Svg.element("title", "Rondo: " + contents.title) + "<style>" + resource("page.css")
                + "</style></head><body>\n"
                + Svg.element("h1", contents.title)
                + "<div class=\"quiet\">"
                + Svg.element("p", Text.size(solution.model(), solution.period()) + ". " + contents.remark) + "</div>\n"
                + answer() + "\n" + figures + measures() + PathCharts.html(solution, start, legend) + gapSection()
                + "\n<h2>First rows</h2>" + table(Findings.firstRows(solution, ROWS)) + "\n</body></html>\n";
    }

    static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private String answer() {
        boolean ofPolicy = contents.regret.isPresent() || !solution.isOptimum();
        String guarantee = "In every state, "
                + (ofPolicy ? "what the policy earns is" : "both the optimum and what this policy earns are")
                + " proven to lie between the bounds, rounding included."
                + (contents.regret.isPresent() ? " " + Findings.regret(contents.regret.getAsDouble()) : "");
        boolean interpolated = Grid.of(solution.model(), 0).stream()
                .flatMap(grid -> grid.axes().stream())
                .anyMatch(axis -> axis.kind() == Axis.Kind.CONTINUOUS);
        return "<div class=\"answer" + (Findings.isGood(solution) ? "" : " short") + "\"><p>"
                + Svg.element("b", Findings.verdict(solution, ofPolicy)) + "</p>"
                + Svg.element(
                        "p",
                        (contents.goal.isEmpty() ? "" : "The goal is " + contents.goal + ". ") + "From "
                                + Findings.from(solution, start) + " " + guarantee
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
                exponent -> "1e" + Math.round(exponent),
                LineChart.HEIGHT,
                true);
        for (int cycle : Svg.roundPlaces((int) last, 1, 12)) {
            chart.svg.bottomLabel(share.applyAsDouble(cycle + 1), Text.count(cycle + 1L));
        }
        return chart.svg.finish("The widest gap after each cycle, on a log scale", "cycle");
    }

    private String measures() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("measure", "value", "lower", "upper")));
        contents.measures.forEach((name, bounds) -> rows.add(Stream.concat(
                        Stream.of(name),
                        Findings.digits(
                                bounds.lower(start.index(), start.state()), bounds.upper(start.index(), start.state()))
                                .stream())
                .toList()));
        return contents.measures.isEmpty()
                ? ""
                : "\n<h2>Measures</h2><div class=\"quiet\">"
                        + Svg.element(
                                "p",
                                "Under this policy and from that state, each "
                                        + Text.summed(solution.model(), solution.criterion()) + ".")
                        + "</div>" + table(rows);
    }

    private static String table(List<List<String>> rows) {
        return IntStream.range(0, rows.size())
                .mapToObj(row -> rows.get(row).stream()
                        .map(cell -> Svg.element(row == 0 ? "th" : "td", Svg.shorten(cell, LONGEST_CELL)))
                        .collect(Collectors.joining("", "<tr>", "</tr>")))
                .collect(Collectors.joining("", "<table>", "</table>"));
    }
}
