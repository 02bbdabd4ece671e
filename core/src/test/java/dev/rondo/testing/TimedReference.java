package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Policy;
import dev.rondo.Time;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The values of a {@link TimedModel} as rewards, from its chain of jumps in fractions; null is an infinite loss. An
 * average or a total is the limit of discounted ones, and is taken at a discount far nearer to 1 than any double.
 */
record TimedReference(TimedModel model, Criterion criterion, int goal) {
    private static final Rational TINY = new Rational(BigInteger.ONE, BigInteger.TWO.pow(1100));

    /** More than any of these values can be off. */
    static final Rational SLACK = new Rational(BigInteger.ONE, BigInteger.TWO.pow(1000));

    private static final int KEPT_BITS = 1100;
    private static final MathContext DIGITS = new MathContext(60);

    private boolean isChance() {
        return criterion.kind() == Criterion.Kind.REACH;
    }

    /** Returns the best over all policies. */
    Rational[] best() {
        Rational[] best = new Rational[model.states()];
        IntStream.range(0, 1 << best.length)
                .mapToObj(bits -> IntStream.range(0, best.length)
                        .map(state -> bits >> state & 1)
                        .toArray())
                .filter(policy -> IntStream.range(0, best.length)
                        .allMatch(state -> policy[state]
                                < Math.max(1, model.choices().get(state).size())))
                .map(this::of)
                .forEach(values -> Arrays.setAll(best, state -> greater(best[state], values[state])));
        return best;
    }

    private static Rational greater(Rational one, Rational other) {
        return one == null || (other != null && other.compareTo(one) > 0) ? other : one;
    }

    Rational[] of(int[] policy) {
        int states = model.states();
        Rational[][] system = new Rational[states][states + 1];
        for (int state = 0; state < states; state++) {
            Arrays.fill(system[state], Rational.ZERO);
            system[state][state] = Rational.ONE;
            if (state == goal) {
                system[state][states] = isChance() ? Rational.ONE : Rational.ZERO;
            } else if (!model.choices().get(state).isEmpty()) {
                fill(state, model.choices().get(state).get(policy[state]), system[state]);
            }
        }
        Rational[] values = solve(system);
        Arrays.setAll(
                values,
                state -> isLost(state, policy)
                        ? null
                        : criterion.kind() == Criterion.Kind.AVERAGE ? values[state].times(TINY) : values[state]);
        return values;
    }

    /** Writes the equation of one state. */
    private void fill(int state, TimedModel.Choice choice, Rational[] row) {
        boolean discounted = criterion.kind() == Criterion.Kind.DISCOUNTED;
        row[row.length - 1] = isChance() ? Rational.ZERO : earned(choice);
        if (model.time() == Time.RATES) {
            row[state] = Arrays.stream(choice.weights())
                    .mapToObj(Rational::of)
                    .reduce(discounted ? minusLog(criterion.discount()) : TINY, Rational::plus);
        }
        for (int k = 0; k < choice.targets().length; k++) {
            Rational weight = Rational.of(choice.weights()[k]);
            for (int unit = 0; model.time() != Time.RATES && discounted && unit < choice.durations()[k]; unit++) {
                weight = weight.times(Rational.of(criterion.discount()));
            }
            if (model.time() != Time.RATES && !discounted) {
                weight = weight.times(Rational.ONE.minus(TINY.times(Rational.of(choice.durations()[k]))));
            }
            int target = model.target(state, choice, k);
            row[target] = row[target].minus(weight);
        }
    }

    private Rational earned(TimedModel.Choice choice) {
        return Rational.of(model.costs() ? -choice.reward() : choice.reward());
    }

    /** By the series of 2 artanh((1 - x) / (1 + x)). */
    private static Rational minusLog(double x) {
        BigDecimal ratio =
                BigDecimal.ONE.subtract(new BigDecimal(x)).divide(BigDecimal.ONE.add(new BigDecimal(x)), DIGITS);
        BigDecimal sum = BigDecimal.ZERO;
        for (int n = 1; n < 200; n += 2) {
            sum = sum.add(ratio.pow(n, DIGITS).divide(BigDecimal.valueOf(n), DIGITS), DIGITS);
        }
        return new Rational(sum.unscaledValue().shiftLeft(1), BigInteger.TEN.pow(sum.scale()));
    }

