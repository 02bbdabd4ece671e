package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The best policy within a limit, against a linear program over the visits to each choice. */
class LimitTest {
    private static final int STATES = 12;
    private static final int ACTIONS = 3;

    @ParameterizedTest
    @CsvSource({"discounted, 1", "discounted, 2", "average, 3", "average, 4", "total, 5", "total, 6"})
    void meetsTheLinearProgram(String kind, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int choices = STATES * ACTIONS;
        double[] rewards = random.doubles(choices).toArray();
        double[] uses = Arrays.stream(rewards)
                .map(reward -> reward + random.nextDouble())
                .toArray();
        int[] targets = random.ints(3L * choices, 0, STATES).toArray();
        double mass = kind.equals("total") ? 0.875 : 1;
        double discount = kind.equals("discounted") ? 0.9 : 1;
        double[][] moves = new double[choices][STATES];
        for (int choice = 0; choice < choices; choice++) {
            moves[choice][0] += mass / 4;
            for (int k = 0; k < 3; k++) {
                moves[choice][targets[3 * choice + k]] += mass / 4;
            }
        }
        Model model = Model.builder()
                .allowLeaks()
                .measure("use", (phase, state, action) -> uses[state * ACTIONS + action])
                .phase(STATES, (state, listed) -> {
                    for (int action = 0; action < ACTIONS; action++) {
                        listed.action(action)
                                .reward(rewards[state * ACTIONS + action])
                                .toConsecutive(0, moves[state * ACTIONS + action]);
                    }
                })
                .build();
        double steps = kind.equals("average") ? 1 : 1 / (1 - mass * discount);
        double limit = 0.95 * steps;
        List<LinearConstraint> rules = new ArrayList<>(List.of(new LinearConstraint(uses, Relationship.LEQ, limit)));
        for (int state = 0; state < STATES; state++) {
            int to = state;
            boolean sums = state == 0 && kind.equals("average");
            rules.add(new LinearConstraint(
                    IntStream.range(0, choices)
                            .mapToDouble(choice ->
                                    sums ? 1 : (choice / ACTIONS == to ? 1 : 0) - discount * moves[choice][to])
                            .toArray(),
                    Relationship.EQ,
                    state == 0 ? 1 : 0));
        }
        double best = new SimplexSolver()
                .optimize(
                        new LinearObjectiveFunction(rewards, 0),
                        new LinearConstraintSet(rules),
                        GoalType.MAXIMIZE,
                        new NonNegativeConstraint(true))
                .getValue();
        Criterion criterion = kind.equals("average")
                ? Criterion.average()
                : kind.equals("total") ? Criterion.total() : Criterion.discounted(discount);
        LimitedSolution found = Solver.of(criterion).solveWithin(model, Limit.atMost("use", limit));
        assertEquals(Status.CONVERGED, found.status());
        assertTrue(found.lower() <= best + 1e-9 && best - 1e-9 <= found.upper(), found + " against " + best);
        assertEquals(1, found.randomStates());
        assertTrue(found.measureUpper() <= limit
                && found.multiplier() > 0
                && found.sure().upper(0, 0) < best);
    }

    /** From state 0 a dash costs 1 and risks 0.5, a walk costs 4, and idling costs nothing and never arrives. */
    private static Model crossing() {
        return Model.builder()
                .minimize()
                .measure("risk", (phase, state, action) -> state == 0 && action == 0 ? 0.5 : 0)
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(1).to(1, 1);
                    choices.action(1).reward(4).to(1, 1);
                    choices.action(2).to(state, 1);
                })
                .build();
    }

    @Test
    void keepsALimitOnTheWayToAGoalEvenOneOfZero() {
        Solver solver = Solver.of(Criterion.totalUntil((phase, state) -> state == 1));
        LimitedSolution some = solver.solveWithin(crossing(), Limit.atMost("risk", 0.125));
        assertEquals(0.25 * 1 + 0.75 * 4, some.lower(), 1e-6);
        assertEquals(0.25, some.probability(0, 0, 0), 1e-6);
        assertEquals(6, some.multiplier(), 1e-5);
        assertEquals(4, solver.solveWithin(crossing(), Limit.atMost("risk", 0)).upper(), 1e-6);
    }

    @Test
    void refusesALimitThatNoPolicyKeepsWithTheBestThereIs() {
        String message = assertThrows(
                        ModelException.class,
                        () -> Solver.of(Criterion.discounted(0.5)).solveWithin(crossing(), Limit.atLeast("risk", 0.75)))
                .getMessage();
        assertTrue(
                message.startsWith(
                        "no policy keeps risk at least 0.75 from state 0: the most that can be had is between 0.49999"),
                message);
        assertThrows(
                ModelException.class,
                () -> Solver.of(Criterion.horizon(3)).solveWithin(crossing(), Limit.atLeast("risk", 0.75)));
    }

    private static Model measured(Model.Builder builder, int states, Decisions decisions, Model.Rewards amounts) {
        return builder.allowEnds()
                .measure("use", amounts)
                .phase(states, decisions)
                .build();
    }

    private static void assertBest(double expected, LimitedSolution best) {
        assertEquals(Status.CONVERGED, best.status());
        assertTrue(best.lower() <= expected && expected <= best.upper(), best.toString());
    }

    @Test
    void aCycleThatThePriceMakesLevelOrGainingIsStillBlended() {
        Model trips = measured(
                Model.builder(),
                3,
                (state, choices) -> {
                    if (state == 0) {
                        choices.action(0).to(1, 1);
                        choices.action(1).to(2, 1);
                    } else if (state == 1) {
                        choices.action(0).reward(1).to(0, 1);
                    }
                },
                (phase, state, action) -> state == 0 && action == 0 ? 1 : 0);
        assertBest(3, Solver.of(Criterion.total()).solveWithin(trips, Limit.atMost("use", 3)));
        Model fishing = measured(
                Model.builder().minimize(),
                2,
                (state, choices) -> {
                    choices.action(0).reward(1).to(state, 1);
                    choices.action(1).reward(1).to(1, 1);
                },
                (phase, state, action) -> 1 - action);
        assertBest(
                4,
                Solver.of(Criterion.totalUntil((phase, state) -> state == 1))
                        .solveWithin(fishing, Limit.atLeast("use", 3)));
    }

    @Test
    void anAverageSharesTimeBetweenClassesAndForgetsItsStart() {
        Decisions stayOrGo = (state, choices) -> {
            choices.action(0).reward(1 - state).to(state, 1);
            choices.action(1).to(1 - state, 1);
        };
        Solver solver = Solver.of(Criterion.average());
        assertBest(
                0.5,
                solver.solveWithin(
                        measured(Model.builder(), 2, stayOrGo, (phase, state, action) -> state + action == 0 ? 1 : 0),
                        Limit.atMost("use", 0.5)));
        assertBest(
                0,
                solver.solveWithin(
                        measured(Model.builder(), 2, stayOrGo, (phase, state, action) -> 1 - state),
                        Limit.atMost("use", 0)));
    }
}
