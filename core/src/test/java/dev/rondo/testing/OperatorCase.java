package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Risk;
import dev.rondo.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small random model with an operator, and that operator by the duals of nature's linear programs, which need no sorting. */
final class OperatorCase {
    enum Kind {
        EXPECTATION,
        INTERVALS,
        L1,
        CVAR,
        AVERSION
    }

    record Outcome(int next, double chance, double low, double high, double reward, double factor) {}

    record Choice(double own, double radius, List<Outcome> outcomes, double leak) {}

    final Kind kind;
    final double logit;
    final double amount;
    final boolean optimistic;
    final int sign;
    final int leadIn;

    /** By phase, layer, node and action. All numbers are rewards. */
    final Choice[][][][] rows;

    private final SplittableRandom random;
    private final boolean ends;
    private final int onlySign;
    private final boolean byOutcome;

    /** A case for a goal has intervals that do not start at 0, and numbers of one sign. */
    OperatorCase(SplittableRandom random, boolean mayEnd, boolean forAGoal) {
        this.random = random;
        kind = forAGoal ? Kind.INTERVALS : Kind.values()[random.nextInt(Kind.values().length)];
        logit = !forAGoal && (kind == Kind.EXPECTATION || random.nextInt(3) == 0) ? pick(1e-3, 0.3, 1, 20) : 0;
        amount = kind == Kind.CVAR ? pick(1e-9, 0.1, 0.5, 0.9, 1) : pick(1e-13, 1e-3, 0.2, 2, 300);
        optimistic = (kind == Kind.INTERVALS || kind == Kind.L1) && random.nextBoolean();
        sign = random.nextBoolean() ? 1 : -1;
        onlySign = forAGoal ? (random.nextBoolean() ? 1 : -1) : 0;
        ends = mayEnd && random.nextBoolean();
        byOutcome = random.nextBoolean();
        int[] sizes = random.ints(1 + random.nextInt(3), 1, 5).toArray();
        leadIn = random.nextInt(3) == 0 ? random.nextInt(sizes.length) : 0;
        rows = new Choice[sizes.length][][][];
        for (int phase = 0; phase < sizes.length; phase++) {
            int successors = sizes[next(phase)];
            int nodes = (kind == Kind.EXPECTATION || kind == Kind.AVERSION) && random.nextInt(3) == 0
                    ? 1 + random.nextInt(3)
                    : 0;
            Choice[][] decisions = layer(sizes[phase], 3, nodes > 0 ? nodes : successors);
            rows[phase] = nodes == 0
                    ? new Choice[][][] {decisions}
                    : new Choice[][][] {decisions, layer(nodes, 1, successors)};
        }
    }

    int next(int phase) {
        return phase + 1 < rows.length ? phase + 1 : leadIn;
    }

    private double pick(double... numbers) {
        return numbers[random.nextInt(numbers.length)];
    }

    private double reward() {
        return onlySign == 0 ? random.nextInt(-30, 31) / 10.0 : onlySign * pick(0, 0, 0.5, 2);
    }

    private Choice[][] layer(int size, int mostChoices, int successors) {
        return Stream.generate(() -> Stream.generate(() -> choice(successors))
                        .limit(1 + random.nextInt(mostChoices))
                        .toArray(Choice[]::new))
                .limit(size)
                .toArray(Choice[][]::new);
    }

    private Choice choice(int successors) {
        double[] weights = IntStream.range(0, 1 + random.nextInt(4))
                .mapToDouble(k -> k > 0 && onlySign == 0 && random.nextInt(5) == 0 ? 0 : 1 + random.nextInt(4))
                .toArray();
        boolean hasIntervals = kind == Kind.INTERVALS && random.nextInt(4) > 0;
        double leak = ends && !hasIntervals && random.nextInt(5) == 0 ? 0.25 : 0;
        List<Outcome> outcomes = new ArrayList<>();
        for (double weight : weights) {
            double chance = weight / Arrays.stream(weights).sum() * (1 - leak);
            double factor = ends && !hasIntervals && random.nextInt(5) == 0 ? pick(0, onlySign == 0 ? 0.5 : 0) : 1;
            outcomes.add(new Outcome(
                    random.nextInt(successors),
                    chance,
                    hasIntervals ? chance * pick(onlySign == 0 ? 0 : 0.5, 0.7, 1) : chance,
                    hasIntervals ? Math.min(1, chance + pick(0, 0.1, 1)) : chance,
                    byOutcome && factor == 1 ? reward() : 0,
                    factor));
        }
        return new Choice(reward(), pick(0, 0.1, 0.7, 3), outcomes, leak);
    }

