package dev.rondo.report.internal;

import dev.rondo.Model;
import dev.rondo.Solution;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every action that the policy takes, with its colour. Many actions share a ramp, in the order of their numbers; signed ones have a ramp each way from zero. */
final class Legend {
    private static final int MOST_IN_VIEW = 64;
    private static final int[][] RAMP = {{247, 244, 214}, {126, 203, 172}, {36, 140, 180}, {32, 44, 120}};

    private static final int[][] FALLING = {{240, 238, 232}, {244, 165, 110}, {178, 44, 32}};
    private static final int[][] RISING = {{240, 238, 232}, {126, 180, 214}, {28, 84, 158}};

    private final Model model;
    private final int[] actions;

    /** The number that each action is called by, if some are negative and some positive; otherwise empty. */
    private final double[] signed;

    private final double reach;

    Legend(Solution solution) {
        model = solution.model();
        IntOpenHashSet taken = new IntOpenHashSet();
        for (int index = 0; index < solution.phases(); index++) {
            for (int state = 0; state < solution.states(index); state++) {
                taken.add(solution.action(index, state));
            }
        }
        actions = taken.intStream().sorted().toArray();
        double[] numbers = IntStream.range(0, size())
                .mapToDouble(rank -> Text.number(label(rank)))
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(numbers).summaryStatistics();
        signed = range.getMin() < 0 && range.getMax() > 0 ? numbers : new double[0];
        reach = Math.max(-range.getMin(), range.getMax());
    }

    int size() {
        return actions.length;
    }

    int rank(int action) {
        return Arrays.binarySearch(actions, action);
    }

    String label(int rank) {
        return model.actionLabel(actions[rank]);
    }

    String colour(int rank) {
        if (signed.length > 0) {
            // The root keeps small amounts apart from none.
            return blend(signed[rank] < 0 ? FALLING : RISING, Math.sqrt(Math.abs(signed[rank]) / reach));
        }
        return actions.length <= Svg.COLOURS.size()
                ? Svg.COLOURS.get(rank)
                : blend(RAMP, rank / (actions.length - 1.0));
    }

    private static String blend(int[][] ramp, double share) {
        double along = (ramp.length - 1) * share;
        int stop = Math.min(ramp.length - 2, (int) along);
        return IntStream.range(0, 3)
                .mapToObj(channel -> HexFormat.of().toHexDigits((byte) Math.round(
                        ramp[stop][channel] + (along - stop) * (ramp[stop + 1][channel] - ramp[stop][channel]))))
                .collect(Collectors.joining("", "#", ""));
    }

    String html() {
        String keys = IntStream.range(0, size())
                .mapToObj(rank -> Svg.key(colour(rank), label(rank)))
                .collect(Collectors.joining());
        return "<p class=\"keys" + (size() > MOST_IN_VIEW ? " many" : "") + "\"><span>" + Text.counted(size(), "action")
                + ":</span>" + keys + "</p>";
    }
}
