package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.RandomPolicy;
import dev.rondo.Time;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a {@link FeatureModel} can earn from state 0 within limits, by one linear program. Under a horizon its variables
 * are the frequencies of each step's choices; otherwise they are the shares of all sure policies, valued in 80 digits.
 */
final class LimitReference {
    private static final int SIZE = FeatureModel.SIZE;
    private static final int CHOICES = 2 * SIZE;

    /** An average or a total is the limit of discounted ones, and is taken at this rate. What exceeds the next is infinite. */
    private static final BigDecimal TINY = new BigDecimal("1e-50");

    private static final double HUGE = 1e30;

    /** A measure's most, or with a side of -1 its least. */
    record Bound(int measure, int side, double amount) {}

    private final Time time;
    private final List<List<TimedModel.Choice>> rows;
    private final Criterion criterion;
    private final int goal;
    private final int sign;
    private final double[] terminal;
    private final double[][] tables;

    /** For each variable, what it earns and then what it adds to each measure. */
    private final List<double[]> columns = new ArrayList<>();

    private final List<PreciseSimplex.Rule> balance = new ArrayList<>();
    private boolean hasCycles;

    /** Takes each measure's amounts by twice the state plus the action. */
    LimitReference(FeatureModel model, Criterion criterion, int goal, int sign, double[] terminal, double[][] tables) {
        time = model.time();
        rows = model.flat().choices();
        this.criterion = criterion;
        this.goal = goal;
        this.sign = sign;
        this.terminal = terminal;
        this.tables = tables;
        if (criterion.steps() > 0) {
            listFrequencies();
        } else {
            listPolicies();
        }
    }

    /** Returns whether a sure policy has an infinite total, so that a random one may do what no mixture of the others can. */
    boolean hasCycles() {
        return hasCycles;
    }

    private void listPolicies() {
        for (int bits = 0; bits < 1 << SIZE; bits++) {
            int all = bits;
            if (IntStream.range(0, SIZE)
                    .allMatch(state ->
                            (all >> state & 1) < Math.max(1, rows.get(state).size()))) {
                double[] point = of((phase, state, action) -> (all >> state & 1) == action ? 1 : 0);
                if (point != null && Arrays.stream(point).allMatch(number -> number < HUGE)) {
                    columns.add(point);
                } else {
                    hasCycles |= goal >= 0;
                }
            }
        }
        balance.add(new PreciseSimplex.Rule(row(j -> 1), 0, 1));
    }

    private double[] row(IntToDoubleFunction entry) {
        return IntStream.range(0, columns.size()).mapToDouble(entry).toArray();
    }

    private boolean offers(int choice) {
        return choice % 2 < rows.get(choice / 2).size();
    }

    /** The goal's choices pay the prize, and lead nowhere. */
    private double moves(int choice, int to) {
        if (!offers(choice) || choice / 2 == goal) {
            return 0;
        }
        TimedModel.Choice row = rows.get(choice / 2).get(choice % 2);
        return IntStream.range(0, row.targets().length)
                .mapToDouble(k -> row.targets()[k] == to ? row.weights()[k] : 0)
                .sum();
    }

    private void listFrequencies() {
        for (int j = 0; j < criterion.steps() * CHOICES; j++) {
            int choice = j % CHOICES;
            double weight = Math.pow(criterion.discount(), j / CHOICES);
            double[] column = new double[1 + tables.length];
            if (offers(choice)) {
                column[0] = goal >= 0
                        ? (choice / 2 == goal ? 1 : 0)
                        : rows.get(choice / 2).get(choice % 2).reward();
                for (int to = 0; to < SIZE && j / CHOICES == criterion.steps() - 1; to++) {
                    column[0] +=
                            criterion.discount() * moves(choice, to) * (goal < 0 ? terminal[to] : to == goal ? 1 : 0);
                }
                column[0] *= sign * weight;
                for (int i = 0; i < tables.length && choice / 2 != goal; i++) {
                    column[1 + i] = weight * tables[i][choice];
                }
            }
            columns.add(column);
        }
        for (int place = 0; place < criterion.steps() * SIZE; place++) {
            int step = place / SIZE;
            int state = place % SIZE;
            balance.add(new PreciseSimplex.Rule(
                    row(j -> j / CHOICES == step - 1
                            ? -moves(j % CHOICES, state)
                            : j / 2 == step * SIZE + state && offers(j % CHOICES) ? 1 : 0),
                    0,
                    place == 0 ? 1 : 0));
        }
    }

