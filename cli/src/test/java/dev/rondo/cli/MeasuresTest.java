package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.formats.SavedPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Measures, limits and paths through the command, and its files in another reader. */
class MeasuresTest {
    @TempDir
    Path folder;

    private Path model;

    /** Fast earns 3 and wears on half of its rows; slow earns 1. */
    @BeforeEach
    void write() throws IOException {
        model = Files.writeString(
                folder.resolve("m.csv"),
                "state,action,next_state,probability,reward,Wear cost\n=a,fast,=a,0.5,3,2\n=a,fast,=a,0.5,3,\n=a,slow,=a,1,1,false\n");
    }

    private Run run(String command, Object... more) {
        return Run.of(Stream.concat(Stream.of(command, model, "--discount 0.5"), Stream.of(more))
                .toArray());
    }

    @Test
    void aColumnIsAMeasureAndALimitOnItGivesAPolicyThatTheOtherCommandsRead() throws IOException {
        assertEquals(
                2,
                run("solve", "--json --measure", Path.of("wear cost"))
                        .expect(0, "\"measures\":{\"wear cost\":{\"value\"")
                        .number("value"),
                1e-6);
        Path policy = folder.resolve("p.csv");
        Run limited = run(
                        "solve",
                        "--json --at-most",
                        Path.of("Wear cost=0.5"),
                        "--out",
                        policy,
                        "--sure-out",
                        folder.resolve("s.npz"),
                        "--report",
                        folder.resolve("r.html"))
                .expect(0, "\"constrained\":{\"value\":2.99999");
        assertEquals(2, limited.number("multiplier"), 1e-5);
        assertEquals(0.25, SavedPolicy.read(policy).at("", "=a").chances().get("fast"), 1e-6);
        assertEquals(
                "slow", SavedPolicy.read(folder.resolve("s.npz")).at("", "=a").action());
        assertTrue(Files.readString(folder.resolve("r.html")).contains("<td>Wear cost</td>"));
        assertEquals(
                0.5,
                run("evaluate", "--json --policy", policy, "--measure", Path.of("Wear cost"))
                        .expect(0)
                        .number("value"),
                1e-5);
        Path paths = folder.resolve("paths.csv");
        run("simulate", "--policy", policy, "--runs 2 --steps 40 --paths", paths, "--measure", Path.of("Wear cost"))
                .expect(0, "Quantiles");
        List<String> rows = Files.readAllLines(paths);
        assertEquals(List.of(81, "run,step,phase,state,action,reward,Wear cost"), List.of(rows.size(), rows.get(0)));
        assertEquals(
                Set.of("0,'=a,fast,3.0,2.0", "0,'=a,fast,3.0,0.0", "0,'=a,slow,1.0,0.0"),
                rows.stream().skip(1).map(row -> row.split(",", 3)[2]).collect(Collectors.toSet()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"s.csv", "s.npz"})
    void whatALimitWritesIsCheckedByTheCommandThatVerifyNames(String name) throws IOException {
        Path drawn = folder.resolve("p.csv");
        Path sure = folder.resolve(name);
        run("solve", "--at-most", Path.of("Wear cost=0.5"), "--out", drawn, "--sure-out", sure)
                .expect(0);
        run("verify", "--solution", sure).expect(1, "Not verified", "--sure-out", "--policy-only");
        run("verify", "--policy-only --solution", sure).expect(0, "enclose what the policy earns");
        run("verify", "--solution", drawn).expect(2, "random policy", "evaluate --policy", "--measure");
        run("evaluate", "--policy", drawn, "--measure", Path.of("Wear cost")).expect(0, "The measure Wear cost");
        Path evaluated = folder.resolve("e.csv");
        run("evaluate", "--policy", sure, "--out", evaluated).expect(0);
        run("verify", "--policy-only --solution", evaluated).expect(0);
    }

    @Test
    void aFalseBoundOnAPolicyIsNotVerifiedEitherWay() throws IOException {
        // Slow is worth 2.
        for (String bounds : List.of("2.5,3", "1,1.5")) {
            Path claim =
                    Files.writeString(folder.resolve("c.csv"), "state,action,lower,upper\n=a,slow," + bounds + "\n");
            run("verify", "--policy-only --solution", claim).expect(1, "Not verified");
            assertFalse(run("verify", "--solution", claim).expect(1).out().contains("--policy-only"));
        }
    }

    @Test
    void whatCannotBeMeasuredOrKeptIsRefusedByName() {
        run("solve", "--measure fuel").expect(2, "no column 'fuel'");
        run("solve", "--at-least", Path.of("Wear cost=3")).expect(2, "no policy keeps", "the most that can be had");
        run("solve", "--at-most 3").expect(2, "NAME=X");
        run("solve", "--at-most a=1 --delta 3").expect(2, "--delta");
        Run.of("solve example:cash --measure fuel").expect(2, "cash, visits, stock_out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"b.csv", "b.xlsx", "b.npz"})
    void aSavedSolutionIsLookedUpByItsAxes(String name) throws IOException {
        Path file = folder.resolve(name);
        Run.of("solve example:battery --set levels=6 --set prices=3 --axes --out", file)
                .expect(0);
        SavedPolicy saved = SavedPolicy.read(file);
        SavedPolicy.Entry near = saved.nearest("7:00", Map.of("charge", 4.9, "price", 1.1));
        assertEquals("(4, 1)", near.state());
        assertEquals(near, saved.at("7:00", "(4, 1)"));
        assertThrows(IllegalArgumentException.class, () -> saved.nearest("7:00", Map.of("charge", 4.9)));
        assertThrows(IllegalArgumentException.class, () -> saved.at("7", "(4, 1)"));
    }

    @Test
    void tenCertainDigitsAreNoFailureButKeepTheirStatus() throws IOException {
        Path page = folder.resolve("r.html");
        run("solve", "--tolerance 0 --report", page).expect(3, "solved to 1");
        assertFalse(Files.readString(page).contains("answer short"));
        run("solve", "--delta 0.1 --report", page).expect(3, "stopped");
        assertTrue(Files.readString(page).contains("answer short"));
    }
}
