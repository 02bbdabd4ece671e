package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Checks;
import dev.rondo.testing.DenseReference;
import dev.rondo.testing.ExactReference;
import dev.rondo.testing.Generator;
import dev.rondo.testing.Rational;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import dev.rondo.testing.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Method by criterion by λ by kernel by threads: the bounds hold after every cycle and from any start. */
class BoundsProperties {
    @Provide
    Arbitrary<Trial> tiny() {
        return Trial.arbitrary(Shape::isTiny);
    }

    @Provide
    Arbitrary<Trial> large() {
        return Trial.arbitrary(shape -> !shape.isTiny());
    }

    @Property(seed = "11", tries = 900)
    void encloseTheRationalAnswer(@ForAll("tiny") Trial trial) {
        Checks.check(trial);
    }

    @Property(seed = "12", tries = 70)
    void encloseTheDenseAnswerInEveryLayout(@ForAll("large") Trial trial) {
        Checks.check(trial);
    }

    @Property(seed = "18", tries = 700)
    void holdThroughAnySequenceOfCalls(@ForAll("tiny") Trial trial) {
        Checks.checkCalls(trial);
    }

    @Property(seed = "19", tries = 30)
    void holdThroughAnySequenceOfCallsInEveryLayout(@ForAll("large") Trial trial) {
        Checks.checkCalls(trial);
    }

    @Property(seed = "20", tries = 700)
    void areVerifiedOnlyIfTrue(@ForAll("tiny") Trial trial) {
        Checks.checkForgeries(trial);
    }

    @Property(seed = "22", tries = 500)
    void holdForGoalsAndInfiniteValues(@ForAll("tiny") Trial trial) {
        Checks.checkEnds(trial);
    }

    @Property(seed = "25", tries = 600)
    void agreeBetweenTheFormsOfOneQuestion(@ForAll("tiny") Trial trial) {
        Checks.checkForms(trial);
    }

    @Property(seed = "27", tries = 150)
    void holdForMeasuresAndWithinALimit(@ForAll("tiny") Trial trial) {
        Checks.checkLimits(trial);
    }

    @Property(seed = "28", tries = 200)
    void holdForRatesDurationsAndDeadEnds(@ForAll("tiny") Trial trial) {
        Checks.checkTime(trial);
    }

    @Property(seed = "34", tries = 100)
    void holdForFeaturesInPairs(@ForAll("tiny") Trial trial) {
        Checks.checkFeatures(trial);
    }

    @Property(seed = "35", tries = 50)
    void holdWhereThreadsShareAComponent(@ForAll("tiny") Trial trial) {
        Checks.checkLifted(trial);
    }

    @Property(seed = "36", tries = 400)
    void holdWhereTheGraphIsTooLarge(@ForAll("tiny") Trial trial) {
        NoRoomForAGraph.check(trial);
    }

    @Property(seed = "31", tries = 200)
    void closeWhereNewsTravelsSlowly(@ForAll("tiny") Trial trial) {
        Checks.checkSlow(trial);
    }

    @Property(seed = "32", tries = 1000)
    void holdForRowsThatAreWrapped(@ForAll("tiny") Trial trial) {
        Checks.checkWrapped(trial);
    }

    @Property(seed = "33", tries = 40)
    void holdForLargeRowsThatAreWrapped(@ForAll("large") Trial trial) {
        Checks.checkWrapped(trial);
    }

    @Property(seed = "37", tries = 200)
    void holdForOtherNumbersInOneStructure(@ForAll("tiny") Trial trial) {
        Checks.checkNumbers(trial);
    }

    @Property(seed = "38", tries = 20)
    void holdForOtherNumbersInALargeStructure(@ForAll("large") Trial trial) {
        Checks.checkNumbers(trial);
    }

    @Property(seed = "39", tries = 500)
    void holdAfterALeadIn(@ForAll("tiny") Trial trial) {
        Checks.checkLeadIn(trial);
    }

    @Property(seed = "40", tries = 300)
    void spreadAsTheOutcomesDo(@ForAll("tiny") Trial trial) {
        Checks.checkSpread(trial);
    }

    @Property(seed = "41", tries = 250)
    void holdUnderOtherOperators(@ForAll("tiny") Trial trial) {
        Checks.checkOperators(trial);
    }

    @Property(seed = "26", tries = 300)
    void holdWhereTransitionsAreRare(@ForAll("tiny") Trial trial) {
        Checks.checkRare(trial);
    }

    @Property(seed = "23", tries = 300)
    void holdOnSharesAndAfterAResume(@ForAll("tiny") Trial trial) {
        Checks.checkResuming(trial);
    }

    @Property(seed = "24", tries = 40)
    void holdOnSharesAndAfterAResumeInEveryLayout(@ForAll("large") Trial trial) {
        Checks.checkResuming(trial);
    }

