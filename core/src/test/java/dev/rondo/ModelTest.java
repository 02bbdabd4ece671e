package dev.rondo;

import static dev.rondo.SmallModels.assertEncloses;
import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.function.Executable;

/** Building and validating models. */
class ModelTest {
    private static Executable building(Consumer<Outcomes> row) {
        return () -> Model.builder()
                .actionLabels(action -> "order")
                .phase("Mon", 1, (state, choices) -> choices.action(0).to(0, 1))
                .phase("Tue", States.named(List.of("low")), (state, choices) -> row.accept(choices.action(4)))
                .build();
    }

    @Test
    void anErrorNamesThePhaseStateAndAction() {
        String place = "phase Tue, state low, action order: ";
        assertRefused(building(row -> row.to(0, 0.9)), place, "sum to 0.9");
        assertRefused(building(row -> row.to(0, -0.5).to(0, 1.5)), place, "negative");
        assertRefused(building(row -> row.to(0, Double.NaN)), place, "NaN");
        assertRefused(building(row -> row.to(1, 1)), place, "successor 1");
        assertRefused(building(row -> row.toConsecutive(0, new double[] {0.5, 0.5})), place, "successor 1");
        assertRefused(building(row -> row.toConsecutive(0, new double[] {-1})), place, "negative");
        assertRefused(building(row -> row.to(0, 1, 1.5)), place, "discount 1.5");
        assertRefused(building(row -> row.reward(Double.POSITIVE_INFINITY).to(0, 1)), place, "Infinity");
        assertRefused(() -> Model.builder().phase(1, (state, choices) -> {}).build(), "state 0", "no action");
        assertRefused(
                () -> Model.builder()
                        .phase(
                                1,
                                (state, choices) -> IntStream.of(3, 1, 3)
                                        .forEach(
                                                action -> choices.action(action).to(0, 1)))
                        .build(),
                "action 3",
                "twice");
        assertRefused(
                () -> Model.builder()
                        .phase(
                                1,
                                (state, choices) -> choices.action(0).to(0, 1),
                                Stage.of(1, (node, outcomes) -> outcomes.to(0, 2)))
                        .build(),
                "stage 1, node 0");
    }

    /** Puterman's two-state example, whose values at discount 0.95 are -60/7 and -20. */
    @Test
    void compressedRowsAndEjmlMatricesGiveTheSameModel() {
        Decisions csr = Decisions.fromCsr(
                new int[] {0, 2, 3},
                new int[] {0, 1, 0},
                new double[] {5, 10, -1},
                new int[] {0, 2, 3, 4},
                new int[] {0, 1, 1, 1},
                new double[] {0.5, 0.5, 1, 1});
        DMatrixSparseCSC sparse = new DMatrixSparseCSC(2, 2);
        sparse.set(0, 1, 1);
        Decisions matrices =
                Decisions.fromMatrices(
                        List.of(new DMatrixRMaj(new double[][] {{0.5, 0.5}, {0, 1}}), sparse),
                        new DMatrixRMaj(new double[][] {{5, 10}, {-1, Double.NEGATIVE_INFINITY}}));
        for (Decisions decisions : List.of(csr, matrices)) {
            Model model = Model.builder().phase(2, decisions).build();
            assertEquals(3, model.choices());
            assertEncloses(Solver.of(Criterion.discounted(0.95)).solve(model), -60.0 / 7, -20);
        }
        assertRefused(() -> Model.builder().phase(3, csr), "3 states");
    }

    @Test
    void tuplesAreNumberedLikeDigits() {
        Tuples tuples = Tuples.of(2, 10, 10);
        assertEquals(147, tuples.index(1, 4, 7));
        assertArrayEquals(new int[] {1, 4, 7}, tuples.tuple(147));
        assertEquals(107, tuples.with(147, 1, 0));
        assertEquals("(1, 4, 7)", tuples.label(147));
        assertThrows(IndexOutOfBoundsException.class, () -> tuples.index(0, 10, 0));
    }

    private static Stage scatter(double first) {
        return Stage.of(20_000, (node, outcomes) -> {
            SplittableRandom random = new SplittableRandom(node);
            double share = first * random.nextDouble();
            IntStream.range(0, 20)
                    .forEach(k ->
                            outcomes.to(50 * k + random.nextInt(50), share / 10 + (k < 10 ? (1 - 2 * share) / 10 : 0)));
        });
    }

    private static long bytesOf(Stage... stages) {
        Model.Builder builder = Model.builder();
        Arrays.stream(stages)
                .forEach(stage -> builder.phase(
                        1000, (state, choices) -> choices.action(0).to(state, 1), stage));
        return builder.build().bytes();
    }

    @Test
    void sharedStagesAndSharedTargetsAreStoredOnce() {
        Stage stage = scatter(0.5);
        assertEquals(bytesOf(stage), bytesOf(stage, stage, stage));
        assertEquals(bytesOf(stage) + 20_000 * 20 * Double.BYTES, bytesOf(stage, scatter(0.4)));
    }

    @Test
    void aModelThatCannotFitIsRefusedEarlyWithWhatItNeeds() {
        AtomicInteger described = new AtomicInteger();
        assertRefused(
                () -> Model.builder()
                        .phase(2_000_000, (state, choices) -> {
                            described.incrementAndGet();
                            SplittableRandom random = new SplittableRandom(state);
                            Outcomes outcomes = choices.action(0);
                            IntStream.range(0, 1000)
                                    .forEach(k -> outcomes.to(random.nextInt(2_000_000), random.nextDouble()));
                        })
                        .normalize()
                        .build(),
                "GiB",
                "-Xmx");
        assertTrue(described.get() < 20_000);
        assertRefused(() -> Examples.builder("platelet", Map.of("life", "9")), "would not fit");
    }

    @Test
    @Tag("uninstrumented")
    @EnabledIfSystemProperty(named = "tests.long", matches = "true", disabledReason = "It takes ten seconds")
    void aPhaseMayHaveMoreTransitionsThanAnIntCounts() {
        int states = 1 << 19;
        int width = (1 << 12) + 1;
        Model model = Model.builder()
                .parallel()
                .phase(states, (state, choices) -> {
                    Outcomes outcomes = choices.action(0).reward(state < width ? 1 : 3);
                    for (int next = 0; next < width; next++) {
                        outcomes.to(next, 1.0 / width);
                    }
                })
                .build();
        assertEquals((long) states * width, model.transitions());
        assertTrue(model.transitions() > Integer.MAX_VALUE);
        assertEquals(4, Solver.of(Criterion.discounted(0.5)).solve(model).value(0, states - 1), 1e-6);
    }
}
