package dev.rondo.bench;

import dev.rondo.Batch;
import dev.rondo.BatchSolution;
import dev.rondo.Criterion;
import dev.rondo.PreparedSolver;
import dev.rondo.Solver;
import dev.rondo.Structure;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Many small models, in each way that a simulation can solve them, beside a loop that was written for them. */
final class Fleet {
    private static final int VEHICLES = 1000;
    private static final int ROUNDS = 12;

    private Fleet() {}

    static Table measure() {
        Table table = new Table("levels", "way", "microseconds a model", "times the loop", "kB allocated a model");
        measure(21, 1, VEHICLES, ROUNDS, table);
        measure(61, 2, VEHICLES, ROUNDS, table);
        return table;
    }

    /** Each way gives the sum of the values, which must agree. They take turns, and the least time of each counts. */
    static void measure(int levels, long seed, int size, int rounds, Table table) {
        Map<String, DoubleSupplier> ways = ways(levels, seed, size);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Map<String, Double> times = new HashMap<>();
        Map<String, Long> bytes = new HashMap<>();
        double expected = ways.values().iterator().next().getAsDouble();
        for (int round = 0; round < rounds; round++) {
            ways.forEach((name, way) -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                long start = System.nanoTime();
                double sum = way.getAsDouble();
                long end = System.nanoTime();
                long allocated = threads.getCurrentThreadAllocatedBytes() - before;
                bytes.merge(name, allocated, Math::min);
                times.merge(name, (end - start) / 1e3 / size, Math::min);
                if (!(Math.abs(sum - expected) <= 2 * Vehicle.GAP * size)) {
                    throw new IllegalStateException(name + " gives " + sum + ", and the loop " + expected);
                }
            });
        }
        double loop = Objects.requireNonNull(times.get("loop"));
        for (String name : ways.keySet()) {
            double time = Objects.requireNonNull(times.get(name));
            table.add(levels, name, time, time / loop, Objects.requireNonNull(bytes.get(name)) / 1000 / size);
        }
    }

    private static Map<String, DoubleSupplier> ways(int levels, long seed, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Vehicle> fleet =
                Stream.generate(() -> new Vehicle(levels, random)).limit(size).toList();
        Solver solver = Solver.of(Criterion.discounted(Vehicle.DISCOUNT))
                .tolerance(Vehicle.GAP)
                .threads(1);
        Vehicle.Loop loop = new Vehicle.Loop(levels);
        List<PreparedSolver> prepared = fleet.stream()
                .map(vehicle -> solver.prepare(vehicle.builder().build()))
                .toList();
        Structure structure = Structure.of(fleet.get(0).builder());
        PreparedSolver one = structure.prepare(solver);
        double[] probabilities = structure.probabilities();
        double[] rewards = structure.rewards();
        Batch batch = Batch.of(
                structure, size, (model, chances, amounts) -> fleet.get(model).fill(chances, amounts));
        Map<String, DoubleSupplier> ways = new LinkedHashMap<>();
        ways.put("loop", sum(size, model -> loop.solve(fleet.get(model))));
        ways.put("prepared", sum(size, model -> value(prepared.get(model))));
        ways.put(
                "built and solved",
                sum(
                        size,
                        model ->
                                solver.solve(fleet.get(model).builder().build()).value(0, 0)));
        ways.put("new numbers", sum(size, model -> {
            fleet.get(model).fill(probabilities, rewards);
            return value(one.numbers(probabilities, rewards));
        }));
        ways.put("batch", () -> sum(batch.solve(solver)));
        ways.put("batch, all cores", () -> sum(batch.solve(solver.threads(Workloads.cores()))));
        return ways;
    }

    private static double value(PreparedSolver solver) {
        solver.solveInPlace();
        return solver.lower(0, 0);
    }

    private static double sum(BatchSolution all) {
        return sum(all.size(), model -> all.plan(model).value(0, 0)).getAsDouble();
    }

    private static DoubleSupplier sum(int size, IntToDoubleFunction values) {
        return () -> IntStream.range(0, size).mapToDouble(values).sum();
    }
}
