package dev.rondo.examples;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;

/** A home battery over 24 hours. It buys and sells at a daily tariff times a price level that follows a Markov chain. */
final class Battery {
    private static final double CAPACITY = 10;
    private static final double POWER = 2.3;
    private static final double EFFICIENCY = 0.93;
    private static final double KEPT = 0.998;

    private Battery() {}

    static Model.Builder builder(Parameters given) {
        Axis charge = Axis.continuous("charge", 0, CAPACITY, given.integer("levels", 101, 2));
        Axis price = Axis.tauchen("price", given.integer("prices", 15, 2), 1, 0.85, 0.13, 2.5);
        int settings = given.integer("settings", 10, 1);
        Grid grid = Grid.of(charge, price);
        Model.Builder builder = Model.builder().discount(0.9995).parallel();
        builder.measure("charge", (hour, state, action) -> grid.value(state, charge));
        for (int hour = 0; hour < 24; hour++) {
            double tariff = 0.25 - 0.1 * StrictMath.cos((hour - 2) * Math.PI / 6);
            builder.phase(hour + ":00", grid, grid.decisions((at, moves) -> {
                double stored = at.get(charge);
                for (int setting = -settings; setting <= settings; setting++) {
                    double flow = Math.max(-stored, Math.min(CAPACITY - stored, POWER * setting / settings));
                    double bought = flow > 0 ? flow / EFFICIENCY : flow * EFFICIENCY;
                    moves.action(setting)
                            .reward(-tariff * at.get(price) * bought)
                            .to(KEPT * (stored + flow));
                }
            }));
        }
        return builder;
    }
}
