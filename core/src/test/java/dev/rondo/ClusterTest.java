package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static dev.rondo.SmallModels.assertSolved;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import dev.rondo.testing.LocalCluster;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models whose rows lie in shares. The properties compare their answers with the references. */
class ClusterTest {
    private static final Solver SOLVER = Solver.of(Criterion.discounted(0.9));

    @TempDir
    Path folder;

    private static Model.Builder platelet() {
        return Examples.builder("platelet", Map.of("life", "4", "most", "9"));
    }

    @Test
    void stagesThatReadOnlyNearbyNodesShareARound() {
        Supplier<Model.Builder> line = () -> {
            Stage near =
                    Stage.of(100_000, (node, outcomes) -> outcomes.to(node, 0.5).to(Math.min(99_999, node + 1), 0.5));
            return Model.builder()
                    .phase(
                            100_000,
                            (state, choices) -> choices.action(0).reward(1).to(state, 1),
                            near,
                            near,
                            Stage.of(100_000, (node, outcomes) -> outcomes.to((int) (7919L * node % 100_000), 1)),
                            near);
        };
        LocalCluster cluster = new LocalCluster(line, 3, 0, 0);
        Model model = cluster.build();
        long before = cluster.rounds();
        Solution solution = SOLVER.solve(model);
        assertSolved(solution, 10);
        assertEquals(2 * solution.sweeps(), cluster.rounds() - before);
    }

    @Test
    void aSmallModelTakesNoRoundAfterItsBuild() {
        LocalCluster cluster = new LocalCluster(ClusterTest::platelet, 2, 20_000_000, 0);
        Model model = cluster.build();
        long before = cluster.rounds();
        Model whole = platelet().build();
        assertEquals(Optional.empty(), Verifier.firstFailure(whole, Criterion.discounted(0.9), SOLVER.solve(model)));
        assertEquals(before, cluster.rounds());
        assertEquals(whole.transitions(), model.transitions());
        assertArrayEquals(whole.actions(3, 77), model.actions(3, 77));
    }

    @Test
    void aCheckpointMovesBetweenOneProcessAndAnyNumberOfShares() throws IOException {
        Checkpoint checkpoint = Checkpoint.of(folder.resolve("saved"), Duration.ZERO);
        Solution first = SOLVER.prepare(platelet().build()).solve(checkpoint);
        Solution second = SOLVER.prepare(new LocalCluster(ClusterTest::platelet, 3, 0, 0).build())
                .solve(checkpoint);
        assertTrue(checkpoint.wasResumed() && second.cycles() < first.cycles());
        assertEquals(first.value(0, 0), second.value(0, 0), 1e-6);
    }

    @Test
    void whatNeedsTheRowsIsRefused() {
        Model model = new LocalCluster(ClusterTest::platelet, 2, 0, 0).build();
        for (Executable work : List.<Executable>of(
                () -> Solver.of(Criterion.total()).solve(model),
                () -> Solver.of(Criterion.reach((phase, state) -> state == 0)).solve(model),
                () -> Solver.of(Criterion.reach((phase, state) -> state == 0).within(2))
                        .solve(model),
                () -> SOLVER.method(Method.goAhead((phase, from, to) -> to < from))
                        .solve(model),
                () -> Sampler.of(model),
                () -> model.withRewards((phase, state, action) -> 1))) {
            assertTrue(assertThrows(UnsupportedOperationException.class, work)
                    .getMessage()
                    .contains("cluster"));
        }
    }

    @Test
    void theFirstBadRowIsNamedAndARecipeThatChangesIsCaught() {
        assertRefused(
                new LocalCluster(
                        () -> Model.builder()
                                .phase(
                                        1000,
                                        (state, choices) -> choices.action(4).to(0, state < 600 ? 1 : 0.5)),
                        5,
                        0,
                        0)::build,
                "state 600, action 4");
        SplittableRandom stream = new SplittableRandom(1);
        LocalCluster fickle = new LocalCluster(
                () -> Model.builder()
                        .phase(
                                1000,
                                (state, choices) -> choices.action(0)
                                        .reward(stream.nextDouble())
                                        .to(state, 1)),
                2,
                0,
                1);
        assertRefused(() -> SOLVER.method(Method.VALUE_ITERATION).solve(fickle.build()), "different rows");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aRoundThatIsGivenUpLeavesBoundsThatHold(int which) {
        Criterion criterion = List.of(Criterion.discounted(0.9), Criterion.average(), Criterion.horizon(20))
                .get(which);
        Solution truth = Solver.of(criterion).solve(platelet().build());
        for (int allowed : new int[] {0, 3, 50}) {
            LocalCluster shares = new LocalCluster(ClusterTest::platelet, 2, 0, 0);
            long[] last = {Long.MAX_VALUE};
            Model model = new Cluster() {
                @Override
                public int shares() {
                    return 2;
                }

                @Override
                public long smallStage() {
                    return 0;
                }

                @Override
                public List<Serializable> ask(List<Serializable> requests) {
                    if (shares.rounds() >= last[0]) {
                        Thread.currentThread().interrupt();
                        throw new CancellationException();
                    }
                    return shares.ask(requests);
                }
            }.build(platelet());
            last[0] = shares.rounds() + allowed;
            Solution stopped = Solver.of(criterion).solve(model);
            assertTrue(Thread.interrupted());
            assertTrue(
                    stopped.status() == Status.INTERRUPTED
                            && stopped.lower(0, 0) <= truth.upper(0, 0)
                            && truth.lower(0, 0) <= stopped.upper(0, 0),
                    stopped.toString());
        }
    }

    /** Each of 250,000 states has one transition, which makes 1,000,000 terms, and a round would move 500,000 values. */
    @ParameterizedTest
    @CsvSource({"0, true", "499999, true", "500000, false"})
    void aLayerStaysOnTheDriverIfItsValuesWouldCostMoreToMove(long smallStage, boolean asks) {
        int states = 250_000;
        LocalCluster shares = new LocalCluster(
                () -> Model.builder()
                        .phase(
                                states,
                                (state, choices) -> choices.action(0).reward(1).to(state / 2, 1)),
                2,
                smallStage,
                0);
        Model model = shares.build();
        long rounds = shares.rounds();
        assertEquals(3, Solver.of(Criterion.horizon(3)).solve(model).value(0, states - 1), 1e-12);
        assertEquals(asks, shares.rounds() > rounds);
    }
}
