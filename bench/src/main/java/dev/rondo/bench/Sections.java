package dev.rondo.bench;

import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Status;
import dev.rondo.examples.Examples;
import dev.rondo.formats.ModelReader;
import dev.rondo.formats.ModelWriter;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The measurements. Times are medians after warm-up, in milliseconds. */
final class Sections {
    private static final long WARM_UP_NANOS = 1_500_000_000;
    private static final long MEASURED_NANOS = 1_000_000_000;
    private static final int FEWEST_ROUNDS = 3;
    private static final int STREAMED_BYTES = 1 << 29;

    private Sections() {}

    static double millis(Runnable work) {
        long warm = System.nanoTime() + WARM_UP_NANOS;
        do {
            work.run();
        } while (System.nanoTime() < warm);
        DoubleArrayList times = new DoubleArrayList();
        long end = System.nanoTime() + MEASURED_NANOS;
        while (times.size() < FEWEST_ROUNDS || System.nanoTime() < end) {
            long start = System.nanoTime();
            work.run();
            times.add((System.nanoTime() - start) / 1e6);
        }
        return times.doubleStream().sorted().toArray()[times.size() / 2];
    }

    static Table suite() {
        Table table =
                new Table("model", "transitions", "cycles", "sweeps", "prepare ms", "solve ms", "bytes per transition");
        for (String name : Workloads.NAMES) {
            Model model = Workloads.build(name);
            Solver solver = Workloads.solver(model);
            PreparedSolver prepared = solver.prepare(model);
            Solution solution = prepared.solve();
            table.add(
                    name,
                    model.transitions(),
                    solution.cycles(),
                    solution.sweeps(),
                    millis(() -> solver.prepare(model)),
                    millis(prepared::solve),
                    (double) prepared.bytes() / (double) model.transitions());
        }
        return table;
    }

    static Table threads() {
        Table table = new Table("model", "threads", "solve ms", "speed-up");
        for (String name : Workloads.NAMES.subList(1, Workloads.NAMES.size())) {
            Model model = Workloads.build(name);
            double alone = 0;
            for (int threads : Workloads.threadCounts()) {
                double time = millis(Workloads.solver(model).threads(threads).prepare(model)::solve);
                alone = threads == 1 ? time : alone;
                table.add(name, threads, time, alone / time);
            }
        }
        return table;
    }

    static Table bandwidth() {
        Table table = new Table("states", "row width", "threads", "memory GB/s", "sweep GB/s", "share");
        for (int[] shape : new int[][] {{2000, 40}, {2000, 10}, {20_000, 10}}) {
            Model model = Workloads.example(
                    "garnet",
                    "phases=1",
                    "states=" + shape[0],
                    "branching=" + shape[1],
                    "actions=" + 32_000_000 / shape[0] / shape[1]);
            // A target and a probability for each transition; a start and a reward for each choice.
            double bytes = 12.0 * (double) (model.transitions() + model.choices());
            for (int threads : IntStream.of(1, Workloads.cores()).distinct().toArray()) {
                double memory = readBandwidth(threads);
                double sweep = bytes
                        / millis(new FullSweep(model, Workloads.solver(model).threads(threads)))
                        / 1e6;
                table.add(shape[0], shape[1], threads, memory, sweep, sweep / memory);
            }
        }
        return table;
    }

    /** Comparing equal arrays is the JVM's own fastest loop that only reads. */
    private static double readBandwidth(int threads) {
        byte[][] halves = new byte[2 * threads][STREAMED_BYTES / 2 / threads];
        Arrays.stream(halves).forEach(half -> Arrays.fill(half, (byte) 1));
        return STREAMED_BYTES
                / 1e6
                / millis(() -> {
                    if (!IntStream.range(0, threads)
                            .parallel()
                            .allMatch(thread -> Arrays.equals(halves[2 * thread], halves[2 * thread + 1]))) {
                        throw new IllegalStateException("the arrays differ");
                    }
                });
    }

    /** The comparison that the cycle sweep was published with. */
    static Table paper() {
        Table table = new Table("method", "sweeps", "solve ms");
        Model cash = Examples.build("cash");
        for (Method method : List.of(Method.CYCLE, Method.BISECTION, Method.GAUSS_SEIDEL, Method.VALUE_ITERATION)) {
            PreparedSolver prepared = Workloads.solver(cash)
                    .method(method)
                    .lambda(1)
                    .relativeTolerance(0.001)
                    .prepare(cash);
            table.add(method.toString(), prepared.solve().sweeps(), millis(prepared::solve));
        }
        return table;
    }

    /** Rivals are screened by two solves that stop at twice the automatic method's time, and the fastest is measured. */
    static Table methods() {
        Table table = new Table("model", "auto ms", "best explicit method", "its ms", "auto over best");
        for (String name : Workloads.NAMES) {
            Model model = Workloads.build(name);
            Solver solver = Workloads.solver(model);
            double auto = millis(solver.prepare(model)::solve);
            String bestName = "cycle";
            Solver best = solver.method(Method.CYCLE);
            long least = Long.MAX_VALUE;
            for (Method method : Method.all()) {
                boolean applies = !method.equals(Method.AUTO) && method.appliesTo(Criterion.discounted(0));
                for (int lambda : !applies
                        ? new int[0]
                        : method.equals(Method.POLICY_ITERATION) ? new int[] {1} : new int[] {1, 4, 20, 200}) {
                    Solver rival = solver.method(method).lambda(lambda);
                    PreparedSolver prepared = rival.timeLimit(Duration.ofNanos((long) (2e6 * auto)))
                            .prepare(model);
                    prepared.solveInPlace();
                    long start = System.nanoTime();
                    if (prepared.solveInPlace() == Status.CONVERGED && System.nanoTime() - start < least) {
                        least = System.nanoTime() - start;
                        best = rival;
                        bestName = method + ", lambda " + lambda;
                    }
                }
            }
            double time = millis(best.prepare(model)::solve);
            table.add(name, auto, bestName, time, auto / time);
        }
        return table;
    }

    static Table size() {
        Table table = new Table("model", "transitions", "sweep ns per transition", "bytes per transition");
        for (String recipe : List.of(
                "cash levels=2000 reach=25 step=8",
                "cash levels=20000 reach=25 step=8",
                "reservoir levels=300",
                "reservoir levels=3000",
                "garnet phases=12",
                "garnet phases=120",
                "garnet states=200000")) {
            String[] words = recipe.split(" ", -1);
            Model model = Workloads.example(words[0], Arrays.copyOfRange(words, 1, words.length));
            double transitions = (double) model.transitions();
            Solver solver = Workloads.solver(model);
            table.add(
                    recipe,
                    model.transitions(),
                    1e6 * millis(new FullSweep(model, solver)) / transitions,
                    (double) solver.prepare(model).bytes() / transitions);
        }
        return table;
    }

    static Table reading() {
        Table table = new Table("file", "MB", "MB/s");
        for (String file : List.of("garnet-12.npz", "reservoir.npz", "platelet-3.csv", "tandem.csv")) {
            try {
                Path path = Files.createTempFile("rondo-", file);
                try {
                    ModelWriter.write(Workloads.build(file.substring(0, file.indexOf('.'))), path);
                    double megabytes = (double) Files.size(path) / 1e6;
                    table.add(file, megabytes, 1000 * megabytes / millis(() -> read(path)));
                } finally {
                    Files.delete(path);
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return table;
    }

    private static void read(Path path) {
        try {
            ModelReader.of(path).read();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
