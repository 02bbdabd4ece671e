package dev.rondo;

import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Row;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** False claims that hold for one policy, one part or one phase, and which the verifier must refuse for the whole. */
class OptimalClaimsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Claims that action 0 is worth just these values in phase or step 0, and {@code later} in the others, unless that is NaN. */
    private record Claim(boolean byStep, double later, double... values) implements Certificate {
        @Override
        public int action(int phase, int state) {
            return 0;
        }

        @Override
        public double lower(int phase, int state) {
            return phase == 0 ? values[state] : Double.isNaN(later) ? -INFINITY : later;
        }

        @Override
        public double upper(int phase, int state) {
            return phase == 0 ? values[state] : Double.isNaN(later) ? INFINITY : later;
        }

        @Override
        public double relativeValue(int phase, int state) {
            return 0;
        }
    }

    private static Claim claim(Criterion criterion, double... values) {
        return new Claim(criterion.steps() > 0, Double.NaN, values);
    }

    private static boolean holds(Model model, Criterion criterion, double... values) {
        return Verifier.firstFailure(model, criterion, claim(criterion, values)).isEmpty();
    }

    private static boolean holdsForThePolicy(Model model, Criterion criterion, double... values) {
        return Verifier.firstFailureOfPolicy(model, criterion, claim(criterion, values))
                .isEmpty();
    }

    @Test
    void aPolicysValueIsNotTheOptimumNorTheOtherWayRound() {
        Model model = model(state(Row.of(1, 0, 1), Row.of(2, 0, 1)));
        for (Criterion criterion : List.of(Criterion.horizon(2), Criterion.discounted(0.5))) {
            assertTrue(holdsForThePolicy(model, criterion, 2));
            assertFalse(holds(model, criterion, 2));
            assertFalse(holds(model, criterion, 4));
            assertFalse(holdsForThePolicy(model, criterion, 4));
        }
    }

    @Test
    void aFailureNamesItsPhase() {
        Decisions earns = (state, choices) -> choices.action(0).reward(1).to(0, 1);
        Model model = Model.builder().phase(1, earns).phase(2, earns).build();
        for (Criterion criterion : List.of(Criterion.horizon(2), Criterion.average())) {
            double first = criterion.steps() > 0 ? 2 : 1;
            assertEquals(
                    Optional.empty(),
                    Verifier.firstFailure(model, criterion, new Claim(criterion.steps() > 0, 1, first)));
        }
        assertEquals(
                1,
                Verifier.firstFailure(model, Criterion.horizon(2), new Claim(true, 3, 2))
                        .orElseThrow()
                        .phase());
    }

    @Test
    void aFalseGainNamesItsState() {
        Model model = model(state(Row.of(1, 0, 1)), state(Row.of(2, 1, 1)));
        assertEquals(
                1,
                Verifier.firstFailure(model, Criterion.average(), claim(Criterion.average(), 1, 1))
                        .orElseThrow()
                        .state());
    }

    /** Half of each step ends the process short of the goal, which costs infinitely much. */
    @Test
    void aLeakMissesTheGoal() {
        Model model = Model.builder()
                .minimize()
                .allowLeaks()
                .phase(2, (state, choices) -> choices.action(0).reward(1).to(1, 0.5))
                .build();
        Criterion until = Criterion.totalUntil((phase, state) -> state == 1);
        assertTrue(holds(model, until, INFINITY, 0));
        assertFalse(holds(model, until, 1, 0));
    }

    @Test
    void aCheapLeakIsNoWayToTheGoal() {
        Model model = Model.builder()
                .minimize()
                .allowLeaks()
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(5).to(1, 1);
                    choices.action(1).reward(1).to(1, 0.5);
                })
                .build();
        assertTrue(holds(model, Criterion.totalUntil((phase, state) -> state == 1), 5, 0));
    }

    /** The chances are rescaled, so that the stored mean duration is not the given one. */
    @Test
    void aGainPerUnitOfTimeIsNotAcceptedShortOfTheGivenRow() {
        for (int i = 1; i < 100; i++) {
            double rare = 1e-9 * i;
            Model model = Model.builder()
                    .time(Time.DURATIONS)
                    .phase(
                            1,
                            (state, choices) -> choices.action(0)
                                    .reward(1)
                                    .lasting(0)
                                    .to(0, 1 - 2 * rare)
                                    .lasting(1)
                                    .to(0, rare))
                    .build();
            BigDecimal gain = new BigDecimal(1 - 2 * rare)
                    .divide(new BigDecimal(rare), MathContext.DECIMAL128)
                    .add(BigDecimal.ONE);
            assertFalse(holds(model, Criterion.average(), gain.doubleValue()));
        }
    }

    @Test
    void everyStateIsSweptHoweverManyThereAre() {
        for (int states : new int[] {32, 33, 100}) {
            Model model = Model.builder()
                    .phase(
                            states,
                            (state, choices) -> choices.action(0).reward(1).to(state, 1))
                    .build();
            for (int wrong = -1; wrong < states; wrong += wrong < 30 ? 31 : 1) {
                int at = wrong;
                double[] values = IntStream.range(0, states)
                        .mapToDouble(state -> state == at ? 3 : 2)
                        .toArray();
                assertEquals(wrong < 0, holds(model, Criterion.discounted(0.5), values));
            }
        }
    }

    @Test
    void aLossWithoutEndIsRefusedWhereSomeCycleGainsOrRests() {
        Criterion total = Criterion.total().allowInfinite();
        Row[] loses = state(Row.of(-1, 0, 1));
        assertTrue(holds(
                model(loses, state(Row.of(-1, 0, 1), Row.of(0, 2, 1)), state(Row.of(-1, 1, 1))),
                total,
                -INFINITY,
                -INFINITY,
                -INFINITY));
        assertTrue(holds(
                model(loses, state(Row.of(-1, 0, 1), Row.of(1, 2, 1)), state(Row.of(-2, 1, 1))),
                total,
                -INFINITY,
                -INFINITY,
                -INFINITY));
        for (double back : new double[] {-1, 0, 1}) {
            Model model = model(loses, state(Row.of(-1, 0, 1), Row.of(1, 2, 1)), state(Row.of(back, 1, 1)));
            assertFalse(holds(model, total, -INFINITY, -INFINITY, -INFINITY));
        }
        assertFalse(holds(model(state(Row.of(-1, 0, 1), Row.of(1, 0, 1))), total, -INFINITY));
    }

    @Test
    void aGoalThatCanBeReachedIsNotMissedForCertain() {
        Model model = Model.builder()
                .minimize()
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(1).to(state, 1);
                    choices.action(1).reward(1).to(1, 1);
                })
                .build();
        Criterion until = Criterion.totalUntil((phase, state) -> state == 1);
        assertTrue(holdsForThePolicy(model, until, INFINITY, 0));
        assertFalse(holds(model, until, INFINITY, 0));
    }

    /** Two rings of 6 states, numbered at random, earn 6 and 12 in a round. */
    @Test
    void eachPartOfAHiddenPeriodHasAGainOfItsOwn() {
        int[] order = {7, 2, 9, 4, 11, 0, 5, 10, 1, 8, 3, 6};
        Row[][] rows = new Row[order.length][];
        double[] gains = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            gains[order[i]] = 1 + (i < 6 ? 0 : 1);
            rows[order[i]] = state(Row.of(i % 6 == 2 ? 6 * gains[order[i]] : 0, order[i / 6 * 6 + (i + 1) % 6], 1));
        }
        assertTrue(holds(model(rows), Criterion.average(), gains));
        for (double same : new double[] {1, 2}) {
            assertFalse(holds(
                    model(rows),
                    Criterion.average(),
                    Arrays.stream(gains).map(gain -> same).toArray()));
        }
    }
}
