package dev.rondo;

import static dev.rondo.SmallModels.assertEncloses;
import static dev.rondo.SmallModels.assertSolved;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.examples.Examples;
import dev.rondo.internal.support.CheckpointFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saving a solve, and what is refused on resuming. The command's tests kill a real process. */
class CheckpointTest {
    private static final Solver SOLVER = Solver.of(Criterion.discounted(0.9)).method(Method.VALUE_ITERATION);

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("saved");
    }

    private Checkpoint checkpoint() {
        return Checkpoint.of(file(), Duration.ZERO);
    }

    private void assertLeftAlone(PreparedSolver prepared, String phrase) throws IOException {
        byte[] before = Files.readAllBytes(file());
        String message = assertThrows(IOException.class, () -> prepared.solve(checkpoint()))
                .getMessage();
        assertTrue(message.startsWith(file().toString()) && message.contains(phrase), message);
        assertArrayEquals(before, Files.readAllBytes(file()));
    }

    @Test
    void aResumeTakesOnlyTheCyclesThatWereLeft() throws IOException {
        Model model = Examples.build("cash");
        long whole = SOLVER.solve(model).cycles();
        SOLVER.maxCycles(whole / 2).prepare(model).solve(checkpoint());
        Solution resumed = SOLVER.prepare(model).solve(checkpoint());
        assertEquals(Status.CONVERGED, resumed.status());
        assertEquals(whole - whole / 2, resumed.cycles(), 1);
    }

    @Test
    void aTotalResumesFromItsValuesToo() throws IOException {
        Model walk = Model.builder()
                .allowLeaks()
                .phase(3000, (state, choices) -> {
                    SplittableRandom random = new SplittableRandom(state);
                    for (int action = 0; action < 3; action++) {
                        choices.action(action)
                                .reward(-random.nextDouble())
                                .to(random.nextInt(3000), state < 30 ? 0 : 0.5)
                                .to(random.nextInt(3000), 0.5);
                    }
                })
                .build();
        Solver solver = Solver.of(Criterion.total());
        Solution first = solver.prepare(walk).solve(checkpoint());
        Solution second = solver.prepare(walk).solve(checkpoint());
        assertTrue(
                second.status() == Status.CONVERGED && second.sweeps() < first.sweeps(),
                first.sweeps() + " and " + second.sweeps());
    }

    @Test
    void anotherModelCriterionOrPolicyIsRefused() throws IOException {
        SOLVER.prepare(SmallModels.swap()).solve(checkpoint());
        assertLeftAlone(SOLVER.prepare(SmallModels.swap().withRewards((phase, state, action) -> 2)), "another model");
        assertLeftAlone(SOLVER.prepare(SmallModels.swap()).rewards((phase, state, action) -> 2), "another model");
        assertLeftAlone(SOLVER.prepare(SmallModels.swap()).discount(0.8), "another criterion");
        assertLeftAlone(Solver.of(Criterion.average()).prepare(SmallModels.swap()), "another criterion");
        assertLeftAlone(SOLVER.prepare(SmallModels.swap(), (phase, state) -> 0), "policy");
    }

    @Test
    void everyChangedByteAndEveryTruncationIsRefused() throws IOException {
        SOLVER.prepare(SmallModels.swap()).solve(checkpoint());
        byte[] whole = Files.readAllBytes(file());
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= 0x41;
            for (byte[] bytes : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(file(), bytes);
                assertLeftAlone(SOLVER.prepare(SmallModels.swap()), "left as it is");
            }
        }
    }

    @Test
    void forgedValuesAreOnlyAPoorStart() throws IOException {
        SOLVER.prepare(SmallModels.swap()).solve(checkpoint());
        CheckpointFile saved = CheckpointFile.read(file());
        new CheckpointFile(saved.model(), saved.criterion(), new double[][] {{Double.NaN, 1e6}}).write(file());
        assertEncloses(SOLVER.maxCycles(1).prepare(SmallModels.swap()).solve(checkpoint()), 0.9 / 0.19, 1 / 0.19);
    }

    @Test
    void aSaveThatFailsDoesNotEndTheSolve() throws IOException {
        Path inner = Files.createDirectory(folder.resolve("gone"));
        Checkpoint checkpoint = Checkpoint.of(inner.resolve("saved"), Duration.ofDays(1));
        assertSolved(
                SOLVER.onProgress((cycles, gap, seconds) -> inner.toFile().delete())
                        .prepare(SmallModels.swap())
                        .solve(checkpoint),
                0.9 / 0.19);
        assertTrue(checkpoint.failure().isPresent());
    }
}
