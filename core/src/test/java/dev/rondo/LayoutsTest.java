package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Phase;
import dev.rondo.kernels.NarrowRows;
import dev.rondo.kernels.Rows;
import dev.rondo.kernels.SingleRows;
import dev.rondo.kernels.SortedEntries;
import dev.rondo.kernels.StencilRows;
import dev.rondo.kernels.StridedRuns;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.TilePool;
import dev.rondo.kernels.Tuning;
import dev.rondo.testing.DenseReference;
import dev.rondo.testing.Generator;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The generators really reach each layout, so that the dense-reference properties cover it. */
class LayoutsTest {
    private static boolean has(Block block, Class<? extends Rows> layout) {
        return layout.isInstance(block.rows());
    }

    private static void assertUsual(Shape shape, Predicate<Phase> layout) {
        long reached = LongStream.range(0, 10)
                .mapToObj(seed ->
                        Generator.model(shape, Criterion.Kind.AVERAGE, seed).build().ring)
                .filter(ring ->
                        layout.test(LayoutChooser.choose(ring, Team.alone()).phase(0)))
                .count();
        assertTrue(reached >= 5, shape + " reached its layout " + reached + " times in 10");
    }

    @Test
    void eachShapeReachesItsLayout() {
        assertUsual(Shape.SCATTERED, phase -> has(phase.decision().blocks()[0], NarrowRows.class));
        assertUsual(Shape.CONSECUTIVE, phase -> has(phase.decision().blocks()[0], NarrowRows.class));
        assertUsual(
                Shape.STENCILS,
                phase -> Arrays.stream(phase.decision().blocks())
                        .anyMatch(block -> StridedRuns.of(
                                        block.rows(), 0, block.rows().count())
                                .isPresent()));
        assertUsual(
                Shape.EQUAL_ROWS,
                phase -> phase.isStaged() && has(phase.decision().blocks()[0], SingleRows.class));
        assertUsual(
                Shape.EXOGENOUS,
                phase -> phase.isStaged() && phase.decision().totals().widest() == 2);
        assertUsual(Shape.STAGED, phase -> has(phase.layers()[1].blocks()[0], StencilRows.class));
    }

    @Test
    void neighboursShareLanesAndScatteredRowsDoNot() {
        assertUsual(Shape.NEIGHBOURS, LayoutsTest::hasTiles);
        assertUsual(Shape.SCATTERED, phase -> !hasTiles(phase));
    }

