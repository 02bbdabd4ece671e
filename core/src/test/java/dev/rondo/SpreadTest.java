package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** One state, whose step costs 100 once in ten times and is otherwise free. */
class SpreadTest {
    private static final Policy ONLY = (phase, state) -> 0;
    private static final Criterion ONE_STEP = Criterion.horizon(1);

    private static Model.Builder risk() {
        return Model.builder()
                .minimize()
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).toWithReward(0, 0.9, 0).toWithReward(0, 0.1, 100));
    }

    private static Simulation runs(Model model) {
        return Simulation.of(model, ONLY, 0, 0);
    }

    private static Set<Double> firstRewards(Model model) {
        return runs(model).paths(ONE_STEP, 200, 1, 1).stream()
                .map(path -> path.reward(0))
                .collect(Collectors.toSet());
    }

    @Test
    void outcomesThatShareASuccessorKeepTheirOwnRewardsOnlyWhenAsked() {
        Model kept = risk().keepOutcomes().build();
        assertTrue(kept.hasOutcomes());
        assertEquals(Set.of(0.0, 100.0), firstRewards(kept));
        Estimate estimate = runs(kept).estimate(ONE_STEP, 1000, 1);
        assertEquals(0, estimate.quantile(0.5));
        assertEquals(100, estimate.quantile(0.99));
        assertFalse(risk().build().hasOutcomes());
        assertEquals(Set.of(10.0), firstRewards(risk().build()));
        assertEquals(risk().build().bytes(), kept.bytes());
    }

    @Test
    void newRewardsOrRowsDropTheOutcomesThatTheyReplace() {
        Model kept = risk().keepOutcomes().build();
        assertEquals(Set.of(7.0), firstRewards(kept.withRewards((phase, state, action) -> 7)));
        Change other = Change.phase(
                0, (state, choices) -> choices.action(0).toWithReward(0, 0.5, 1).toWithReward(0, 0.5, 3));
        assertEquals(Set.of(1.0, 3.0), firstRewards(other.applyTo(kept)));
    }

    /** The steps are independent, so their variances of 900 add up, each with its discount squared. */
    @Test
    void theVarianceAddsUpOverAHorizonAndUnderADiscount() {
        Simulation runs = runs(risk().keepOutcomes().build());
        assertEquals(2700, runs.variance(Criterion.horizon(3)), 1e-9);
        assertEquals(900 / (1 - 0.81), runs.variance(Criterion.discounted(0.9)), 1e-6);
        assertEquals(0, runs(risk().build()).variance(Criterion.discounted(0.9)));
        assertRefused(() -> runs.variance(Criterion.average()), "a total over steps");
    }

    /** A geometric number of steps has the variance (1 - p) / p^2, and a chance that of a coin. */
    @Test
    void aProcessThatEndsHasTheVarianceOfItsLength() {
        Model model = Model.builder()
                .allowLeaks()
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(1)
                                .to(0, 0.75 * (1 - state))
                                .to(1, 0.05 * (1 - state)))
                .build();
        assertEquals(0.75 / 0.0625 + 0.2 * 0.8, runs(model).variance(Criterion.total()), 1e-8);
        assertEquals(0.2 * 0.8, runs(model).variance(Criterion.reach((phase, state) -> state == 1)), 1e-9);
        assertRefused(() -> runs(risk().build()).variance(Criterion.total().allowInfinite()), "not finite");
    }

    @Test
    void aVastVarianceThatCannotBeReachedHidesNothing() {
        Model model = Model.builder()
                .keepOutcomes()
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .toWithReward(state, 0.5, 0)
                                .toWithReward(state, 0.5, state == 0 ? 2 : 1e15))
                .build();
        assertEquals(1 / 0.75, runs(model).variance(Criterion.discounted(0.5)), 1e-9);
    }

    @Test
    void aTailSplitsTheRunAtItsEdge() {
        double[] sorted = {1, 2, 2, 10};
        assertEquals((1 + 0.2 * 2) / 1.2, Estimate.tail(sorted, 0.3, 1), 1e-12);
        assertEquals((10 + 0.2 * 2) / 1.2, Estimate.tail(sorted, 0.3, -1), 1e-12);
        assertEquals(3.75, Estimate.tail(sorted, 1, 1), 1e-12);
        assertRefused(() -> Estimate.tail(sorted, 0, 1), "above 0");
        Simulation runs = runs(risk().keepOutcomes().build());
        assertEquals(100, runs.estimate(ONE_STEP, 1000, 1).tail(0.05), 1e-9);
        List<SamplePath> paths = runs.paths(ONE_STEP, 4000, 1, 1);
        assertEquals(50, SamplePath.tail(paths, 0.2), 8);
    }

    @Test
    void aPolicyByStepMeetsEachPhasesOwnOutcomes() {
        Model model = risk().keepOutcomes()
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).toWithReward(0, 0.5, 0).toWithReward(0, 0.5, 2))
                .build();
        RandomPolicy.Applied byStep = new RandomPolicy() {
            @Override
            public double probability(int step, int state, int action) {
                return 1;
            }

            @Override
            public boolean byStep() {
                return true;
            }
        }.applyTo(model, Criterion.horizon(3).startPhase(1));
        assertEquals(1 + 900 + 1, runs(byStep.model()).variance(byStep.criterion()), 1e-9);
    }
}
