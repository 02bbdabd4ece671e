package dev.rondo.internal.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SweepsOrSolveRateTest {
    @Test
    void aSlowRateIsExpectedAgainUntilItIsForgotten() {
        SweepsOrSolve rule = new SweepsOrSolve();
        assertTrue(rule.noteSolve(0, 100, -1e-4));
        assertEquals(-1e-4, rule.expectedRate(-0.5));
        rule.forgetRate();
        assertEquals(-0.5, rule.expectedRate(-0.5));
    }
}