    /** The later solves sweep sorted entries, and patch them as the policy changes. */
    @Test
    void unevenRowsGiveTheSameBitsBeforeAndAfterTheirEntriesAreSorted() {
        SplittableRandom random = new SplittableRandom(5);
        Model model = Model.builder()
                .phase(3000, (state, choices) -> {
                    for (int action = 0; action < 3; action++) {
                        Outcomes outcomes = choices.action(action).reward(random.nextDouble());
                        for (int k = 0, width = 1 + random.nextInt(4); k < width; k++) {
                            outcomes.to(random.nextInt(3000), 1.0 / width);
                        }
                    }
                })
                .build();
        Block block = model.ring.phase(0).decision().blocks()[0];
        assertTrue(SortedEntries.suit(block.rows(), 0, block.rows().count()));
        Criterion criterion = Criterion.discounted(0.95);
        PreparedSolver prepared = Solver.of(criterion).kernel(Kernel.SCALAR).prepare(model);
        Solution first = prepared.solve();
        for (int again = 0; again < Tuning.SWEEPS_BEFORE_SORTING; again++) {
            Solution later = prepared.solve();
            assertArrayEquals(first.values(0), later.values(0));
            assertArrayEquals(first.actions(0), later.actions(0));
        }
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, first));
    }

    private static boolean hasTiles(Phase phase) {
        Block block = phase.decision().blocks()[0];
        return new TilePool()
                .of(block.rows(), block.starts(), block.states(), block.totals().widest(), 1000)
                .isPresent();
    }

    /** Two states swap places at rewards of 1 and 2, so that a horizon of 2n steps earns 3n. */
    @Test
    void aHorizonThatWasHandedOverOutlivesLaterSolves() {
        Model swap = Model.builder()
                .phase(
                        2,
                        (state, choices) -> choices.action(0).reward(1 + state).to(1 - state, 1))
                .build();
        PreparedSolver prepared = Solver.of(Criterion.horizon(10)).prepare(swap);
        Solution first = prepared.solve();
        Thread.currentThread().interrupt();
        Solution cutShort = prepared.solve();
        assertTrue(Thread.interrupted());
        assertEquals(Double.POSITIVE_INFINITY, cutShort.upper(0, 0));
        assertEquals(15, first.value(0, 0), 1e-12);
        assertEquals(15, prepared.solve().value(0, 1), 1e-12);
        assertEquals(Double.POSITIVE_INFINITY, cutShort.upper(0, 0));
    }

    @Test
    void plainRowsAreNotCopiedAndSharedStructureShrinks() {
        Model random = Examples.builder("garnet", Map.of("phases", "2", "states", "3000"))
                .build();
        assertSame(
                random.ring.phase(1).decision().blocks()[0].rows(),
                LayoutChooser.choose(random.ring, Team.alone())
                        .phase(1)
                        .decision()
                        .blocks()[0]
                        .rows());
        Solver solver = Solver.of(Criterion.average());
        assertTrue(solver.prepare(random).bytes() <= 12 * random.transitions() + 24 * random.choices());
        Model cash = Examples.build("cash");
        assertTrue(solver.prepare(cash).bytes() < cash.transitions());
    }

    @Test
    void aLongLoneSolveAnalysesItsRowsOnTheWayAndStillEnclosesTheDenseAnswer() {
        TestModel given = Generator.model(Shape.EXOGENOUS, Criterion.Kind.AVERAGE, 3);
        Model model = given.build();
        Criterion criterion = Criterion.discounted(0.9);
        long steps = 800_000_000 / model.transitions();
        Solution solution = Solver.of(criterion)
                .method(Method.valueIteration((int) steps))
                .tolerance(0)
                .maxCycles(2)
                .solve(model);
        assertEquals(Kernel.VECTOR.isAvailable() ? Kernel.VECTOR : Kernel.SCALAR, solution.kernel());
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
        assertEquals(
                new DenseReference(given, 0.9).optimum(solution)[0][0],
                solution.value(0, 0),
                1e-9 * Math.abs(solution.value(0, 0)) + 1e-200);
    }

    /** Rows of 40 neighbours, which share a stencil, in arrays that count the transitions that are read from them. */
    private static final class CountedBand implements CsrSource {
        static final int STATES = 5000;
        static final int WIDTH = 40;
        static final long ENTRIES = (long) STATES * WIDTH;

        final AtomicLong read = new AtomicLong();
        final Model model = Model.builder()
                .phase(
                        STATES,
                        Decisions.wrapCsr(IntStream.rangeClosed(0, STATES).toArray(), this))
                .build();

        @Override
        public void readChoices(int first, int count, int[] actions, double[] rewards, long[] starts) {
            for (int i = 0; i <= count; i++) {
                starts[i] = (long) WIDTH * (first + i);
            }
            for (int i = 0; i < count; i++) {
                actions[i] = 0;
                rewards[i] = (first + i) % 7;
            }
        }

        @Override
        public void readTransitions(long first, int count, int[] targets, double[] probabilities) {
            read.addAndGet(count);
            for (int k = 0; k < count; k++) {
                targets[k] = (int) (Math.min((first + k) / WIDTH, STATES - WIDTH) + (first + k) % WIDTH);
                probabilities[k] = 1.0 / WIDTH;
            }
        }

        /** Returns how many times over a solve reads the rows. */
        double passes(Function<Model, Solution> solve) {
            read.set(0);
            solve.apply(model);
            return (double) read.get() / ENTRIES;
        }
    }

    @Test
    void rowsAreLaidOutOnlyWhereTheSweepsToComeRepayIt() {
        double few = new CountedBand().passes(Solver.of(Criterion.horizon(50))::solve);
        assertTrue(few >= 45, "a short horizon read its rows only " + few + " times, so it copied them");
        double many = new CountedBand().passes(Solver.of(Criterion.horizon(9000))::solve);
        assertTrue(many < 10, "a long horizon read its rows " + many + " times");
        double prepared = new CountedBand()
                .passes(model -> Solver.of(Criterion.horizon(50)).prepare(model).solve());
        assertTrue(prepared < 5, "a prepared solver read its rows " + prepared + " times");
    }

    @Test
    void aSlowStartDoesNotPassForALongSolve() {
        Solver slow = Solver.of(Criterion.discounted(1 - 1e-9))
                .method(Method.VALUE_ITERATION)
                .lambda(1)
                .maxCycles(50);
        double passes = new CountedBand().passes(slow::solve);
        assertTrue(passes >= 45, "50 cycles read the rows only " + passes + " times, so they were copied");
    }

    @Test
    void onlyALongSimulationCopiesBorrowedRowsAndItsRunsAreTheSame() {
        CountedBand band = new CountedBand();
        Simulation simulation = Simulation.of(band.model, (phase, state) -> 0, 0, 0);
        band.read.set(0);
        Estimate few = simulation.estimate(Criterion.horizon(2), 30, 1);
        long brief = band.read.getAndSet(0);
        Estimate many = simulation.estimate(Criterion.horizon(2), 20 * CountedBand.STATES, 1);
        // The check by bounds reads the same in both.
        assertEquals(CountedBand.ENTRIES, (double) (band.read.get() - brief), 0.1 * CountedBand.ENTRIES);
        Model owned = Model.builder()
                .phase(
                        CountedBand.STATES,
                        (state, choices) -> band.model.decisions(0).describe(state, choices))
                .build();
        Simulation plain = Simulation.of(owned, (phase, state) -> 0, 0, 0);
        assertEquals(plain.estimate(Criterion.horizon(2), 30, 1).mean(), few.mean());
        assertEquals(
                plain.estimate(Criterion.horizon(2), 20 * CountedBand.STATES, 1).mean(), many.mean());
    }

    @Test
    void aStoredZeroMayNameAStateOutsideThePhaseThatIsFound() {
        int[] targets = {0, 1, 0};
        Decisions swap = Decisions.wrapCsr(
                new int[] {0, 1, 2}, new int[2], new double[] {1, 0}, new int[] {0, 2, 3}, targets, new double[] {
                    0, 1, 1
                });
        Solution solution = Solver.of(Criterion.discounted(0.9))
                .solve(Model.builder().phase(2, swap).build());
        assertEquals(2, solution.period());
        assertEquals(1 / (1 - 0.81), solution.value(0, 0), 1e-6);
        assertArrayEquals(new int[] {0, 1, 0}, targets);
    }
}
