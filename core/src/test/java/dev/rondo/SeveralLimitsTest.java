package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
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
import org.junit.jupiter.params.provider.ValueSource;

/** Several limits and trade-offs, against a linear program over frequencies and against cases worked by hand. */
class SeveralLimitsTest {
    private static final int STATES = 8;
    private static final int ACTIONS = 4;
    private static final int CHOICES = STATES * ACTIONS;
    private static final int STEPS = 4;
    private static final Solver AVERAGE = Solver.of(Criterion.average());

    /** Two phases with the same moves, which go through a stage. The rewards, and then three measures, are by phase and choice. */
    private record Dense(Criterion criterion, double mass, double[][] moves, double[][][] numbers) {
        static Dense of(String kind, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            double mass = kind.equals("total") ? 0.875 : 1;
            double[][] moves = new double[CHOICES][STATES];
            for (double[] row : moves) {
                row[0] += mass / 4;
                random.ints(3, 0, STATES).forEach(to -> row[to] += mass / 4);
            }
            double[][][] numbers = new double[4][2][];
            for (double[][] byPhase : numbers) {
                Arrays.setAll(byPhase, phase -> random.doubles(CHOICES).toArray());
            }
            Criterion criterion =
                    switch (kind) {
                        case "discounted" -> Criterion.discounted(0.9);
                        case "average" -> Criterion.average();
                        case "total" -> Criterion.total();
                        default -> Criterion.horizon(STEPS, 0.75).startPhase(1);
                    };
            return new Dense(criterion, mass, moves, numbers);
        }

        Model model() {
            Model.Builder builder = Model.builder().allowLeaks();
            for (int i = 1; i < numbers.length; i++) {
                double[][] amounts = numbers[i];
                builder.measure("m" + i, (phase, state, action) -> amounts[phase][state * ACTIONS + action]);
            }
            Stage stage = Stage.of(CHOICES, (node, outcomes) -> outcomes.toConsecutive(0, moves[node]));
            for (double[] rewards : numbers[0]) {
                builder.phase(
                        STATES,
                        (state, choices) -> IntStream.range(state * ACTIONS, (state + 1) * ACTIONS)
                                .forEach(choice -> choices.action(choice % ACTIONS)
                                        .reward(rewards[choice])
                                        .to(choice, 1)),
                        stage);
            }
            return builder.build();
        }

