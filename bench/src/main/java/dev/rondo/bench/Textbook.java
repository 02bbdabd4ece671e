package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Textbook models that are slow to forget their start, or have very many actions or phases. */
final class Textbook {
    private Textbook() {}

    /** Optimal growth: each capital that can be afforded is an action, and nothing is random. */
    static Model growth() {
        int points = 3500;
        double[] capital = IntStream.range(0, points)
                .mapToDouble(i -> 1e-6 + 2.0 * i / points)
                .toArray();
        return Model.builder()
                .discount(0.95)
                .parallel()
                .phase(points, (state, choices) -> {
                    double output = Math.pow(capital[state], 0.65);
                    for (int kept = 0; kept < points && capital[kept] < output; kept++) {
                        choices.action(kept)
                                .reward(Math.log(output - capital[kept]))
                                .to(kept, 1);
                    }
                })
                .build();
    }

    /** One long queue with six rates of service. */
    static Model queue() {
        int room = 300_000;
        return Model.builder()
                .minimize()
                .discount(0.9999)
                .parallel()
                .phase(room, (length, choices) -> {
                    for (int effort = 0; effort < 6; effort++) {
                        double serve = 0.155 + 0.07 * effort;
                        choices.action(effort)
                                .reward(0.1 * Math.log1p(length) + 0.03 * effort * effort)
                                .to(Math.max(0, length - 1), serve)
                                .to(length, 0.65 - serve)
                                .to(Math.min(room - 1, length + 1), 0.35);
                    }
                })
                .build();
    }

    /** A stand of trees ages until it burns or is cut. */
    static Model forest() {
        int ages = 1_000_000;
        double fire = 1.5e-5;
        return Model.builder()
                .discount(0.99999)
                .parallel()
                .phase(ages, (age, choices) -> {
                    choices.action(0).to(0, fire).to(Math.min(ages - 1, age + 1), 1 - fire);
                    choices.action(1)
                            .reward(Math.pow(age / 2e4, 1.5) / (1 + Math.pow(age / 2e5, 2)) - 5)
                            .to(0, 1);
                })
                .build();
    }

    /** A bus engine's mileage grows by a Poisson amount until the engine is replaced. */
    static Model engine() {
        int miles = 20_000;
        double[] driven = new double[60];
        driven[0] = Math.exp(-20.5);
        for (int more = 1; more < driven.length; more++) {
            driven[more] = driven[more - 1] * 20.5 / more;
        }
        double mass = Arrays.stream(driven).sum();
        return Model.builder()
                .minimize()
                .discount(0.9999)
                .parallel()
                .phase(miles, (mileage, choices) -> {
                    for (int replace = 0; replace < 2; replace++) {
                        int start = replace == 0 ? mileage : 0;
                        Outcomes outcomes = choices.action(replace).reward(2e-5 * start + 10 * replace);
                        for (int more = 0; more < driven.length; more++) {
                            outcomes.to(Math.min(miles - 1, start + more), driven[more] / mass);
                        }
                    }
                })
                .build();
    }

    /** Swinging a pendulum up, on a grid of angle and speed with each step shared among four points. */
    static Model pendulum() {
        int side = 401;
        double tick = 0.02;
        return Model.builder()
                .minimize()
                .discount(0.999)
                .parallel()
                .phase(side * side, (state, choices) -> {
                    int around = state / side;
                    double angle = 2 * Math.PI * around / side;
                    double speed = 16.0 * (state % side) / (side - 1) - 8;
                    for (int push = 0; push < 9; push++) {
                        double torque = 0.77 * (push - 4);
                        double next = Math.max(-8, Math.min(8, speed + tick * (torque - 9.8 * Math.sin(angle))));
                        double x = around + tick * next * side / (2 * Math.PI);
                        double y = (next + 8) * (side - 1) / 16;
                        Outcomes outcomes = choices.action(push)
                                .reward(tick
                                        * (Math.pow(angle - Math.PI, 2)
                                                + 0.1 * speed * speed
                                                + 0.01 * torque * torque));
                        for (int corner = 0; corner < 4; corner++) {
                            int i = (int) Math.floor(x) + corner / 2;
                            int j = Math.min((int) y, side - 2) + corner % 2;
                            outcomes.to(
                                    Math.floorMod(i, side) * side + j, (1 - Math.abs(i - x)) * (1 - Math.abs(j - y)));
                        }
                    }
                })
                .build();
    }

    /** A small store under an hourly price: thousands of phases of 300 states. */
    static Model store() {
        int levels = 60;
        double[][] prices = Families.persistent(5, 0.8);
        SplittableRandom random = new SplittableRandom(0);
        Model.Builder builder = Model.builder().minimize().discount(0.99999);
        for (int hour = 0; hour < 24 * 91; hour++) {
            double base = 0.01 * (1 + 0.3 * Math.sin(hour * Math.PI / 12) + 0.05 * random.nextGaussian());
            builder.phase(levels * prices.length, (state, choices) -> {
                int level = state / prices.length;
                int price = state % prices.length;
                for (int action = 0; action < 7; action++) {
                    int move = Math.max(0, Math.min(levels - 1, level + action - 3)) - level;
                    Outcomes outcomes = choices.action(action)
                            .reward(base * (0.8 + 0.1 * price) * move * (move > 0 ? 1 / 0.95 : 0.95));
                    for (int next = 0; next < prices.length; next++) {
                        outcomes.to((level + move) * prices.length + next, prices[price][next]);
                    }
                }
            });
        }
        return builder.build();
    }
}
