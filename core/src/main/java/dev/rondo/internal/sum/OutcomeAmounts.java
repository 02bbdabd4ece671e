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

    private final DoubleArrayList lows = new DoubleArrayList();
    private final DoubleArrayList highs = new DoubleArrayList();

    /** The target, reward and discount of each transition of probability 0. */
    private final DoubleArrayList unlikely = new DoubleArrayList();

    /** The target of such a transition, where it names a state that the model lacks. */
    public static final int UNKNOWN = -1;

    void clear() {
        lows.clear();
        highs.clear();
        unlikely.clear();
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

    /** Gives an outcome an interval. Any other has only its probability. */
    public void setInterval(int outcome, double low, double high) {
        add(lows, outcome, low);
        add(highs, outcome, high);
    }

    public boolean hasIntervals() {
        return !highs.isEmpty();
    }

    /** Returns one end of each outcome's interval, or nothing if none has one. */
    public double[] ends(double[] probabilities, boolean upper) {
        return IntStream.range(0, hasIntervals() ? probabilities.length : 0)
                .mapToDouble(k -> k < highs.size() && highs.getDouble(k) > 0
                        ? (upper ? highs : lows).getDouble(k)
                        : probabilities[k])
                .toArray();
    }

    public void listAtZero(int target, double reward, double discount) {
        unlikely.add(target);
        unlikely.add(reward);
        unlikely.add(discount);
    }

    public int countAtZero() {
        return unlikely.size() / 3;
    }

    public void addRewardAtZero(int index, double amount) {
        add(unlikely, 3 * index + 1, amount);
    }

    public void discountAtZero(int index, double discount) {
        unlikely.set(3 * index + 2, discount);
    }

    public void forgetTargetAtZero(int index) {
        unlikely.set(3 * index, UNKNOWN);
    }

    /** Returns the target, the reward times a sign, and the discount of each transition of probability 0. */
    public double[] atZero(int sign) {
        return IntStream.range(0, unlikely.size())
                .mapToDouble(i -> (i % 3 == 1 ? sign : 1) * unlikely.getDouble(i))
                .toArray();
    }
}
