package dev.rondo.testing;

import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.RandomPolicy;
import dev.rondo.Stage;
import dev.rondo.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A tiny random model with some features, and the same process without its stage. Every number is a short binary fraction,
 * so multiplying out and mixing actions round nothing, and the reference reads the very model that was built.
 *
 * @param choices each state's actions, which lead to the nodes of the stage if there is one
 * @param lumps what each node earns; none without a stage. A node leads to its own state or the next but one, with equal chances
 */
record FeatureModel(Time time, boolean costs, List<List<TimedModel.Choice>> choices, double[] lumps) {
    static final int SIZE = 4;
    private static final double[] RATES = {0.25, 0.5, 1, 3, 7, 0x1p-9, 512};

    /** What a model has besides its kind of time. */
    enum Part {
        STAGE,
        STAGE_REWARDS,
        DEAD_END,
        PERIOD
    }

    /** With {@code positive}, every step costs something, so that a total until a goal is defined. */
    static FeatureModel of(SplittableRandom random, Time time, Set<Part> parts, boolean positive) {
        List<List<TimedModel.Choice>> choices = new ArrayList<>();
        for (int state = 0; state < SIZE; state++) {
            // With a period, even states lead to odd ones and back.
            int parity = parts.contains(Part.PERIOD) ? 1 - state % 2 : -1;
            choices.add(Stream.generate(() -> choice(random, time, parity, positive))
                    .limit(
                            parts.contains(Part.DEAD_END) && state == SIZE - 1
                                    ? 0
                                    : state < 2 ? 2 : 1 + random.nextInt(2))
                    .toList());
        }
        double[] lumps = random.ints(
                        parts.contains(Part.STAGE) ? SIZE : 0, 0, parts.contains(Part.STAGE_REWARDS) ? 3 : 1)
                .asDoubleStream()
                .toArray();
        return new FeatureModel(time, positive || random.nextBoolean(), choices, lumps);
    }

    private static TimedModel.Choice choice(SplittableRandom random, Time time, int parity, boolean positive) {
        int width = time == Time.RATES && random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(2);
        double first = (1 + random.nextInt(7)) / 8.0;
        return new TimedModel.Choice(
                positive ? 1 + random.nextInt(9) : random.nextInt(-9, 10),
                random.nextInt(4),
                random.ints(width, 0, SIZE)
                        .map(target -> parity < 0 ? target : target / 2 * 2 + parity)
                        .toArray(),
                time == Time.RATES
                        ? random.ints(width, 0, RATES.length)
                                .mapToDouble(k -> RATES[k])
                                .toArray()
                        : width == 1 ? new double[] {1} : new double[] {first, 1 - first},
                random.ints(width, 1, 6)
                        .mapToDouble(k -> time == Time.DURATIONS ? k : 1)
                        .toArray());
    }

    Model.Builder builder() {
        Model.Builder builder = Model.builder()
                .time(time)
                .measure(
                        "amount",
                        (phase, state, action) -> choices.get(state).get(action).amount());
        builder.phase(SIZE, decisions(), lumps.length == 0 ? new Stage[0] : new Stage[] {stage()});
        if (choices.stream().anyMatch(List::isEmpty)) {
            builder.allowDeadEnds();
        }
        return costs ? builder.minimize() : builder;
    }

    Decisions decisions() {
        return (state, listed) -> {
            for (int action = 0; action < choices.get(state).size(); action++) {
                TimedModel.Choice choice = choices.get(state).get(action);
                Outcomes outcomes = listed.action(action).reward(choice.reward());
                for (int k = 0; k < choice.targets().length; k++) {
                    (time == Time.DURATIONS ? outcomes.lasting(choice.durations()[k]) : outcomes)
                            .to(choice.targets()[k], choice.weights()[k]);
                }
            }
        };
    }

    Stage stage() {
        return Stage.of(
                SIZE,
                (node, outcomes) -> outcomes.reward(lumps[node]).to(node, 0.5).to((node + 2) % SIZE, 0.5));
    }

    /** Returns the process with its stage multiplied out. */
    TimedModel flat() {
        return of(choices.stream()
                .map(all -> all.stream().map(this::multipliedOut).toList())
                .toList());
    }

    TimedModel of(List<List<TimedModel.Choice>> rows) {
        return new TimedModel(time, 1, rows.size(), costs, false, rows);
    }

    private TimedModel.Choice multipliedOut(TimedModel.Choice choice) {
        if (lumps.length == 0) {
            return choice;
        }
        int width = choice.targets().length;
        return new TimedModel.Choice(
                choice.reward()
                        + IntStream.range(0, width)
                                .mapToDouble(k -> choice.weights()[k] * lumps[choice.targets()[k]])
                                .sum(),
                choice.amount(),
                IntStream.range(0, 2 * width)
                        .map(k -> (choice.targets()[k / 2] + 2 * (k % 2)) % SIZE)
                        .toArray(),
                IntStream.range(0, 2 * width)
                        .mapToDouble(k -> choice.weights()[k / 2] / 2)
                        .toArray(),
                IntStream.range(0, 2 * width)
                        .mapToDouble(k -> choice.durations()[k / 2])
                        .toArray());
    }

    /** Returns the process in which each state has one choice: its own, weighted by a policy's chances. */
    TimedModel mixed(RandomPolicy policy) {
        List<List<TimedModel.Choice>> rows = flat().choices();
        return of(IntStream.range(0, SIZE)
                .mapToObj(state -> IntStream.range(0, rows.get(state).size())
                        .filter(action -> policy.probability(0, state, action) > 0)
                        .mapToObj(action -> weighted(rows.get(state).get(action), policy.probability(0, state, action)))
                        .reduce(FeatureModel::sum)
                        .stream()
                        .toList())
                .toList());
    }

    private static TimedModel.Choice weighted(TimedModel.Choice choice, double chance) {
        return new TimedModel.Choice(
                chance * choice.reward(),
                chance * choice.amount(),
                choice.targets(),
                Arrays.stream(choice.weights()).map(weight -> chance * weight).toArray(),
                choice.durations());
    }

    private static TimedModel.Choice sum(TimedModel.Choice one, TimedModel.Choice other) {
        return new TimedModel.Choice(
                one.reward() + other.reward(),
                one.amount() + other.amount(),
                IntStream.concat(Arrays.stream(one.targets()), Arrays.stream(other.targets()))
                        .toArray(),
                DoubleStream.concat(Arrays.stream(one.weights()), Arrays.stream(other.weights()))
                        .toArray(),
                DoubleStream.concat(Arrays.stream(one.durations()), Arrays.stream(other.durations()))
                        .toArray());
    }
}
