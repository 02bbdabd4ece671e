package dev.rondo.internal.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** Dense blocks and their order, against dense algebra and against chains whose answers are known in closed form. */
class FrontalEliminationTest {
    private static final SweepPermit UNLIMITED = () -> true;

    private static int[][] grid(int side) {
        return IntStream.range(0, side * side)
                .mapToObj(cell -> IntStream.of(
                                cell - side,
                                cell + side,
                                cell % side > 0 ? cell - 1 : -1,
                                (cell + 1) % side > 0 ? cell + 1 : -1)
                        .filter(other -> other >= 0 && other < side * side)
                        .toArray())
                .toArray(int[][]::new);
    }

    private static FrontTree tree(int[][] neighbours) {
        MinimumDegree search = new MinimumDegree(neighbours);
        assertTrue(search.find(Double.POSITIVE_INFINITY));
        return new FrontTree(neighbours, search.order.toIntArray(), search.ends.toIntArray());
    }

    /** George's nested dissection stores 7.75 n log2(side) entries in each triangle, and bands n times the side. */
    @Test
    void aGridFillsAboutAsUnderNestedDissection() {
        FrontTree tree = tree(grid(128));
        assertArrayEquals(
                IntStream.range(0, 128 * 128).toArray(),
                Arrays.stream(tree.nodes).sorted().toArray());
        assertTrue(tree.entries < 2 * 7.75 * 128 * 128 * 7, () -> tree.entries + " entries");
        assertFalse(new MinimumDegree(grid(128)).find(1e5));
    }

    @Test
    void aHubGoesLastAndItsSpokesDoNotFill() {
        int[][] star = IntStream.range(0, 5000)
                .mapToObj(node -> node == 0 ? IntStream.range(1, 5000).toArray() : new int[] {0})
                .toArray(int[][]::new);
        FrontTree tree = tree(star);
        assertEquals(0, tree.nodes[4999]);
        assertTrue(tree.entries < 4 * 5000, () -> tree.entries + " entries");
    }

    /** Every component goes through the fronts here, however small, with hubs, repeated moves and exits to earlier components. */
    @Test
    void frontsAgreeWithDenseAlgebraByRowsAndByColumns() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 60; trial++) {
            int size = 2 + random.nextInt(trial < 50 ? 60 : 300);
            MarkovChain chain = new MarkovChain();
            DMatrixRMaj matrix = new DMatrixRMaj(size, size);
            chain.begin(size + 1, 0);
            for (int node = 0; node < size; node++) {
                for (int target :
                        new int[] {(node + 1) % size, 0, random.nextInt(size + 1), (node + random.nextInt(5)) % size}) {
                    double weight = random.nextDouble() / 5;
                    chain.add(target, weight);
                    matrix.add(node, node, weight);
                    matrix.add(node, target % size, target == size ? 0 : -weight);
                }
                matrix.add(node, node, 0.001);
                chain.endNode(0.001);
            }
            chain.endNode(1);
            compare(chain, matrix, random.doubles(size, -1, 1).toArray());
        }
    }

    private static void compare(MarkovChain chain, DMatrixRMaj matrix, double[] b) {
        ChainComponents components = new ChainComponents(chain);
        components.find();
        int first = components.cyclic.getInt(0);
        EliminationOrder order = new EliminationOrder(chain, components);
        order.begin();
        order.order(first, first + b.length, false);
        FrontTree tree = order.findFronts(Double.POSITIVE_INFINITY);
        order.adopt(tree);
        Factors factors = new Factors(chain, components);
        factors.begin();
        assertTrue(factors.eliminate(first, tree, Team.of(ForkJoinPool.commonPool()), Deadline.NONE));
        for (boolean transposed : new boolean[] {false, true}) {
            DMatrixRMaj expected = new DMatrixRMaj(b.length, 1);
            assertTrue(CommonOps_DDRM.solve(
                    transposed ? CommonOps_DDRM.transpose(matrix, null) : matrix, new DMatrixRMaj(b), expected));
            double[] x = IntStream.range(0, b.length)
                    .mapToDouble(i -> b[components.nodes[first + i]])
                    .toArray();
            if (transposed) {
                factors.solveTransposed(first, first + b.length, x);
            } else {
                factors.solve(first, first + b.length, x);
            }
            for (int i = 0; i < x.length; i++) {
                assertEquals(expected.get(components.nodes[first + i]), x[i], 1e-8);
            }
        }
    }

    /** A front wider than the columns that are read at a time. With equal weights, x is the mean of b over the leak, and a share of the rest. */
    @Test
    void aCompleteGraphIsOneWideFront() {
        int size = Tuning.DENSE_COLUMNS + 3 * Tuning.DENSE_PIVOTS + 1;
        ChainSolver solver = new ChainSolver();
        solver.reset(Double.POSITIVE_INFINITY);
        solver.chain.begin(size, 0);
        for (int node = 0; node < size; node++) {
            IntStream.range(0, size).forEach(target -> solver.chain.add(target, 0.5 / size));
            solver.chain.endNode(0.25);
        }
        solver.plan();
        assertTrue(solver.factor(Team.of(ForkJoinPool.commonPool()), Deadline.NONE));
        double[] x = IntStream.range(0, size).asDoubleStream().toArray();
        solver.solve(x, null, 0, UNLIMITED);
        double mean = (size - 1) / 2.0;
        assertArrayEquals(
                IntStream.range(0, size)
                        .mapToDouble(node -> mean / 0.25 + (node - mean) / 0.75)
                        .toArray(),
                x,
                1e-9);
    }

    /** On a grid that drifts nowhere and leaks evenly, a cosine along one axis is an eigenvector. */
    @Test
    void eliminationAndKrylovInPartsSolveAGridAlikeOnAnyTeam() {
        int side = 150;
        double angle = 5 * Math.PI / side;
        double[] wave = IntStream.range(0, side * side)
                .mapToDouble(cell -> Math.cos(angle * (cell % side + 0.5)))
                .toArray();
        double eigenvalue = 0.01 + 0.2 * (2 - 2 * Math.cos(angle));
        for (double allowance : new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY}) {
            List<double[]> answers = new ArrayList<>();
            for (int threads : new int[] {1, 3}) {
                ChainSolver solver = new ChainSolver();
                solver.reset(allowance);
                solver.chain.begin(side * side, 0);
                for (int[] neighbours : grid(side)) {
                    Arrays.stream(neighbours).forEach(target -> solver.chain.add(target, 0.2));
                    solver.chain.endNode(0.01);
                }
                solver.plan();
                Team team = new Team(ForkJoinPool.commonPool(), threads);
                assertTrue(solver.factor(team, Deadline.NONE));
                double[] x = wave.clone();
                assertTrue(solver.solve(x, null, 1e-11, UNLIMITED));
                assertEquals(allowance > 0, solver.isExact());
                assertEquals(threads > 1, team.sharedJobs() > 0);
                assertArrayEquals(Arrays.stream(wave).map(b -> b / eigenvalue).toArray(), x, 1e-7);
                answers.add(x);
            }
            assertArrayEquals(answers.get(0), answers.get(1));
        }
    }
}
