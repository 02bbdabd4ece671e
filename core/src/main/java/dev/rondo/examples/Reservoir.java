package dev.rondo.examples;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Tuples;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A hydro reservoir over 52 weeks. A state is the volume and an inflow class, which persists from week to week. */
final class Reservoir {
    private static final int WEEKS = 52;
    private static final int CLASSES = 7;
    private static final int RELEASES = 12;

    private Reservoir() {}

    static Model.Builder builder(Parameters given) {
        int levels = given.integer("levels", 300, 2);
        SplittableRandom random = given.random();
        Tuples states = Tuples.of(levels, CLASSES);
        Grid grid = Grid.of(Axis.integer("volume", 0, levels - 1), Axis.integer("inflow", 0, CLASSES - 1));
        double[] score = IntStream.range(0, CLASSES)
                .mapToDouble(k -> -2 + 4.0 * k / (CLASSES - 1))
                .toArray();
        double[][] follow = Arrays.stream(score)
                .mapToObj(now -> Distributions.bell(score, 0.75 * now, 0.66))
                .toArray(double[][]::new);
        Model.Builder builder = Model.builder().discount(0.999).parallel();
        builder.measure("volume", (week, state, action) -> states.get(state, 0))
                .measure("low", (week, state, action) -> states.get(state, 0) < levels / 10.0 ? 1 : 0);
        for (int week = 0; week < WEEKS; week++) {
            double angle = 2 * Math.PI * week / WEEKS;
            double[] inflow = Arrays.stream(score)
                    .map(s -> levels / 60.0 * (1 + 0.8 * StrictMath.sin(angle)) * StrictMath.exp(0.45 * s))
                    .toArray();
            double price = (1 + 0.5 * StrictMath.cos(angle)) * random.nextDouble(0.9, 1.1);
            builder.phase(Integer.toString(week + 1), grid, (state, choices) -> {
                int volume = states.get(state, 0);
                double[] chance = follow[states.get(state, 1)];
                for (int action = 0; action < RELEASES; action++) {
                    double release = Math.min((double) action * levels / 25 / (RELEASES - 1), volume);
                    Outcomes outcomes = choices.action(action)
                            .reward(price
                                    * StrictMath.pow(100 * release / levels, 0.8)
                                    * (0.7 + 0.3 * volume / levels));
                    for (int wetness = 0; wetness < CLASSES; wetness++) {
                        double after = Math.min(levels - 1, volume - release + inflow[wetness]);
                        int low = Math.min((int) after, levels - 2);
                        outcomes.to(states.index(low, wetness), (1 - (after - low)) * chance[wetness]);
                        outcomes.to(states.index(low + 1, wetness), (after - low) * chance[wetness]);
                    }
                }
            });
        }
        return builder;
    }
}
