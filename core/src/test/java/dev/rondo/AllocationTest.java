package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counts the bytes that the caller and the pool's threads allocate once the JIT has compiled the vector code. */
class AllocationTest {
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int CALLS = 20;

    private final List<Thread> workers = new CopyOnWriteArrayList<>();
    private final ForkJoinPool pool = new ForkJoinPool(
            1,
            owner -> {
                ForkJoinWorkerThread worker = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
                workers.add(worker);
                return worker;
            },
            null,
            false);

    private long allocatedByWorkers() {
        return workers.stream()
                .mapToLong(worker -> THREADS.getThreadAllocatedBytes(worker.getId()))
                .sum();
    }

    /** Warms up until a batch of calls allocates nothing, which never happens if each call allocates. */
    private void assertSettlesAtZero(Runnable work) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        long bytes;
        do {
            long others = allocatedByWorkers();
            long own = THREADS.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < CALLS; call++) {
                work.run();
            }
            bytes = THREADS.getCurrentThreadAllocatedBytes() - own + allocatedByWorkers() - others;
        } while (bytes > 0 && System.nanoTime() < deadline);
        assertEquals(0, bytes);
    }

    @ParameterizedTest
    @CsvSource({
        "garnet, states, 500",
        "cash, levels, 300",
        "platelet, most, 14",
        "tandem, room, 50",
        "reservoir, levels, 40"
    })
    void wholeSolvesOnTwoThreadsAllocateNothing(String example, String key, String size) {
        Model model = Examples.builder(example, Map.of(key, size)).build();
        for (Kernel kernel : List.of(Kernel.SCALAR, Kernel.VECTOR.isAvailable() ? Kernel.VECTOR : Kernel.SCALAR)) {
            assertSettlesAtZero(Solver.of(Criterion.discounted(0.99))
                    .kernel(kernel)
                    .pool(pool)
                    .threads(2)
                    .prepare(model)::solveInPlace);
        }
        assertFalse(workers.isEmpty());
    }

    /** The chances of the second set of numbers have zeros, and at this discount a line needs linear solves. */
    @ParameterizedTest
    @CsvSource({"24, 0.999", "1, 0.9999", "24, 1", "3, 0"})
    void newNumbersAndTheirSolveAllocateNothing(int phases, double discount) {
        Model.Builder builder = Model.builder();
        for (int phase = 0; phase < phases; phase++) {
            builder.phase(40, (state, choices) -> {
                choices.action(0)
                        .reward(-state)
                        .to(state, 0.5)
                        .to(Math.min(39, state + 1), 0.4)
                        .to(Math.min(39, state + 2), 0.1);
                choices.action(1).reward(-300).to(0, 0.5).to(1, 0.4).to(2, 0.1);
            });
        }
        Structure structure = Structure.of(builder);
        double[][] chances = {structure.probabilities(), structure.probabilities()};
        Arrays.setAll(chances[1], k -> k % 3 == 2 ? 0 : 0.5);
        double[] rewards = structure.rewards();
        PreparedSolver prepared = structure.prepare(Solver.of(
                        discount == 0
                                ? Criterion.horizon(7)
                                : discount == 1 ? Criterion.average() : Criterion.discounted(discount))
                .tolerance(1e-4));
        int[] turn = {0};
        assertSettlesAtZero(
                () -> prepared.numbers(chances[turn[0]++ % 2], rewards).solveInPlace());
        assertTrue(prepared.gap() <= 1e-4);
    }

    /** A build copies each full block, so a callback is measured between two states of one block. */
    @Test
    void buildingAllocatesNothingForAChoice() {
        long[] allocated = new long[2];
        Model.builder()
                .phase(400, (state, choices) -> {
                    if (state == 200 || state == 390) {
                        allocated[state / 300] = THREADS.getCurrentThreadAllocatedBytes();
                    }
                    // The first state fills a block alone, which grows every buffer to its full size.
                    for (int action = 0; action < (state == 0 ? 20_000 : 30); action++) {
                        choices.action(action).reward(action).to(state, 0.5).to(0, 0.5);
                    }
                })
                .build();
        assertTrue(allocated[1] - allocated[0] < 190 * 30, allocated[1] - allocated[0] + " bytes");
    }

    @Test
    void averageRewardOperatorsLookupsAndSamplingAllocateNothing() {
        Model model = Examples.builder("platelet", Map.of("most", "8")).build();
        Solver solver = Solver.of(Criterion.average());
        assertSettlesAtZero(solver.prepare(model)::solveInPlace);
        Operators operators = solver.operators(model);
        double[][] values = new double[model.phases()][model.states(0)];
        assertSettlesAtZero(() -> operators.optimizeCycle(values));
        Solution solution = solver.solve(model);
        Sampler sampler = Sampler.of(model);
        SplittableRandom random = new SplittableRandom(1);
        int[] state = {0};
        assertSettlesAtZero(() -> state[0] = sampler.next(0, state[0], solution.action(0, state[0]), random));
    }

    @Test
    void aNewChainOrNewRewardsTakeLessThanAMegabyte() {
        Model model = Examples.build("battery");
        Axis price = Grid.of(model, 0).orElseThrow().axes().get(1);
        double[][] chain = new double[price.size()][price.size()];
        Arrays.stream(chain).forEach(row -> Arrays.fill(row, 1.0 / row.length));
        PreparedSolver prepared = Solver.of(Criterion.discounted(0.9))
                .kernel(Kernel.SCALAR)
                .threads(1)
                .prepare(model);
        for (Runnable change : List.<Runnable>of(
                () -> prepared.change(Change.chain(price, chain)),
                () -> prepared.rewards((hour, state, setting) -> hour * setting))) {
            long bytes = 0;
            for (int day = 0; day < 3; day++) {
                long before = THREADS.getCurrentThreadAllocatedBytes();
                change.run();
                prepared.solveInPlace();
                bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
            }
            assertTrue(bytes < 1_000_000, bytes + " bytes");
        }
    }

    @Test
    void sweepsOfOtherOperatorsAllocateNothing() {
        Model model = MemoryTest.scattered(1, 300).build();
        Criterion plain = Criterion.discounted(0.9);
        for (Criterion criterion : List.of(
                plain.logit(1),
                plain.facing(Risk.aversion(3)),
                plain.facing(Risk.cvar(0.4)),
                plain.facing(Risk.robust(0.4)))) {
            assertSettlesAtZero(
                    Solver.of(criterion).kernel(Kernel.SCALAR).threads(1).prepare(model)::solveInPlace);
        }
    }
}
