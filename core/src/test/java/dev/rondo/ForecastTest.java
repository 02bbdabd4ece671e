package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Forecasts with answers in closed form, and what is refused. */
class ForecastTest {
    private static final Policy ONLY = (phase, state) -> 0;
    private static final Model COIN = Model.builder()
            .phase(2, (state, choices) -> choices.action(0).to(0, 0.75).to(1, 0.25))
            .build();

    /** Breaks at one rate and is repaired at another, at a cost of 3 per unit of time and 5 for each repair. */
    private static Model machine(double breaks, double repaired) {
        return Model.builder()
                .time(Time.RATES)
                .minimize()
                .phase(2, (state, choices) -> {
                    if (state == 0) {
                        choices.action(0).to(1, breaks);
                    } else {
                        choices.action(0).reward(3).toWithReward(0, repaired, 5);
                    }
                })
                .build();
    }

    private static void assertRefused(String phrase, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(phrase), message);
    }

    @Test
    void theTimeToAGoalIsGeometricAndZeroFromWithin() {
        Criterion heads = Criterion.reach((phase, state) -> state == 1);
        Forecast forecast = Forecast.of(COIN, ONLY, 0, 0).under(heads);
        assertTrue(forecast.hasGoal());
        assertFalse(Forecast.of(COIN, ONLY, 0, 0).hasGoal());
        for (int step = 1; step < 2000; step *= 3) {
            double expected = 0.25 * Math.pow(0.75, step - 1);
            assertEquals(expected, forecast.atStep(step).firstReached(), 1e-12 * expected);
        }
        Distribution within = Forecast.of(COIN, ONLY, 0, 1).under(heads).atStep(0);
        assertEquals(1, within.firstReached());
        within.advance();
        assertArrayEquals(
                new double[] {0, 1, 1, 0},
                new double[] {within.firstReached(), within.reached(), within.ended(), within.omitted()});
    }

    @Test
    void aDiscountIsNoProbabilityButAnEndingTransitionReachesAGoal() {
        Model model = Model.builder()
                .phase(
                        3,
                        (state, choices) -> choices.action(0)
                                .to(0, 0.5, 0.1)
                                .toAndEnd(1, 0.25)
                                .toAndEnd(2, 0.125)
                                .to(1, 0.125, 0))
                .build();
        Forecast forecast = Forecast.of(model, ONLY, 0, 0);
        assertArrayEquals(new double[] {0.25, 0, 0}, forecast.atStep(2).probabilities());
        assertEquals(0.75, forecast.atStep(2).ended());
        Distribution first = forecast.under(
                        Criterion.reach((phase, state) -> state == 1).avoiding((phase, state) -> state == 2))
                .atStep(1);
        assertArrayEquals(
                new double[] {0.25, 0.125, 0.125}, new double[] {first.reached(), first.avoided(), first.ended()});
    }

    @Test
    void aHorizonsBestPolicyEarnsItsValueAndItsMeasure() {
        Stage demand = Stage.of(
                        4,
                        (stock, outcomes) -> outcomes.reward(2 * Math.min(stock, 1))
                                .to(Math.max(0, stock - 1), 0.5)
                                .to(stock, 0.5))
                .measuring("empty", stock -> stock == 0 ? 1 : 0);
        Model shop = Model.builder()
                .measure("ordered", (phase, stock, order) -> order)
                .phase(
                        4,
                        (stock, choices) -> {
                            for (int order = 0; stock + order < 4; order++) {
                                choices.action(order)
                                        .reward(-1.3 * order - Math.min(order, 1))
                                        .to(stock + order, 1);
                            }
                        },
                        demand)
                .build();
        Criterion horizon = Criterion.horizon(7);
        Solution best = Solver.of(horizon).solve(shop);
        Forecast forecast = Forecast.of(shop, best, 0, 0);
        Distribution end = forecast.under(horizon).atStep(7);
        assertEquals(best.value(0, 0), end.totalReward(), 1e-9);
        for (String name : Measures.of(shop)) {
            assertEquals(Solver.of(horizon).measure(shop, best, name).value(0, 0), end.totalMeasure(name), 1e-9);
        }
        assertEquals(Double.NaN, end.reward());
        assertRefused("no measure 'waste'", () -> end.measure("waste"));
        assertRefused("where the horizon ends, not 8", end::advance);
        assertRefused("needs a finite horizon", () -> forecast.atStep(1));
        assertRefused(
                "has 7 steps, and the horizon 8",
                () -> Forecast.of(shop, best.policy(), 0, 0)
                        .under(Criterion.horizon(8))
                        .atStep(1));
    }

    @Test
    void twoStatesInContinuousTimeMeetTheirClosedForm() {
        for (double time : new double[] {0, 1e-200, 0.3, 5, 20_000}) {
            Distribution found = Forecast.of(machine(0.1, 2), ONLY, 0, 0).atTime(time);
            double down = 0.1 / 2.1 * -Math.expm1(-2.1 * time);
            double timeDown = time < 1e-100 ? 0 : (0.1 * time - down) / 2.1;
            assertEquals(down, found.probability(1), 1e-11 * down);
            assertEquals(timeDown, found.visits(0, 1), 1e-11 * timeDown);
            assertEquals(time - timeDown, found.visits(0, 0), 1e-11 * time);
            assertEquals(13 * down, found.reward(), 1e-10 * down);
            assertEquals(13 * timeDown, found.totalReward(), 1e-10 * timeDown);
            assertEquals(time, found.time());
            assertTrue(found.omitted() > 0 && found.omitted() <= 1e-30);
        }
    }

    @Test
    void arrivalsThroughAStageArePoissonFarIntoTheTail() {
        Stage counted = Stage.of(200, (count, outcomes) -> outcomes.reward(1).to(Math.min(199, count + 1), 1));
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(200, (count, choices) -> choices.action(0).to(count, 4), counted)
                .build();
        Distribution found = Forecast.of(model, ONLY, 0, 0).atTime(10);
        PoissonDistribution poisson = new PoissonDistribution(40);
        for (int count = 0; count < 120; count++) {
            assertEquals(poisson.probability(count), found.probability(count), 1e-11 * poisson.probability(count));
        }
        assertEquals(40, found.totalReward(), 1e-11);
    }

    @Test
    void withRatesTheTimeToAGoalAndToAnEndIsExponential() {
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(3, (state, choices) -> choices.action(0).to(1, 2).toAndEnd(2, 1))
                .build();
        Distribution found = Forecast.of(model, ONLY, 0, 0)
                .under(Criterion.reach((phase, state) -> state == 1))
                .over(2, 4)
                .atStep(3);
        assertEquals(1.5, found.time());
        assertEquals(2 * (Math.exp(-3) - Math.exp(-4.5)) / 3, found.firstReached(), 1e-15);
        assertEquals(-2 * Math.expm1(-4.5) / 3, found.probability(1), 1e-14);
        assertEquals(-Math.expm1(-4.5) / 3, found.ended(), 1e-14);
    }

    @Test
    void badRequestsAreRefused() {
        Forecast coin = Forecast.of(COIN, ONLY, 0, 0);
        Forecast machine = Forecast.of(machine(1e6, 1), ONLY, 0, 0);
        assertRefused("sum to 0.8, not 1", () -> Forecast.of(COIN, ONLY, 0, (phase, state) -> 0.4));
        assertRefused("state 1: its probability", () -> Forecast.of(COIN, ONLY, 0, (phase, state) -> 1.5 - 2 * state));
        assertRefused("NaN", () -> Forecast.of(COIN, ONLY, 0, (phase, state) -> Double.NaN));
        assertThrows(IndexOutOfBoundsException.class, () -> Forecast.of(COIN, ONLY, 0, 2));
        assertRefused("not -1", () -> coin.atStep(-1));
        assertRefused(
                "takes action 3",
                () -> Forecast.of(COIN, (phase, state) -> 3, 0, 0).atStep(1));
        assertRefused("needs rates", () -> coin.atTime(1));
        assertRefused("ask for a time", () -> machine.atStep(1));
        assertRefused("finite number from 0", () -> machine.atTime(-1));
        assertRefused("at least 1 step", () -> machine.over(1, 0));
        assertRefused("sweeps", () -> machine.atTime(1e6));
        assertRefused("needs a model in steps", () -> machine.under(Criterion.horizon(2)));
        Model two = Model.builder()
                .phase(1, (state, choices) -> choices.action(0).to(0, 1))
                .repeat(2)
                .build();
        assertRefused("another phase", () -> Forecast.of(two, ONLY, 1, 0).under(Criterion.horizon(2)));
    }

    @Test
    void anInterruptAbandonsALongForecastAndLeavesTheStepAsItWas() {
        Distribution slow =
                Forecast.of(machine(1e6, 1), ONLY, 0, 0).over(500, 1).atStep(0);
        Thread.currentThread().interrupt();
        try {
            assertThrows(
                    InterruptedCallException.class,
                    () -> Forecast.of(COIN, ONLY, 0, 0).atStep(2_000_000_000));
            assertThrows(InterruptedCallException.class, slow::advance);
        } finally {
            assertTrue(Thread.interrupted());
        }
        assertEquals(0, slow.step());
        assertArrayEquals(new double[] {1, 0}, slow.probabilities());
    }
}
