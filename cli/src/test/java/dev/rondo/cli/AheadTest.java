package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testdata.KnownAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lead-ins and the spread of a total, through the command and its files. */
class AheadTest {
    /** At a discount of a half the cycle is worth (1 + 2 / 2) / 0.75, and the sale 10 and half of that. */
    private static final double SALE = 10 + 4.0 / 3;

    private static final String ROWS = "odd,s,go,even,s,1,1;even,s,go,odd,s,1,2;sale,s,go,odd,s,1,10";

    @TempDir
    Path folder;

    private Path table(String rows) throws IOException {
        return Files.writeString(
                folder.resolve("m.csv"),
                "phase,state,action,next_phase,next_state,probability,reward\n" + rows.replace(';', '\n'));
    }

    private double firstValue(Path model, String flags) throws IOException {
        Path out = folder.resolve("out.csv");
        Run.of("solve", model, "--tolerance 1e-9 --discount 0.5" + flags, "--out", out)
                .expect(0);
        Run.of("verify", model, "--discount 0.5" + flags, "--solution", out).expect(0);
        List<String> lines = Files.readAllLines(out);
        return Double.parseDouble(
                lines.get(1).split(",")[List.of(lines.get(0).split(",")).indexOf("value")]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"copy.csv", "copy.npz", "copy.xlsx"})
    void theColumnGivesTheOrderAndTheLeadInWhichEveryCopyKeeps(String name) throws IOException {
        Path model = table(ROWS);
        assertEquals(SALE, firstValue(model, ""), 1e-9);
        Run.of("convert", model, folder.resolve(name)).expect(0);
        assertEquals(1, Run.of("info --json", folder.resolve(name)).number("lead_in"));
        assertEquals(SALE, firstValue(folder.resolve(name), ""), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"version-4-lead-in.npz", "version-4-lead-in.csv"})
    void samplesOfVersionFourOpenWithoutSettings(String name) throws IOException {
        assertEquals(SALE, firstValue(KnownAnswer.copy(name, folder), ""), 1e-9);
    }

    @Test
    void theFlagSaysItForATableWithoutTheColumn() throws IOException {
        Path model = Files.writeString(
                folder.resolve("plain.csv"),
                "phase,state,action,next_state,probability,reward\nsale,s,go,s,1,10\nodd,s,go,s,1,1\neven,s,go,s,1,2\n");
        assertEquals(SALE, firstValue(model, " --lead-in 1"), 1e-9);
        assertEquals(11 / 0.875, firstValue(model, ""), 1e-9);
        Run.of("solve --average --lead-in 3", model).expect(2, "lead-in");
        Run.of("solve --average --lead-in 1 --report", folder.resolve("r.html"), model)
                .expect(0, "1.5", "an estimate");
        Run.of("convert --lead-in 1", model, folder.resolve("m.umb")).expect(2, "lead-in");
        Run.of("solve --average --lead-in 2", table(ROWS)).expect(2, "--lead-in");
    }

    @Test
    void theFlagDoesNotGuessWhichDaysComeFirst() throws IOException {
        Path model = Files.writeString(
                folder.resolve("days.csv"),
                "phase,state,action,next_state,probability,reward\nSun,s,go,s,1,10\nMon,s,go,s,1,1\nTue,s,go,s,1,2\n");
        Run.of("solve --average --lead-in 1", model).expect(2, "--phase-order rows takes the first");
        assertEquals(SALE, firstValue(model, " --lead-in 1 --phase-order rows"), 1e-9);
        Run.of("solve --average", table(ROWS.replace("even,s,go,odd", "even,s,go,")))
                .expect(0, "there is no lead-in");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,s,go,b,s,1,1;a,s,stay,a,s,1,1;b,s,go,a,s,1,1|one phase must follow it",
                "a,s,go,b,s,1,1;b,s,go,c,s,1,1|'c' has no rows",
                "a,s,go,c,s,1,1;b,s,go,c,s,1,1;c,s,go,c,s,1,1|never leads to phase b"
            })
    void phasesThatFormNoLeadInAndCycleAreRefused(String rows, String reason) throws IOException {
        Run.of("solve --average", table(rows)).expect(2, reason);
    }

    @Test
    void aDistributionPassesTheLeadInOnce() throws IOException {
        Path out = folder.resolve("steps.csv");
        Run.of("distribution --steps 4", table(ROWS), "--out", out).expect(0);
        assertEquals(
                List.of("phase", "sale", "odd", "even", "odd", "even"),
                Files.readAllLines(out).stream().map(line -> line.split(",")[1]).toList());
    }

    @Test
    void simulationsDrawEachRowsOwnCostAndMeasureOrSayThatTheyCannot() throws IOException {
        Path model = Files.writeString(
                folder.resolve("spread.csv"),
                "state,action,next_state,probability,cost,fault\ns,go,s,0.9,0,0\ns,go,s,0.1,100,1\n");
        Path policy = Files.writeString(folder.resolve("p.csv"), "state,action\ns,go\n");
        String command = "simulate --horizon 1 --json --tail 0.05 --policy";
        Run kept = Run.of(command, policy, model).expect(0);
        assertEquals(List.of(0.0, 100.0, 100.0), List.of(kept.number("0.5"), kept.number("0.99"), (double)
                Math.round(kept.number("tail_mean"))));
        assertEquals(900, kept.number("variance"), 1e-9);
        assertFalse(kept.json().containsKey("spread_warning"));
        Path paths = folder.resolve("paths.csv");
        Run.of(command, policy, model, "--runs 100 --measure fault --paths", paths)
                .expect(0);
        assertEquals(
                List.of("0,0", "100,1"),
                Files.readAllLines(paths).stream()
                        .skip(1)
                        .map(line -> line.replaceAll(".*,go,|\\.0", ""))
                        .distinct()
                        .sorted()
                        .toList());
        Run.of("convert", model, folder.resolve("means.npz")).expect(0);
        assertTrue(Run.of(command, policy, folder.resolve("means.npz"))
                .expect(0)
                .json()
                .containsKey("spread_warning"));
        Run.of("simulate --horizon 1 --tail 2 --policy", policy, model).expect(2, "--tail takes a share");
        Run.of("simulate --horizon 1 --policy", policy, model, "--out", folder.resolve("d.csv"))
                .expect(0, "rondo distribution");
    }
}
