package dev.rondo.examples;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.SplittableRandom;

/** Random successors and rewards: no structure to exploit. */
final class Garnet {
    private Garnet() {}

    static Model.Builder builder(Parameters given) {
        int phases = given.integer("phases", 12, 1);
        int states = given.integer("states", 20_000, 1);
        int actions = given.integer("actions", 8, 1);
        int branching = given.integer("branching", 10, 1);
        SplittableRandom seeds = given.random();
        Model.Builder builder =
                Model.builder().normalize().discount(phases == 1 ? 0.99 : 0.999).parallel();
        for (int phase = 0; phase < phases; phase++) {
            long seed = seeds.nextLong();
            builder.phase(states, (state, choices) -> {
                // A generator per state gives the same model in whatever order the states are built.
                SplittableRandom random = new SplittableRandom(seed + state);
                for (int action = 0; action < actions; action++) {
                    Outcomes outcomes = choices.action(action).reward(random.nextGaussian());
                    for (int k = 0; k < branching; k++) {
                        outcomes.to(random.nextInt(states), random.nextExponential());
                    }
                }
            });
        }
        return builder;
    }
}