    /** Returns a policy's reward and then its measures, of which an infinite one is huge; or null for an infinite loss. */
    double[] of(RandomPolicy policy) {
        if (criterion.steps() > 0) {
            return overHorizon(policy);
        }
        if (reached(policy, 0).stream()
                .anyMatch(state -> rows.get(state).isEmpty()
                        || (criterion.kind() == Criterion.Kind.TOTAL
                                && !reached(policy, state).get(goal)))) {
            return null;
        }
        BigDecimal[][] system = new BigDecimal[SIZE][SIZE + 1 + tables.length];
        for (int state = 0; state < SIZE; state++) {
            Arrays.fill(system[state], BigDecimal.ZERO);
            if (state == goal || rows.get(state).isEmpty()) {
                system[state][state] = BigDecimal.ONE;
                system[state][SIZE] =
                        BigDecimal.valueOf(state == goal && criterion.kind() == Criterion.Kind.REACH ? 1 : 0);
            }
            for (int action = 0; state != goal && action < rows.get(state).size(); action++) {
                add(state, action, new BigDecimal(policy.probability(0, state, action)), system[state]);
            }
        }
        IntStream.range(0, SIZE).forEach(state -> PreciseSimplex.pivot(system, state, state));
        double unit = criterion.kind() == Criterion.Kind.AVERAGE ? TINY.doubleValue() : 1;
        return IntStream.range(0, 1 + tables.length)
                .mapToDouble(k -> (k == 0 ? sign : 1) * unit * system[0][SIZE + k].doubleValue())
                .map(number -> Math.abs(number) < 1 / HUGE ? 0 : number)
                .toArray();
    }

    /** Adds a choice's part to the equation of its state. */
    private void add(int state, int action, BigDecimal chance, BigDecimal[] equation) {
        TimedModel.Choice choice = rows.get(state).get(action);
        boolean discounted = criterion.kind() == Criterion.Kind.DISCOUNTED;
        BigDecimal own = time != Time.RATES
                ? BigDecimal.ONE
                : new BigDecimal(Arrays.stream(choice.weights()).sum())
                        .add(discounted ? new BigDecimal(-Math.log(criterion.discount())) : TINY);
        equation[state] = equation[state].add(chance.multiply(own));
        for (int k = 0; k < choice.targets().length; k++) {
            BigDecimal kept = time == Time.RATES
                    ? BigDecimal.ONE
                    : discounted
                            ? new BigDecimal(criterion.discount()).pow((int) choice.durations()[k])
                            : BigDecimal.ONE.subtract(TINY.multiply(new BigDecimal(choice.durations()[k])));
            int to = choice.targets()[k];
            equation[to] = equation[to].subtract(chance.multiply(kept).multiply(new BigDecimal(choice.weights()[k])));
        }
        for (int k = 0; k <= tables.length; k++) {
            double amount = k > 0
                    ? tables[k - 1][2 * state + action]
                    : criterion.kind() == Criterion.Kind.REACH ? 0 : choice.reward();
            equation[SIZE + k] = equation[SIZE + k].add(chance.multiply(new BigDecimal(amount)));
        }
    }

    private BitSet reached(RandomPolicy policy, int start) {
        BitSet seen = new BitSet();
        seen.set(start);
        for (int place = 0; place < SIZE * CHOICES * SIZE; place++) {
            int choice = place / SIZE % CHOICES;
            if (seen.get(choice / 2)
                    && moves(choice, place % SIZE) > 0
                    && policy.probability(0, choice / 2, choice % 2) > 0) {
                seen.set(place % SIZE);
            }
        }
        return seen;
    }

    private double[] overHorizon(RandomPolicy policy) {
        double[] point = new double[1 + tables.length];
        double[] visits = new double[(criterion.steps() + 1) * SIZE];
        visits[0] = 1;
        for (int j = 0; j < columns.size(); j++) {
            int choice = j % CHOICES;
            if (visits[j / 2] > 0 && rows.get(choice / 2).isEmpty()) {
                return null;
            }
            double frequency = offers(choice) ? visits[j / 2] * policy.probability(j / CHOICES, choice / 2, j % 2) : 0;
            for (int k = 0; k < point.length; k++) {
                point[k] += frequency * columns.get(j)[k];
            }
            for (int to = 0; to < SIZE; to++) {
                visits[(j / CHOICES + 1) * SIZE + to] += frequency * moves(choice, to);
            }
        }
        return point;
    }

    /** Returns the greatest reward within some bounds, or minus infinity if they cannot be kept. */
    double best(List<Bound> bounds) {
        if (columns.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        List<PreciseSimplex.Rule> rules = new ArrayList<>(balance);
        bounds.forEach(bound -> rules.add(
                new PreciseSimplex.Rule(row(j -> columns.get(j)[1 + bound.measure]), bound.side, bound.amount)));
        return PreciseSimplex.maximise(row(j -> columns.get(j)[0]), rules);
    }
}
