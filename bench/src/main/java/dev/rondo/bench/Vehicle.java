package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.Outcomes;
import java.util.Arrays;
import java.util.SplittableRandom;

/** One electric vehicle's day as a small model: each hour it charges by 0, 2 or 4 units, and then uses up to three. */
final class Vehicle {
    static final double DISCOUNT = 0.999;
    static final double GAP = 1e-6;

    private static final int HOURS = 24;
    private static final int RATES = 3;
    private static final int USES = 4;

    private final int levels;
    private final double[][] chances = new double[HOURS][];
    private final double[] prices = new double[HOURS];
    private final double stranding;

    Vehicle(int levels, SplittableRandom random) {
        this.levels = levels;
        stranding = random.nextDouble(20, 50);
        double busy = random.nextDouble(0.2, 0.6);
        for (int hour = 0; hour < HOURS; hour++) {
            prices[hour] = 2 - Math.cos(2 * Math.PI * (hour - 4) / HOURS) + random.nextDouble();
            double trip = hour < 5 ? 0.05 : busy + random.nextDouble(0.1);
            double rest = 1 - trip;
            chances[hour] =
                    new double[] {rest * rest * rest, 3 * trip * rest * rest, 3 * trip * trip * rest, trip * trip * trip
                    };
        }
    }

    private int filled(int level, int rate) {
        return Math.min(levels - 1, level + 2 * rate);
    }

    private double reward(int hour, int level, int rate) {
        int filled = filled(level, rate);
        double cost = prices[hour] * (filled - level) + 0.3 * rate * rate;
        for (int use = filled + 1; use < USES; use++) {
            cost += stranding * chances[hour][use] * (use - filled);
        }
        return -cost;
    }

    Model.Builder builder() {
        Model.Builder day = Model.builder();
        for (int phase = 0; phase < HOURS; phase++) {
            int hour = phase;
            day.phase(levels, (level, choices) -> {
                for (int rate = 0; rate < RATES; rate++) {
                    Outcomes outcomes = choices.action(rate).reward(reward(hour, level, rate));
                    for (int use = 0; use < USES; use++) {
                        outcomes.to(Math.max(0, filled(level, rate) - use), chances[hour][use]);
                    }
                }
            });
        }
        return day;
    }

    /** Writes its numbers in the order in which the builder declares them. */
    void fill(double[] probabilities, double[] rewards) {
        fillRewards(rewards);
        for (int hour = 0, at = 0; hour < HOURS; hour++) {
            for (int row = 0; row < levels * RATES; row++) {
                for (int use = 0; use < USES; use++) {
                    probabilities[at++] = chances[hour][use];
                }
            }
        }
    }

    private void fillRewards(double[] rewards) {
        for (int hour = 0, row = 0; hour < HOURS; hour++) {
            for (int level = 0; level < levels; level++) {
                for (int rate = 0; rate < RATES; rate++) {
                    rewards[row++] = reward(hour, level, rate);
                }
            }
        }
    }

    /** The loop that one would write for this model: cycle sweeps to the same gap, with no account of rounding. */
    static final class Loop {
        private final double[][] values;
        private final int[][] policy;
        private final double[] rewards;

        Loop(int levels) {
            values = new double[HOURS + 1][levels];
            policy = new int[HOURS][levels];
            rewards = new double[HOURS * levels * RATES];
        }

        /** Returns the value of an empty battery at midnight. */
        double solve(Vehicle vehicle) {
            vehicle.fillRewards(rewards);
            double perDay = Math.pow(DISCOUNT, HOURS);
            double[] tomorrow = values[HOURS];
            Arrays.fill(tomorrow, 0);
            while (true) {
                for (int hour = HOURS - 1; hour >= 0; hour--) {
                    maximise(vehicle, hour);
                }
                double least = Double.POSITIVE_INFINITY;
                double greatest = Double.NEGATIVE_INFINITY;
                for (int level = 0; level < tomorrow.length; level++) {
                    least = Math.min(least, values[0][level] - tomorrow[level]);
                    greatest = Math.max(greatest, values[0][level] - tomorrow[level]);
                    tomorrow[level] = values[0][level];
                }
                if (greatest - least <= GAP * (1 - perDay)) {
                    return tomorrow[0] + (least + greatest) / 2 * perDay / (1 - perDay);
                }
            }
        }

        private void maximise(Vehicle vehicle, int hour) {
            double[] chances = vehicle.chances[hour];
            double[] next = values[hour + 1];
            for (int level = 0; level < next.length; level++) {
                double best = Double.NEGATIVE_INFINITY;
                for (int rate = 0; rate < RATES; rate++) {
                    double expected = 0;
                    for (int use = 0; use < USES; use++) {
                        expected += chances[use] * next[Math.max(0, vehicle.filled(level, rate) - use)];
                    }
                    double worth = rewards[(hour * next.length + level) * RATES + rate] + DISCOUNT * expected;
                    if (worth > best) {
                        best = worth;
                        policy[hour][level] = rate;
                    }
                }
                values[hour][level] = best;
            }
        }
    }
}