    /** Bareiss's elimination in whole numbers, which spares a greatest common divisor of thousands of bits in every step. */
    private static Rational[] solve(Rational[][] system) {
        int size = system.length;
        BigInteger[][] whole =
                Arrays.stream(system).map(TimedReference::cleared).toArray(BigInteger[][]::new);
        BigInteger before = BigInteger.ONE;
        for (int pivot = 0; pivot < size; pivot++) {
            for (int row = 0; row < size; row++) {
                BigInteger factor = whole[row][pivot];
                for (int column = 0; row != pivot && column <= size; column++) {
                    whole[row][column] = whole[row][column]
                            .multiply(whole[pivot][pivot])
                            .subtract(factor.multiply(whole[pivot][column]))
                            .divide(before);
                }
            }
            before = whole[pivot][pivot];
        }
        // Each value is cut far below the slack, to a fraction that is quick to reduce.
        return IntStream.range(0, size)
                .mapToObj(row -> new Rational(
                        whole[row][size].shiftLeft(KEPT_BITS).divide(whole[row][row]),
                        BigInteger.ONE.shiftLeft(KEPT_BITS)))
                .toArray(Rational[]::new);
    }

    private static BigInteger[] cleared(Rational[] row) {
        BigInteger common = Arrays.stream(row)
                .map(Rational::denominator)
                .reduce(BigInteger.ONE, (one, other) -> one.multiply(other.divide(one.gcd(other))));
        return Arrays.stream(row)
                .map(entry -> entry.numerator().multiply(common.divide(entry.denominator())))
                .toArray(BigInteger[]::new);
    }

    private boolean isLost(int start, int[] policy) {
        return reached(start, policy).stream()
                .anyMatch(state -> state != goal
                        && (model.choices().get(state).isEmpty()
                                || (criterion.kind() == Criterion.Kind.TOTAL
                                        && !reached(state, policy).get(goal))));
    }

    private BitSet reached(int start, int[] policy) {
        BitSet seen = new BitSet();
        seen.set(start);
        for (int round = 0; round < model.states(); round++) {
            for (int state : seen.stream()
                    .filter(state ->
                            state != goal && !model.choices().get(state).isEmpty())
                    .toArray()) {
                TimedModel.Choice choice = model.choices().get(state).get(policy[state]);
                IntStream.range(0, choice.targets().length).forEach(k -> seen.set(model.target(state, choice, k)));
            }
        }
        return seen;
    }

    /** Returns a horizon's values by step and flat state, under a policy by step or, if that is null, the best. State 0 of each phase may be one that must not be the last. */
    Rational[][] overHorizon(Policy policy, boolean avoidsTheFirst) {
        Rational[][] values = new Rational[criterion.steps() + 1][model.states()];
        Arrays.setAll(
                values[criterion.steps()], state -> avoidsTheFirst && state % model.size() == 0 ? null : Rational.ZERO);
        for (int step = criterion.steps() - 1; step >= 0; step--) {
            for (int index = 0; index < model.size(); index++) {
                int state = step % model.phases() * model.size() + index;
                for (int action = 0; action < model.choices().get(state).size(); action++) {
                    if (policy == null || policy.action(step, index) == action) {
                        values[step][state] = greater(values[step][state], worth(state, action, values[step + 1]));
                    }
                }
            }
        }
        return values;
    }

    private Rational worth(int state, int action, Rational[] next) {
        TimedModel.Choice choice = model.choices().get(state).get(action);
        Rational sum = earned(choice);
        for (int k = 0; sum != null && k < choice.targets().length; k++) {
            Rational value = next[model.target(state, choice, k)];
            sum = value == null
                    ? null
                    : sum.plus(value.times(Rational.of(choice.weights()[k])).times(Rational.of(criterion.discount())));
        }
        return sum;
    }
}
