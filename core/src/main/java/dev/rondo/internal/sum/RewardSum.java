package dev.rondo.internal.sum;

import dev.rondo.internal.support.Rounding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one choice is expected to earn: some amounts, plus others times their weights, over the exact sum of the row's
 * weights if it is whole. However these cancel, the result has the exact one's sign and is within a share {@link
 * Rounding#UNIT} of it, or within the least double. For one thread at a time.
 */
public final class RewardSum {
    /** How far from 1 a row may sum and still be whole. */
    public static final double SUM_TOLERANCE = 1e-6;

    private final CompensatedSum total = new CompensatedSum();
    private final CompensatedSum mass = new CompensatedSum();
    private final Distillation dividend = new Distillation();
    private double[] own = new double[4];
    private double[] weights = new double[16];
    private double[] amounts = new double[16];
    private int ownCount;
    private int count;
    private boolean rounded;
    private boolean hasPlain;
    private double plain;

    /** Null unless the outcomes are kept. */
    private @Nullable OutcomeAmounts outcomes;

    /** How many of the weighted amounts belong to a known outcome. */
    private int placed;

    /** Returns whether a row of probabilities with this floating-point sum stands for its shares of their exact sum. */
    public static boolean isWhole(double sum, int terms, boolean normalizes) {
        return Math.abs(sum - 1) <= SUM_TOLERANCE + Rounding.sumSlack(terms)
                || (normalizes && sum > 0 && sum <= Double.MAX_VALUE);
    }

    public void clear() {
        ownCount = 0;
        count = 0;
        placed = 0;
        hasPlain = false;
        if (outcomes != null) {
            outcomes.clear();
        }
    }

    /** Says whether what each outcome earns is to be kept from now on. */
    public void keepOutcomes(boolean keeps) {
        outcomes = !keeps ? null : outcomes == null ? new OutcomeAmounts() : outcomes;
    }

    public @Nullable OutcomeAmounts outcomes() {
        return outcomes;
    }

    /** Adds an amount that is earned with the probability of one outcome, counted among those whose probability is not 0. */
    public void add(int outcome, double weight, double amount) {
        add(weight, amount);
        if (outcomes != null && weight != 0 && amount != 0) {
            outcomes.addReward(outcome, amount);
            placed++;
        }
    }

    /** Adds what rounding took from such an amount, which is too little to show in the outcome. */
    public void addRemainder(double weight, double amount) {
        int before = count;
        add(weight, amount);
        placed += count - before;
    }

    public boolean isAllPlaced() {
        return placed == count;
    }

    /** Returns whether the outcomes of a row of this width may earn different amounts. One that is not whole can also end, which earns none. */
    public boolean differs(int width, boolean whole) {
        boolean level = whole && count == width;
        for (int k = 1; level && k < count; k++) {
            level = amounts[k] == amounts[0];
        }
        return count > 0 && !level;
    }

    /** Returns the sum of the amounts that belong to no transition. */
    public double own() {
        return ownCount == 1
                ? own[0]
                : Arrays.stream(own, 0, ownCount)
                        .mapToObj(BigDecimal::new)
                        .reduce(BigDecimal.ZERO, BigDecimal::add)
                        .doubleValue();
    }

    /** Adds an amount that belongs to no transition. */
    public void add(double amount) {
        if (amount != 0) {
            own = ownCount == own.length ? Arrays.copyOf(own, 2 * ownCount) : own;
            own[ownCount++] = amount;
        }
    }

    /** Adds an amount that is earned with a probability or at a rate. */
    public void add(double weight, double amount) {
        if (weight != 0 && amount != 0) {
            if (count == weights.length) {
                weights = Arrays.copyOf(weights, 2 * count);
                amounts = Arrays.copyOf(amounts, 2 * count);
            }
            weights[count] = weight;
            amounts[count++] = amount;
        }
    }

    /** Says what releases up to 0.3.0 made of these parts in floating point. Their checkpoints know a model by that. */
    public void setPlain(double sum) {
        plain = sum;
        hasPlain = true;
    }

