package dev.rondo;

import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.Trial;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The verifier must refuse what is false. That it accepts every solution is part of each trial's checks. */
class VerifierTest {
    private record Claim(Policy policy, StateFunction lowers, StateFunction uppers, StateFunction relatives)
            implements Certificate {
        @Override
        public int action(int phase, int state) {
            return policy.action(phase, state);
        }

        @Override
        public double lower(int phase, int state) {
            return lowers.of(phase, state);
        }

        @Override
        public double upper(int phase, int state) {
            return uppers.of(phase, state);
        }

        @Override
        public double relativeValue(int phase, int state) {
            return relatives.of(phase, state);
        }
    }

    private static boolean passes(Model model, Criterion criterion, int action, double lower, double upper) {
        return Verifier.firstFailure(
                        model,
                        criterion,
                        new Claim(
                                (phase, state) -> action,
                                (phase, state) -> lower,
                                (phase, state) -> upper,
                                (phase, state) -> 0))
                .isEmpty();
    }

    @Property(seed = "31", tries = 500)
    void boundsMovedInOneStateFail(@ForAll long seed, @ForAll @IntRange(max = 3) int shape, @ForAll boolean up) {
        Trial trial = Trial.of(Shape.values()[shape], seed);
        Assume.that(trial.criterion().kind() != Criterion.Kind.HORIZON);
        Model model = trial.model().build();
        Solution solution;
        try {
            solution = Solver.of(trial.criterion()).tolerance(trial.tolerance()).solve(model);
        } catch (ModelException infinite) {
            Assume.that(false);
            return;
        }
        int moved = Math.floorMod(seed, model.states(0));
        StateFunction shift = (phase, state) ->
                phase == 0 && state == moved ? (up ? 2 : -2) * (solution.gap() + trial.tolerance()) : 0;
        Claim claim = new Claim(
                solution,
                (phase, state) -> solution.lower(phase, state) + shift.of(phase, state),
                (phase, state) -> solution.upper(phase, state) + shift.of(phase, state),
                solution::relativeValue);
        assertTrue(Verifier.firstFailure(model, trial.criterion(), claim).isPresent());
    }

    @Test
    void oneUlpDecides() {
        Model model = model(state(Row.of(1, 0, 1), Row.of(0.5, 0, 1)));
        for (Criterion criterion : List.of(Criterion.discounted(0.5), Criterion.average())) {
            double value = criterion.discount() < 1 ? 2 : 1;
            assertTrue(passes(model, criterion, 0, value, value));
            assertTrue(passes(model, criterion, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
            assertFalse(passes(model, criterion, 0, Math.nextUp(value), value));
            assertFalse(passes(model, criterion, 0, value, Math.nextDown(value)));
            assertFalse(passes(model, criterion, 1, value, value));
            assertFalse(passes(model, criterion, 0, Double.NaN, value));
        }
    }

    @Test
    void anIdleLoopProvesNoValueButZero() {
        Model model = model(state(Row.of(0, 0, 1)));
        assertTrue(passes(model, Criterion.total(), 0, 0, 0));
        assertFalse(passes(model, Criterion.total(), 0, 1, 1));
        assertFalse(passes(model, Criterion.total(), 0, -1, -1));
    }

    @Test
    void aTransitionTooRareForDoublesStillCounts() {
        Model model = Model.builder()
                .normalize()
                .phase(
                        2,
                        (state, choices) ->
                                choices.action(0).reward(state).to(state, 1e30).to(1, 1e-300))
                .build();
        StateFunction gain = (phase, state) -> state == 0 ? 777 : 1;
        assertTrue(Verifier.firstFailure(
                        model, Criterion.average(), new Claim((phase, state) -> 0, gain, gain, (phase, state) -> 0))
                .isPresent());
    }
}
