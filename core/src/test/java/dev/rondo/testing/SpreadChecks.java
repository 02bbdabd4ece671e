package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.RandomPolicy;
import dev.rondo.Simulation;
import dev.rondo.Stage;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Gives each transition a reward of its own, and compares the calculated variance with second moments by plain iteration. */
final class SpreadChecks {
    private static final int STEPS_OF_NO_END = 400;

    private final TestModel model;
    private final double scale;
    private final SplittableRandom random;
    private final int salt;

    SpreadChecks(Trial trial) {
        random = trial.random();
        scale = Math.max(1e-100, Math.min(1e100, trial.scale()));
        // A penalty would leave the second moments no digit of the variance.
        model = trial.model().mapRows((row, place) -> row.withReward(scale * random.nextInt(-3, 4)));
        salt = random.nextInt();
    }

    private double earned(int layer, int node, int action, int k) {
        return scale * Math.floorMod(salt + 31 * layer + 17 * node + 5 * action + 7 * k * k, 4);
    }

    private void describe(int phase, int layer, int node, int action, Outcomes outcomes) {
        Row row = model.rows()[phase][layer][node][action];
        outcomes.reward(row.reward());
        for (int k = 0; k < row.targets().length; k++) {
            if (row.discounts()[k] == 1) {
                outcomes.toWithReward(row.targets()[k], row.probabilities()[k], earned(layer, node, action, k));
            } else {
                outcomes.to(row.targets()[k], row.probabilities()[k], row.discounts()[k]);
            }
        }
    }

    private Model build() {
        Model.Builder builder = Model.builder().allowLeaks().keepOutcomes();
        for (int c = 0; c < model.phases(); c++) {
            int phase = c;
            builder.phase(
                    model.states(phase),
                    (state, choices) -> IntStream.range(0, model.actions(phase, state))
                            .forEach(action -> describe(phase, 0, state, action, choices.action(action))),
                    IntStream.range(1, model.rows()[phase].length)
                            .mapToObj(layer -> Stage.of(
                                    model.rows()[phase][layer].length,
                                    (node, outcomes) -> describe(phase, layer, node, 0, outcomes)))
                            .toArray(Stage[]::new));
        }
        return (model.minimizes() ? builder.minimize() : builder).build();
    }

    void run() {
        boolean finite = random.nextBoolean();
        boolean draws = random.nextBoolean();
        int steps = finite ? 1 + random.nextInt(6) : STEPS_OF_NO_END;
        double discount = new double[] {0, 0.5, 0.9, 1}[random.nextInt(finite ? 4 : 3)];
        Criterion criterion = finite ? Criterion.horizon(steps, discount) : Criterion.discounted(discount);
        RandomPolicy chances = (phase, state, action) ->
                draws ? 1.0 / model.actions(phase, state) : action == model.actions(phase, state) - 1 ? 1 : 0;
        double[][] moments = new double[model.states(steps)][2];
        for (int step = steps - 1; step >= 0; step--) {
            int phase = step % model.phases();
            for (int layer = model.rows()[phase].length - 1; layer >= 0; layer--) {
                moments = back(phase, layer, layer == model.rows()[phase].length - 1 ? discount : 1, chances, moments);
            }
        }
        Simulation simulation = draws
                ? Simulation.of(chances.applyTo(build()), (phase, state) -> 0, 0, 0)
                : Simulation.of(build(), (phase, state) -> model.actions(phase, state) - 1, 0, 0);
        double second = moments[0][1];
        double expected = second - moments[0][0] * moments[0][0];
        double found = simulation.variance(criterion);
        require(
                Math.abs(found - expected) <= 1e-9 * (second + scale * scale),
                () -> criterion + ": the variance is " + expected + ", not " + found);
        if (finite) {
            double sampled = simulation.paths(criterion, 2000, steps, salt).stream()
                    .mapToDouble(path -> path.total() * path.total())
                    .average()
                    .orElseThrow();
            double greatest = Math.pow(
                    6
                            * scale
                            * steps
                            * Arrays.stream(model.rows())
                                    .mapToInt(phase -> phase.length)
                                    .max()
                                    .orElseThrow(),
                    2);
            // Bernstein's inequality, for a chance below one in a billion.
            require(
                    Math.abs(sampled - second)
                            <= 0.15 * Math.sqrt(Math.abs(second)) * Math.sqrt(greatest) + 0.008 * greatest,
                    () -> "the paths' second moment is " + sampled + ", not " + second);
        }
    }

    /** Returns the first two moments of the total from each node of a layer. */
    private double[][] back(int phase, int layer, double discount, RandomPolicy policy, double[][] next) {
        Row[][] rows = model.rows()[phase][layer];
        double[][] moments = new double[rows.length][2];
        for (int node = 0; node < rows.length; node++) {
            for (int action = 0; action < rows[node].length; action++) {
                Row row = rows[node][action];
                double chosen = layer == 0 ? policy.probability(phase, node, action) : 1;
                double mass = Arrays.stream(row.probabilities()).sum();
                double ends = row.leaks() ? 1 - mass : 0;
                moments[node][0] += chosen * ends * row.reward();
                moments[node][1] += chosen * ends * row.reward() * row.reward();
                for (int k = 0; k < row.targets().length; k++) {
                    double chance = chosen * row.probabilities()[k] / (row.leaks() ? 1 : mass);
                    double now = row.reward() + (row.discounts()[k] == 1 ? earned(layer, node, action, k) : 0);
                    double factor = discount * row.discounts()[k];
                    double[] later = next[row.targets()[k]];
                    moments[node][0] += chance * (now + factor * later[0]);
                    moments[node][1] += chance * (now * now + 2 * now * factor * later[0] + factor * factor * later[1]);
                }
            }
        }
        return moments;
    }
}
