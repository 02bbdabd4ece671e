package dev.rondo.formats.internal.numbered;

import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One way to reward a {@link NumberedModel}. An empty array stands for zeros.
 *
 * @param name what the file calls it, or nothing
 * @param weighted each row's sum of its transitions' rewards times their probabilities
 */
public record RewardStructure(String name, double[] ofStates, double[] ofRows, double[] weighted) {
    public static final RewardStructure NONE = new RewardStructure("", new double[0], new double[0], new double[0]);

    public RewardStructure plus(RewardStructure other) {
        return new RewardStructure(
                name, sum(ofStates, other.ofStates), sum(ofRows, other.ofRows), sum(weighted, other.weighted));
    }

    private static double[] sum(double[] a, double[] b) {
        return a.length == 0
                ? b
                : b.length == 0
                        ? a
                        : IntStream.range(0, a.length)
                                .mapToDouble(i -> a[i] + b[i])
                                .toArray();
    }

    static double at(double[] rewards, int index) {
        return index < rewards.length ? rewards[index] : 0;
    }

    /** Returns the place of the structure that the caller asks for by name or by number from 1, or else of the first; -1 if there is none. */
    public static int choose(Source source, List<String> names) throws BadFile {
        ReadOptions options = source.options;
        String wanted = options.rewardName;
        List<String> shown = IntStream.range(0, names.size())
                .mapToObj(place -> names.get(place).isEmpty() ? Integer.toString(place + 1) : names.get(place))
                .toList();
        if (wanted == null) {
            if (names.size() != 1 && options.needsRewards) {
                source.note(
                        names.isEmpty()
                                ? "every reward is 0, since the file has none"
                                : "of the reward structures " + BadFile.list(shown) + ", the first was taken; "
                                        + options.named("rewardName") + " picks another");
            }
            return names.isEmpty() ? -1 : 0;
        }
        long place = names.contains(wanted)
                ? names.indexOf(wanted)
                : LabelOrder.isInteger(wanted) ? LabelOrder.integer(wanted) - 1 : -1;
        if (place < 0 || place >= names.size()) {
            throw source.error("there is no reward structure " + BadFile.quote(wanted)
                    + (names.isEmpty() ? "" : "; there are " + BadFile.list(shown)));
        }
        return (int) place;
    }
}