        /** The variables are by step from phase 1, and without a horizon two steps close the ring. */
        double best(double[] limits) {
            int steps = criterion.steps() > 0 ? STEPS : 2;
            boolean average = criterion.kind() == Criterion.Kind.AVERAGE;
            double[][] rows = new double[numbers.length][steps * CHOICES];
            for (int i = 0; i < rows.length; i++) {
                double[][] own = numbers[i];
                Arrays.setAll(rows[i], j -> own[1 - j / CHOICES % 2][j % CHOICES]);
            }
            List<LinearConstraint> rules = new ArrayList<>();
            for (int place = 0; place < steps * STATES; place++) {
                double[] balance = new double[steps * CHOICES];
                int before = place < STATES && criterion.steps() == 0 ? 1 : place / STATES - 1;
                for (int choice = 0; before >= 0 && choice < CHOICES; choice++) {
                    balance[before * CHOICES + choice] = -criterion.discount() * moves[choice][place % STATES];
                }
                Arrays.fill(
                        balance, place * ACTIONS, average && place == 0 ? balance.length : (place + 1) * ACTIONS, 1);
                rules.add(new LinearConstraint(balance, Relationship.EQ, place == 0 ? 1 : 0));
            }
            for (int i = 0; i < limits.length; i++) {
                rules.add(new LinearConstraint(rows[1 + i], i == 2 ? Relationship.GEQ : Relationship.LEQ, limits[i]));
            }
            return new SimplexSolver(1e-10)
                    .optimize(
                            new LinearObjectiveFunction(rows[0], 0),
                            new LinearConstraintSet(rules),
                            GoalType.MAXIMIZE,
                            new NonNegativeConstraint(true))
                    .getValue();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "discounted, 1, 10",
        "discounted, 2, 10",
        "average, 3, 1",
        "average, 4, 1",
        "total, 5, 8",
        "horizon, 6, 2.73",
        "horizon, 7, 2.73"
    })
    void threeLimitsAndTheirMultipliersMeetTheLinearProgram(String kind, long seed, double steps) {
        Dense dense = Dense.of(kind, seed);
        double[] limits = {0.42 * steps, 0.45 * steps, 0.55 * steps};
        Model model = dense.model();
        LimitedSolution found = Solver.of(dense.criterion)
                .solveWithin(
                        model,
                        Limit.atMost("m1", limits[0])
                                .and(Limit.atMost("m2", limits[1]).from(1, 0))
                                .and(Limit.atLeast("m3", limits[2])));
        double best = dense.best(limits);
        assertEquals(Status.CONVERGED, found.status());
        assertTrue(found.lower() <= best + 1e-9 && best - 1e-9 <= found.upper(), found + " against " + best);
        assertEquals(kind.equals("horizon"), found.byStep());
        assertEquals(
                "there is no limit 3; the limits are counted from 0 to 2",
                assertThrows(IndexOutOfBoundsException.class, () -> found.multiplier(3))
                        .getMessage());
        RandomPolicy.Applied drawn = found.applyTo(model, dense.criterion);
        for (int i = 0; i < limits.length; i++) {
            int side = i == 2 ? -1 : 1;
            double[] looser = limits.clone();
            looser[i] += side * 1e-4;
            assertEquals((dense.best(looser) - best) / 1e-4, found.multiplier(i), 1e-2);
            assertTrue(side > 0 ? found.measureUpper(i) <= limits[i] : found.measureLower(i) >= limits[i]);
            Solution measured = Solver.of(drawn.criterion()).measure(drawn.model(), (phase, state) -> 0, "m" + (i + 1));
            assertEquals(found.measureLower(i), measured.value(found.byStep() ? 0 : 1, 0), 2e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"discounted", "average", "total", "horizon"})
    void theCornersOfATradeOffLieOnTheProgramsCurveAndSoDoTheLinesBetween(String kind) {
        Dense dense = Dense.of(kind, 8);
        TradeOff curve = Solver.of(dense.criterion).tradeOff(dense.model(), "m1", 1, 0);
        assertEquals(Status.CONVERGED, curve.status());
        List<TradeOff.Corner> corners = curve.corners();
        assertTrue(curve.gap() <= 1e-6 && corners.size() > 10 && !curve.route().isEmpty(), curve.toString());
        for (int i = 0; corners.get(i + 1).value() > corners.get(i).value(); i++) {
            double middle = corners.get(i).measure() / 2 + corners.get(i + 1).measure() / 2;
            assertEquals(
                    dense.best(new double[] {middle}),
                    corners.get(i).value() / 2 + corners.get(i + 1).value() / 2,
                    2e-6);
        }
    }

    /** One state. Action 0 earns 3 and uses a, action 1 earns 2 and uses b, and action 2 earns nothing and uses c. */
    private static Model threeWays() {
        Model.Builder builder = Model.builder().phase(1, (state, choices) -> {
            choices.action(0).reward(3).to(0, 1);
            choices.action(1).reward(2).to(0, 1);
            choices.action(2).to(0, 1);
        });
        for (int used = 0; used < 3; used++) {
            int own = used;
            builder.measure("abc".substring(used, used + 1), (phase, state, action) -> action == own ? 1 : 0);
        }
        return builder.build();
    }

    private static String refusal(Limit limits) {
        return assertThrows(ModelException.class, () -> AVERAGE.solveWithin(threeWays(), limits))
                .getMessage();
    }

    @Test
    void limitsThatNoSurePolicyKeepsAreKeptByADraw() {
        LimitedSolution best = AVERAGE.solveWithin(
                threeWays(), Limit.atMost("a", 0.25).and(Limit.atMost("b", 0.5)).and(Limit.atMost("c", 0.75)));
        assertEquals(0.25 * 3 + 0.5 * 2, best.lower(), 1e-6);
        assertEquals(0.25, best.probability(0, 0, 2), 1e-6);
        assertEquals(3, best.multiplier(), 1e-5);
        assertEquals(2, best.multiplier(1), 1e-5);
        assertEquals(0, best.multiplier(2));
        assertFalse(best.hasSure());
        assertThrows(IllegalStateException.class, best::sure);
    }

    @Test
    void aLimitOfZeroIsKeptBesideAnother() {
        LimitedSolution best =
                AVERAGE.solveWithin(threeWays(), Limit.atMost("a", 0).and(Limit.atMost("b", 0.5)));
        assertEquals(Status.CONVERGED, best.status());
        assertEquals(1, best.lower(), 1e-6);
        assertEquals(0, best.probability(0, 0, 0));
    }

    @Test
    void aConflictNamesOnlyTheLimitsThatMakeIt() {
        assertEquals(
                "no policy keeps a at least 0.75 and b at least 0.5 together from state 0",
                refusal(Limit.atLeast("a", 0.75).and(Limit.atMost("c", 0.125)).and(Limit.atLeast("b", 0.5))));
        String alone = refusal(Limit.atMost("a", 0.5).and(Limit.atLeast("b", 2)));
        assertTrue(alone.startsWith("no policy keeps b at least 2.0 from state 0: the most that can be had is"), alone);
    }

    @Test
    void limitsThatLeaveNoRoomAreNotCalledAConflict() {
        assertEquals(
                "no policy could be proven to keep a at least 0.3 and a at most 0.3 together from state 0: doubles cannot"
                        + " decide whether they conflict; allow a little more",
                refusal(Limit.atLeast("a", 0.3).and(Limit.atMost("a", 0.3)).and(Limit.atMost("b", 2))));
    }

    @Test
    void limitsThatNeedOneTossOfACoinSaySo() {
        Model stayOrLeave = Model.builder()
                .measure("use", (phase, state, action) -> state)
                .phase(2, (state, choices) -> {
                    choices.action(0).to(state, 1);
                    choices.action(1).to(1, 1);
                })
                .build();
        Limit band = Limit.atLeast("use", 0.25).and(Limit.atMost("use", 0.75));
        String message = assertThrows(ModelException.class, () -> AVERAGE.solveWithin(stayOrLeave, band))
                .getMessage();
        assertTrue(message.endsWith("one toss of a coin at the start"), message);
    }

    @Test
    void threeClassesShareTheTime() {
        Model rooms = Model.builder()
                .measure("a", (phase, state, action) -> state == 0 && action == 0 ? 1 : 0)
                .measure("b", (phase, state, action) -> state == 1 && action == 0 ? 1 : 0)
                .phase(3, (state, choices) -> {
                    choices.action(0).reward(2 - state).to(state, 1);
                    choices.action(1).reward(-1).to((state + 1) % 3, 1);
                })
                .build();
        LimitedSolution best =
                AVERAGE.solveWithin(rooms, Limit.atMost("a", 0.25).and(Limit.atMost("b", 0.5)));
        assertEquals(Status.CONVERGED, best.status(), best.toString());
        assertEquals(0.25 * 2 + 0.5, best.lower(), 1e-6);
    }

    @Test
    void startsThatDisagreeAreRefused() {
        Limit limit = Limit.atMost("m1", 9);
        assertThrows(IllegalArgumentException.class, () -> limit.from(0, 1).and(limit.from(0, 2)));
        Dense dense = Dense.of("horizon", 1);
        Solver solver = Solver.of(dense.criterion);
        assertThrows(IllegalArgumentException.class, () -> solver.solveWithin(dense.model(), limit.from(0, 0)));
        LimitedSolution free = solver.solveWithin(dense.model(), limit);
        assertEquals(solver.solve(dense.model()).value(0, 0), free.lower(), 1e-6);
        assertThrows(IllegalArgumentException.class, () -> free.applyTo(dense.model()));
        assertThrows(IllegalArgumentException.class, () -> free.applyTo(dense.model(), Criterion.average()));
    }

    /** Offers come evenly, whatever is done. Each that is taken earns its worth and uses 1, so the best are taken. */
    private static Model offers(double[][] worths) {
        int size = worths[0].length;
        double[] even = new double[size];
        Arrays.fill(even, 1.0 / size);
        Stage next = Stage.of(1, (node, outcomes) -> outcomes.toConsecutive(0, even));
        Model.Builder builder = Model.builder().measure("taken", (phase, state, action) -> action);
        for (double[] own : worths) {
            builder.phase(
                    size,
                    (state, choices) -> {
                        choices.action(0).to(0, 1);
                        choices.action(1).reward(own[state]).to(0, 1);
                    },
                    next);
        }
        return builder.build();
    }

    private static double[][] worths() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] worths = new double[8][];
        Arrays.setAll(
                worths,
                phase -> random.doubles(4096).map(each -> -Math.log(each)).toArray());
        return worths;
    }

    @ParameterizedTest
    @CsvSource({"1e-4, false", "1e-8, false", "1e-8, true", "1e-4, true"})
    void aLimitAmongManyPoliciesTakesFewSweepsAndIsWatched(double tolerance, boolean tied) {
        double[][] worths = worths();
        for (int phase = 0; tied && phase < worths.length; phase++) {
            worths[phase] = Arrays.stream(worths[phase]).map(Math::floor).toArray();
        }
        List<Double> sorted = Arrays.stream(worths)
                .flatMapToDouble(Arrays::stream)
                .boxed()
                .sorted(Comparator.reverseOrder())
                .toList();
        double best =
                (sorted.stream().limit(1000).mapToDouble(each -> each).sum() + sorted.get(1000) / 2) / sorted.size();
        List<double[]> heard = new ArrayList<>();
        LimitedSolution found = AVERAGE.tolerance(tolerance)
                .onProgress((cycles, gap, seconds) -> heard.add(new double[] {cycles, gap}))
                .solveWithin(offers(worths), Limit.atMost("taken", 1000.5 / sorted.size()));
        assertEquals(Status.CONVERGED, found.status());
        assertTrue(found.lower() <= best + 1e-12 && best - 1e-12 <= found.upper(), found + " against " + best);
        assertTrue(found.randomStates() <= 1);
        assertTrue(IntStream.range(1, heard.size()).allMatch(i -> heard.get(i)[0] >= heard.get(i - 1)[0]));
        assertTrue(heard.stream().anyMatch(each -> each[1] > tolerance && each[1] < 1));
        assertTrue(heard.stream().anyMatch(each -> each[1] == found.upper() - found.lower()));
        assertTrue(heard.get(heard.size() - 1)[0] <= 40, Arrays.toString(heard.get(heard.size() - 1)));
    }

    @Test
    void aTimeLimitEndsTheWholeSearchWithAPolicyThatKeepsTheLimit() {
        Duration limit = Duration.ofSeconds(2);
        long[] late = {0};
        Solver hurried = AVERAGE.timeLimit(limit).onProgress((cycles, gap, seconds) -> {
            // The time runs out as soon as a policy within the limit is known.
            for (long end = System.nanoTime() + (long) (1e9 * (2 - seconds)); gap < 1e9 && System.nanoTime() <= end; ) {
                LockSupport.parkNanos(1_000_000);
            }
            late[0] += seconds > 2 ? 1 : 0;
        });
        LimitedSolution found = hurried.solveWithin(offers(worths()), Limit.atMost("taken", 0.03));
        assertEquals(Status.TIME_LIMIT, found.status());
        assertTrue(found.measureUpper() <= 0.03 && late[0] <= 12, late[0] + " cycles came late");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptLeavesAPolicyThatKeepsTheLimit(boolean finite) {
        AtomicBoolean sent = new AtomicBoolean();
        Solver solver = Solver.of(finite ? Criterion.horizon(8) : Criterion.average())
                .onProgress((cycles, gap, seconds) -> {
                    if (gap < 1e9 && !sent.getAndSet(true)) {
                        Thread.currentThread().interrupt();
                    }
                });
        Model model = offers(worths());
        LimitedSolution found;
        try {
            found = solver.solveWithin(model, Limit.atMost("taken", 0.03));
        } finally {
            assertTrue(Thread.interrupted());
        }
        assertEquals(Status.INTERRUPTED, found.status());
        assertTrue(found.measureUpper() <= 0.03);
    }
}