    public double plainOr(double otherwise) {
        return hasPlain ? plain : otherwise;
    }

    /** Returns whether the last result may differ from the exact one. */
    public boolean wasRounded() {
        return rounded;
    }

    /** Returns the result, given a range with the positive weights of a whole row. It is empty if the weights stand as they are. */
    public double over(double[] row, int from, int to) {
        rounded = false;
        return count == 0 && ownCount <= 1 ? (ownCount == 0 ? 0 : own[0]) : summed(row, from, to);
    }

    /** Returns the double nearest to the result so far, for weights that stand as they are. */
    public double nearest() {
        double near = over(own, 0, 0);
        return rounded && (!total.isSettled() || total.mayBeNearerAnother()) ? exactly(own, 0, 0) : near;
    }

    private double summed(double[] row, int from, int to) {
        total.clear();
        if (isLevel(row, from, to)) {
            total.add(amounts[0]);
        } else if (count > 0) {
            total.setToProducts(weights, amounts, count);
            divide(row, from, to);
        }
        for (int k = 0; k < ownCount; k++) {
            total.add(own[k]);
        }
        if (!total.isSettled() && !distil(row, from, to)) {
            return exactly(row, from, to);
        }
        rounded = !total.isExact();
        return total.value();
    }

    private void divide(double[] row, int from, int to) {
        if (from < to) {
            mass.setToSum(row, from, to);
            total.divide(mass);
        }
    }

    /** Sums parts that cancel, as in a fair gamble, over one denominator. Returns whether that settled the total. */
    private boolean distil(double[] row, int from, int to) {
        dividend.clear();
        for (int k = 0; k < count; k++) {
            dividend.addProduct(weights[k], amounts[k]);
        }
        for (int i = 0; i < ownCount; i++) {
            if (from == to) {
                dividend.addProduct(1, own[i]);
            }
            for (int k = from; k < to; k++) {
                dividend.addProduct(row[k], own[i]);
            }
        }
        if (!dividend.sumInto(total)) {
            return false;
        }
        divide(row, from, to);
        return total.isSettled();
    }

    /** Returns whether all transitions of a whole row earn the same. */
    private boolean isLevel(double[] row, int from, int to) {
        boolean level = count > 0 && count == to - from;
        for (int k = 0; level && k < count; k++) {
            level = amounts[k] == amounts[0] && weights[k] == row[from + k];
        }
        return level;
    }

    /** Serves what is left: numbers near the ends of the range of doubles, and sums that cancel many times over. */
    private double exactly(double[] row, int from, int to) {
        double notFinite = notFinite();
        if (notFinite != 0) {
            return notFinite;
        }
        BigDecimal divisor = from < to ? sum(row, from, to) : BigDecimal.ONE;
        BigDecimal exact = sum(own, 0, ownCount).multiply(divisor);
        for (int k = 0; k < count; k++) {
            exact = exact.add(new BigDecimal(weights[k]).multiply(new BigDecimal(amounts[k])));
        }
        double near = (from < to ? exact.divide(divisor, MathContext.DECIMAL128) : exact).doubleValue();
        rounded = Double.isInfinite(near)
                || new BigDecimal(near).multiply(divisor).compareTo(exact) != 0;
        // The sign decides whether a total is infinite, so it must outlast an underflow.
        return near == 0 ? exact.signum() * Double.MIN_VALUE : near;
    }

    /** Returns the sum of the parts that are infinite or NaN, or 0 if there are none. */
    public double notFinite() {
        return sumOfNotFinite(own, ownCount) + sumOfNotFinite(amounts, count);
    }

    private static double sumOfNotFinite(double[] numbers, int length) {
        return Arrays.stream(numbers, 0, length)
                .filter(number -> !Double.isFinite(number))
                .reduce(0, Double::sum);
    }

    private static BigDecimal sum(double[] numbers, int from, int to) {
        return Arrays.stream(numbers, from, to).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
