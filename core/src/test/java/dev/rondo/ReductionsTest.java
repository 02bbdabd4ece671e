package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static dev.rondo.SmallModels.model;
import static dev.rondo.SmallModels.state;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.testing.Row;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What goes through the chain besides bounds: starts, errors, progress, and what a change may keep. */
class ReductionsTest {
    private static ReductionChain chain(Model model, Criterion criterion) {
        return ReductionChain.of(criterion.problem(model, Request.within(Tolerance.absolute(1))), Teams.NONE, null);
    }

    /** States 0 and 2 lead to 1, and that to 2. */
    private static Model periodic() {
        return model(state(Row.of(1, 1, 1), Row.of(0, 1, 1)), state(Row.of(2, 2, 1)), state(Row.of(4, 1, 1)));
    }

    private static Model machine() {
        return Model.builder()
                .time(Time.RATES)
                .phase(
                        2,
                        (state, choices) -> choices.action(0).reward(8 * state).to(1 - state, 1 + 2 * state))
                .build();
    }

    private static double[][] forward(ReductionChain chain, double... values) {
        double[][] out = chain.last().ring().newValues();
        chain.forward(new double[][] {values}, out);
        return out;
    }

    @Test
    void valuesFollowTheirStatesAndUnitsBothWays() {
        ReductionChain split = chain(periodic(), Criterion.average());
        assertArrayEquals(new double[][] {{10, 0}, {11}}, forward(split, 10, 11, Double.NaN));
        assertArrayEquals(new double[][] {{10, 11, 12}}, split.backward(new double[][] {{10, 12}, {11}}));
        // The fastest rate is 3, so a step takes a quarter.
        ReductionChain uniformised = chain(machine(), Criterion.average());
        assertArrayEquals(new double[][] {{4, 8}}, forward(uniformised, 1, 2));
        assertArrayEquals(new double[][] {{1, 2}}, uniformised.backward(new double[][] {{4, 8}}));
        ReductionChain ended = chain(machine(), Criterion.discounted(0.5));
        assertArrayEquals(new double[][] {{1, 2, 0}}, forward(ended, 1, 2));
        assertArrayEquals(new double[][] {{1, 2}}, ended.backward(new double[][] {{1, 2, 7}}));
        assertEquals(
                Fault.NOWHERE,
                ended.invert(new Fault(0, 2, "in the state that was added")).state());
        assertEquals(0, ended.invert(new Fault(0, 0, "in the first")).state());
        assertFalse(split.keepsTheRows());
        assertTrue(chain(model(state(Row.of(1, 0, 1))), Criterion.average()).keepsTheRows());
    }

    /** In each phase state 0 is a dead end, 1 must risk it, 2 may risk either of them, and 3 leads to 2 or 1. */
    private static Model risky() {
        Decisions day = (state, choices) -> {
            switch (state) {
                case 0 -> choices.action(0).reward(Double.NEGATIVE_INFINITY);
                case 1 -> choices.action(4).reward(9).to(0, 0.5).to(2, 0.5);
                case 2 -> {
                    choices.action(0).reward(9).to(0, 0.5).to(1, 0.5);
                    choices.action(1).reward(1).to(2, 1);
                }
                default -> {
                    choices.action(0).reward(3).to(2, 1);
                    choices.action(1).reward(9).to(1, 1);
                }
            }
        };
        return Model.builder().allowDeadEnds().phase(4, day).phase(4, day).build();
    }

