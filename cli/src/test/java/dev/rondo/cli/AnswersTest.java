package dev.rondo.cli;

import static dev.rondo.cli.CasesTest.words;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the command says beside the bounds: statuses, estimates and distributions. */
class AnswersTest {
    @TempDir
    Path folder;

    /** The gains are those of birth and death chains, in closed form. */
    @ParameterizedTest
    @CsvSource({
        "convention27-0.01.csv, go.csv, 0.995",
        "sticky1e-13.csv, sticky-policy.csv, 0.75",
        "sticky1e-5.csv, sticky-policy.csv, 0.75"
    })
    void runsThatAreTooShortAreWarnedOf(String model, String policy, double gain) throws IOException {
        Run run = Run.of(words("simulate " + model + " --average --json --runs 100 --policy " + policy))
                .expect(0, "note: warning", "\"warning\"");
        assertTrue(run.number("lower") <= gain && gain <= run.number("upper"), run.out());
    }

    @Test
    void runsThatAreLongEnoughAreNot() {
        assertEquals(
                "",
                Run.of(words("simulate relative.csv --discount 0.5 --policy relative-policy.csv"))
                        .expect(0)
                        .err());
    }

    @Test
    void aChanceThatNoRunMeetsIsNotCalledZero() throws IOException {
        Path policy = Files.writeString(folder.resolve("go.csv"), "state,action\ns,go\nhit,go\nmiss,go\n");
        Run run = Run.of(words("simulate rare1e-20.csv --reach --goal hit --json --policy", policy))
                .expect(0, "warning");
        assertTrue(run.number("upper") >= 2e-20);
    }

    @ParameterizedTest
    @CsvSource({
        "convention27-0.01.csv, go.csv, 0, 1.8e-21, 1e-22",
        "convention27-0.01.csv, go.csv, 27, 0.8734, 1e-4",
        "sticky1e-13.csv, sticky-policy.csv, 0, 0.75, 1e-12"
    })
    void aDistributionCrossesRareTransitions(String model, String policy, int row, double share, double accuracy)
            throws IOException {
        Path out = folder.resolve("d.csv");
        Run.of(words("simulate " + model + " --average --runs 30 --policy " + policy + " --out", out))
                .expect(0);
        String line = Files.readAllLines(out).get(1 + row);
        assertEquals(share, Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)), accuracy);
    }

    /** With c = 1 + 0.99 d and d = 1.5 + 0.995 c. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "cycle", "value-iteration", "gauss-seidel", "jacobi", "policy-iteration"})
    void aPenaltyThatIsNeverPaidDoesNotSetARelativeTolerance(String method) throws IOException {
        Path out = folder.resolve("out.csv");
        Run run = Run.of(words(
                        "evaluate relative.csv --total --goal goal --relative --policy relative-policy.csv --json --method "
                                + method + " --out",
                        out))
                .expect(0);
        assertTrue(run.number("gap") < 1.7e-4);
        assertEquals(
                2.485 / (1 - 0.99 * 0.995),
                Double.parseDouble(Files.readAllLines(out).get(1).split(",")[3]),
                1e-4);
    }

    @Test
    void aFinerToleranceEndsWithNoWiderGap() throws IOException {
        String solve = "solve stalled-1042.csv --total --allow-infinite --json --tolerance ";
        assertTrue(Run.of(words(solve + "1e-9")).number("gap")
                <= Run.of(words(solve + "1e-6")).number("gap"));
    }

    @Test
    void aChanceWithinSomeStepsKeepsItsOwnDigits() throws IOException {
        Path out = folder.resolve("out.csv");
        Run.of(words("solve rare1e-20.csv --reach --goal hit --relative-each --horizon 3 --out", out))
                .expect(0, "1.75e-20");
        assertEquals(1.75e-20, Double.parseDouble(Files.readAllLines(out).get(1).split(",")[4]), 1e-32);
    }

    @Test
    void aSolutionWithAVeryRareExitVerifies() {
        Path out = folder.resolve("out.csv");
        Run.of(words("solve verify-rare.csv --total --goal goal --relative --out", out))
                .expect(0);
        Run.of(words("verify verify-rare.csv --total --goal goal --solution", out))
                .expect(0);
    }

    @Test
    void theReportChartsOnlyGapsThatWereMeasured() throws IOException {
        Path page = folder.resolve("page.html");
        Run.of(words("solve lake4.csv --reach --goal 15 --report", page)).expect(0);
        assertFalse(Files.readString(page).contains("The gap closing"));
        Run.of(words("solve lake4.csv --discount 0.9 --report", page)).expect(0);
        assertTrue(Files.readString(page).contains("The gap closing"));
    }

    @Test
    void severalInitialStatesGiveTheLeastAndTheGreatestValue() throws IOException {
        Path model = Files.writeString(folder.resolve("m.tra"), "3 3 3\n0 0 0 1\n1 0 1 1\n2 0 2 1\n");
        Files.writeString(folder.resolve("m.lab"), "0=\"init\"\n0: 0\n1: 0\n2: 0\n");
        String rewards = Files.writeString(folder.resolve("m.srew"), "3 3\n0 2\n1 4\n2 1\n")
                .toString();
        Run.of("solve", model.toString(), "--rewards", rewards, "--discount", "0.5")
                .expect(0, "The least among them is from state 2: ", "The greatest is from state 1: ");
        Run.of("solve", model.toString(), "--rewards", rewards, "--discount", "0.5", "--json")
                .expect(
                        0,
                        "\"initial_least\":{\"phase\":\"0\",\"state\":\"2\"",
                        "\"initial_greatest\":{\"phase\":\"0\",\"state\":\"1\"");
    }
}
