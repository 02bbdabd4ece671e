package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rates that are far from 1 or from each other, in action values and in the verifier. */
class FarRatesTest {
    private static Model.Builder rates() {
        return Model.builder().time(Time.RATES).allowEnds();
    }

    private static void assertVerified(Model model, Criterion criterion) {
        assertEquals(
                Optional.empty(),
                Verifier.firstFailure(model, criterion, Solver.of(criterion).solve(model)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1, 1e300})
    void anActionIsWorthWhereItLeadsHoweverFastItGetsThere(double rate) {
        for (double value : new double[] {-1e10, 2e-24, 1e10}) {
            Model model = rates().phase(3, (state, choices) -> {
                        choices.action(0).reward(state == 1 ? value : 0).to(Math.min(2, state + 1), 1);
                        if (state == 0) {
                            choices.action(1).to(1, rate);
                        }
                    })
                    .build();
            Solution solution = Solver.of(Criterion.totalUntil((phase, state) -> state == 2))
                    .relativeTolerance(1e-9)
                    .solve(model);
            assertEquals(1, solution.actionLower(0, 0, 1) / value, 1e-8);
            assertEquals(1, solution.actionUpper(0, 0, 1) / value, 1e-8);
            assertArrayEquals(new int[] {0, 1}, solution.nearOptimalActions(0, 0, 0));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e200})
    void aFastRateDoesNotCostAnotherChoiceItsReward(double rate) {
        for (int target = 0; target < 2; target++) {
            int to = target;
            assertVerified(
                    rates().phase(2, (state, choices) -> {
                                choices.action(0)
                                        .reward(state == 0 ? 1e-120 : 0)
                                        .to(1, 1)
                                        .to(state, to == 0 ? rate : 0);
                                choices.action(1).to(to, state == 0 ? rate : 0);
                            })
                            .build(),
                    Criterion.total());
        }
    }

    /** The solver ends in extended arithmetic, whose margin the verifier's must not exceed. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e7})
    void aRateBackToTheSameStateChangesNoProof(double loop) {
        Model model = rates().minimize()
                .phase(4, (state, choices) -> {
                    if (state == 1) {
                        choices.action(0).reward(-1).to(1, loop).toAndEnd(3, 2).to(1, 0.3);
                        choices.action(1).reward(0.1).to(2, 1).to(0, 1).to(1, 1);
                        return;
                    }
                    choices.action(0).reward(state == 3 ? -1 : 0);
                    if (state < 3) {
                        choices.action(1).reward(state == 0 ? -1e12 : -1e7).to(1, state == 0 ? 1 : 1e7);
                    }
                })
                .build();
        for (double discount : List.of(1 - 1e-6, 1 - 1e-9)) {
            assertVerified(model, Criterion.discounted(discount));
        }
    }
}
