package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits that are met exactly, or that need two policies which keep to different states. The values are worked by hand. */
class LimitMixtureTest {
    private static final Solver AVERAGE = Solver.of(Criterion.average());

    private static void assertBest(double expected, LimitedSolution best) {
        assertEquals(Status.CONVERGED, best.status(), best.toString());
        assertTrue(best.lower() <= expected && expected <= best.upper(), best.toString());
    }

    /** The big action earns 4, uses 4 and half the time earns 1 on a way back, for 9 and 8 in all. The small one earns 2. */
    @ParameterizedTest
    @CsvSource({"8, 9", "8.000001, 9", "7.999999999068677, 8.999999999185093", "4, 5.5"})
    void aLimitAtOrNearTheFreeOptimumsUseConverges(double limit, double expected) {
        Model model = Model.builder()
                .allowLeaks()
                .measure("use", (phase, state, action) -> state + action == 0 ? 4 : 0)
                .phase(2, (state, choices) -> {
                    if (state == 0) {
                        choices.action(0).reward(4).to(1, 0.5);
                        choices.action(1).reward(2);
                    } else {
                        choices.action(0).reward(1).to(0, 1);
                    }
                })
                .build();
        Solver solver = Solver.of(Criterion.total());
        assertBest(expected, solver.solveWithin(model, Limit.atMost("use", limit)));
        assertBest(expected, solver.relativeTolerance(1e-7).solveWithin(model, Limit.atMost("use", limit)));
    }

    /** The thrifty policy earns 1 in state 1, and the rich one 4 in state 2. Each acts badly in the other's state. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anActionInAStateThatItsPolicyNeverVisitsIsNotMixedIn(boolean discounted) {
        double[][] rewards = {{0, 0}, {1, 1.125}, {-10, 4}, {0, 0}};
        double[][] uses = {{0, 0}, {0, 5}, {0, 1}, {0, 0}};
        Model model = Model.builder()
                .measure("use", (phase, state, action) -> uses[state][action])
                .phase(4, (state, choices) -> {
                    choices.action(0).reward(rewards[state][0]).to(state == 0 ? 1 : 3, 1);
                    choices.action(1).reward(rewards[state][1]).to(state == 0 ? 2 : 3, 1);
                })
                .build();
        double weight = discounted ? 0.5 : 1;
        Criterion criterion = discounted ? Criterion.discounted(weight) : Criterion.total();
        LimitedSolution best = Solver.of(criterion).solveWithin(model, Limit.atMost("use", weight / 2));
        assertBest(weight * (1 + 4) / 2, best);
        assertEquals(1, best.randomStates());
    }

    /** Resting at the right end of a corridor earns 1 and uses 1, and at the left end nothing. Walking costs 1. */
    @ParameterizedTest
    @CsvSource({"3, 1, false", "30, 1, false", "5, 3, false", "5, 2, true"})
    void twoFarClassesShareTheTime(int length, int phases, boolean staged) {
        Model.Builder builder =
                Model.builder().measure("use", (phase, state, action) -> state == length - 1 && action == 0 ? 1 : 0);
        Decisions corridor = (state, choices) -> {
            if (state == 0 || state == length - 1) {
                choices.action(0).reward(state == 0 ? 0 : 1).to(state, 1);
            }
            choices.action(1).reward(-1).to(Math.max(0, state - 1), 1);
            choices.action(2).reward(-1).to(Math.min(length - 1, state + 1), 1);
        };
        Stage[] stages =
                staged ? new Stage[] {Stage.of(length, (node, outcomes) -> outcomes.to(node, 1))} : new Stage[0];
        for (int phase = 0; phase < phases; phase++) {
            builder.phase(length, corridor, stages);
        }
        assertBest(
                0.25,
                AVERAGE.solveWithin(builder.build(), Limit.atMost("use", 0.25).from(phases - 1, 1)));
    }

    /** In state 0 hard work earns 4 and uses 1, light work earns 2 and uses 0.5, and retiring earns 1 for ever. */
    private static Decisions workOrRetire(int state) {
        return (s, choices) -> {
            if (s == state) {
                choices.action(0).reward(4).to(s, 1);
                choices.action(1).reward(2).to(s, 1);
                choices.action(2).to(s + 1, 1);
            } else if (s > state) {
                choices.action(0).reward(1).to(s, 1);
            } else {
                choices.action(0).to(state, 1);
                choices.action(1).to(state + 1, 1);
            }
        };
    }

    private static Model career(int working) {
        return Model.builder()
                .measure("use", (phase, state, action) -> state == working ? 1 - action / 2.0 : 0)
                .phase(working + 2, workOrRetire(working))
                .build();
    }

    @Test
    void aChanceOfLeavingAddsUpSoThePolicyMixesWithinItsClassAndTheBoundsStayApart() {
        LimitedSolution best = AVERAGE.solveWithin(career(0), Limit.atMost("use", 0.75));
        assertEquals(Status.STALLED, best.status());
        assertEquals(0.5 * 4 + 0.5 * 2, best.lower(), 1e-6);
        assertEquals(0.75 * 4 + 0.25 * 1, best.upper(), 1e-6);
        assertEquals(0, best.probability(0, 0, 2));
    }

