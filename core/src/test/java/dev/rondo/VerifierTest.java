package dev.rondo;

import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.Trial;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
        public boolean byStep() {
            return policy.byStep();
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

    /** In each row the stored weights make the worth exactly 0, and the given ones do not. */
    @Test
    void aRowCountsAsItWasGivenAndNotAsItWasRescaledOrAddedUp() {
        double sum = 0.2999999 + 0.7;
        assertFalse(acceptsZero(Row.of(0, 1, 0.2999999, 2, 0.7), 0.7 / sum, -0.2999999 / sum));
        assertFalse(acceptsZero(Row.of(0, 1, 0.1, 1, 0.2, 2, 0.7), 0.7, -(0.1 + 0.2)));
        assertFalse(acceptsZero(Row.of(0, 1, 0.1, 1, 0.2, 2, 0.5), 0.5, -(0.1 + 0.2)));
        assertTrue(acceptsZero(Row.of(0, 1, 0.125, 1, 0.125, 2, 0.75), 0.75, -0.25));
    }

    private static boolean acceptsZero(Row row, double good, double bad) {
        double[] values = {0, Math.scalb(good, 40), Math.scalb(bad, 40)};
        Model model = model(state(row), state(Row.of(values[1])), state(Row.of(values[2])));
        StateFunction bounds = (phase, state) -> values[state];
        return Verifier.firstFailure(model, Criterion.total(), new Claim((phase, state) -> 0, bounds, bounds, bounds))
                .isEmpty();
    }

    /** Samples of a distribution repeat their targets, so storing them rounds thousands of times. */
    @Test
    void theSolversTightestBoundsAllowForRowsOfManyRepeats() {
        Model model = Model.builder()
                .phase(3, (state, choices) -> {
                    Outcomes outcomes = choices.action(0).reward(state * state);
                    IntStream.range(0, 30_000).forEach(sample -> outcomes.to(sample % (state + 2) % 3, 1.0 / 30_000));
                })
                .build();
        for (Criterion criterion : List.of(Criterion.discounted(0.9), Criterion.average())) {
            assertEquals(
                    Optional.empty(),
                    Verifier.firstFailure(
                            model, criterion, Solver.of(criterion).tolerance(0).solve(model)));
        }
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
