package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testing.Checks;
import dev.rondo.testing.Fuzzer;
import dev.rondo.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fuzzer: for a second in every build, and for as long as {@code -Dfuzz.seconds} says. */
class FuzzTest {
    @Test
    void findsNothing() throws IOException {
        long seed = Long.getLong("fuzz.seed", System.getProperty("fuzz.seconds") == null ? 0 : System.nanoTime());
        long trials = Fuzzer.run(
                Duration.ofSeconds(Long.getLong("fuzz.seconds", 1)),
                seed,
                Path.of("..", "fuzz-failure.csv").toAbsolutePath().normalize(),
                trial -> {
                    Checks.checkAll(trial);
                    NoRoomForAGraph.check(trial);
                });
        System.out.println(trials + " trials passed from seed " + seed);
        assertTrue(trials > 0);
    }

    @Test
    void savesAFailingModelShrunk(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("failure.csv");
        Consumer<Trial> dislikesGains = trial -> assertTrue(trial.model().phases() > 1
                || trial.model().rows()[0].length > 1
                || trial.model().allRows().allMatch(row -> row.reward() <= 0 || row.leaks()));
        assertThrows(AssertionError.class, () -> Fuzzer.run(Duration.ofSeconds(30), 1, file, dislikesGains));
        List<String> lines = Files.readAllLines(file);
        assertTrue(lines.get(0).startsWith("phase,state,action,next_state,probability,"));
        assertTrue(lines.size() <= 4, lines.toString());
    }
}
