package dev.rondo.report.internal;

import dev.rondo.Axis;
import dev.rondo.Solution;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;

/** The part of the page that draws a cube: its controls, and the cells packed for grid.js. */
final class GridView {
    /** The codes of values that are not finite. The others follow. */
    private static final int MINUS_INFINITY = 0;

    private static final int PLUS_INFINITY = 1;
    private static final int UNKNOWN = 2;
    private static final int FINITE = 3;

    private final Solution solution;
    private final Cube cube;
    private final Legend legend;
    private final boolean relative;

    /** Each cell's rank of an action, plus 1; 0 where its states differ. */
    private final int[] actions;

    private final double[] values;

    private GridView(Solution solution, Cube cube, Legend legend) {
        this.solution = solution;
        this.cube = cube;
        this.legend = legend;
        relative = ValueChart.showsRelative(solution);
        actions = new int[cube.size()];
        values = new double[cube.size()];
        int[] counts = new int[cube.size()];
        for (int index = 0; index < solution.phases(); index++) {
            for (int state = 0; state < solution.states(index); state++) {
                int cell = cube.cell(index, state);
                int action = legend.rank(solution.action(index, state)) + 1;
                actions[cell] = counts[cell]++ == 0 || actions[cell] == action ? action : 0;
                values[cell] += relative ? solution.relativeValue(index, state) : solution.value(index, state);
            }
        }
        Arrays.setAll(values, cell -> values[cell] / counts[cell]);
    }

    static String html(Solution solution, Cube cube, Legend legend) {
        GridView view = new GridView(solution, cube, legend);
        return Page.resource("grid.html")
                .replace("{values}", view.relative ? "Relative values" : "Values")
                .replace("{steps}", Text.count(Visits.STEPS))
                .replace(
                        "{aggregated}",
                        cube.isAggregated()
                                ? " Aggregated: there are too many states for one page, so a cell covers several, with their mean value; it is grey where their actions differ."
                                : "")
                .replace("{data}", view.packed())
                .replace("{script}", Page.resource("grid.js"))
                .replace("{legend}", legend.html());
    }

    /** Returns a line of JSON and then three arrays, deflated and in Base64, so that no label is ever parsed as markup. */
    private String packed() {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        // Fewer digits for more cells keep the page small.
        int grades = 1 << (values.length <= 50_000 ? 22 : values.length <= 250_000 ? 16 : 11);
        double least = range.getCount() == 0 ? 0 : range.getMin();
        double grade = range.getCount() == 0 ? 0 : range.getMax() / grades - least / grades;
        Map<String, Object> facts = Map.of(
                "dimensions",
                IntStream.range(0, cube.levels.length).mapToObj(this::dimension).toList(),
                "noun",
                relative ? "relative value" : "value",
                "least",
                least,
                "grade",
                grade,
                "actions",
                IntStream.range(0, legend.size()).mapToObj(legend::label).toList(),
                "colours",
                IntStream.range(0, legend.size()).mapToObj(legend::colour).toList());
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (OutputStream out = new BufferedOutputStream(
                new DeflaterOutputStream(Base64.getEncoder().wrap(text)))) {
            out.write((Json.of(new TreeMap<>(facts)) + "\n").getBytes(StandardCharsets.UTF_8));
            write(out, actions, 0);
            write(
                    out,
                    Arrays.stream(values)
                            .mapToInt(value -> Double.isNaN(value)
                                    ? UNKNOWN
                                    : Double.isInfinite(value)
                                            ? (value < 0 ? MINUS_INFINITY : PLUS_INFINITY)
                                            : FINITE
                                                    + (grade == 0
                                                            ? 0
                                                            : (int) Math.round(value / grade - least / grade)))
                            .toArray(),
                    1);
            write(out, Visits.count(solution, cube), 0);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return text.toString(StandardCharsets.US_ASCII);
    }

    private Map<String, Object> dimension(int place) {
        Map<String, Object> facts = new TreeMap<>(
                Map.of("levels", cube.levels[place], "span", cube.spans[place], "cells", cube.cells[place]));
        Axis axis = cube.axes.get(Math.max(0, place - 1));
        facts.put("name", place > 0 ? axis.name() : solution.byStep() ? "step" : "phase");
        if (place == 0 ? solution.byStep() : axis.kind() == Axis.Kind.INTEGER) {
            facts.put("first", place == 0 ? 0 : axis.value(0));
        } else {
            facts.put(
                    "labels",
                    IntStream.range(0, cube.levels[place])
                            .mapToObj(place == 0 ? solution.model()::phaseLabel : axis::label)
                            .toList());
        }
        return facts;
    }

    /** Writes each number less {@code carried} times the one before, with its sign in the lowest bit, seven bits to a byte. */
    private static void write(OutputStream out, int[] numbers, int carried) throws IOException {
        for (int i = 0; i < numbers.length; i++) {
            int change = numbers[i] - (i == 0 ? 0 : carried * numbers[i - 1]);
            int bits = (change << 1) ^ (change >> 31);
            for (; bits >= 0x80; bits >>>= 7) {
                out.write(bits | 0x80);
            }
            out.write(bits);
        }
    }
}
