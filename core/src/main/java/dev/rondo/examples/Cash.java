package dev.rondo.examples;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A bank branch over five days: an armoured car brings or takes cash, and then customers do. */
final class Cash {
    private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri");
    private static final double[] MEAN_DEMAND = {4, 2, 5, 11, 16};
    private static final int LEAST_DEMAND = -10;
    private static final int DEMAND_LEVELS = 40;
    private static final double CAR = 12;
    private static final double INTEREST = 0.15;
    private static final double SHORTAGE = 25;

    private Cash() {}

    static Model.Builder builder(Parameters given) {
        int levels = given.integer("levels", 80, 1);
        int reach = given.integer("reach", 31, 0);
        int step = given.integer("step", 1, 1);
        SplittableRandom random = given.random();
        double[] demands = IntStream.range(0, DEMAND_LEVELS)
                .mapToDouble(k -> LEAST_DEMAND + k)
                .toArray();
        Model.Builder builder = Model.builder().minimize().discount(0.999).parallel();
        double[][] chances = new double[DAYS.size()][];
        builder.measure("cash", (day, cash, brought) -> cash + brought)
                .measure("visits", (day, cash, brought) -> brought == 0 ? 0 : 1)
                .measure(
                        "stock_out",
                        (day, cash, brought) -> Arrays.stream(chances[day])
                                .skip(cash + brought + 1L - LEAST_DEMAND)
                                .sum());
        for (int day = 0; day < DAYS.size(); day++) {
            double[] chance = Distributions.bell(demands, MEAN_DEMAND[day] + random.nextDouble(-1, 1), 6);
            chances[day] = chance;
            builder.phase(DAYS.get(day), Grid.of(Axis.integer("cash", 0, levels - 1)), (cash, choices) -> {
                for (int loads = -Math.min(reach, cash / step);
                        loads <= Math.min(reach, (levels - 1 - cash) / step);
                        loads++) {
                    int stock = cash + loads * step;
                    Outcomes outcomes = choices.action(loads * step);
                    double cost = (loads == 0 ? 0 : CAR) + INTEREST / step * stock;
                    for (int k = DEMAND_LEVELS - 1; k >= 0; k--) {
                        int left = stock - (LEAST_DEMAND + k);
                        cost += SHORTAGE * Math.max(-left, 0) * chance[k];
                        outcomes.to(Math.max(0, Math.min(levels - 1, left)), chance[k]);
                    }
                    outcomes.reward(cost);
                }
            });
        }
        return builder;
    }
}
