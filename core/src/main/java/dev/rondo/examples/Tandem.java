package dev.rondo.examples;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Tuples;

/** Two queues in series, each served at one of three speeds: one phase, slow to mix. */
final class Tandem {
    private static final double[] SPEEDS = {0.1, 0.22, 0.34};

    private Tandem() {}

    static Model.Builder builder(Parameters given) {
        int room = given.integer("room", 300, 1);
        double arrival = given.random().nextDouble(0.27, 0.29);
        Tuples queues = Tuples.of(room, room);
        Tuples speeds = Tuples.of(SPEEDS.length, SPEEDS.length);
        return Model.builder()
                .minimize()
                .discount(0.999)
                .parallel()
                .measure("customers", (phase, state, action) -> queues.get(state, 0) + queues.get(state, 1))
                .measure("full", (phase, state, action) -> queues.get(state, 0) == room - 1 ? 1 : 0)
                .phase(
                        "",
                        Grid.of(Axis.integer("first_queue", 0, room - 1), Axis.integer("second_queue", 0, room - 1)),
                        (state, choices) -> {
                            int first = queues.get(state, 0);
                            int second = queues.get(state, 1);
                            for (int action = 0; action < speeds.size(); action++) {
                                double one = SPEEDS[speeds.get(action, 0)];
                                double two = SPEEDS[speeds.get(action, 1)];
                                choices.action(action)
                                        .reward(0.02 * first + 0.03 * second + 20 * (one * one + two * two))
                                        .to(
                                                first > 0 && second < room - 1
                                                        ? queues.index(first - 1, second + 1)
                                                        : state,
                                                one)
                                        .to(queues.index(first, Math.max(0, second - 1)), two)
                                        .to(state, 1 - arrival - one - two)
                                        .to(queues.index(Math.min(room - 1, first + 1), second), arrival);
                            }
                        });
    }
}
