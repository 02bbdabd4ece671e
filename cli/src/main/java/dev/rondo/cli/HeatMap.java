package dev.rondo.cli;

import dev.rondo.Solution;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The policy as a row per phase and a column per state, evenly sampled where there are too many. */
final class HeatMap {
    static final int MOST_COLUMNS = 450;

    private static final int MOST_ROWS = 53;
    private static final int MOST_SHADES = 32;
    private static final int MOST_KEYS = 11;
    private static final int[][] RAMP = {{247, 244, 214}, {126, 203, 172}, {36, 140, 180}, {32, 44, 120}};

    private final Solution solution;
    private final int[] rows;
    private final int[][] cells;
    private final int[] actions;

    HeatMap(Solution solution) {
        this.solution = solution;
        rows = Svg.spread(solution.phases(), MOST_ROWS);
        cells = Arrays.stream(rows)
                .mapToObj(index -> Arrays.stream(Svg.spread(solution.states(index), MOST_COLUMNS))
                        .map(state -> solution.action(index, state))
                        .toArray())
                .toArray(int[][]::new);
        actions = Arrays.stream(cells)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Names a row of a solution: its phase, or its step. */
    static String rowLabel(Solution solution, int index) {
        return solution.byStep() ? "step " + index : solution.model().phaseLabel(index);
    }

    /** Labels the states along the bottom by those of the first phase, and returns the axis's name. */
    static String labelStates(Solution solution, Svg svg) {
        int states = solution.states(0);
        int phase = solution.criterion().phaseAt(solution.model(), 0);
        for (int state : Svg.spread(states, 8)) {
            svg.bottomLabel((state + 0.5) / states, solution.model().stateLabel(phase, state));
        }
        return IntStream.range(0, solution.phases()).allMatch(index -> solution.states(index) == states)
                ? "state"
                : "state, as named in the first row; each row spans its own states";
    }

    String html() {
        int rowHeight = Math.max(6, Math.min(30, 320 / rows.length));
        Svg svg = new Svg(rowHeight * rows.length);
        for (int row = 0; row < rows.length; row++) {
            svg.add(
                    "<g shape-rendering=\"crispEdges\" transform=\"translate(%d %d) scale(%.5f %d)\">",
                    Svg.LEFT, Svg.TOP + row * rowHeight, (double) Svg.WIDTH / cells[row].length, rowHeight);
            paths(cells[row]).forEach((colour, path) -> svg.add("<path fill=\"%s\" d=\"%s\"/>", colour, path));
            svg.add("</g>");
        }
        for (int row : Svg.spread(rows.length, 14)) {
            svg.leftLabel((row + 0.5) / rows.length, rowLabel(solution, rows[row]));
        }
        boolean sampled = rows.length < solution.phases()
                || Arrays.stream(rows).anyMatch(index -> solution.states(index) > MOST_COLUMNS);
        String keys = Arrays.stream(Svg.spread(actions.length, MOST_KEYS))
                .mapToObj(rank -> Svg.key(colour(rank), solution.model().actionLabel(actions[rank])))
                .collect(Collectors.joining());
        return "<p class=\"keys\"><span>action</span>" + keys + "</p>"
                + svg.finish("The policy", labelStates(solution, svg) + (sampled ? " (an even sample)" : ""));
    }

    private Map<String, StringBuilder> paths(int[] row) {
        Map<String, StringBuilder> paths = new TreeMap<>();
        int from = 0;
        for (int to = 1; to <= row.length; to++) {
            if (to == row.length || row[to] != row[from]) {
                paths.computeIfAbsent(colour(Arrays.binarySearch(actions, row[from])), colour -> new StringBuilder())
                        .append("M" + from + " 0H" + to + "V1H" + from + "z");
                from = to;
            }
        }
        return paths;
    }

    private String colour(int rank) {
        if (actions.length <= Svg.COLOURS.size()) {
            return Svg.COLOURS.get(rank);
        }
        double along =
                Math.rint((MOST_SHADES - 1.0) * rank / (actions.length - 1)) / (MOST_SHADES - 1) * (RAMP.length - 1);
        int stop = Math.min(RAMP.length - 2, (int) along);
        return IntStream.range(0, 3)
                .mapToObj(channel -> HexFormat.of().toHexDigits((byte) Math.round(
                        RAMP[stop][channel] + (along - stop) * (RAMP[stop + 1][channel] - RAMP[stop][channel]))))
                .collect(Collectors.joining("", "#", ""));
    }
}
