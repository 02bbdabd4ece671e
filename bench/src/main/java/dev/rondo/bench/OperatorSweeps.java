package dev.rondo.bench;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Operators;
import dev.rondo.Outcomes;
import dev.rondo.Risk;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** A warm sweep under each other operator, beside an ordinary sweep of the same plain rows that skips no choice. All run on one thread. */
final class OperatorSweeps {
    private static final int WIDTH = 20;
    private static final int ACTIONS = 4;
    private static final int SWEEPS = 60;
    private static final Criterion DISCOUNTED = Criterion.discounted(0.95);

    private OperatorSweeps() {}

    static Table measure() {
        Table table = new Table("states", "operator", "ns a transition", "ordinary sweeps", "ms to solve", "cycles");
        measure(5000, 1, 5, table);
        measure(50_000, 2, 3, table);
        return table;
    }

    private static Model model(int states, long seed, boolean intervals) {
        SplittableRandom random = new SplittableRandom(seed);
        return Model.builder()
                .phase(states, (state, choices) -> {
                    for (int action = 0; action < ACTIONS; action++) {
                        Outcomes outcomes = choices.action(action).reward(random.nextDouble());
                        double[] weights = random.doubles(WIDTH).toArray();
                        double sum = Arrays.stream(weights).sum();
                        for (double weight : weights) {
                            if (intervals) {
                                outcomes.toWithin(random.nextInt(states), 0.8 * weight / sum, 1.2 * weight / sum, 0);
                            } else {
                                outcomes.to(random.nextInt(states), weight / sum);
                            }
                        }
                    }
                })
                .build();
    }

    /** They take turns, and the least time of each counts. */
    static void measure(int states, long seed, int rounds, Table table) {
        Model plain = model(states, seed, false);
        Model uncertain = model(states, seed, true);
        Map<String, Criterion> criteria = new LinkedHashMap<>();
        criteria.put("ordinary", DISCOUNTED);
        criteria.put("logit", DISCOUNTED.logit(0.3));
        criteria.put("risk aversion", DISCOUNTED.facing(Risk.aversion(2)));
        criteria.put("intervals", DISCOUNTED.facing(Risk.intervals()));
        criteria.put("L1", DISCOUNTED.facing(Risk.robust(0.2)));
        criteria.put("CVaR", DISCOUNTED.facing(Risk.cvar(0.3)));
        Map<String, double[]> least = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            criteria.forEach((name, criterion) -> {
                Model model = name.equals("intervals") ? uncertain : plain;
                Solver solver = Solver.of(criterion).threads(1);
                long start = System.nanoTime();
                Solution solution = solver.solve(model);
                double solving = (System.nanoTime() - start) / 1e6;
                if (solution.status() != Status.CONVERGED) {
                    throw new IllegalStateException(solution.toString());
                }
                double[] found = {
                    sweep(solver.operators(model), states, criterion.isOrdinary())
                            / (ACTIONS * WIDTH * (double) states),
                    solving,
                    (double) solution.cycles()
                };
                least.merge(name, found, (a, b) -> new double[] {Math.min(a[0], b[0]), Math.min(a[1], b[1]), b[2]});
            });
        }
        double ordinary = least.values().iterator().next()[0];
        least.forEach(
                (name, found) -> table.add(states, name, found[0], found[0] / ordinary, found[1], (long) found[2]));
    }

    /** Returns the median time of a step of value iteration. Values that jump keep every choice of the ordinary sweep awake. */
    private static double sweep(Operators operators, int states, boolean jumps) {
        double[][] values = new double[2][states];
        double[] times = new double[SWEEPS];
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            values[sweep % 2][sweep % states] += jumps ? 1e6 : 0;
            long start = System.nanoTime();
            operators.optimize(0, values[sweep % 2], values[1 - sweep % 2]);
            times[sweep] = (double) (System.nanoTime() - start);
        }
        Arrays.sort(times);
        return times[SWEEPS / 2];
    }
}
