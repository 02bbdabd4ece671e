package dev.rondo.bench;

import dev.rondo.Kernel;
import dev.rondo.Model;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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

/** One full sweep of a model: Rondo's on each kernel and thread count, a plain loop's, and EJML's. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class SweepBenchmark {
    /** The model. */
    @State(Scope.Benchmark)
    public static class Workload {
        @Param({"cash-2k", "platelet-3", "reservoir", "garnet-12", "tandem"})
        public String model;
    }

    /** Rondo's operators; 0 threads means all cores. */
    @State(Scope.Benchmark)
    public static class Tuned {
        @Param({"SCALAR", "VECTOR"})
        public Kernel kernel;

        @Param({"1", "0"})
        public int threads;

        private FullSweep sweep;

        @Setup
        public void prepare(Workload workload) {
            Model model = Workloads.build(workload.model);
            sweep = new FullSweep(
                    model, Workloads.solver(model).kernel(kernel).threads(threads == 0 ? Workloads.cores() : threads));
        }
    }

    /** The baselines' rows. */
    @State(Scope.Benchmark)
    public static class Plain {
        private PlainPhase[] phases;
        private double[][] inputs;
        private double[][] outputs;
        private double discount;

        @Setup
        public void copy(Workload workload) {
            Model model = Workloads.build(workload.model);
            phases = IntStream.range(0, model.phases())
                    .mapToObj(phase -> new PlainPhase(model, phase))
                    .toArray(PlainPhase[]::new);
            inputs = FullSweep.randomValues(model, 1);
            outputs = FullSweep.randomValues(model, 2);
            discount = model.discount().orElseThrow();
        }
    }

    @Benchmark
    public void rondo(Tuned tuned) {
        tuned.sweep.run();
    }

    @Benchmark
    public void plainLoop(Plain plain) {
        for (int phase = 0; phase < plain.phases.length; phase++) {
            plain.phases[phase].sweepByLoop(
                    plain.discount, plain.inputs[(phase + 1) % plain.phases.length], plain.outputs[phase]);
        }
    }

    @Benchmark
    public void ejml(Plain plain) {
        for (int phase = 0; phase < plain.phases.length; phase++) {
            plain.phases[phase].sweepByEjml(
                    plain.discount, plain.inputs[(phase + 1) % plain.phases.length], plain.outputs[phase]);
        }
    }
}
