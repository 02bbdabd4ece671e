package dev.rondo.internal.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class SleepRuleTest {
    /** Returns a letter for each sweep that sets times, and a dot for any other. */
    private static String sweeps(SleepRule rule, IntToDoubleFunction step, IntUnaryOperator awake) {
        StringBuilder pattern = new StringBuilder();
        double clock = 0;
        for (int sweep = 0; sweep < 14; sweep++) {
            clock += step.applyAsDouble(sweep);
            pattern.append(
                    rule.setsTimes(clock, sweep == 0 ? Double.POSITIVE_INFINITY : clock, awake.applyAsInt(sweep))
                            ? 'T'
                            : '.');
        }
        return pattern.toString();
    }

    @Test
    void timesThatSpareNothingAreSetEverMoreRarelyAndANewSolveStartsAfresh() {
        SleepRule rule = new SleepRule(true, 0);
        assertEquals("TT.T..T....T..", sweeps(rule, sweep -> 1, sweep -> 100));
        assertEquals("TT.T..T....T..", sweeps(rule, sweep -> 1, sweep -> 100));
    }

    @Test
    void aSlowingClockOrFewerAwakeGetTimesInEverySweep() {
        assertEquals("T".repeat(14), sweeps(new SleepRule(true, 0), sweep -> Math.pow(0.25, sweep), sweep -> 100));
        assertEquals("T".repeat(14), sweeps(new SleepRule(true, 0), sweep -> 1, sweep -> 1 << (20 - sweep)));
    }

    @Test
    void plainSweepsComeFirstAndSomeSlicesNeverSkip() {
        assertEquals(
                "..." + "T".repeat(11), sweeps(new SleepRule(true, 3), sweep -> Math.pow(0.25, sweep), sweep -> 100));
        assertEquals(".".repeat(14), sweeps(new SleepRule(false, 0), sweep -> Math.pow(0.25, sweep), sweep -> 100));
    }
}
