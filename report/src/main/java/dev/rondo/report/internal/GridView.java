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
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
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

    static String html(Solution solution, Cube cube, Legend legend, Findings.Start start) {
        GridView view = new GridView(solution, cube, legend);
        return Page.resource("grid.html")
                .replace("{values}", view.relative ? "Relative values" : "Values")
                .replace("{steps}", Text.count(Visits.STEPS))
                .replace(
                        "{aggregated}",
                        cube.isAggregated()
                                ? " Aggregated: there are too many states for one page, so a cell covers several, with their mean value; it is grey where their actions differ."
                                : "")
                .replace("{data}", view.packed(start))
                .replace("{script}", Page.resource("grid.js"))
                .replace("{legend}", legend.html());
    }

    /** Returns a line of JSON and then three arrays, deflated and in Base64, so that no label is ever parsed as markup. */
    private String packed(Findings.Start start) {
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        // Fewer digits for more cells keep the page small.
        int grades = 1 << (values.length <= 50_000 ? 22 : values.length <= 250_000 ? 16 : 11);
        double least = range.getCount() == 0 ? 0 : range.getMin();
        double grade = range.getCount() == 0 ? 0 : range.getMax() / grades - least / grades;
        Map<String, Object> facts = Map.of(
                "dimensions",
                IntStream.range(0, cube.levels.length).mapToObj(this::dimension).toList(),
                "opening",
                opening(),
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
            write(out, Visits.count(solution, cube, start), 0);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return text.toString(StandardCharsets.US_ASCII);
    }

    /** Returns the two dimensions along which the policy changes most: the one to go across, and the one to go up. */
    private List<Integer> opening() {
        double[] change = IntStream.range(0, cube.cells.length)
                .mapToDouble(this::changeAlong)
                .toArray();
        List<Integer> two = IntStream.range(0, change.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(place -> -change[place])
                        .thenComparingInt(place -> -cube.cells[place])
                        .thenComparingInt(place -> -place))
                .limit(2)
                .sorted()
                .toList();
        // Time runs across, unless the other is the only axis.
        return cube.cells.length == 2 ? List.of(1, 0) : two;
    }

    /** Returns the variance of the actions' ranks along a dimension, summed over its cells. */
    private double changeAlong(int place) {
        int stride = cube.stride(place);
        int length = cube.cells[place];
        double total = 0;
        for (int line = 0; line < actions.length / length; line++) {
            double sum = 0;
            double squares = 0;
            int count = 0;
            for (int i = 0, cell = line / stride * stride * length + line % stride; i < length; i++, cell += stride) {
                sum += actions[cell];
                squares += (double) actions[cell] * actions[cell];
                count += actions[cell] > 0 ? 1 : 0;
            }
            total += count == 0 ? 0 : squares - sum * sum / count;
        }
        return total;
    }

    private Map<String, Object> dimension(int place) {
        Map<String, Object> facts = new TreeMap<>(
                Map.of("levels", cube.levels[place], "span", cube.spans[place], "cells", cube.cells[place]));
        if (place == 0) {
            facts.put("name", solution.byStep() ? "step" : "phase");
            facts.put(
                    "scales",
                    List.of(
                            solution.byStep()
                                    ? Map.of("first", 0, "levels", cube.levels[0])
                                    : Map.of(
                                            "labels",
                                            IntStream.range(0, cube.levels[0])
                                                    .mapToObj(solution.model()::phaseLabel)
                                                    .toList())));
            return facts;
        }
        IdentityHashMap<Axis, Object> known = new IdentityHashMap<>();
        List<Object> byRow = IntStream.range(0, cube.cells[0])
                .mapToObj(row -> known.computeIfAbsent(
                        cube.grids.apply(row * cube.spans[0]).axes().get(place - 1), GridView::scale))
                .toList();
        List<Object> distinct = known.size() == 1
                ? byRow.subList(0, 1)
                : byRow.stream().distinct().toList();
        facts.put("name", cube.grids.apply(0).axes().get(place - 1).name());
        facts.put("scales", distinct);
        if (distinct.size() > 1) {
            facts.put("scaleOfPhase", byRow.stream().map(distinct::indexOf).toList());
        }
        return facts;
    }

    private static Object scale(Axis axis) {
        return axis.kind() == Axis.Kind.INTEGER
                ? new TreeMap<>(Map.of("first", axis.value(0), "levels", axis.size()))
                : Map.of(
                        "labels",
                        IntStream.range(0, axis.size()).mapToObj(axis::label).toList());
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
