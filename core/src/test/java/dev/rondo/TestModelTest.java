package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.DenseReference;
import dev.rondo.testing.Generator;
import dev.rondo.testing.Row;
import dev.rondo.testing.Shape;
import dev.rondo.testing.TestModel;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Turning a built model into plain data. */
class TestModelTest {
    private static final Policy FIRST = (phase, state) -> 0;

    @Test
    void stagesCostsLeaksAndDiscountsAreKept() {
        Stage stage = Stage.of(2, (node, outcomes) -> outcomes.reward(4 * node).to(0, node == 0 ? 1 : 0.5));
        TestModel copy = TestModel.of(Model.builder()
                .minimize()
                .allowLeaks()
                .phase(
                        1,
                        (state, choices) ->
                                choices.action(0).reward(3).to(0, 0.5, 0.5).to(1, 0.5),
                        stage)
                .phase(1, (state, choices) -> choices.action(0).reward(2).to(0, 1))
                .build());
        assertTrue(copy.minimizes());
        assertArrayEquals(new double[] {0.5, 1}, copy.rows()[0][0][0][0].discounts());
        Row node = copy.rows()[0][1][1][0];
        assertEquals(4, node.reward());
        assertArrayEquals(new double[] {0.5}, node.probabilities());
        // v0 = 3 + 0.5 * 4 + (0.25 + 0.25) v1, and v1 = 2 + v0.
        assertArrayEquals(new double[][] {{12}, {14}}, new DenseReference(copy, 1).value(FIRST));
    }

    @Test
    void aTransitionThatEndsInAGoalStillReachesIt() {
        Model model = Model.builder()
                .phase(
                        2,
                        (state, choices) -> choices.action(0).toAndEnd(1, 0.25).to(1, 0.75, 0))
                .build();
        Solution solution = Solver.of(Criterion.reach((phase, state) -> state == 1))
                .solve(TestModel.of(model).build());
        assertEquals(0.25, solution.value(0, 0), 1e-6);
    }

    @Test
    void actionsAreNumberedByTheirPlaces() {
        Model model = Model.builder()
                .phase(1, (state, choices) -> {
                    choices.action(7).reward(1).to(0, 1);
                    choices.action(0).reward(3).to(0, 1);
                })
                .build();
        DenseReference dense = new DenseReference(TestModel.of(model), 0.5);
        assertEquals(2, dense.value(TestModel.renumbered(model, (phase, state) -> 7))[0][0]);
        assertEquals(6, dense.value(TestModel.renumbered(model, FIRST))[0][0]);
        assertThrows(
                IllegalArgumentException.class, () -> dense.value(TestModel.renumbered(model, (phase, state) -> 1)));
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void aGeneratedModelComesBackWithItsLayersAndItsWorth(Shape shape) {
        for (int seed = 0; seed < (shape.isTiny() ? 40 : 1); seed++) {
            TestModel given = Generator.model(shape, Criterion.Kind.DISCOUNTED, seed);
            for (Model built : new Model[] {given.build(), given.buildInBulk()}) {
                assertSameWorth(given, TestModel.of(built));
            }
        }
    }

    private static void assertSameWorth(TestModel given, TestModel copy) {
        assertEquals(given.minimizes(), copy.minimizes());
        assertEquals(given.allRows().count(), copy.allRows().count());
        double scale = given.allRows()
                .mapToDouble(row -> Math.abs(row.reward()))
                .filter(size -> size > 0)
                .min()
                .orElse(1);
        DenseReference expected = new DenseReference(given, 0.9);
        DenseReference found = new DenseReference(copy, 0.9);
        for (int phase = 0; phase < given.phases(); phase++) {
            assertEquals(given.rows()[phase].length, copy.rows()[phase].length);
            double[] next = new SplittableRandom(phase)
                    .doubles(given.states(phase + 1), scale, 9 * scale)
                    .toArray();
            double[] one = Arrays.stream(expected.worth(phase, next))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            double[] other = Arrays.stream(found.worth(phase, next))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            for (int choice = 0; choice < one.length; choice++) {
                assertEquals(one[choice], other[choice], 1e-10 * (scale + Math.abs(one[choice])));
            }
        }
    }

    @Test
    void ratesDurationsAndDeadEndsAreRefused() {
        assertRefused(
                "has rates",
                Model.builder()
                        .time(Time.RATES)
                        .phase(2, (state, choices) -> choices.action(0).to(1 - state, 3)));
        assertRefused(
                "has durations",
                Model.builder()
                        .time(Time.DURATIONS)
                        .phase(
                                1,
                                (state, choices) -> choices.action(0).lasting(2).to(0, 1)));
        assertRefused(
                "phase 0, state 1 is one",
                Model.builder()
                        .allowDeadEnds()
                        .phase(
                                2,
                                (state, choices) -> choices.action(0)
                                        .reward(state == 0 ? 1 : Double.NEGATIVE_INFINITY)
                                        .to(0, 1)));
    }

    private static void assertRefused(String reason, Model.Builder builder) {
        Model model = builder.build();
        String message = assertThrows(IllegalArgumentException.class, () -> TestModel.of(model))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }
}
