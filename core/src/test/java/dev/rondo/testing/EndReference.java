package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Policy;
import dev.rondo.StateSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The exact answers of a tiny model to the questions about its end, from trying every policy. */
final class EndReference {
    /** What is asked. */
    enum Question {
        REACH,
        LEAST_REACH,
        BOUNDED_REACH,
        UNTIL,
        INFINITE
    }

    /** A finite value, or else the sign of an infinite one; neither if it is undefined. */
    record Value(Rational finite, int infinity) {
        boolean isDefined() {
            return finite != null || infinity != 0;
        }

        int compareTo(Value other) {
            return finite != null && other.finite != null
                    ? finite.compareTo(other.finite)
                    : Integer.compare(infinity, other.infinity);
        }

        boolean isWithin(double lower, double upper) {
            return finite == null
                    ? (infinity > 0 ? upper : -lower) == Double.POSITIVE_INFINITY
                    : lower < Double.POSITIVE_INFINITY
                            && upper > Double.NEGATIVE_INFINITY
                            && finite.isWithin(lower, upper);
        }
    }

    static final int STEPS = 4;

    private final Question question;
    private final TestModel model;
    private final StateSet goal;
    private final ExactReference totals;
    private final ExactReference chances;
    private final int missed;

    EndReference(TestModel model, Question question, StateSet goal, StateSet avoided) {
        this.question = question;
        this.model = model;
        this.goal = goal;
        TestModel ended = question == Question.INFINITE ? model : ended(avoided, false);
        totals = new ExactReference(ended);
        chances = new ExactReference(new TestModel(ended(avoided, true).rows(), question == Question.LEAST_REACH));
        missed = signs(model, goal, avoided).equals(Set.of(-1)) ? -1 : 1;
    }

    /** Returns the signs, other than zero, of what the steps that can be taken before the end are expected to earn. */
    static Set<Integer> signs(TestModel model, StateSet goal, StateSet avoided) {
        Set<Integer> signs = new HashSet<>();
        for (int phase = 0; phase < model.phases(); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                boolean ends = goal.contains(phase, state) || avoided.contains(phase, state);
                for (int action = 0; !ends && action < model.actions(phase, state); action++) {
                    double reward = model.product(phase, state, action).reward();
                    double terms = model.mapRows((row, place) -> row.withReward(Math.abs(row.reward())))
                            .product(phase, state, action)
                            .reward();
                    signs.add(Math.abs(reward) <= 1e-14 * terms ? 0 : (int) Math.signum(reward));
                }
            }
        }
        signs.remove(0);
        return signs;
    }

    private TestModel ended(StateSet avoided, boolean forChance) {
        return model.mapRows((row, place) -> {
            boolean reached = place[1] == 0 && goal.contains(place[0], place[2]);
            if (reached || (place[1] == 0 && avoided.contains(place[0], place[2]))) {
                return Row.of(reached && forChance ? 1 : 0);
            }
            boolean last = place[1] == model.rows()[place[0]].length - 1;
            double[] discounts = IntStream.range(0, row.targets().length)
                    .mapToDouble(k -> last
                                    && Double.compare(row.discounts()[k], -0.0) == 0
                                    && goal.contains((place[0] + 1) % model.phases(), row.targets()[k])
                            ? 1
                            : row.discounts()[k])
                    .toArray();
            return new Row(forChance ? 0 : row.reward(), row.targets(), row.probabilities(), discounts);
        });
    }

    boolean minimizes() {
        return question == Question.LEAST_REACH || (question.compareTo(Question.UNTIL) >= 0 && model.minimizes());
    }

    /** Returns whether some policy has a cycle that does not lose, for which a total may be refused. */
    boolean hasCycleWithoutLoss(double slack) {
        return question.compareTo(Question.UNTIL) >= 0 && totals.canGoOnWithoutLoss(slack);
    }

    /** Returns the values of the first step, or of all phases, by flat state. */
    Value[] earned(Policy policy) {
        return switch (question) {
            case REACH, LEAST_REACH -> finite(ExactReference.value(chances.chain(policy), Criterion.total()));
            case BOUNDED_REACH -> bounded(Optional.of(policy));
            case UNTIL -> until(policy);
            case INFINITE -> total(totals.chain(policy));
        };
    }

    /** One more step lets the goal's own row pay the prize. */
    private Value[] bounded(Optional<Policy> policy) {
        return finite(chances.horizon(
                        Criterion.horizon(STEPS + 1),
                        policy.map(given -> (step, state) -> step < STEPS ? given.action(step, state) : 0))[0]);
    }

    private static Value[] finite(Rational[] values) {
        return Arrays.stream(values).map(value -> new Value(value, 0)).toArray(Value[]::new);
    }

    private Value[] until(Policy policy) {
        Rational[] reached = ExactReference.value(chances.chain(policy), Criterion.total());
        Value[] values = finite(ExactReference.value(totals.chain(policy), Criterion.total()));
        Arrays.setAll(values, state -> reached[state].equals(Rational.ONE) ? values[state] : new Value(null, missed));
        return values;
    }

    private static Value[] total(ExactChain chain) {
        Rational[] gain = chain.gain();
        Rational[] finite = ExactReference.value(chain, Criterion.total());
        IntFunction<Rational[]> endsWith = sign -> chain.longRun(IntStream.range(0, gain.length)
                .mapToObj(state -> finite[state] == null && chain.isRecurrent(state) && gain[state].signum() == sign
                        ? Rational.ONE
                        : Rational.ZERO)
                .toArray(Rational[]::new));
        Rational[] up = endsWith.apply(1);
        Rational[] level = endsWith.apply(0);
        Rational[] down = endsWith.apply(-1);
        return IntStream.range(0, gain.length)
                .mapToObj(state -> new Value(
                        finite[state], level[state].signum() > 0 ? 0 : up[state].signum() - down[state].signum()))
                .toArray(Value[]::new);
    }

    /** Returns each state's best defined value, or null where it has none. */
    Value[] optimum() {
        if (question == Question.BOUNDED_REACH) {
            return bounded(Optional.empty());
        }
        Value[] best = new Value[model.firstState(model.phases())];
        for (int number = 0; number < model.policies(); number++) {
            int[][] actions = new int[model.phases()][];
            int rest = number;
            for (int phase = 0; phase < actions.length; phase++) {
                actions[phase] = new int[model.states(phase)];
                for (int state = 0; state < actions[phase].length; rest /= model.actions(phase, state++)) {
                    actions[phase][state] = rest % model.actions(phase, state);
                }
            }
            Value[] values = earned((phase, state) -> actions[phase][state]);
            Arrays.setAll(
                    best,
                    state -> values[state].isDefined()
                                    && (best[state] == null || values[state].compareTo(best[state]) > 0 != minimizes())
                            ? values[state]
                            : best[state]);
        }
        return best;
    }
}
