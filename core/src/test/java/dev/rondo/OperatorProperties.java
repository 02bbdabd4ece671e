package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.DenseReference;
import dev.rondo.testing.Generator;
import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The operators, called alone, against their dense forms. */
class OperatorProperties {
    private static double[] randomValues(SplittableRandom random, int size, double scale) {
        return random.doubles(size, -1, 1).map(value -> scale * value).toArray();
    }

    private static double scale(TestModel model) {
        return model.allRows().mapToDouble(row -> Math.abs(row.reward())).max().orElseThrow() + 1e-250;
    }

    @Property(seed = "21", tries = 120)
    void equalTheirDenseFormsOnEveryKernelAndThreadCount(
            @ForAll Shape shape,
            @ForAll long seed,
            @ForAll boolean vector,
            @ForAll @IntRange(min = 1, max = 4) int threads) {
        TestModel given = Generator.model(shape, Criterion.Kind.DISCOUNTED, seed);
        Kernel kernel = vector && Kernel.VECTOR.isAvailable() ? Kernel.VECTOR : Kernel.SCALAR;
        Model.Builder builder = given.builder();
        Operators operators = Solver.of(Criterion.discounted(0.9))
                .kernel(kernel)
                .threads(threads)
                .operators((seed % 3 == 0 ? builder.parallel() : builder).build());
        DenseReference dense = new DenseReference(given, 0.9);
        SplittableRandom random = new SplittableRandom(seed);
        double scale = scale(given);
        for (int c = 0; c < given.phases(); c++) {
            int phase = c;
            double[] next = randomValues(random, given.states(phase + 1), scale);
            double[] out = new double[given.states(phase)];
            // Changes of all sizes, so that choices fall asleep and must wake in time.
            for (double change : new double[] {0, 0.001, 0.05, 0.05, 0.3, 0.001, 2}) {
                Arrays.setAll(next, state -> next[state] + change * scale * random.nextDouble(-1, 1));
                operators.optimize(phase, next, out);
                assertArrayEquals(dense.optimize(phase, next), out, 1e-12 * scale);
                double[] other = randomValues(random, next.length, scale);
                operators.follow(phase, other, out);
                double[][] worth = dense.worth(phase, other);
                assertArrayEquals(
                        IntStream.range(0, out.length)
                                .mapToDouble(state -> worth[state][operators.action(phase, state)])
                                .toArray(),
                        out,
                        1e-12 * scale);
            }
        }
    }

    @Property(seed = "22", tries = 60)
    void aCycleSweepDoesTheWorkOfAWholeCycleOfOrdinarySweeps(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int cycles) {
        TestModel given = Generator.model(Shape.RAGGED, Criterion.Kind.DISCOUNTED, seed);
        Operators operators = Solver.of(Criterion.discounted(0.95)).operators(given.build());
        DenseReference dense = new DenseReference(given, 0.95);
        SplittableRandom random = new SplittableRandom(seed);
        double[][] swept = IntStream.range(0, given.phases())
                .mapToObj(phase -> randomValues(random, given.states(phase), scale(given)))
                .toArray(double[][]::new);
        operators.optimizeCycle(swept);
        double[][] ordinary = Arrays.stream(swept).map(double[]::clone).toArray(double[][]::new);
        for (int sweep = 0; sweep < cycles * given.phases(); sweep++) {
            double[][] before = ordinary.clone();
            Arrays.setAll(ordinary, phase -> dense.optimize(phase, before[(phase + 1) % before.length]));
        }
        IntStream.range(0, cycles).forEach(cycle -> operators.optimizeCycle(swept));
        for (int phase = 0; phase < swept.length; phase++) {
            assertArrayEquals(ordinary[phase], swept[phase], 1e-11 * scale(given));
        }
    }

    @Property(seed = "23", tries = 40)
    void aPolicysValueIsTheFixedPointOfItsCycle(@ForAll long seed) {
        TestModel given = Generator.model(Shape.RAGGED, Criterion.Kind.DISCOUNTED, seed);
        Policy last = (phase, state) -> given.actions(phase, state) - 1;
        Operators operators = Solver.of(Criterion.discounted(0.9)).operators(given.build());
        operators.setPolicy(last);
        double[][] values = new DenseReference(given, 0.9).value(last);
        double[][] swept =
                Arrays.stream(values).map(phase -> new double[phase.length]).toArray(double[][]::new);
        swept[0] = values[0].clone();
        operators.followCycle(swept);
        for (int phase = 0; phase < swept.length; phase++) {
            assertArrayEquals(values[phase], swept[phase], 1e-11 * scale(given));
        }
    }

    @Property(seed = "24", tries = 60)
    void tiesGoToTheFirstAction(@ForAll Shape shape, @ForAll long seed, @ForAll boolean vector) {
        TestModel given = Generator.model(shape, Criterion.Kind.DISCOUNTED, seed);
        for (Row[][][] phase : given.rows()) {
            Arrays.setAll(
                    phase[0],
                    state -> Stream.of(phase[0][state], phase[0][state])
                            .flatMap(Arrays::stream)
                            .toArray(Row[]::new));
        }
        Kernel kernel = vector && Kernel.VECTOR.isAvailable() ? Kernel.VECTOR : Kernel.SCALAR;
        Solution solution = Solver.of(Criterion.discounted(0.9))
                .relativeTolerance(1e-8)
                .kernel(kernel)
                .threads(2)
                .solve(given.build());
        for (int phase = 0; phase < given.phases(); phase++) {
            for (int state = 0; state < given.states(phase); state++) {
                assertTrue(solution.action(phase, state) < given.actions(phase, state) / 2);
            }
        }
    }
}
