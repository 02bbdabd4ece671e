package dev.rondo.report.internal;

import dev.rondo.Criterion;
import dev.rondo.Solution;
import dev.rondo.StateFunction;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values over the states, for a few phases. A point that must cover several states is their mean, within a band. */
final class ValueChart {
    private static final int MOST_LINES = 7;
    private static final int MOST_POINTS = 300;

    private static final int FEWEST_TO_TELL = 15;

    private ValueChart() {}

    /** Where all states have one gain, it is the relative values that tell them apart. */
    static boolean showsRelative(Solution solution) {
        return solution.criterion().kind() == Criterion.Kind.AVERAGE
                && IntStream.range(0, solution.states(0))
                        .allMatch(state -> solution.value(0, state) == solution.value(0, 0));
    }

    static String html(Solution solution) {
        boolean relative = showsRelative(solution);
        StateFunction shown = relative ? solution::relativeValue : solution::value;
        int[] phases = Svg.spread(solution.phases(), MOST_LINES);
        List<List<double[]>> series = Arrays.stream(phases)
                .mapToObj(index -> points(solution.states(index), state -> shown.of(index, state)))
                .toList();
        String title = relative ? "Relative values by phase" : "Values by phase";
        if (series.stream().allMatch(List::isEmpty)) {
            return Svg.element("h2", title) + Svg.element("p", "None is finite.");
        }
        LineChart chart = new LineChart(
                series,
                0,
                value -> Text.rounded(value, 8, RoundingMode.HALF_EVEN),
                LineChart.HEIGHT,
                Arrays.stream(phases).allMatch(index -> areOrdered(solution, index)));
        String keys = IntStream.range(0, phases.length)
                .mapToObj(i -> Svg.key(Svg.COLOURS.get(i), HeatMap.rowLabel(solution, phases[i])))
                .collect(Collectors.joining());
        return Svg.element("h2", title) + "<p class=\"keys\">" + keys + "</p>"
                + chart.svg.finish(title, HeatMap.labelStates(solution, chart.svg))
                + (Arrays.stream(phases).anyMatch(index -> solution.states(index) > MOST_POINTS)
                        ? "<p class=\"quiet\">Aggregated: each point is the mean of a run of states, and the band spans their least and greatest.</p>"
                        : "");
    }

    /** Returns whether a phase's states are named by rising numbers, and neighbours are nearer in value than others are. */
    static boolean areOrdered(Solution solution, int index) {
        int phase = solution.criterion().phaseAt(solution.model(), index);
        double[] numbers = Arrays.stream(Svg.spread(solution.states(index), MOST_POINTS))
                .mapToDouble(state -> Text.number(solution.model().stateLabel(phase, state)))
                .toArray();
        int states = solution.states(index);
        return !Double.isNaN(numbers[0])
                && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1])
                && (states < FEWEST_TO_TELL
                        || 2 * meanDistance(solution, index, 1) <= meanDistance(solution, index, states / 3));
    }

    private static double meanDistance(Solution solution, int index, int apart) {
        return Arrays.stream(Svg.spread(solution.states(index) - apart, MOST_POINTS))
                .mapToDouble(state -> Math.abs(solution.value(index, state + apart) - solution.value(index, state))
                        + Math.abs(solution.relativeValue(index, state + apart) - solution.relativeValue(index, state)))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    private static List<double[]> points(int states, IntToDoubleFunction value) {
        int count = Math.min(MOST_POINTS, states);
        List<double[]> points = new ArrayList<>();
        for (int point = 0; point < count; point++) {
            DoubleSummaryStatistics run = IntStream.range(
                            Svg.edge(point, count, states), Svg.edge(point + 1, count, states))
                    .mapToDouble(value)
                    .filter(Double::isFinite)
                    .summaryStatistics();
            if (run.getCount() > 0) {
                points.add(new double[] {(point + 0.5) / count, run.getAverage(), run.getMin(), run.getMax()});
            }
        }
        return points;
    }
}
