package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.States;
import dev.rondo.Verifier;
import dev.rondo.examples.Examples;
import dev.rondo.testdata.KnownAnswer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written reads back whole, and a write that fails changes nothing. */
class WritingTest {
    private static final List<String> AWKWARD =
            List.of("=1+1", "-3", "+x", "@a", "'=quoted", "a,\"b\"\nc", "x;=1", "\uD83D\uDE00");

    @TempDir
    Path folder;

    private static Model awkward() {
        Decisions decisions = (state, choices) -> {
            choices.action(5).reward(0.1 * state).to(state, 1.0 / 3, 0.7).to((state + 1) % AWKWARD.size(), 2.0 / 3);
            choices.action(-2).reward(1e-300).to(0, 1);
        };
        return Model.builder()
                .minimize()
                .discount(0.25)
                .actionLabels(action -> "=A" + action)
                .phase("-a", States.named(AWKWARD), decisions)
                .phase("b", States.named(AWKWARD), decisions)
                .build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.npz", "model.csv", "model.tsv", "model.xlsx"})
    void aModelSurvivesTheRoundTrip(String name) throws IOException {
        for (Model model : List.of(
                awkward(), Examples.builder("cash", Map.of("levels", "9")).build())) {
            ModelWriter.write(model, folder.resolve(name));
            Model back = ModelReader.of(folder.resolve(name)).read();
            assertEquals(Fixtures.contents(model), Fixtures.contents(back));
            assertEquals(name.endsWith("npz") ? model.discount() : OptionalDouble.empty(), back.discount());
        }
        ModelWriter.write(
                Model.builder()
                        .allowLeaks()
                        .phase(
                                1,
                                (state, choices) -> choices.action(0).reward(3).to(0, 0.25))
                        .build(),
                folder.resolve(name));
        assertEquals(
                4,
                Solver.of(Criterion.total())
                        .solve(ModelReader.of(folder.resolve(name)).allowLeaks().read())
                        .value(0, 0),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"solution.npz", "solution.csv", "solution.xlsx"})
    void aSolutionReadsBackExactlyInAnyLocale(String name) throws IOException {
        Model model = awkward();
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            for (Criterion criterion :
                    List.of(Criterion.discounted(0.9), Criterion.horizon(3).startPhase(1))) {
                Solution solution = Solver.of(criterion).solve(model);
                SolutionWriter.of(solution).write(folder.resolve(name));
                Certificate back = SolutionReader.certificate(folder.resolve(name), model, criterion);
                for (int index = 0; index < solution.phases(); index++) {
                    for (int state = 0; state < AWKWARD.size(); state++) {
                        assertEquals(
                                List.of(
                                        solution.action(index, state),
                                        solution.lower(index, state),
                                        solution.upper(index, state)),
                                List.of(back.action(index, state), back.lower(index, state), back.upper(index, state)));
                    }
                }
            }
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void noLabelCanStartAFormula() throws IOException {
        Path file = folder.resolve("solution.csv");
        SolutionWriter.of(Solver.of(Criterion.discounted(0.5)).solve(awkward())).write(file);
        String text = Files.readString(file);
        assertTrue(text.contains("\n'-a,'=1+1,'=A"), text);
        assertTrue(
                text.contains(",-3,")
                        && text.contains(",'+x,")
                        && text.contains(",'@a,")
                        && text.contains(",\"x;=1\","),
                text);
    }

    @Test
    void filesOfFormatVersionOneStillOpen() throws IOException {
        List<String> shop = Fixtures.contents(
                ModelReader.of(KnownAnswer.copy("shop.csv", folder)).minimize().read());
        for (String extension : List.of("npz", "csv")) {
            Model model = ModelReader.of(KnownAnswer.copy("version-1-model." + extension, folder))
                    .read();
            assertEquals(shop, Fixtures.contents(model));
            Certificate solution = SolutionReader.certificate(
                    KnownAnswer.copy("version-1-solution." + extension, folder), model, Criterion.discounted(0.5));
            assertEquals(-226.0 / 51, solution.lower(0, 0), 1e-6);
            assertEquals(Optional.empty(), Verifier.firstFailure(model, Criterion.discounted(0.5), solution));
        }
    }

    @Test
    void aFailedOrInterruptedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("kept.csv"), "old");
        Fixtures.assertRefused(
                () -> OutputFile.write(file, out -> {
                    out.write(new byte[1 << 20]);
                    throw new IOException("the disk is full");
                }),
                "kept.csv",
                "disk is full");
        Fixtures.assertRefused(
                () -> OutputFile.write(file, out -> {
                    Thread.currentThread().interrupt();
                    out.write(new byte[1 << 20]);
                }),
                "interrupted");
        assertTrue(Thread.interrupted());
        assertEquals("old", Files.readString(file));
        assertArrayEquals(new String[] {"kept.csv"}, folder.toFile().list());
    }

    @Test
    void aFolderIsRefusedAsATargetAndNamedOnce() {
        assertEquals(
                folder + ": it cannot be written: it is not a regular file",
                assertThrows(FormatException.class, () -> OutputFile.check(folder))
                        .getMessage());
    }

    @Test
    void aModelThatATableWouldChangeIsRefused() {
        Decisions stay = (state, choices) -> choices.action(0).to(0, 1);
        Fixtures.assertRefused(
                () -> ModelWriter.write(
                        Model.builder()
                                .phase("3", 1, stay)
                                .phase("2", 1, stay)
                                .phase("1", 1, stay)
                                .build(),
                        folder.resolve("m.csv")),
                "another order");
        Fixtures.assertRefused(
                () -> ModelWriter.write(
                        Model.builder()
                                .phase("", States.named(List.of("a", "a ")), stay)
                                .build(),
                        folder.resolve("m.csv")),
                "used twice");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "Mon,low,wait; no row for phase Mon, state high",
                "Mon,low,wiat; did you mean 'wait'",
                "Mon,low,wait|Mon,low,wait; line 3: phase Mon, state low is given twice",
                "Wed,low,wait; no phase 'Wed'"
            })
    void aPolicyThatDoesNotFitIsRefused(String rows, String phrase) throws IOException {
        Model model = ModelReader.of(KnownAnswer.copy("shop.csv", folder)).read();
        Path file = Files.writeString(folder.resolve("policy.csv"), "phase,state,action\n" + rows.replace('|', '\n'));
        Fixtures.assertRefused(() -> SolutionReader.policy(file, model, Criterion.average()), phrase);
    }

    /** A stored archive is read in pieces by several threads, whose checksums must add up. */
    @Test
    void aLargeArchiveReadsBackAndAnyChangedBitIsNoticed() throws IOException {
        Model model = Examples.builder("garnet", Map.of("phases", "2", "states", "3000", "branching", "2"))
                .build();
        Path file = folder.resolve("large.npz");
        ModelWriter.write(model, file);
        Model back = ModelReader.of(file).read();
        Solver solver = Solver.of(Criterion.discounted(0.9));
        assertEquals(model.transitions(), back.transitions());
        assertEquals(solver.solve(model).value(1, 2999), solver.solve(back).value(1, 2999), 1e-6);
        byte[] bytes = Files.readAllBytes(file);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        for (String array : List.of("data.npy", "R.npy")) {
            int lowestByte = text.indexOf('\n', text.indexOf("'shape'", text.indexOf(array))) + 1 + 8 * 40_000;
            bytes[lowestByte] ^= 1;
            Files.write(file, bytes);
            Fixtures.assertRefused(() -> ModelReader.of(file).read(), "checksum");
            bytes[lowestByte] ^= 1;
        }
    }
}
