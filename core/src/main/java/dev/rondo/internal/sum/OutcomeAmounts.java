package dev.rondo.internal.sum;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** What each outcome of the choice in hand earns and adds to the measures. Outcomes count the transitions whose probability is not 0. */
public final class OutcomeAmounts {
    private final DoubleArrayList rewards = new DoubleArrayList();
    private final Map<String, DoubleArrayList> measures = new HashMap<>();

    void clear() {
        rewards.clear();
        measures.clear();
    }

    void addReward(int outcome, double amount) {
        add(rewards, outcome, amount);
    }

    public void addMeasure(String name, int outcome, double amount) {
        add(measures.computeIfAbsent(name, unseen -> new DoubleArrayList()), outcome, amount);
    }

    private static void add(DoubleArrayList amounts, int outcome, double amount) {
        amounts.size(Math.max(amounts.size(), outcome + 1));
        amounts.set(outcome, amounts.getDouble(outcome) + amount);
    }

    public boolean hasMeasures() {
        return !measures.isEmpty();
    }

    /** Returns the rewards of so many outcomes, times a sign. */
    public double[] rewards(int count, int sign) {
        return IntStream.range(0, count)
                .mapToDouble(outcome -> outcome < rewards.size() ? sign * rewards.getDouble(outcome) : 0)
                .toArray();
    }

    public Map<String, double[]> measures(int count) {
        Map<String, double[]> all = new HashMap<>();
        measures.forEach((name, amounts) -> all.put(name, Arrays.copyOf(amounts.toDoubleArray(), count)));
        return Map.copyOf(all);
    }
}