    @Test
    void aDeadEndTakesTheChoicesThatRiskItAndAPolicyThatMakesOne() {
        double lost = Double.NEGATIVE_INFINITY;
        for (Criterion criterion : List.of(Criterion.discounted(0.5), Criterion.average())) {
            Solver solver = Solver.of(criterion).tolerance(1e-10);
            boolean average = criterion.kind() == Criterion.Kind.AVERAGE;
            Solution best = solver.solve(risky());
            Solution bold = solver.evaluate(
                    risky(), (phase, state) -> state == 0 ? 0 : state == 1 ? 4 : state == 2 || phase == 1 ? 1 : 0);
            for (int phase = 0; phase < 2; phase++) {
                assertArrayEquals(
                        new double[] {lost, lost, average ? 1 : 2, average ? 1 : 4}, best.values(phase), 1e-9);
                assertArrayEquals(new int[] {0, 4, 1, 0}, best.actions(phase));
                assertArrayEquals(
                        new double[] {lost, lost, average ? 1 : 2, phase == 1 ? lost : average ? 1 : 4},
                        bold.values(phase),
                        1e-9);
                assertArrayEquals(new int[] {0, 4, 1, phase}, bold.actions(phase));
            }
            assertEquals(Optional.empty(), Verifier.firstFailure(risky(), criterion, best));
            assertEquals(Optional.empty(), Verifier.firstFailureOfPolicy(risky(), criterion, bold));
            ReductionChain chain = chain(risky(), criterion);
            assertTrue(chain.isLost(1, 1) && !chain.isLost(1, 2));
            assertEquals(1, chain.invert(new Fault(1, 3, "in the second phase")).phase());
            assertEquals(1, chain.invert(Answer.between(0, 1)).gap());
        }
    }

    @Test
    void relativeValuesComeBackThroughTimeAPeriodAndDeadEnds() {
        Solver solver = Solver.of(Criterion.average()).tolerance(1e-10);
        Solution rates = solver.solve(machine());
        assertEquals(2, rates.relativeValue(0, 1) - rates.relativeValue(0, 0), 1e-8);
        Solution split = solver.solve(periodic());
        assertEquals(1, split.relativeValue(0, 2) - split.relativeValue(0, 1), 1e-8);
        Solution safe = solver.solve(risky());
        assertEquals(2, safe.relativeValue(0, 3) - safe.relativeValue(0, 2), 1e-8);
    }

    @Test
    void onlyATotalOfTinyRewardsIsScaled() {
        ReductionChain scaled = chain(model(state(Row.of(0x1p-801, 0, 0.5))), Criterion.total());
        assertArrayEquals(new double[][] {{0x1p100}}, forward(scaled, 1));
        assertEquals(1, scaled.invertGap(0x1p100));
        assertEquals(0x1p100, scaled.last().request().tolerance().amount());
        assertEquals(
                0x1p99,
                ReductionChain.of(
                                Criterion.total()
                                        .problem(
                                                model(state(Row.of(0x1p-801, 0, 0.5))),
                                                Request.NONE.withAccuracy(Tolerance.absolute(1), 0.5)),
                                Teams.NONE,
                                null)
                        .last()
                        .request()
                        .slack());
        assertEquals(0x1p-1000, scaled.invert(Answer.between(0, 0x1p-900)).gap());
        assertEquals(2 * Double.MIN_VALUE, scaled.invert(Answer.between(0, 0)).gap());
        assertTrue(
                chain(model(state(Row.of(0x1p-800, 0, 0.5))), Criterion.total()).keepsTheRows());
        assertTrue(chain(model(state(Row.of(0x1p-801, 0, 0.5), Row.of(-0x1p800))), Criterion.total())
                .keepsTheRows());
        assertTrue(chain(model(state(Row.of(0x1p-801, 0, 0.5))), Criterion.discounted(0.5))
                .keepsTheRows());
    }

    @Test
    void anErrorAndAWeightFindTheirStateThroughAPeriod() {
        Model leaking = model(state(Row.of(1, 1, 0.5)), state(Row.of(2, 2, 0.5)), state(Row.of(4, 1, 0.5)));
        assertSolved(
                Solver.of(Criterion.total((phase, state) -> 5 + state)).solve(leaking),
                1 + 16 / 6.0,
                16 / 3.0,
                20 / 3.0);
        assertRefused(
                () -> Solver.of(Criterion.total((phase, state) -> state == 2 ? Double.NaN : 1))
                        .solve(leaking),
                "state 2: its weight");
    }

