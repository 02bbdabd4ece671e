package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Whole solves to a gap of 1e-6, with and without preparing. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class SolveBenchmark {
    @Param({
        "cash-80",
        "cash-2k",
        "platelet-3",
        "reservoir",
        "garnet-12",
        "garnet-1",
        "tandem",
        "battery",
        "savings",
        "staffing",
        "maze",
        "growth",
        "queue",
        "forest",
        "engine",
        "pendulum",
        "store"
    })
    public String model;

    private Model built;
    private PreparedSolver prepared;

    @Setup
    public void build() {
        built = Workloads.build(model);
        prepared = Workloads.solver(built).prepare(built);
    }

    @Benchmark
    public Solution solve() {
        return prepared.solve();
    }

    @Benchmark
    public Solution prepareAndSolve() {
        return Workloads.solver(built).prepare(built).solve();
    }
}
