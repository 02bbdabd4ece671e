package dev.rondo.cli;

import dev.rondo.Distribution;
import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.Time;
import dev.rondo.report.internal.Text;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The account of a forecast's last step: its likeliest states, what has ended or arrived, and the means. */
record DistributionSummary(Distribution end, CriterionOptions goal) {
    private static final int ROWS = 12;
    private static final int DIGITS = 6;

    void addTo(Map<String, Object> facts) {
        Model model = end.model();
        facts.put("steps", end.step());
        facts.put("time", end.time());
        facts.put("phase", model.phaseLabel(end.phase()));
        facts.put("ended", end.ended());
        facts.put("dead_end", end.deadEnd());
        if (!goal.goals.isEmpty()) {
            facts.put("reached", end.reached());
            facts.put("avoided", end.avoided());
        }
        if (model.time() == Time.RATES) {
            facts.put("omitted", end.omitted());
        }
        facts.put("reward", amount(end.reward(), end.totalReward()));
        Map<String, Object> measures = new LinkedHashMap<>();
        Measures.of(model).forEach(name -> measures.put(name, amount(end.measure(name), end.totalMeasure(name))));
        facts.put("measures", measures);
        facts.put(
                "likeliest",
                likeliest().stream()
                        .map(state -> pair("state", label(state), "probability", end.probability(state)))
                        .toList());
    }

    private static Map<String, Object> amount(double mean, double total) {
        return pair("mean", mean, "total", total);
    }

    private static Map<String, Object> pair(String key, Object value, String otherKey, Object other) {
        Map<String, Object> both = new LinkedHashMap<>();
        both.put(key, value);
        both.put(otherKey, other);
        return both;
    }

    List<String> lines() {
        Model model = end.model();
        String when = model.time() == Time.RATES ? "time " + number(end.time()) : "step " + Text.count(end.step());
        List<String> lines = new ArrayList<>();
        if (!goal.goals.isEmpty()) {
            lines.add("The chance of reaching " + goal.describeGoal() + " by " + when + " is " + number(end.reached())
                    + ".");
        }
        addChance(lines, "has entered a state to avoid by " + when, end.avoided());
        addChance(lines, "has met a dead end by " + when, end.deadEnd());
        addChance(lines, "has ended before " + when, end.ended());
        if (model.time() == Time.DURATIONS) {
            lines.add("The steps before " + when + " take a mean time of " + number(end.time()) + ".");
        }
        if (end.totalReward() != 0 || Math.abs(end.reward()) > 0) {
            lines.add(means(model.minimizes() ? "Cost" : "Reward", end.reward(), end.totalReward(), when));
        }
        Measures.of(model)
                .forEach(name -> lines.add(means("Measure " + name, end.measure(name), end.totalMeasure(name), when)));
        List<Integer> shown = likeliest();
        if (shown.isEmpty()) {
            return lines;
        }
        lines.add("");
        lines.add("At " + when + (model.phases() > 1 ? ", in phase " + model.phaseLabel(end.phase()) : "") + ":");
        List<List<String>> rows = new ArrayList<>(List.of(List.of("state", "probability")));
        shown.stream().sorted().forEach(state -> rows.add(List.of(label(state), number(end.probability(state)))));
        lines.addAll(Summary.aligned(rows));
        long more = possible().count() - shown.size();
        if (more > 0) {
            lines.add("... and " + Text.count(more) + " more that are no likelier; --out FILE writes them all.");
        }
        return lines;
    }

    private static void addChance(List<String> lines, String what, double chance) {
        if (chance > 0) {
            lines.add("The process " + what + " with probability " + number(chance) + ".");
        }
    }

    private String means(String what, double mean, double total, String when) {
        return what + ": an undiscounted expected total of " + number(total) + " before " + when
                + (Double.isNaN(mean)
                        ? "."
                        : ", and then a mean of " + number(mean)
                                + (end.model().time() == Time.RATES ? " per unit of time." : " in that step."));
    }

    private IntStream possible() {
        return IntStream.range(0, end.model().states(end.phase())).filter(state -> end.probability(state) > 0);
    }

    /** Returns the likeliest states, in falling order. */
    private List<Integer> likeliest() {
        Comparator<Integer> rising =
                Comparator.<Integer>comparingDouble(end::probability).thenComparing(Comparator.reverseOrder());
        PriorityQueue<Integer> kept = new PriorityQueue<>(rising);
        possible().forEach(state -> {
            kept.add(state);
            if (kept.size() > ROWS) {
                kept.remove();
            }
        });
        return kept.stream().sorted(rising.reversed()).toList();
    }

    private String label(int state) {
        return end.model().stateLabel(end.phase(), state);
    }

    private static String number(double number) {
        return Text.rounded(number, DIGITS, RoundingMode.HALF_EVEN);
    }
}