    @Test
    void newRewardsKeepAPeriodsAndAPolicysRows() {
        Solver solver = Solver.of(Criterion.discounted(0.5));
        for (PreparedSolver prepared :
                List.of(solver.prepare(periodic()), solver.prepare(periodic(), (phase, state) -> state == 0 ? 1 : 0))) {
            prepared.solve();
            assertSolved(
                    prepared.rewards((phase, state, action) -> 3 * state + action)
                            .solve(),
                    5,
                    8,
                    10);
            assertSolved(prepared.discount(0).solve(), 1, 3, 6);
        }
        Problem problem = Criterion.average()
                .problem(periodic(), Request.NONE)
                .following(new PolicyTable(new int[][] {{1, 0, 0}}, false));
        ReductionChain first = ReductionChain.of(problem, Teams.NONE, null);
        assertSame(
                first.last().ring(),
                ReductionChain.of(problem, Teams.NONE, first).last().ring());
        Ring other = ReductionChain.of(
                        problem.following(new PolicyTable(new int[][] {{0, 0, 0}}, false)), Teams.NONE, first)
                .last()
                .ring();
        assertEquals(1, other.phase(0).decision().reward(0, 0));
        assertArrayEquals(new int[][] {{1, 0, 0}}, first.policy().choices());
        assertNull(chain(periodic(), Criterion.average()).policy());
    }

