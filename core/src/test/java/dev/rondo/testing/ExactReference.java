package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The exact answers of a tiny model, from trying every policy. States are numbered phase after phase. */
public final class ExactReference {
    private final TestModel model;
    private final int[] phaseOf;

    /** For each state and action, the probability of each state and then the reward. */
    private final Rational[][][] rows;

    public ExactReference(TestModel model) {
        this.model = model;
        phaseOf = IntStream.range(0, model.phases())
                .flatMap(phase -> IntStream.generate(() -> phase).limit(model.states(phase)))
                .toArray();
        rows = new Rational[phaseOf.length][][];
        Arrays.setAll(
                rows,
                flat -> Arrays.stream(model.rows()[phaseOf[flat]][0][flat - model.firstState(phaseOf[flat])])
                        .map(row -> expand(phaseOf[flat], 0, row))
                        .toArray(Rational[][]::new));
    }

    private Rational[] expand(int phase, int layer, Row row) {
        Rational[] result = new Rational[phaseOf.length + 1];
        Arrays.fill(result, Rational.ZERO);
        result[phaseOf.length] = Rational.of(row.reward());
        Rational sum = row.leaks()
                ? Rational.ONE
                : Arrays.stream(row.probabilities()).mapToObj(Rational::of).reduce(Rational.ZERO, Rational::plus);
        for (int k = 0; k < row.targets().length; k++) {
            Rational weight = Rational.of(row.probabilities()[k]).over(sum).times(Rational.of(row.discounts()[k]));
            if (layer + 1 == model.rows()[phase].length) {
                int target = model.firstState((phase + 1) % model.phases()) + row.targets()[k];
                result[target] = result[target].plus(weight);
            } else {
                Rational[] later = expand(phase, layer + 1, model.rows()[phase][layer + 1][row.targets()[k]][0]);
                Arrays.setAll(result, i -> result[i].plus(weight.times(later[i])));
            }
        }
        return result;
    }

    public ExactChain chain(Policy policy) {
        return chain(IntStream.range(0, rows.length)
                .map(flat -> policy.action(phaseOf[flat], flat - model.firstState(phaseOf[flat])))
                .toArray());
    }

    /** Returns the chain of a policy whose chances stand for their shares. */
    ExactChain mixed(RandomPolicy policy) {
        int size = rows.length;
        Rational[][] moves = new Rational[size][];
        Rational[] rewards = new Rational[size];
        for (int flat = 0; flat < size; flat++) {
            Rational[] sum = new Rational[size + 1];
            Arrays.fill(sum, Rational.ZERO);
            Rational all = Rational.ZERO;
            for (int action = 0; action < rows[flat].length; action++) {
                Rational chance =
                        Rational.of(policy.probability(phaseOf[flat], flat - model.firstState(phaseOf[flat]), action));
                Rational[] row = rows[flat][action];
                Arrays.setAll(sum, i -> sum[i].plus(chance.times(row[i])));
                all = all.plus(chance);
            }
            Rational whole = all;
            moves[flat] =
                    Arrays.stream(sum, 0, size).map(part -> part.over(whole)).toArray(Rational[]::new);
            rewards[flat] = sum[size].over(whole);
        }
        return new ExactChain(moves, rewards);
    }

    private ExactChain chain(int[] actions) {
        int size = rows.length;
        return new ExactChain(
                IntStream.range(0, size)
                        .mapToObj(state -> Arrays.copyOf(rows[state][actions[state]], size))
                        .toArray(Rational[][]::new),
                IntStream.range(0, size)
                        .mapToObj(state -> rows[state][actions[state]][size])
                        .toArray(Rational[]::new));
    }

    Stream<ExactChain> chains() {
        return IntStream.range(0, (int) model.policies()).mapToObj(number -> {
            int[] actions = new int[rows.length];
            for (int state = 0, rest = number; state < rows.length; rest /= rows[state++].length) {
                actions[state] = rest % rows[state].length;
            }
            return chain(actions);
        });
    }

    /** Returns each state's value under an infinite-horizon criterion; null where the total is not finite. */
    public static Rational[] value(ExactChain chain, Criterion criterion) {
        if (criterion.kind() != Criterion.Kind.TOTAL) {
            return criterion.kind() == Criterion.Kind.AVERAGE
                    ? chain.gain()
                    : chain.discounted(Rational.of(criterion.discount()));
        }
        Rational[] activity = chain.longRun(Arrays.stream(chain.rewards())
                .map(reward -> reward.times(reward))
                .toArray(Rational[]::new));
        Rational[] totals = chain.bias();
        Arrays.setAll(totals, state -> activity[state].signum() == 0 ? totals[state] : null);
        return totals;
    }

    /** Returns each state's best finite value, or null if no policy gives one. */
    public Rational[] optimum(Criterion criterion) {
        Rational[] best = new Rational[rows.length];
        chains().map(chain -> value(chain, criterion))
                .forEach(values -> Arrays.setAll(best, state -> better(best[state], values[state])));
        return best;
    }

    private Rational better(Rational one, Rational other) {
        return one == null ? other : other == null || one.compareTo(other) > 0 != model.minimizes() ? one : other;
    }

    /** Returns whether some policy can earn or pay for ever without losing more than {@code slack} a step. */
    public boolean canGoOnWithoutLoss(double slack) {
        return chains().anyMatch(chain -> {
            Rational[] gain = chain.gain();
            return IntStream.range(0, rows.length)
                    .anyMatch(state -> chain.isRecurrent(state)
                            && chain.rewards()[state].signum() != 0
                            && gain[state]
                                            .times(Rational.of(model.minimizes() ? -1 : 1))
                                            .compareTo(Rational.of(-slack))
                                    >= 0);
        });
    }

    /** Returns the values by step of a horizon that starts in phase 0: the best, or those of a policy by step. */
    public Rational[][] horizon(Criterion criterion, Optional<Policy> policy) {
        Rational[][] values = new Rational[criterion.steps() + 1][rows.length];
        Arrays.stream(values).forEach(step -> Arrays.fill(step, Rational.ZERO));
        for (int step = criterion.steps() - 1; step >= 0; step--) {
            int phase = step % model.phases();
            for (int state = 0; state < model.states(phase); state++) {
                int flat = model.firstState(phase) + state;
                Rational best = null;
                for (int action = 0; action < rows[flat].length; action++) {
                    if (policy.isEmpty() || policy.get().action(step, state) == action) {
                        Rational[] row = rows[flat][action];
                        best = better(
                                best,
                                row[rows.length].plus(Rational.of(criterion.discount())
                                        .times(ExactChain.dot(values[step + 1], row))));
                    }
                }
                values[step][flat] = best;
            }
        }
        return values;
    }
}
