package dev.rondo;

import static dev.rondo.SmallModels.assertEncloses;
import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.support.Rounding;
import dev.rondo.testing.Rational;
import dev.rondo.testing.Row;
import java.util.Optional;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycles whose rewards are far below the others, or near the end of the doubles. */
class TinyRewardsTest {
    private static Model cycle(double gain, double loss, Row exit) {
        return model(state(Row.of(gain, 1, 1), exit), state(Row.of(loss, 0, 1), Row.of(0)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-280, 1e-290, 1e-300, 1e-308})
    void aCycleThatLosesIsSolvedAndOneThatDoesNotIsRefused(double size) {
        Model model = cycle(size, -2 * size, Row.of(0));
        Solution solution = Solver.of(Criterion.total()).tolerance(1e-3 * size).solve(model);
        assertSolved(solution, size, 0);
        assertEquals(Optional.empty(), Verifier.firstFailure(model, Criterion.total(), solution));
        assertRefused(() -> Solver.of(Criterion.total()).solve(cycle(size, -size, Row.of(0))), "undefined");
        assertRefused(() -> Solver.of(Criterion.total()).solve(cycle(2 * size, -size, Row.of(0))), "keep gaining");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-300})
    void theChoiceAmongTinyGainsKeepsItsDigits(double size) {
        Model model = model(
                state(Row.of(0, 0, 0.5, 1, 0.25, 2, 0.25), Row.of(0, 2, 1)),
                state(Row.of(3 * size, 1, 1)),
                state(Row.of(size, 2, 1)));
        Solution solution = Solver.of(Criterion.average()).tolerance(0).solve(model);
        assertEncloses(solution, 2 * size, 3 * size, size);
        assertTrue(solution.gap() < 1e-6 * size, solution.toString());
    }

    @Test
    void aTinyLossBesideLargeRewardsIsNotCalledUndefined() {
        Model model = model(
                state(Row.of(1e-290, 1, 1), Row.of(1, 2, 1), Row.of(0)),
                state(Row.of(-2e-290, 0, 1)),
                state(Row.of(-2, 0, 1)));
        assertEncloses(Solver.of(Criterion.total()).solve(model), 0, -2e-290, -2);
    }

    /** A ceiling is proven for rewards plus a bonus, so that sum must never round down. */
    @Property(seed = "41", tries = 500)
    void aRaisedRewardIsTheLeastDoubleNotBelowTheExactSum(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double reward = Math.scalb(random.nextGaussian(), random.nextInt(-70, 70));
        double bonus = random.nextDouble();
        Rational exact = Rational.of(reward).plus(Rational.of(bonus));
        double raised = Rounding.sumUp(reward, bonus);
        assertTrue(
                exact.compareTo(Rational.of(raised)) <= 0 && exact.compareTo(Rational.of(Math.nextDown(raised))) > 0);
    }
}