    private void describe(Choice choice, Outcomes outcomes, boolean withIntervals) {
        outcomes.reward(sign * choice.own);
        for (Outcome outcome : choice.outcomes) {
            if (outcome.low < outcome.high && withIntervals) {
                outcomes.toWithin(outcome.next, outcome.low, outcome.high, sign * outcome.reward);
            } else if (outcome.factor < 1) {
                outcomes.to(outcome.next, outcome.chance, outcome.factor);
            } else {
                outcomes.toWithReward(outcome.next, outcome.chance, sign * outcome.reward);
            }
        }
    }

    Model build(boolean withIntervals) {
        Model.Builder builder = Model.builder().allowLeaks().keepOutcomes().leadIn(leadIn);
        for (Choice[][][] phase : rows) {
            builder.phase(
                    phase[0].length,
                    (state, choices) -> IntStream.range(0, phase[0][state].length)
                            .forEach(
                                    action -> describe(phase[0][state][action], choices.action(action), withIntervals)),
                    Arrays.stream(phase)
                            .skip(1)
                            .map(nodes -> Stage.of(
                                    nodes.length,
                                    (node, outcomes) -> describe(nodes[node][0], outcomes, withIntervals)))
                            .toArray(Stage[]::new));
        }
        return (sign < 0 ? builder.minimize() : builder).build();
    }

    Criterion applyTo(Criterion plain) {
        Criterion criterion = logit > 0 ? plain.logit(logit) : plain;
        if (kind == Kind.EXPECTATION) {
            return criterion;
        }
        Risk risk =
                switch (kind) {
                    case L1 -> Risk.robust((phase, state, action) -> rows[phase][0][state][action].radius);
                    case CVAR -> Risk.cvar(amount);
                    case AVERSION -> Risk.aversion(amount);
                    default -> Risk.intervals();
                };
        return criterion.facing(optimistic ? risk.optimistic() : risk);
    }

    /** Returns a phase's values, under a policy if there is one. {@code earns} is 1, or 0 where rewards do not count; an end is worth {@code end}. */
    double[] step(int phase, double[] next, double discount, double earns, double end, IntFunction<double[]> policy) {
        double[] values = next;
        for (int layer = rows[phase].length - 1; layer >= 0; layer--) {
            double[] later = values;
            double factor = layer == rows[phase].length - 1 ? discount : 1;
            values = new double[rows[phase][layer].length];
            for (int node = 0; node < values.length; node++) {
                double[] worths = Arrays.stream(rows[phase][layer][node])
                        .mapToDouble(choice -> worth(choice, later, factor, earns, end))
                        .toArray();
                values[node] = combine(worths, layer > 0 || policy == null ? null : policy.apply(node));
            }
        }
        return values;
    }

    private double combine(double[] worths, double[] chances) {
        if (chances != null) {
            return IntStream.range(0, worths.length)
                    .filter(i -> chances[i] > 0)
                    .mapToDouble(i -> chances[i] * (worths[i] - logit * Math.log(chances[i])))
                    .sum();
        }
        double best = Arrays.stream(worths).max().orElseThrow();
        return logit == 0
                ? best
                : best
                        + logit
                                * Math.log(Arrays.stream(worths)
                                        .map(worth -> Math.exp((worth - best) / logit))
                                        .sum());
    }

    private double worth(Choice choice, double[] next, double discount, double earns, double end) {
        List<Outcome> all = new ArrayList<>(choice.outcomes);
        all.removeIf(outcome -> outcome.high == 0 && kind != Kind.L1);
        if (choice.leak > 0) {
            all.add(new Outcome(0, choice.leak, choice.leak, choice.leak, 0, 0));
        }
        double side = optimistic ? -1 : 1;
        double[] x = all.stream()
                .mapToDouble(outcome -> side
                        * (earns * outcome.reward
                                + (outcome.factor == 0 ? end : discount * outcome.factor * next[outcome.next])))
                .toArray();
        double least = Arrays.stream(x).min().orElseThrow();
        if (Arrays.stream(x).anyMatch(Double::isInfinite)) {
            return side
                    * Arrays.stream(x).filter(Double::isInfinite).findFirst().orElseThrow();
        }
        double best = Double.NEGATIVE_INFINITY;
        for (double t : x) {
            double sum = 0;
            for (int k = 0; k < x.length; k++) {
                Outcome outcome = all.get(k);
                sum += switch (kind) {
                    case EXPECTATION -> outcome.chance * (x[k] - t);
                    case INTERVALS -> (x[k] > t ? outcome.low : outcome.high) * (x[k] - t);
                    case CVAR -> outcome.chance / amount * Math.min(0, x[k] - t);
                    case L1 -> outcome.chance * Math.min(0, x[k] - t);
                    case AVERSION -> outcome.chance * Math.expm1(amount * (least - x[k]));
                };
            }
            best = Math.max(
                    best,
                    kind == Kind.AVERSION
                            ? least - Math.log1p(sum) / amount
                            : t + sum - (kind == Kind.L1 ? choice.radius / 2 * (t - least) : 0));
        }
        return earns * choice.own + side * best;
    }
}
