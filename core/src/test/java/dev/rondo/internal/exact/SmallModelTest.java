package dev.rondo.internal.exact;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.support.Deadline;
import org.junit.jupiter.api.Test;

/** Policy iteration in extended arithmetic, on models that are solved by hand. */
class SmallModelTest {
    /** Each node lists its choices as pairs of a reward and a sure target, where -1 is an exit worth 0. */
    private static SmallModel of(int[]... nodes) {
        SmallModel small = new SmallModel(0);
        for (int[] node : nodes) {
            for (int k = 0; k < node.length; k += 2) {
                if (node[k + 1] < 0) {
                    small.addExit(1, 0);
                } else {
                    small.addMove(node[k + 1], 1);
                }
                small.endChoice(k / 2, node[k], false, 1);
            }
            small.endNode();
        }
        return small;
    }

    private static int[] node(int... pairs) {
        return pairs;
    }

    private static void assertNextTo(double value, double bound, int side) {
        assertTrue(side * (bound - value) >= 0 && Math.abs(bound - value) <= Math.ulp(value), bound + " for " + value);
    }

    @Test
    void aTotalStartsFromAPolicyThatEndsAndImprovesIt() {
        SmallModel small = of(node(-1, 0, -9, -1, -1, 2), node(-1, 1, -1, -1), node(-1, 0, -1, 3), node(-1, 2, -2, 1));
        for (int side = -1; side <= 1; side += 2) {
            SmallModel.Result found = small.total(side, false, Deadline.NONE).orElseThrow();
            assertArrayEquals(new int[] {2, 1, 1, 1}, found.choices());
            double[] values = {-5, -1, -4, -3};
            for (int node = 0; node < values.length; node++) {
                assertNextTo(values[node], found.values()[node], side);
            }
        }
        assertTrue(small.total(1, false, () -> true).isEmpty());
        assertTrue(of(node(-1, 1), node(-1, 0)).total(1, false, Deadline.NONE).isEmpty());
        assertTrue(
                of(node(0, -1, 1, 1), node(1, 0)).total(1, false, Deadline.NONE).isEmpty());
    }

    @Test
    void aGainLeadsEveryNodeToTheBestClass() {
        for (int best = 0; best < 3; best++) {
            SmallModel small = of(
                    node(best == 0 ? 5 : 1, 0, 0, 1),
                    node(best == 1 ? 5 : 2, 1, 0, 2),
                    node(best == 2 ? 5 : 3, 2, 0, 0));
            for (int side = -1; side <= 1; side += 2) {
                SmallModel.Result found = small.gain(side, false, Deadline.NONE).orElseThrow();
                assertNextTo(5, found.gain(), side);
                assertArrayEquals(new int[] {best == 0 ? 0 : 1, best == 1 ? 0 : 1, best == 2 ? 0 : 1}, found.choices());
            }
        }
        assertTrue(of(node(1, 0), node(2, 1)).gain(1, false, Deadline.NONE).isEmpty());
    }

    /** A walk that drifts away from its one exit takes some 2^1200 steps, and the first attempt's amount would add up to a double. */
    @Test
    void aLifetimeBeyondDoublesTakesMoreBits() {
        SmallModel small = new SmallModel(0);
        for (int node = 0; node < 4; node++) {
            if (node == 0) {
                small.addExit(0x1p-400, 3);
            } else {
                small.addMove(node - 1, 0x1p-400);
            }
            small.addMove(Math.min(3, node + 1), 1);
            small.endChoice(0, 0, false, 1);
            small.endNode();
        }
        for (int side = -1; side <= 1; side += 2) {
            assertNextTo(
                    3, small.total(side, false, Deadline.NONE).orElseThrow().values()[3], side);
        }
    }

    private static SmallModel leaking(double error, double kept, double reward) {
        SmallModel small = new SmallModel(error);
        small.addMove(0, kept);
        small.endChoice(0, reward, true, 1);
        small.endNode();
        return small;
    }

    @Test
    void aLeakIsAsUncertainAsAllTheWeightsThatLeaveIt() {
        double error = 0x1p-40;
        double kept = 1 - 0x1p-20;
        for (int side = -1; side <= 1; side += 2) {
            double bound = leaking(error, kept, 1)
                    .total(side, false, Deadline.NONE)
                    .orElseThrow()
                    .values()[0];
            assertTrue(side * (bound - 1 / (1 - kept * (1 + side * error))) > 0);
            assertEquals(0x1p20, bound, 16);
        }
        assertTrue(leaking(error, 1 - 0x1p-30, 1).total(1, false, Deadline.NONE).isEmpty());
        assertTrue(leaking(0, 0.5, 1e300).total(1, false, Deadline.NONE).isEmpty());
        assertFalse(leaking(0, 1, 1).isSmall());
    }

    @Test
    void whatIsBeyondItsCapsIsNotTaken() {
        assertTrue(leaking(0, 0x1p-900, 1).isSmall());
        assertFalse(leaking(0, Math.nextDown(0x1p-900), 1).isSmall());
        SmallModel infinite = new SmallModel(0);
        infinite.addExit(1, Double.NEGATIVE_INFINITY);
        assertFalse(infinite.isSmall());
        SmallModel manyNodes = new SmallModel(0);
        for (int node = 0; node <= SmallModel.MOST_NODES; node++) {
            assertTrue(manyNodes.isSmall());
            manyNodes.endNode();
        }
        assertFalse(manyNodes.isSmall());
        SmallModel manyEntries = new SmallModel(0);
        for (int choice = 0; choice <= 25_000; choice++) {
            assertTrue(manyEntries.isSmall());
            manyEntries.addMove(0, 1);
            manyEntries.endChoice(choice, 0, false, 1);
        }
        assertFalse(manyEntries.isSmall());
    }
}
