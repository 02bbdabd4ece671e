package dev.rondo.internal.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Model;
import dev.rondo.Simulation;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.SweepPermit;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solver against EJML's dense algebra, and against distributions that are known in closed form. */
class ChainSolverTest {
    /** No elimination is allowed, however cheap. */
    private static final double KRYLOV_ONLY = Double.NEGATIVE_INFINITY;

    private static final SweepPermit UNLIMITED = () -> true;

    /** Writes a random chain, with hubs, local moves and several components, and returns its matrix. */
    private static DMatrixRMaj write(MarkovChain chain, SplittableRandom random, double leak) {
        int size = 2 + random.nextInt(120);
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        int reach = 1 + random.nextInt(size);
        chain.begin(size, 0);
        for (int node = 0; node < size; node++) {
            matrix.set(node, node, leak);
            for (int move = random.nextInt(5); move > 0; move--) {
                int target = random.nextInt(8) == 0 ? 0 : Math.floorMod(node + random.nextInt(-reach, reach + 1), size);
                double weight = random.nextDouble() / 4;
                chain.add(target, weight);
                matrix.set(node, node, matrix.get(node, node) + weight);
                matrix.set(node, target, matrix.get(node, target) - weight);
            }
            chain.endNode(leak);
        }
        return matrix;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, KRYLOV_ONLY})
    void oneSolverAgreesWithDenseAlgebraOnChainAfterChain(double allowance) {
        ChainSolver solver = new ChainSolver();
        solver.reset(allowance);
        SplittableRandom random = new SplittableRandom(1);
        int inexact = 0;
        for (int trial = 0; trial < 300; trial++) {
            DMatrixRMaj matrix = write(solver.chain, random, 0.001);
            double[] b = random.doubles(solver.chain.size(), -1, 1).toArray();
            DMatrixRMaj expected = new DMatrixRMaj(b.length, 1);
            assertTrue(CommonOps_DDRM.solve(matrix, new DMatrixRMaj(b), expected));
            solver.plan();
            assertTrue(solver.factor(Deadline.NONE));
            solver.solve(b, null, 1e-11, UNLIMITED);
            assertArrayEquals(expected.data, b, 1e-6);
            inexact += solver.isExact() ? 0 : 1;
        }
        assertEquals(allowance == KRYLOV_ONLY, inexact > 200);
    }

    /** Thirty wells that mix fast within themselves. Without their shifts apart, each would cost a Krylov solve of its own. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-5, 1e-9})
    void aNearlyDecomposableChainIsSolvedByKrylov(double rare) {
        int size = 600;
        ChainSolver solver = new ChainSolver();
        solver.reset(KRYLOV_ONLY);
        SplittableRandom random = new SplittableRandom(3);
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        solver.chain.begin(size, 0);
        for (int node = 0; node < size; node++) {
            int[] targets = {(node + 30) % size, (node + 30 * random.nextInt(20)) % size, random.nextInt(size)};
            double[] weights = {0.4, 0.5, rare * random.nextDouble()};
            matrix.add(node, node, rare / 100);
            for (int k = 0; k < targets.length; k++) {
                solver.chain.add(targets[k], weights[k]);
                matrix.add(node, node, weights[k]);
                matrix.add(node, targets[k], -weights[k]);
            }
            solver.chain.endNode(rare / 100);
        }
        double[] b = random.doubles(size).toArray();
        DMatrixRMaj expected = new DMatrixRMaj(size, 1);
        assertTrue(CommonOps_DDRM.solve(matrix, new DMatrixRMaj(b), expected));
        solver.plan();
        assertTrue(solver.factor(Deadline.NONE));
        int[] products = {0};
        assertTrue(solver.solve(b, null, 1e-9, () -> ++products[0] > 0));
        assertArrayEquals(expected.data, b, 1e-4 * expected.get(0));
        assertTrue(products[0] < 150, () -> products[0] + " products");
    }

    /** A walk on a line whose states have been numbered at random. */
    private static Model walk(int[] names, double up, double down) {
        int[] places = new int[names.length];
        for (int place = 0; place < names.length; place++) {
            places[names[place]] = place;
        }
        return Model.builder()
                .phase(
                        names.length,
                        (state, choices) -> choices.action(0)
                                .to(names[Math.min(places[state] + 1, names.length - 1)], up)
                                .to(names[Math.max(places[state] - 1, 0)], down)
                                .to(state, 1 - up - down))
                .build();
    }

    @Test
    void sharesKeepTheirDigitsOverMoreThanTheRangeOfDoubles() {
        int[] names = IntArrays.shuffle(IntStream.range(0, 20_000).toArray(), new Random(2));
        for (int start : new int[] {0, 19_999}) {
            double[] shares = Simulation.of(walk(names, 0.25, 0.5), (phase, state) -> 0, 0, names[start])
                    .longRunDistribution()[0];
            for (int place = 0; place < 900; place++) {
                assertEquals(1, shares[names[place]] / Math.scalb(0.5, -place), 1e-12);
            }
            assertEquals(0, shares[names[19_999]]);
        }
    }

    /** A walk on a torus looks the same from every state, so all have one share. */
    @Test
    void aGridTooWideToEliminateIsSolvedByKrylov() {
        int side = 40;
        Model torus = Model.builder()
                .phase(side * side * side, (state, choices) -> {
                    var row = choices.action(0);
                    for (int stride = 1; stride < side * side * side; stride *= side) {
                        int digit = state / stride % side;
                        row.to(state + ((digit + 1) % side - digit) * stride, 0.25)
                                .to(state + ((digit + side - 1) % side - digit) * stride, 1.0 / 12);
                    }
                })
                .build();
        for (double share : Simulation.of(torus, (phase, state) -> 0, 0, 0).longRunDistribution()[0]) {
            assertEquals(1, share * side * side * side, 1e-8);
        }
    }

    @Test
    void aLongEliminationKeepsLookingAtItsDeadline() {
        ChainSolver solver = new ChainSolver();
        solver.reset(Double.POSITIVE_INFINITY);
        solver.chain.begin(1000, 0);
        SplittableRandom random = new SplittableRandom(3);
        for (int node = 0; node < 1000; node++) {
            random.ints(5, 0, 1000).forEach(target -> solver.chain.add(target, 0.1));
            solver.chain.endNode(0.5);
        }
        solver.plan();
        int[] asked = {0};
        assertFalse(solver.factor(() -> ++asked[0] > 5));
        assertEquals(6, asked[0]);
    }
}
