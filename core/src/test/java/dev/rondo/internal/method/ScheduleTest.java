package dev.rondo.internal.method;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.linear.SweepsOrSolve;
import org.junit.jupiter.api.Test;

/** The decisions between two maximising sweeps, each without a model. */
class ScheduleTest {
    @Test
    void policySweepsAreSparedWhenTwoCyclesWillDo() {
        assertTrue(SweepSchedule.isNearlyDone(1e-3, 1, 2e-9));
        assertFalse(SweepSchedule.isNearlyDone(1e-3, 1, 5e-10));
    }

    @Test
    void cheapMaximaSufficeOnlyWhileTheyContractAndThePolicyMoves() {
        assertTrue(SweepSchedule.maximisingSuffices(1.5, 0.1, 1, 0.2));
        assertFalse(SweepSchedule.maximisingSuffices(5, 0.1, 1, 0.2));
        assertFalse(SweepSchedule.maximisingSuffices(1.5, 0.9, 1, 0.2));
        assertFalse(SweepSchedule.maximisingSuffices(1.5, 0.1, 1, 0));
    }

    @Test
    void aSettledPolicyIsFollowedFurtherAndLonger() {
        assertEquals(1e-9, SweepSchedule.goal(1, 1e-9, 0));
        assertEquals(0.1, SweepSchedule.goal(1, 1e-9, 0.5));
        assertTrue(SweepSchedule.allowance(4, 3, 0) > 10 * SweepSchedule.allowance(4, 3, 0.5));
    }

    @Test
    void batchesDoubleButDoNotOvershoot() {
        assertEquals(10, SweepSchedule.sweepsToReach(1, 1024, Math.log(0.5)), 1e-12);
        assertEquals(8, SweepSchedule.nextBatch(4, 100));
        assertEquals(3, SweepSchedule.nextBatch(4, 2.5));
    }

    @Test
    void aSolveWaitsUntilSweepsWouldCostFarMore() {
        SweepsOrSolve choice = new SweepsOrSolve();
        assertFalse(choice.solves(300, -1e-3));
        assertTrue(choice.solves(1e6, -1e-3));
    }

    @Test
    void aSolveThatLosesWaitsItsTurn() {
        SweepsOrSolve choice = new SweepsOrSolve();
        assertFalse(choice.noteSolve(0.9, 10, -1e-3));
        assertFalse(choice.solves(1e6, -1e-3));
        choice.noteSweeps(1000);
        assertTrue(choice.solves(1e6, -1e-3));
        assertTrue(choice.noteSolve(1e-3, 10, -1e-3));
        assertEquals(-1e-3, choice.expectedRate(-0.5));
    }

    @Test
    void aSolveThatLostToEarlySweepsIsTriedAgainOnceTheySlowDown() {
        SweepsOrSolve choice = new SweepsOrSolve();
        assertFalse(choice.noteSolve(0.01, 400, -0.03));
        assertFalse(choice.solves(1e6, -0.01));
        assertTrue(choice.solves(1e6, -0.001));
    }
}
