package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Processes that end, with answers worked by hand. The properties compare random ones with the exact reference. */
class GoalsTest {
    private static final StateSet GOAL = (phase, state) -> state == 2;

    /** State 0 gambles on the goal, 2, or the trap, 3; or it goes to 1, which ends in the goal or back in 0. */
    private static Model trap(double costOfTheTrap) {
        return Model.builder()
                .minimize()
                .phase(4, (state, choices) -> {
                    switch (state) {
                        case 0 -> {
                            choices.action(0).reward(1).to(2, 0.7).to(3, 0.3);
                            choices.action(1).reward(1).to(1, 1);
                        }
                        case 1 -> choices.action(0).reward(1).to(2, 0.5).to(0, 0.5);
                        default ->
                            choices.action(0)
                                    .reward(state == 3 ? costOfTheTrap : 0)
                                    .to(state, 1);
                    }
                })
                .build();
    }

    private static Solution verified(Criterion criterion, Model model) {
        Solution solution = Solver.of(criterion).solve(model);
        assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
        return solution;
    }

    @Test
    void theChanceOfAGoal() {
        assertSolved(verified(Criterion.reach(GOAL), trap(0)), 1, 1, 1, 0);
        assertSolved(verified(Criterion.leastReach(GOAL), trap(0)), 0.7, 0.85, 1, 0);
        assertSolved(verified(Criterion.reach(GOAL).avoiding((phase, state) -> state == 1), trap(0)), 0.7, 0, 1, 0);
        assertSolved(Solver.of(Criterion.reach(GOAL).within(3)).solve(trap(0)), 0.85);
    }

    @Test
    void aPolicyThatMayMissTheGoalHasAnInfiniteTotal() {
        assertSolved(verified(Criterion.total(), trap(0)), 1);
        Solution until = verified(Criterion.totalUntil(GOAL), trap(0));
        assertSolved(until, 4, 3, 0);
        assertEquals(Double.POSITIVE_INFINITY, until.lower(0, 3));
        assertEquals(Double.POSITIVE_INFINITY, until.actionLower(0, 0, 0));
        Estimate estimate = Simulation.of(trap(0), until, 0, 0).estimate(Criterion.totalUntil(GOAL), 2000, 1);
        assertTrue(estimate.lower() < 4 && 4 < estimate.upper());
    }

    /** A fair walk from 1 to 40 with the goal at 0 and a wall behind 40, where one more action may stay for ever. */
    private static Model corridor(boolean mayLinger) {
        return Model.builder()
                .phase(41, (state, choices) -> {
                    choices.action(0).reward(1).to(Math.max(0, state - 1), 0.5).to(Math.min(40, state + 1), 0.5);
                    if (mayLinger && state >= 39) {
                        choices.action(1).to(79 - state, 1);
                    }
                })
                .build();
    }

    @Test
    void aGreatestTotalIsInfiniteJustWhereSomePolicyCanLinger() {
        Criterion untilZero = Criterion.totalUntil((phase, state) -> state == 0);
        Solution sure = verified(untilZero, corridor(false));
        Solution lingering = verified(untilZero, corridor(true));
        for (int state = 1; state <= 40; state++) {
            assertEquals(state * (81 - state), sure.value(0, state), 1e-6);
            assertEquals(Double.POSITIVE_INFINITY, lingering.lower(0, state));
        }
    }

    @Test
    void anInfiniteTotalIsAnAnswerOnlyOnRequest() {
        assertRefused(() -> Solver.of(Criterion.total()).solve(trap(1)), "state 3", "allowInfinite()");
        assertSolved(verified(Criterion.total().allowInfinite(), trap(1)), 4, 3, 0);
    }

    @Test
    void aChanceHasFiniteBoundsFromTheFirstCycleAndATinyOneGetsItsOwnDigits() {
        Model ladder = Model.builder()
                .allowEnds()
                .phase(32, (state, choices) -> {
                    if (state < 30) {
                        choices.action(0).to(state + 1, 0.5).to(31, 0.25).to(0, 0.25);
                    }
                })
                .build();
        Solver solver = Solver.of(Criterion.reach((phase, state) -> state == 30));
        assertTrue(solver.maxCycles(1).solve(ladder).gap() <= 1);
        // An attempt succeeds with chance q, and otherwise starts again half the time.
        double q = 0x1p-30;
        assertEquals(
                q / (1 - (1 - q) / 2),
                solver.relativeTolerancePerState(1e-6).solve(ladder).value(0, 0),
                2e-6 * q);
    }

    @Test
    void aStateWithoutActionsEndsOrStaysAsTheBuilderIsTold() {
        Decisions sell = (state, choices) -> {
            if (state == 0) {
                choices.action(0).toWithReward(1, 0.5, 10).toWithReward(0, 0.5, 20);
            }
        };
        assertRefused(() -> Model.builder().phase(2, sell).build(), "state 1");
        assertSolved(
                Solver.of(Criterion.total())
                        .solve(Model.builder().allowEnds().phase(2, sell).build()),
                30,
                0);
        assertSolved(
                Solver.of(Criterion.average())
                        .solve(Model.builder().absorbing().phase(2, sell).build()),
                0,
                0);
        Model episode = Model.builder()
                .phase(
                        2,
                        (state, choices) ->
                                choices.action(0).reward(1).toAndEnd(1, 0.25).to(0, 0.75))
                .build();
        assertSolved(verified(Criterion.total(), episode), 4);
        assertSolved(verified(Criterion.reach((phase, state) -> state == 1), episode), 1);
    }

    @Test
    void aRandomPolicyEarnsTheMeanOfItsDraws() {
        Model drawn = ((RandomPolicy) (phase, state, action) -> state == 0 ? 0.5 : 1).applyTo(trap(0));
        // p = 0.35 + 0.5 (0.5 + 0.5 p)
        assertSolved(Solver.of(Criterion.reach(GOAL)).solve(drawn), 0.8);
        assertRefused(() -> ((RandomPolicy) (phase, state, action) -> 0.4).applyTo(trap(0)), "state 0", "sum to 0.8");
    }

    /** State 0 loses 1 and may miss the goal. Only the row that stands in for the dead end would pass the node that pays. */
    @Test
    void aDeadEndHasNoSayInTheSignOfAMiss() {
        Model model = Model.builder()
                .allowDeadEnds()
                .allowLeaks()
                .phase(
                        3,
                        (state, choices) -> {
                            if (state != 1) {
                                choices.action(0).reward(-1).to(1, 0.5);
                            }
                        },
                        Stage.of(
                                2,
                                (node, outcomes) ->
                                        outcomes.reward(node == 0 ? 5 : 0).to(2, 1)))
                .build();
        assertEquals(
                Double.NEGATIVE_INFINITY,
                Solver.of(Criterion.totalUntil((phase, state) -> state == 2))
                        .solve(model)
                        .upper(0, 0));
    }
}