    /** The proof counts 3 n + 8 for a row of n, and twice the k roundings of a weight: 3 more than three times those of the rate of leaving. */
    @Test
    void stepsCountTheRoundingsOfTheirWeights() {
        assertEquals(
                3 * 2 + 8 + 2 * (3 + 3),
                chain(machine(), Criterion.average()).last().ring().phase(0).roundings());
        assertEquals(
                3 * 3 + 8 + 2 * (3 + 3 * 2),
                chain(machine(), Criterion.discounted(0.5))
                        .last()
                        .ring()
                        .phase(0)
                        .roundings());
        Model lasting = Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        1,
                        (state, choices) -> choices.action(0)
                                .reward(1)
                                .lasting(3)
                                .to(0, 0.5)
                                .lasting(4)
                                .to(0, 0.4999999))
                .build();
        // Rescaling has rounded once. A quotient by the mean duration adds the row's length and 4, and a power that
        // length and 8.
        assertEquals(
                3 + 8,
                chain(lasting, Criterion.average()).last().ring().phase(0).roundings());
        assertEquals(
                3 * 3 + 8 + 2 * (1 + 2 + 8),
                chain(lasting, Criterion.discounted(0.5)).last().ring().phase(0).roundings());
        Model moving = Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(1)
                                .lasting(3)
                                .to(0, 0.5)
                                .to(1, 0.4999999))
                .build();
        assertEquals(
                3 * 2 + 8 + 2 * (3 + 3 * (1 + 2 + 4 + 1)),
                chain(moving, Criterion.average()).last().ring().phase(0).roundings());
        assertFalse(chain(moving, Criterion.average()).last().ring().hasRoundedRewards());
        assertTrue(chain(((RandomPolicy) (phase, state, action) -> 1).applyTo(moving), Criterion.average())
                .last()
                .ring()
                .hasRoundedRewards());
    }

    private static Cursor firstStep(Model model, Criterion criterion) {
        Cursor row = new Cursor(chain(model, criterion).last().ring().phase(0).decision());
        row.seek(0);
        row.load(0);
        return row;
    }

    /** Each of the small rates is lost beside the large one in a plain sum. */
    @Test
    void whatStaysIsWhatAllTheRatesLeave() {
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(66, (state, choices) -> {
                    Outcomes outcomes = choices.action(0).to(1, 0.5);
                    for (int next = 2; next < 66; next++) {
                        outcomes.to(next, 0x1p-56);
                    }
                })
                .build();
        Cursor step = firstStep(model, Criterion.total());
        assertEquals(0.5 - 0x1p-50, step.weight(0));
        assertEquals(3 + 3, step.storedRoundings());
    }

    @Test
    void aRewardThatWasRoundedStaysMarkedOrIsRefused() {
        for (Time time : List.of(Time.RATES, Time.DURATIONS)) {
            Model model = Model.builder()
                    .time(time)
                    .phase(
                            1,
                            (state, choices) -> (time == Time.RATES
                                            ? choices.action(0)
                                            : choices.action(0).lasting(3))
                                    .to(0, 1))
                    .build();
            Model rewarded = ((RandomPolicy) (phase, state, action) -> 1)
                    .applyTo(model)
                    .withRewards((phase, state, action) -> 1);
            assertEquals(
                    time == Time.DURATIONS,
                    firstStep(rewarded, Criterion.average()).isRewardRounded());
        }
        Model.Builder exact = Model.builder()
                .time(Time.RATES)
                .phase(2, (state, choices) -> choices.action(0).reward(1e-310).to(1 - state, 1e-20));
        assertFalse(firstStep(exact.build(), Criterion.total()).isRewardRounded());
        Model.Builder rounded = Model.builder()
                .time(Time.RATES)
                .phase(2, (state, choices) -> choices.action(0).toWithReward(1 - state, 1e-20, 1e-290));
        assertRefused(() -> Solver.of(Criterion.total()).solve(rounded.build()), "doubles cannot hold them");
    }

    @Test
    void aStepMovesBetweenThreeEighthsAndThreeQuarters() {
        for (double rate : new double[] {0.75, Math.nextUp(0.75), 1, 1e-9, 1e9}) {
            Model model = Model.builder()
                    .time(Time.RATES)
                    .phase(2, (state, choices) -> choices.action(0).to(1, state == 0 ? rate : 1))
                    .build();
            Cursor row = new Cursor(
                    chain(model, Criterion.total()).last().ring().phase(0).decision());
            row.seek(0);
            row.load(0);
            assertTrue(
                    row.weight(1) > 0.375 && row.weight(1) <= 0.75 && row.weight(0) == 1 - row.weight(1),
                    rate + " moves " + row.weight(1));
        }
    }

    @Test
    void numbersThatAUnitOfTimeCannotHoldAreRefused() {
        for (double[] numbers : new double[][] {{1e300, 1e-300}, {1e-300, 1e300}}) {
            Model model = Model.builder()
                    .time(Time.RATES)
                    .phase(
                            2,
                            (state, choices) -> choices.action(0)
                                    .reward(numbers[0] * (1 - state))
                                    .to(1, numbers[1]))
                    .build();
            assertRefused(() -> Solver.of(Criterion.total()).solve(model), "state 0", "one unit of time");
        }
        Model costly = Model.builder()
                .time(Time.RATES)
                .phase(
                        1,
                        (state, choices) -> choices.action(0).to(0, 1e300),
                        Stage.of(1, (node, outcomes) -> outcomes.reward(1e300).to(0, 1)))
                .build();
        assertRefused(() -> Solver.of(Criterion.average()).solve(costly), "a stage has numbers");
        assertRefused(() -> Solver.of(Criterion.discounted(0)).solve(machine()), "a discount above 0");
    }

    @Test
    void aTransitionsOwnDiscountOrEndSurvivesTheStepsOfTime() {
        Model halving = Model.builder()
                .time(Time.RATES)
                .phase(1, (state, choices) -> choices.action(0).reward(6).to(0, 3, 0.5))
                .build();
        assertSolved(Solver.of(Criterion.total()).solve(halving), 4);
        assertRefused(() -> Solver.of(Criterion.average()).solve(halving), "never ends");
        Model leaking = Model.builder()
                .time(Time.DURATIONS)
                .allowLeaks()
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).reward(7).lasting(2).to(0, 0.5))
                .build();
        assertSolved(Solver.of(Criterion.discounted(0.5)).solve(leaking), 8);
        assertRefused(() -> Solver.of(Criterion.average()).solve(leaking), "never ends");
        Model instant = Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).reward(1).lasting(0).to(0, 1))
                .build();
        assertEquals(
                Double.POSITIVE_INFINITY,
                Solver.of(Criterion.discounted(0.5)).solve(instant).lower(0, 0));
    }
}
