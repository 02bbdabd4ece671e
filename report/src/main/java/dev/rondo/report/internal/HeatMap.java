package dev.rondo.report.internal;

import dev.rondo.Solution;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The policy as a row per phase and a column per state. A cell that must cover several shows their actions' shares as bands. */
final class HeatMap {
    private static final int MOST_COLUMNS = 450;
    private static final int SHARED_COLUMNS = 100;
    private static final int MOST_ROWS = 53;
    private static final int BANDS = 6;

    private final Solution solution;
    private final Legend legend;
    private final int rows;
    private final int fewestStates;
    private final boolean aggregated;

    HeatMap(Solution solution, Legend legend) {
        this.solution = solution;
        this.legend = legend;
        rows = Math.min(MOST_ROWS, solution.phases());
        IntSummaryStatistics states =
                IntStream.range(0, solution.phases()).map(solution::states).summaryStatistics();
        fewestStates = states.getMin();
        aggregated = rows < solution.phases() || states.getMax() > MOST_COLUMNS;
    }

    /** Names a row of a solution: its phase, or its step. */
    static String rowLabel(Solution solution, int index) {
        return solution.byStep() ? "step " + index : solution.model().phaseLabel(index);
    }

    /** Labels the states along the bottom by those of the first phase, and returns the axis's name. */
    static String labelStates(Solution solution, Svg svg) {
        int states = solution.states(0);
        int phase = solution.criterion().phaseAt(solution.model(), 0);
        double first = Text.number(solution.model().stateLabel(phase, 0));
        boolean counted = first == Math.rint(first)
                && Text.number(solution.model().stateLabel(phase, states - 1)) == first + states - 1;
        for (int state : counted ? Svg.roundPlaces(states, (long) first, 10) : Svg.spread(states, 8)) {
            svg.bottomLabel((state + 0.5) / states, solution.model().stateLabel(phase, state));
        }
        return IntStream.range(0, solution.phases()).allMatch(index -> solution.states(index) == states)
                ? "state"
                : "state, as named in the first row; each row spans its own states";
    }

    String html() {
        int rowHeight = Math.max(BANDS, Math.min(rows == 1 && aggregated ? 120 : 30, 320 / rows));
        Svg svg = new Svg(rowHeight * rows);
        for (int row = 0; row < rows; row++) {
            int[][] bands = bands(Svg.edge(row, rows, solution.phases()), Svg.edge(row + 1, rows, solution.phases()));
            svg.add(
                    "<g shape-rendering=\"crispEdges\" transform=\"translate(%d %d) scale(%.5f %.5f)\">",
                    Svg.LEFT,
                    Svg.TOP + row * rowHeight,
                    (double) Svg.WIDTH / bands[0].length,
                    (double) rowHeight / bands.length);
            paths(bands).forEach((colour, path) -> svg.add("<path fill=\"%s\" d=\"%s\"/>", colour, path));
            svg.add("</g>");
        }
        for (int row : Svg.spread(rows, 14)) {
            svg.leftLabel((row + 0.5) / rows, rowLabel(solution, Svg.edge(row, rows, solution.phases())));
        }
        return svg.finish("The policy", labelStates(solution, svg))
                + (aggregated
                        ? "<p class=\"quiet\">Aggregated: each cell covers a run of states, and its bands show the shares of their actions, to the nearest sixth.</p>"
                        : "");
    }

    /** Returns, for each band and column, the rank of the action at that quantile of the cell's states. */
    private int[][] bands(int firstIndex, int endIndex) {
        int columns = aggregated
                ? Math.min(SHARED_COLUMNS, endIndex - firstIndex == 1 ? solution.states(firstIndex) : fewestStates)
                : solution.states(firstIndex);
        int[][] bands = new int[aggregated ? BANDS : 1][columns];
        for (int column = 0; column < columns; column++) {
            IntArrayList ranks = new IntArrayList();
            for (int index = firstIndex; index < endIndex; index++) {
                for (int state = Svg.edge(column, columns, solution.states(index));
                        state < Svg.edge(column + 1, columns, solution.states(index));
                        state++) {
                    ranks.add(legend.rank(solution.action(index, state)));
                }
            }
            ranks.sort(null);
            for (int band = 0; band < bands.length; band++) {
                bands[band][column] = ranks.getInt(Svg.edge(2 * band + 1, 2 * bands.length, ranks.size()));
            }
        }
        return bands;
    }

    private Map<String, StringBuilder> paths(int[][] bands) {
        Map<String, StringBuilder> paths = new TreeMap<>();
        for (int band = 0; band < bands.length; band++) {
            int[] ranks = bands[band];
            for (int from = 0, to = 1; to <= ranks.length; to++) {
                if (to == ranks.length || ranks[to] != ranks[from]) {
                    paths.computeIfAbsent(legend.colour(ranks[from]), colour -> new StringBuilder())
                            .append("M" + from + " " + band + "H" + to + "v1H" + from + "z");
                    from = to;
                }
            }
        }
        return paths;
    }
}
