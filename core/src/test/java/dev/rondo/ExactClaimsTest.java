package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small models whose values are doubles. The verifier must accept those, and refuse a bound that is past one by the least amount. */
class ExactClaimsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final StateSet LAST = (phase, state) -> state == 2;

    /** A claim under action 0, with the same numbers in every phase or step. */
    private record Claim(boolean byStep, double[] lowers, double[] uppers, double[] relatives) implements Certificate {
        @Override
        public int action(int phase, int state) {
            return 0;
        }

        @Override
        public double lower(int phase, int state) {
            return byStep && phase > 0 ? -INFINITY : lowers[state];
        }

        @Override
        public double upper(int phase, int state) {
            return byStep && phase > 0 ? INFINITY : uppers[state];
        }

        @Override
        public double relativeValue(int phase, int state) {
            return relatives[state];
        }
    }

    private static Optional<Verifier.Failure> failure(
            Model model, Criterion criterion, double[] lowers, double[] uppers, double... relatives) {
        return Verifier.firstFailure(
                model,
                criterion,
                new Claim(criterion.steps() > 0, lowers, uppers, Arrays.copyOf(relatives, lowers.length)));
    }

    private static double[] with(double[] values, int state, double other) {
        double[] changed = values.clone();
        changed[state] = other;
        return changed;
    }

    private static double[] of(double... values) {
        return values;
    }

    private static void assertExactly(Model model, Criterion criterion, double[] values, double... relatives) {
        assertEquals(Optional.empty(), failure(model, criterion, values, values, relatives));
        for (int state = 0; state < values.length; state++) {
            for (double wrong : of(Math.nextUp(values[state]), INFINITY, Double.NaN)) {
                assertTrue(
                        wrong == values[state]
                                || failure(model, criterion, with(values, state, wrong), values, relatives)
                                        .isPresent(),
                        "lower " + wrong + " in " + state);
            }
            for (double wrong : of(Math.nextDown(values[state]), -INFINITY, Double.NaN)) {
                assertTrue(
                        wrong == values[state]
                                || failure(model, criterion, values, with(values, state, wrong), relatives)
                                        .isPresent(),
                        "upper " + wrong + " in " + state);
            }
        }
    }

    /** Returns a model whose state s has one action, with the reward {@code rows[s][0]} and then pairs of a target and its weight. */
    private static Model.Builder chain(Time time, double[]... rows) {
        return Model.builder().time(time).allowLeaks().allowDeadEnds().phase(rows.length, (state, choices) -> {
            Outcomes outcomes = choices.action(0).reward(rows[state][0]);
            for (int k = 1; k < rows[state].length; k += 2) {
                (time == Time.DURATIONS ? outcomes.lasting(rows[state][k] + 1) : outcomes)
                        .to((int) rows[state][k], rows[state][k + 1]);
            }
        });
    }

    @Test
    void ratesAndDurationsAreReadWithoutRounding() {
        Model machine = chain(Time.RATES, of(0, 1, 1), of(8, 0, 3)).build();
        assertExactly(machine, Criterion.average(), of(2, 2), 0, 2);
        // Getting to state s takes s + 1, so a round earns 6 in 3.
        assertExactly(chain(Time.DURATIONS, of(6, 1, 1), of(0, 0, 1)).build(), Criterion.average(), of(2, 2), 2, 0);
        assertExactly(
                chain(Time.DURATIONS, of(-6, 0, 0.5, 1, 0.5), of(-4, 0, 1)).build(),
                Criterion.average(),
                of(-4, -4),
                0,
                0);
        Model stops = chain(Time.RATES, of(6, 1, 3), of(1, 0, 1, 2, 1), of(5))
                .minimize()
                .build();
        assertExactly(stops, Criterion.totalUntil(LAST), of(5, 3, 0));
        assertExactly(
                chain(Time.RATES, of(6, 1, 3, 2, 1), of(1), of(5)).build(), Criterion.reach(LAST), of(0.25, 0, 1));
    }

    @Test
    void aHorizonIsCheckedToTheLastBit() {
        Model model = chain(Time.STEPS, of(1, 0, 0.5, 2, 0.5), of(4, 1, 0.5), of(2, 2, 1))
                .build();
        assertExactly(
                model,
                Criterion.horizon(2, 0.5).terminal((phase, state) -> 8 * state),
                of(1 + (5 + 10) / 4.0, 4 + 6 / 4.0, 2 + 10 / 2.0));
        assertExactly(model, Criterion.reach(LAST).within(2), of(0.75, 0, 1));
        assertExactly(
                model,
                Criterion.leastReach(LAST)
                        .avoiding((phase, state) -> state == 0)
                        .within(2),
                of(0, 0, 1));
        Verifier.Failure first =
                failure(model, Criterion.horizon(1), of(1, 5, 3), of(1, 5, 3)).orElseThrow();
        assertEquals("step 0, state 1: the lower bound 5.0 is not confirmed by backward induction", first.message());
        assertRefused(
                () -> Verifier.firstFailure(model, Criterion.horizon(1), new Claim(false, of(), of(), of())),
                "by step");
        assertRefused(
                () -> failure(chain(Time.RATES, of(0)).build(), Criterion.horizon(1), of(0), of(0)),
                "neither a horizon");
        assertRefused(
                () -> failure(chain(Time.RATES, of(0)).build(), Criterion.discounted(0), of(0), of(0)),
                "a discount of 0");
    }

    @Test
    void aDeadEndLosesJustTheStatesThatRiskIt() {
        Model model = chain(Time.STEPS, of(1, 0, 0.5, 1, 0.5), of(-INFINITY), of(2, 2, 1))
                .build();
        assertExactly(model, Criterion.discounted(0), of(-INFINITY, -INFINITY, 2));
        assertExactly(model, Criterion.discounted(0.5), of(-INFINITY, -INFINITY, 4));
        assertExactly(model, Criterion.average(), of(-INFINITY, -INFINITY, 2));
        assertExactly(model, Criterion.horizon(2), of(-INFINITY, -INFINITY, 4));
        assertExactly(model, Criterion.reach((phase, state) -> state == 1), of(1, 1, 0));
    }

    @Test
    void infiniteTotalsNeedTheGraph() {
        Criterion total = Criterion.total().allowInfinite();
        assertExactly(
                chain(Time.STEPS, of(1, 0, 1), of(-1, 1, 1), of(3, 2, 0.5), of(0, 3, 1))
                        .build(),
                total,
                of(INFINITY, -INFINITY, 6, 0));
        assertExactly(
                chain(Time.STEPS, of(1, 1, 1), of(-2, 0, 1), of(3, 2, 0.5)).build(),
                total,
                of(-INFINITY, -INFINITY, 6));
        assertExactly(chain(Time.STEPS, of(2, 1, 1), of(-1, 0, 1)).build(), total, of(INFINITY, INFINITY));
        assertTrue(failure(
                        chain(Time.STEPS, of(1, 1, 1), of(-1, 0, 1)).build(),
                        total,
                        of(-INFINITY, -INFINITY),
                        of(-INFINITY, -INFINITY))
                .isPresent());
        for (Model.Builder misses : List.of(
                chain(Time.STEPS, of(1, 2, 0.5), of(2, 2, 1), of(9, 2, 1)),
                chain(Time.RATES, of(1, 0, 1), of(4, 2, 2), of(9)))) {
            assertExactly(misses.build(), Criterion.totalUntil(LAST), of(INFINITY, 2, 0));
            assertExactly(misses.minimize().build(), Criterion.totalUntil(LAST), of(INFINITY, 2, 0));
        }
    }

    @Test
    void aTransitionThatEndsInTheGoalReachesIt() {
        Model model = Model.builder()
                .phase(
                        3,
                        (state, choices) -> choices.action(0)
                                .reward(1)
                                .toAndEnd(2, 0.25)
                                .toAndEnd(1, 0.25)
                                .to(2, 0.5, 0))
                .build();
        assertExactly(model, Criterion.reach(LAST), of(0.25, 0.25, 1));
        assertExactly(model, Criterion.discounted(0.5), of(1, 1, 1));
        assertRefused(() -> failure(model, Criterion.average(), of(1, 1, 1), of(1, 1, 1)), "never ends");
        Model halved = Model.builder()
                .phase(3, (state, choices) -> choices.action(0).reward(1).to(2, 1, 0.5))
                .build();
        assertExactly(halved, Criterion.total(), of(2, 2, 2));
        assertRefused(
                () -> failure(halved, Criterion.reach(LAST), of(0, 0, 1), of(1, 1, 1)), "state 0", "only 0 and 1");
    }

    @Test
    void aHiddenPeriodAndSeveralGainsNeedNoRelativeValues() {
        Model rings = chain(Time.STEPS, of(3, 4, 1), of(0, 0, 1), of(9, 5, 1), of(1, 2, 1), of(0, 1, 1), of(2, 3, 1))
                .build();
        assertExactly(rings, Criterion.average(), of(1, 1, 4, 4, 1, 4));
        assertExactly(
                chain(Time.STEPS, of(7, 1, 0.25, 2, 0.75), of(4, 1, 1), of(8, 2, 1))
                        .build(),
                Criterion.average(),
                of(7, 4, 8));
    }

    @Test
    void aStageOrADrawInContinuousTimeIsReadAsItWasBuilt() {
        Stage lumps = Stage.of(2, (node, outcomes) -> outcomes.reward(node).to(node, 1));
        Model staged = Model.builder()
                .time(Time.RATES)
                .phase(
                        2,
                        (state, choices) -> {
                            choices.action(0).reward(8 * state).to(1 - state, state == 0 ? 4 : 12);
                            choices.action(1).reward(8 * state).to(1 - state, state == 0 ? 4 : 12);
                        },
                        lumps)
                .build();
        assertExactly(staged, Criterion.average(), of(5, 5), 0, 0.25);
        assertExactly(
                ((RandomPolicy) (phase, state, action) -> 0.5).applyTo(staged), Criterion.average(), of(5, 5), 0, 0.25);
        Model lasting = Model.builder()
                .time(Time.DURATIONS)
                .phase(2, (state, choices) -> choices.action(0).lasting(state).to(state, 1), lumps)
                .build();
        assertRefused(
                () -> failure(lasting, Criterion.discounted(0.5), of(0, 0), of(0, 0)), "a stage can have no reward");
        assertRefused(() -> failure(lasting, Criterion.average(), of(0, 0), of(0, 0)), "state 0", "takes no time");
    }

    /** Two states swap for ages before either leaves, so no bounds within reach of doubles follow from each other in one sweep. */
    @ParameterizedTest
    @EnumSource
    void boundsFromExtendedArithmeticAreFoundAgain(Time time) {
        Model model = chain(
                        time,
                        of(1, 1, 1, 2, 1e-30),
                        of(3, 0, 1, 3, 3e-30),
                        of(0, 2, 1, 0, 1e-30),
                        of(4, 3, 1, 1, 1e-30))
                .build();
        List<Criterion> criteria = new ArrayList<>(List.of(
                Criterion.reach(LAST).avoiding((phase, state) -> state == 3),
                Criterion.totalUntil((phase, state) -> state >= 2),
                Criterion.average()));
        if (time != Time.STEPS) {
            criteria.add(Criterion.discounted(1 - 0x1p-50));
        }
        for (Criterion criterion : criteria) {
            Solution solution = Solver.of(criterion).relativeTolerance(1e-7).solve(model);
            double[] lowers = solution.lowerBounds(0);
            double[] uppers = solution.upperBounds(0);
            assertEquals(Status.CONVERGED, solution.status(), criterion.toString());
            assertEquals(Optional.empty(), Verifier.firstFailure(model, criterion, solution));
            assertTrue(failure(model, criterion, with(lowers, 0, uppers[0]), uppers, solution.relativeValues(0))
                    .isPresent());
            assertTrue(failure(model, criterion, lowers, with(uppers, 0, lowers[0]), solution.relativeValues(0))
                    .isPresent());
        }
    }
}
