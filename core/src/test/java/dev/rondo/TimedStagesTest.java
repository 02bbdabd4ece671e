package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.LocalCluster;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Rates and durations behind a draw and before stages, with values that are worked out by hand. */
class TimedStagesTest {
    /** A discount whose rate is 1. */
    private static final Criterion DISCOUNTED = Criterion.discounted(Math.exp(-1));

    private static final Criterion UNTIL = Criterion.totalUntil((phase, state) -> state == 1);
    private static final RandomPolicy EVEN = (phase, state, action) -> 0.5;

    /** State 0 earns 6 and moves at the rate, or after the time, 2 or 6. State 1 earns nothing, and both of its actions have 4. */
    private static Model.Builder builder(Time time, Stage... stages) {
        return Model.builder()
                .time(time)
                .phase(
                        2,
                        (state, choices) -> {
                            for (int action = 0; action < 2; action++) {
                                double amount = state == 0 ? 2 + 4 * action : 4;
                                Outcomes outcomes = choices.action(action).reward(state == 0 ? 6 : 0);
                                if (time == Time.RATES) {
                                    outcomes.to(1 - state, amount);
                                } else {
                                    outcomes.lasting(amount - 1)
                                            .to(1 - state, 0.5)
                                            .lasting(amount + 1)
                                            .to(1 - state, 0.5);
                                }
                            }
                        },
                        stages);
    }

    private static Model model(Time time, Stage... stages) {
        return builder(time, stages).build();
    }

    /** Returns two stages that lead back to where they began, and pay this on the way to state 1. */
    private static Stage[] stages(double lump) {
        return new Stage[] {
            Stage.of(2, (node, outcomes) -> outcomes.to(2 - node, 1)),
            Stage.of(
                    3, (node, outcomes) -> outcomes.reward(node == 1 ? lump : 0).to(node == 1 ? 1 : 0, 1))
        };
    }

    private static void assertValues(Model model, Criterion criterion, double... values) {
        Solution solution = Solver.of(criterion).solve(model);
        assertSolved(solution, values);
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
    }

    @Test
    void aDrawMixesRates() {
        Model drawn = EVEN.applyTo(model(Time.RATES));
        for (Model same : new Model[] {drawn, drawn.withRewards((phase, state, action) -> state == 0 ? 6 : 0)}) {
            double times = same == drawn ? 1 : 2;
            assertValues(same, Criterion.average(), 3 * times, 3 * times);
            assertValues(same, UNTIL, 1.5 * times, 0);
            assertValues(same, DISCOUNTED, 30 / 9.0 * times, 24 / 9.0 * times);
        }
    }

    @Test
    void aDrawMixesDurations() {
        Model drawn = EVEN.applyTo(model(Time.DURATIONS));
        for (Model same : new Model[] {drawn, drawn.withRewards((phase, state, action) -> state == 0 ? 6 : 0)}) {
            double times = same == drawn ? 1 : 2;
            assertValues(same, Criterion.average(), 0.75 * times, 0.75 * times);
            assertValues(same, UNTIL, 6 * times, 0);
        }
    }

    @Test
    void aLumpInAStageIsEarnedAtEachTransition() {
        assertValues(model(Time.RATES, stages(1)), Criterion.average(), 16 / 3.0, 16 / 3.0);
        assertValues(model(Time.RATES, stages(1)), UNTIL, 4, 0);
        assertValues(model(Time.RATES, stages(1)), DISCOUNTED, 40 / 7.0, 32 / 7.0);
        assertValues(EVEN.applyTo(model(Time.RATES, stages(1))), Criterion.average(), 5, 5);
        assertValues(model(Time.DURATIONS, stages(1)), Criterion.average(), 7 / 6.0, 7 / 6.0);
    }

    @Test
    void aDiscountOverDurationsTakesOnlyStagesThatEarnNothing() {
        double out = (0.5 + 0.125) / 2;
        double back = (0.125 + 0.03125) / 2;
        assertValues(
                model(Time.DURATIONS, stages(0)),
                Criterion.discounted(0.5),
                6 / (1 - out * back),
                6 * back / (1 - out * back));
        assertRefused(
                () -> Solver.of(Criterion.discounted(0.5)).solve(model(Time.DURATIONS, stages(1))),
                "a stage can have no reward");
    }

    /** Half of what leaves state 0 ends the process on the way. */
    @Test
    void aTransitionsOwnDiscountStaysWithIt() {
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(
                        3,
                        (state, choices) -> choices.action(0)
                                .reward(state == 2 ? 0 : 4)
                                .to(2, 1)
                                .to(Math.min(2, state + 1), 1, state == 1 ? 1 : 0.5))
                .build();
        assertValues(model, Criterion.total(), 2.5, 2, 0);
    }

    @Test
    void aClusterMakesTheSameSteps() {
        Model spread = new LocalCluster(() -> builder(Time.RATES, stages(1)), 2, 0, 0).build();
        assertSolved(Solver.of(Criterion.average()).solve(spread), 16 / 3.0, 16 / 3.0);
        assertSolved(Solver.of(DISCOUNTED).solve(spread), 40 / 7.0, 32 / 7.0);
    }

    /** One state earns 3 in each step. With the duration 1 and a discount of a half, that is 6. */
    private static Model lasting(double duration) {
        return new LocalCluster(
                        () -> Model.builder()
                                .time(Time.DURATIONS)
                                .phase(
                                        1,
                                        (state, choices) -> choices.action(0)
                                                .reward(3)
                                                .lasting(duration)
                                                .to(0, 1)),
                        2,
                        0,
                        0)
                .build();
    }

    @Test
    void onAClusterAStepWithoutTimeIsRefused() {
        assertSolved(Solver.of(Criterion.discounted(0.5)).solve(lasting(1)), 6);
        assertTrue(Solver.of(Criterion.discounted(0.5)).solve(lasting(2e-12)).upper(0, 0)
                >= 3 / -Math.expm1(2e-12 * Math.log(0.5)));
        for (double duration : new double[] {0, 1e-12}) {
            assertRefused(
                    () -> Solver.of(Criterion.discounted(0.5)).solve(lasting(duration)), "state 0", "in one process");
        }
        assertRefused(() -> Solver.of(Criterion.average()).solve(lasting(0)), "state 0", "takes no time");
    }
}