    @Test
    void aStateThatIsPassedOnceCanTossTheCoin() {
        LimitedSolution best = AVERAGE.solveWithin(career(1), Limit.atMost("use", 0.75));
        assertBest(0.75 * 4 + 0.25 * 1, best);
        assertEquals(1, best.randomStates());
    }

    @Test
    void aStartThatLeadsIntoTwoCopiesAllowsTheToss() {
        Model copies = Model.builder()
                .measure("use", (phase, state, action) -> state % 2 == 1 ? 1 - action / 2.0 : 0)
                .phase(5, (state, choices) -> {
                    if (state == 0) {
                        choices.action(0).to(1, 1);
                        choices.action(1).to(3, 1);
                    } else {
                        workOrRetire(state < 3 ? 1 : 3).describe(state, choices);
                    }
                })
                .build();
        assertBest(0.75 * 4 + 0.25 * 1, AVERAGE.solveWithin(copies, Limit.atMost("use", 0.75)));
    }

    @Test
    void anAmountThatIsTheSameInEveryLateStepKeepsALimitOfJustThatAndNoLess() {
        LimitedSolution best = AVERAGE.solveWithin(career(0), Limit.atMost("use", 1));
        assertBest(4, best);
        assertEquals(0, best.sure().action(0, 0));
        assertBest(4, AVERAGE.solveWithin(career(0), Limit.atLeast("use", 1)));
        assertThrows(
                ModelException.class, () -> AVERAGE.solveWithin(career(0), Limit.atLeast("use", Math.nextUp(1.0))));
    }

    /** Arriving costs 1 and uses 2. Idling costs 1 and uses nothing. */
    private static Model errand() {
        return Model.builder()
                .minimize()
                .measure("use", (phase, state, action) -> 2 * action)
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(1).to(state, 1);
                    choices.action(1).reward(1).to(1, 1);
                })
                .build();
    }

    private static String refusal(Criterion criterion, Model model) {
        return assertThrows(ModelException.class, () -> Solver.of(criterion).solveWithin(model, Limit.atMost("use", 1)))
                .getMessage();
    }

    @Test
    void aRefusalNamesThePoliciesThatItSpeaksOf() {
        String missed = refusal(Criterion.totalUntil((phase, state) -> state == 1), errand());
        assertTrue(missed.startsWith("no policy that is sure to reach the goal keeps use at most 1.0"), missed);
        Model apart = Model.builder()
                .minimize()
                .measure("use", (phase, state, action) -> 1)
                .phase(2, (state, choices) -> choices.action(0).reward(1).to(state, 1))
                .build();
        String never = refusal(Criterion.totalUntil((phase, state) -> state == 1), apart);
        assertTrue(never.endsWith("no policy is sure to reach the goal from here"), never);
        Model risky = Model.builder()
                .allowDeadEnds()
                .measure("use", (phase, state, action) -> 2 * action)
                .phase(2, (state, choices) -> {
                    if (state == 0) {
                        choices.action(0).to(1, 1);
                        choices.action(1).to(0, 1);
                    }
                })
                .build();
        String lost = refusal(Criterion.discounted(0.5), risky);
        assertTrue(lost.startsWith("no policy that risks no dead end keeps use at most 1.0"), lost);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void theSurePolicysBoundsAreVerifiedAsItsOwnAndAFalseOneOnEitherSideIsNot(int kind) {
        Model model = Model.builder()
                .minimize()
                .measure("use", (phase, state, action) -> action)
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(3).to(0, 0.5).to(1, 0.5);
                    choices.action(1).reward(1).to(0, 0.5).to(1, 0.5);
                })
                .build();
        Criterion criterion = new Criterion[] {
                    Criterion.discounted(0.5), Criterion.average(), Criterion.totalUntil((phase, state) -> state == 1)
                }
                [kind];
        Solution sure = Solver.of(criterion)
                .solveWithin(model, Limit.atMost("use", 0.125))
                .sure();
        assertEquals(kind == 1 ? 3 : 6, sure.value(0, 0), 1e-6);
        assertEquals(Optional.empty(), Verifier.firstFailureOfPolicy(model, criterion, sure));
        assertFalse(Verifier.firstFailure(model, criterion, sure).isEmpty());
        for (double shift : new double[] {-1e-3, 1e-3}) {
            assertFalse(Verifier.firstFailureOfPolicy(model, criterion, new Shifted(sure, shift))
                    .isEmpty());
        }
    }

    private record Shifted(Solution solution, double shift) implements Certificate {
        @Override
        public int action(int phase, int state) {
            return solution.action(phase, state);
        }

        @Override
        public double lower(int phase, int state) {
            return solution.lower(phase, state) + Math.max(0, shift);
        }

        @Override
        public double upper(int phase, int state) {
            return solution.upper(phase, state) + Math.min(0, shift);
        }

        @Override
        public double relativeValue(int phase, int state) {
            return solution.relativeValue(phase, state);
        }
    }
}
