package dev.rondo.testing;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Stage;
import dev.rondo.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A tiny random model in steps, rates or durations, with dead ends. Its states are numbered phase after phase. */
record TimedModel(Time time, int phases, int size, boolean costs, boolean staged, List<List<Choice>> choices) {
    /** One action: {@code weights} are rates, or probabilities in eighths, and lead to the next phase's states. */
    record Choice(double reward, double amount, int[] targets, double[] weights, double[] durations) {}

    private static final double[] RATES = {0.1, 0.3, 1, 2.5, 7, 1e-3, 1e3};

    static TimedModel of(SplittableRandom random, Time time, boolean positive) {
        int phases = time == Time.STEPS ? 1 + random.nextInt(3) : 1;
        int size = phases == 1 ? 1 + random.nextInt(5) : 2;
        List<List<Choice>> choices = new ArrayList<>();
        int rarity = time == Time.STEPS || random.nextBoolean() ? 6 : Integer.MAX_VALUE;
        for (int state = 0; state < phases * size; state++) {
            choices.add(Stream.generate(() -> choice(random, time, size, positive))
                    .limit(random.nextInt(rarity) == 0 ? 0 : 1 + random.nextInt(2))
                    .toList());
        }
        return new TimedModel(
                time,
                phases,
                size,
                positive || random.nextBoolean(),
                time == Time.STEPS && random.nextBoolean(),
                choices);
    }

    private static Choice choice(SplittableRandom random, Time time, int size, boolean positive) {
        int width = time == Time.RATES ? random.nextInt(4) : 1 + random.nextInt(2);
        double first = (1 + random.nextInt(7)) / 8.0;
        return new Choice(
                positive ? 0.1 + random.nextInt(9) : random.nextInt(-9, 10) / 3.0,
                random.nextInt(3),
                random.ints(width, 0, size).toArray(),
                time == Time.RATES
                        ? random.ints(width, 0, RATES.length)
                                .mapToDouble(k -> RATES[k])
                                .toArray()
                        : width == 1 ? new double[] {1} : new double[] {first, 1 - first},
                random.ints(width, 0, 8)
                        .mapToDouble(k -> time != Time.DURATIONS ? 1 : k == 0 ? 100 : k)
                        .toArray());
    }

    int states() {
        return choices.size();
    }

    int target(int state, Choice choice, int k) {
        return (state / size + 1) % phases * size + choice.targets[k];
    }

    /** Returns the same process, which earns its measure's amounts as rewards. */
    TimedModel measured(boolean asCosts) {
        return new TimedModel(
                time,
                phases,
                size,
                asCosts,
                staged,
                choices.stream()
                        .map(all -> all.stream()
                                .map(one -> new Choice(one.amount, one.amount, one.targets, one.weights, one.durations))
                                .toList())
                        .toList());
    }

    Model build() {
        Model.Builder builder = Model.builder()
                .time(time)
                .allowDeadEnds()
                .measure(
                        "amount",
                        (phase, state, action) ->
                                choices.get(phase * size + state).get(action).amount);
        for (int phase = 0; phase < phases; phase++) {
            List<List<Choice>> own = choices.subList(phase * size, (phase + 1) * size);
            Stage nodes = Stage.of(2 * size, (node, outcomes) -> {
                if (node % 2 < own.get(node / 2).size()) {
                    move(own.get(node / 2).get(node % 2), outcomes);
                } else {
                    outcomes.to(0, 1);
                }
            });
            builder.phase(
                    size,
                    (state, listed) -> {
                        for (int action = 0; action < own.get(state).size(); action++) {
                            Outcomes outcomes =
                                    listed.action(action).reward(own.get(state).get(action).reward);
                            if (staged) {
                                outcomes.to(2 * state + action, 1);
                            } else {
                                move(own.get(state).get(action), outcomes);
                            }
                        }
                    },
                    staged ? new Stage[] {nodes} : new Stage[0]);
        }
        return (costs ? builder.minimize() : builder).build();
    }

    private void move(Choice choice, Outcomes outcomes) {
        for (int k = 0; k < choice.targets.length; k++) {
            (time == Time.DURATIONS ? outcomes.lasting(choice.durations[k]) : outcomes)
                    .to(choice.targets[k], choice.weights[k]);
        }
    }
}