    /** With no tolerance the bounds are a few ulps apart, so only the rounding term keeps them true. */
    @Property(seed = "13", tries = 400)
    void holdAtTheLimitOfPrecision(@ForAll("tiny") Trial trial) {
        Assume.that(trial.criterion().kind() == Criterion.Kind.DISCOUNTED
                || trial.criterion().kind() == Criterion.Kind.AVERAGE);
        Model model = trial.model().build();
        Solution solution = trial.solver().tolerance(0).maxCycles(400).solve(model);
        assertNotEquals(Status.CONVERGED, solution.status());
        assertEquals(Optional.empty(), Verifier.firstFailure(model, trial.criterion(), solution));
        Rational[] best = new ExactReference(trial.model()).optimum(trial.criterion());
        for (int phase = 0; phase < model.phases(); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                assertTrue(best[trial.model().firstState(phase) + state].isWithin(
                        solution.lower(phase, state), solution.upper(phase, state)));
            }
        }
    }

    @Property(seed = "14", tries = 150)
    void aStagedModelHasTheAnswersOfItsProduct(@ForAll long seed, @ForAll @IntRange(max = 3) int which) {
        Criterion criterion = List.of(
                        Criterion.discounted(0.9), Criterion.average(), Criterion.horizon(7), Criterion.total())
                .get(which);
        TestModel staged =
                Generator.model(which == 3 || seed % 8 == 0 ? Shape.STAGED : Shape.TINY_STAGED, criterion.kind(), seed);
        Solver solver = Solver.of(criterion).relativeTolerance(1e-9);
        Solution byStages = solver.solve(staged.build());
        Solution byProduct = solver.solve(staged.multipliedOut().build());
        double rounding = 1e-12 * new Trial(staged, criterion, Method.AUTO, 0, 0, Kernel.AUTO, 1, 0).scale();
        for (int phase = 0; phase < byStages.phases(); phase++) {
            for (int state = 0; state < byStages.states(phase); state++) {
                double value = byProduct.value(phase, state);
                assertEquals(
                        value,
                        byStages.value(phase, state),
                        byStages.gap() + byProduct.gap() + rounding + 1e-12 * Math.abs(value));
            }
        }
    }

    @Property(seed = "15", tries = 100)
    void gainBoundsRiseAndFallMonotonically(@ForAll long seed) {
        Model model =
                Generator.model(Shape.TINY_SPARSE, Criterion.Kind.AVERAGE, seed).build();
        Solver solver =
                Solver.of(Criterion.average()).method(Method.CYCLE).lambda(1).tolerance(0);
        Solution first = solver.maxCycles(1).solve(model);
        double rounding = 1e-12 * (Math.abs(first.lower(0, 0)) + Math.abs(first.upper(0, 0)));
        Solution before = first;
        for (int cycles = 2; cycles < 12; cycles++) {
            Solution after = solver.maxCycles(cycles).solve(model);
            assertTrue(after.lower(0, 0) >= before.lower(0, 0) - rounding
                    && after.upper(0, 0) <= before.upper(0, 0) + rounding);
            before = after;
        }
    }

    @Property(seed = "16", tries = 150)
    void theBiasIsTheExactOne(@ForAll long seed, @ForAll boolean sparse) {
        TestModel given = Generator.model(sparse ? Shape.TINY_SPARSE : Shape.TINY_STAGED, Criterion.Kind.AVERAGE, seed);
        double scale = new Trial(given, Criterion.average(), Method.AUTO, 0, 0, Kernel.AUTO, 1, 0).scale() + 1e-200;
        Policy first = (phase, state) -> 0;
        double[] bias = Arrays.stream(
                        Solver.of(Criterion.average()).tolerance(1e-7 * scale).bias(given.build(), first))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        assertArrayEquals(
                Arrays.stream(new ExactReference(given).chain(first).bias())
                        .mapToDouble(Rational::toDouble)
                        .toArray(),
                bias,
                1e-6 * scale);
    }

    @Property(seed = "17", tries = 60)
    void noOptimalActionIsDroppedAndEveryClearlyWorseOneIs(@ForAll long seed) {
        TestModel given = Generator.model(Shape.RAGGED, Criterion.Kind.DISCOUNTED, seed);
        double scale =
                given.allRows().mapToDouble(row -> Math.abs(row.reward())).max().orElseThrow() + 1e-200;
        Solver solver = Solver.of(Criterion.discounted(0.9)).tolerance(1e-9 * scale);
        Solution early = solver.maxCycles(2).solve(given.build());
        Solution done = solver.solve(given.build());
        DenseReference dense = new DenseReference(given, 0.9);
        double[][] best = dense.optimum(done);
        double[][] worth = dense.worth(0, best[1 % best.length]);
        for (int state = 0; state < worth.length; state++) {
            for (int action = 0; action < worth[state].length; action++) {
                double loss = Math.abs(best[0][state] - worth[state][action]) / scale;
                boolean keptEarly = Arrays.binarySearch(early.nearOptimalActions(0, state, 0), action) >= 0;
                boolean kept = Arrays.binarySearch(done.nearOptimalActions(0, state, 0.1 * scale), action) >= 0;
                assertTrue(keptEarly || loss > 1e-13);
                assertTrue(kept ? loss < 0.1 + 1e-8 : loss > 0.1 - 1e-12);
            }
        }
    }
}
