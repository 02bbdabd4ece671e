package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Models whose rows are short, uneven or all different, so that stencils help little. */
final class Irregular {
    private Irregular() {}

    /** Prey and predators on a lattice, one birth or death at a time, with a choice of how hard to harvest. */
    static Model lattice() {
        int side = 200;
        return Model.builder()
                .discount(0.99)
                .parallel()
                .phase(side * side, (state, choices) -> {
                    int row = state / side;
                    int column = state % side;
                    double prey = (row + 1.0) / side;
                    double predators = (column + 1.0) / side;
                    for (int effort = 0; effort < 4; effort++) {
                        double[] chances = {
                            prey * (1 - prey) / 2 + 0.01,
                            (0.3 * predators + 0.04 * effort) * prey,
                            prey * predators / 4 + 0.005,
                            (0.15 + 0.015 * effort) * predators
                        };
                        choices.action(effort)
                                .reward(0.3 * effort * prey - 0.04 * effort * effort - 0.2 * predators)
                                .to(Math.min(side - 1, row + 1) * side + column, chances[0])
                                .to(Math.max(0, row - 1) * side + column, chances[1])
                                .to(row * side + Math.min(side - 1, column + 1), chances[2])
                                .to(row * side + Math.max(0, column - 1), chances[3])
                                .to(state, 1 - Arrays.stream(chances).sum());
                    }
                })
                .build();
    }

    /** A hospital ward over a week: so many beds are taken and so many patients wait, of whom some are admitted. */
    static Model ward() {
        int beds = 160;
        int list = 40;
        Model.Builder builder = Model.builder().minimize().discount(0.999).parallel();
        for (int day = 0; day < 7; day++) {
            double leaving = (day < 5 ? 6.0 : 3.0) / beds;
            double[] referrals =
                    day < 5 ? new double[] {0.22, 0.35, 0.28, 0.15} : new double[] {0.67, 0.27, 0.05, 0.01};
            builder.phase(beds * list, (state, choices) -> {
                for (int admitted = 0;
                        admitted <= Math.min(5, state % list) && state / list + admitted < beds;
                        admitted++) {
                    int taken = state / list + admitted;
                    Outcomes outcomes = choices.action(admitted)
                            .reward(0.2 * (state % list)
                                    + 30 * Math.max(0, (double) taken / beds - 0.6)
                                    + 0.05 * admitted * admitted);
                    double[] changes = new double[13];
                    Arrays.setAll(changes, k -> Math.exp(-Math.pow(k - 8.7 + leaving * taken, 2) / 10));
                    double sum = Arrays.stream(changes).sum();
                    for (int k = 0; k < changes.length * referrals.length; k++) {
                        int next = Math.max(0, Math.min(beds - 1, taken + k / referrals.length - 6));
                        int waiting = Math.min(list - 1, state % list - admitted + k % referrals.length);
                        outcomes.to(
                                next * list + waiting,
                                changes[k / referrals.length] / sum * referrals[k % referrals.length]);
                    }
                }
            });
        }
        return builder.build();
    }

    /** A random graph in which most rows are short, a few are long, and three moves in ten lead to one of 50 hubs. */
    static Model hubs() {
        int states = 200_000;
        SplittableRandom random = new SplittableRandom(0);
        int[] hubs = random.ints(50, 0, states).toArray();
        return Model.builder()
                .discount(0.95)
                .phase(states, (state, choices) -> {
                    for (int action = 0, actions = 1 + random.nextInt(5); action < actions; action++) {
                        Outcomes outcomes = choices.action(action).reward(random.nextGaussian());
                        double[] weights = random.doubles(
                                        (long) Math.min(200, 1 + Math.pow(random.nextDouble(), -0.7)), 0.05, 1)
                                .toArray();
                        double sum = Arrays.stream(weights).sum();
                        for (double weight : weights) {
                            outcomes.to(
                                    random.nextInt(10) < 3 ? hubs[random.nextInt(hubs.length)] : random.nextInt(states),
                                    weight / sum);
                        }
                    }
                })
                .build();
    }

    /** A stock that shrinks and is restocked month by month, with three outcomes a choice and chances of their own. */
    static Model fishery() {
        int levels = 4000;
        SplittableRandom random = new SplittableRandom(0);
        Model.Builder builder = Model.builder().discount(0.995);
        for (int month = 0; month < 12; month++) {
            double kept = 0.9 + 0.01 * (month % 5);
            double price = 1 + 0.3 * Math.sin(month);
            builder.phase(levels, (stock, choices) -> {
                for (int added = 0; added < 5; added++) {
                    int next = (int) (kept * stock + 0.03 * added * levels);
                    double low = random.nextDouble(0.2, 0.45);
                    double high = random.nextDouble(0.2, 0.45);
                    choices.action(added)
                            .reward(price * Math.sqrt((double) stock / levels) - 0.03 * added)
                            .to(Math.min(levels - 1, next), low)
                            .to(Math.min(levels - 1, next + 7), 1 - low - high)
                            .to(Math.min(levels - 1, next + 14), high);
                }
            });
        }
        return builder.build();
    }
}
