package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The suite's models that are no examples. Each is given as other solvers would get it, without stages. */
final class Families {
    private Families() {}

    /** Returns a chain on evenly spaced scores from -2.5 to 2.5, in which each keeps this share of the last. */
    static double[][] persistent(int levels, double kept) {
        return IntStream.range(0, levels)
                .mapToObj(now -> shares(IntStream.range(0, levels)
                        .mapToDouble(next -> Math.exp(
                                -Math.pow(score(next, levels) - kept * score(now, levels), 2) / (2 - 2 * kept * kept)))
                        .toArray()))
                .toArray(double[][]::new);
    }

    private static double score(int level, int levels) {
        return 5.0 * level / (levels - 1) - 2.5;
    }

    private static double[] shares(double[] weights) {
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    private static double[] times(double factor, double[] weights) {
        return Arrays.stream(weights).map(weight -> factor * weight).toArray();
    }

    /** Each hour a store buys or sells at a Markov price, and its charge falls between two grid points. */
    static Model battery() {
        int charges = 101;
        int prices = 15;
        double[][] chain = persistent(prices, 0.85);
        Model.Builder builder = Model.builder().discount(0.9995).parallel();
        for (int hour = 0; hour < 24; hour++) {
            double tariff = 0.1 + 0.05 * Math.sin(hour * Math.PI / 6);
            builder.phase(charges * prices, (state, choices) -> {
                int charge = state / prices;
                int price = state % prices;
                for (int move = -10; move <= 10; move++) {
                    double flow = Math.max(-charge, Math.min(charges - 1 - charge, 2.3 * move));
                    double after = 0.998 * (charge + flow);
                    int below = (int) after;
                    choices.action(move)
                            .reward(-tariff
                                    * Math.exp(0.3 * score(price, prices))
                                    * flow
                                    * (flow > 0 ? 1 / 0.93 : 0.93))
                            .toConsecutive(below * prices, times(1 - (after - below), chain[price]))
                            .toConsecutive((below + 1) * prices, times(after - below, chain[price]));
                }
            });
        }
        return builder.build();
    }

    /** Each quarter a household with a Markov income picks its next assets from a grid. */
    static Model savings() {
        int points = 400;
        int incomes = 7;
        double[][] chain = persistent(incomes, 0.9);
        IntToDoubleFunction assets = point -> 40 * Math.pow(point / (points - 1.0), 2);
        Model.Builder builder = Model.builder().discount(0.99).parallel();
        for (double season : new double[] {0.8, 1, 1.3, 0.9}) {
            builder.phase(points * incomes, (state, choices) -> {
                double cash = 1.008 * assets.applyAsDouble(state / incomes)
                        + season * Math.exp(0.4 * score(state % incomes, incomes));
                for (int next = 0; next < points && cash - assets.applyAsDouble(next) > 0.01; next++) {
                    choices.action(next)
                            .reward(Math.log(cash - assets.applyAsDouble(next)))
                            .toConsecutive(next * incomes, chain[state % incomes]);
                }
            });
        }
        return builder.build();
    }

    /** A queue over the half hours of a week, with a choice of staff: many small phases. */
    static Model staffing() {
        int room = 150;
        Model.Builder builder = Model.builder().minimize().discount(0.9999);
        for (int slot = 0; slot < 336; slot++) {
            double calls = 6 + 4 * Math.sin(slot * Math.PI / 24) + Math.sin(slot);
            double[][] changes = IntStream.rangeClosed(0, 12)
                    .mapToObj(busy -> shares(IntStream.rangeClosed(-12, 12)
                            .mapToDouble(change ->
                                    Math.exp(-Math.pow(change - calls + 1.1 * busy, 2) / (2 * calls + 2.2 * busy)))
                            .toArray()))
                    .toArray(double[][]::new);
            builder.phase(room, (waiting, choices) -> {
                for (int staff = 1; staff <= 12; staff++) {
                    Outcomes outcomes = choices.action(staff).reward(0.3 * waiting + staff);
                    for (int change = -12; change <= 12; change++) {
                        outcomes.to(
                                Math.max(0, Math.min(room - 1, waiting + change)),
                                changes[Math.min(staff, waiting + 2)][change + 12]);
                    }
                }
            });
        }
        return builder.build();
    }

    /** A slippery grid with walls, where every step costs 1 until the middle is reached. */
    static Model maze() {
        int side = 500;
        int goal = side * side / 2 + side / 2;
        SplittableRandom random = new SplittableRandom(0);
        boolean[] wall = new boolean[side * side];
        for (int cell = 0; cell < wall.length; cell++) {
            wall[cell] = random.nextInt(5) == 0 && Math.abs(cell - goal) > 3;
        }
        int[] across = {1, 0, -1, 0};
        IntBinaryOperator step = (cell, way) -> {
            int x = cell % side + across[way % 4];
            int y = cell / side + across[(way + 1) % 4];
            return cell == goal || Math.min(x, y) < 0 || Math.max(x, y) >= side || wall[y * side + x]
                    ? cell
                    : y * side + x;
        };
        return Model.builder()
                .minimize()
                .discount(0.999)
                .parallel()
                .phase(side * side, (cell, choices) -> {
                    for (int way = 0; way < 4; way++) {
                        choices.action(way)
                                .reward(cell == goal ? 0 : 1)
                                .to(step.applyAsInt(cell, way), 0.8)
                                .to(step.applyAsInt(cell, way + 1), 0.1)
                                .to(step.applyAsInt(cell, way + 3), 0.1);
                    }
                })
                .build();
    }
}
