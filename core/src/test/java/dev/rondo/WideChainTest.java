package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A Metropolis walk on a grid, with two wells that it takes about 1e26 steps to pass between. Each state's share is in proportion to
 * {@code exp(-energy)}, and no bound on the gain can close in doubles.
 */
class WideChainTest {
    private static final int SIDE = 100;
    private static final double TOTAL = IntStream.range(0, SIDE * SIDE)
            .mapToDouble(cell -> Math.exp(-energy(cell)))
            .sum();

    private static double energy(int cell) {
        double x = cell % SIDE / (SIDE - 1.0);
        return 30 * (1 - Math.cos(2 * Math.PI * x)) + x + 0.3 * Math.abs(cell / SIDE - 40);
    }

    private static double share(int cell) {
        return Math.exp(-energy(cell)) / TOTAL;
    }

    private static Simulation walk(boolean costs) {
        Model.Builder builder = Model.builder().phase(SIDE * SIDE, (cell, choices) -> {
            Outcomes outcomes = choices.action(0).reward(cell % SIDE);
            double stays = 1;
            for (int other : new int[] {
                cell - SIDE, cell + SIDE, cell % SIDE > 0 ? cell - 1 : -1, (cell + 1) % SIDE > 0 ? cell + 1 : -1
            }) {
                if (other >= 0 && other < SIDE * SIDE) {
                    double chance = 0.2 * Math.min(1, Math.exp(energy(cell) - energy(other)));
                    outcomes.to(other, chance);
                    stays -= chance;
                }
            }
            outcomes.to(cell, stays);
        });
        return Simulation.of((costs ? builder.minimize() : builder).build(), (phase, state) -> 0, 0, 0)
                .steps(200);
    }

    private static void assertShares(double[] shares) {
        for (int cell = 0; cell < shares.length; cell++) {
            assertEquals(1, shares[cell] / share(cell), 1e-10);
        }
    }

    @Test
    void rareSharesKeepTheirDigits() {
        assertShares(walk(false).longRunDistribution()[0]);
    }

    @Test
    void runsThatStayInOneWellAreWidenedToTheGainOfTheDistribution() {
        double gain = IntStream.range(0, SIDE * SIDE)
                .mapToDouble(cell -> share(cell) * (cell % SIDE))
                .sum();
        for (boolean costs : new boolean[] {false, true}) {
            Simulation simulation = walk(costs);
            Estimate estimate = simulation.estimate(Criterion.average(), 30, 1);
            assertTrue(estimate.mean() < gain / 2);
            assertEquals(gain, estimate.upper(), 1e-8);
            assertTrue(estimate.warning().orElseThrow().contains("long-run distribution"));
            // The estimate's distribution is used again, and the caller may overwrite it.
            Arrays.fill(simulation.longRunDistribution()[0], 0);
            assertShares(simulation.longRunDistribution()[0]);
        }
    }
}
