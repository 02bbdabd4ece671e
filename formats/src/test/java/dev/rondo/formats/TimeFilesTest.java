package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Axis;
import dev.rondo.Criterion;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.Policy;
import dev.rondo.Solver;
import dev.rondo.Stage;
import dev.rondo.Time;
import dev.rondo.testdata.KnownAnswer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of rates, durations and dead ends, chains and logs. */
class TimeFilesTest {
    private static final String RATES =
            "state,action,next_state,rate,cost,lump|up,run,down,0.5,0,|down,fix,up,2,10,5|gone,none,gone,0,1,";
    private static final String DURATIONS =
            "state,action,next_state,probability,reward,duration|a,go,a,0.5,6,1|a,go,a,0.5,6,3";
    private static final String DEAD_END =
            "state,action,next_state,probability,cost|full,eat,empty,1,-3|full,save,full,1,-1|empty,beg,full,1,inf";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private ModelReader text(String lines) throws IOException {
        return ModelReader.of(Files.writeString(folder.resolve("model"), lines.replace('|', '\n')))
                .onNote(notes::add);
    }

    private static double gain(Model model) {
        return Solver.of(Criterion.average()).tolerance(1e-10).solve(model).value(0, 0);
    }

    private void assertNoted(String phrase) {
        assertTrue(notes.stream().anyMatch(note -> note.contains(phrase)), notes.toString());
    }

    /** The machine is down for a fifth of the time and is repaired 0.4 times per unit, so its gain is 2 + 2. */
    @ParameterizedTest
    @ValueSource(strings = {"m.csv", "m.xlsx", "m.npz"})
    void eachKindKeepsItsAnswerThroughAFile(String name) throws IOException {
        Map<Double, Model> models = Map.of(
                4.0,
                text(RATES).read(),
                3.0,
                text(DURATIONS).column("duration", "duration").read(),
                -1.0,
                text(DEAD_END).allowInfinite().read());
        for (Map.Entry<Double, Model> known : models.entrySet()) {
            ModelWriter.write(known.getValue(), folder.resolve(name));
            Model again = ModelReader.of(folder.resolve(name)).allowInfinite().read();
            assertEquals(Fixtures.contents(known.getValue()), Fixtures.contents(again));
            assertEquals(known.getKey(), gain(again), 1e-9);
            Fixtures.assertRefused(() -> ModelWriter.write(again, folder.resolve("m.umb")), "write an .npz");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "version-3-rates.npz, 4",
        "version-3-rates.csv, 4",
        "version-3-durations.npz, 3",
        "version-3-durations.csv, 3",
        "version-3-dead-ends.npz, -1"
    })
    void samplesOfVersionThreeOpenWithoutSettings(String name, double expected) throws IOException {
        assertEquals(
                expected, gain(ModelReader.of(KnownAnswer.copy(name, folder)).read()), 1e-9);
    }

    /** Each state takes 1 or 3 units, or leaves at the rates 1 and 3; then a fair coin picks the next, and pays 4. */
    @ParameterizedTest
    @CsvSource({
        "DURATIONS, m.csv, 2.5",
        "DURATIONS, m.npz, 2.5",
        "DURATIONS, m.xlsx, 2.5",
        "RATES, m.csv, 17",
        "RATES, m.npz, 17"
    })
    void stagesAreMultipliedOutInContinuousTime(Time time, String name, double expected) throws IOException {
        Model model = Model.builder()
                .time(time)
                .phase(
                        2,
                        (state, choices) -> {
                            Outcomes outcomes = choices.action(0).reward(1);
                            if (time == Time.RATES) {
                                outcomes.to(0, 1).to(1, 3);
                            } else {
                                outcomes.lasting(1).to(0, 0.5).lasting(3).to(1, 0.5);
                            }
                        },
                        Stage.of(
                                2,
                                (node, outcomes) ->
                                        outcomes.reward(4).to(0, 0.5).to(1, 0.5)))
                .build();
        Path file = folder.resolve(name);
        ModelWriter.write(model, file);
        assertEquals(expected, gain(ModelReader.of(file).read()), 1e-9);
        Path staged = folder.resolve("staged.npz");
        if (time == Time.DURATIONS) {
            Fixtures.assertRefused(() -> ModelWriter.writeWithStages(model, staged), "both durations and stages");
            assertFalse(Files.exists(staged));
        } else {
            ModelWriter.writeWithStages(model, staged);
            assertEquals(expected, gain(ModelReader.of(staged).read()), 1e-9);
        }
    }

    @Test
    void theCheckersChainsInContinuousTimeOpen() throws IOException {
        String drn =
                "@type: CTMC|@reward_models|cost|@nr_states|2|@model|state 0 !0.5 [0] init|action 0 [0]|1 : 0.5|state 1 !2 [10] down|action 0 [5]|0 : 2";
        assertEquals(4, gain(text(drn).read()), 1e-9);
        Fixtures.assertRefused(() -> text(drn.replace("1 : 0.5", "1 : 1")).read(), "exit rate");
        Path states = Files.writeString(folder.resolve("m.srew"), "1 10\n");
        Path moves = Files.writeString(folder.resolve("m.trew"), "1 0 5\n");
        assertEquals(
                4,
                gain(text("ctmc|0 1 0.5|1 0 2").rewards(states).rewards(moves).read()),
                1e-9);
        Fixtures.assertRefused(() -> text("dtmc|0 1 0.5|1 0 2").read(), "rates()");
        assertEquals(Time.RATES, text("2 2|0 1 0.5|1 0 2").rates().read().time());
    }

    @Test
    void aUmbChainHasExitRatesAndProbabilities() throws IOException {
        Path file = folder.resolve("m.umb");
        ModelWriter.write(text("from,to,p,reward|0,1,1,0|1,0,1,5").read(), file);
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        try (TarArchiveInputStream in = new TarArchiveInputStream(Files.newInputStream(file));
                TarArchiveOutputStream out = new TarArchiveOutputStream(changed)) {
            for (TarArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                String content = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                        .replaceFirst(
                                "\"discrete\"", "\"stochastic\",\"exit-rate-type\":{\"type\":\"double\",\"size\":64}")
                        .replaceFirst("\"#players\" ?: ?1", "\"#players\":0");
                put(out, entry.getName(), content.getBytes(StandardCharsets.ISO_8859_1));
            }
            put(
                    out,
                    "state-to-exit-rate.bin",
                    ByteBuffer.allocate(16)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putDouble(0.5)
                            .putDouble(2)
                            .array());
        }
        assertEquals(
                0.4 * 5,
                gain(ModelReader.of(Files.write(file, changed.toByteArray())).read()),
                1e-9);
    }

    private static void put(TarArchiveOutputStream out, String name, byte[] bytes) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(bytes.length);
        out.putArchiveEntry(entry);
        out.write(bytes);
        out.closeArchiveEntry();
    }

    @Test
    void aGeneratorMatrixIsReadAsRates() throws IOException {
        Path file = Files.write(
                folder.resolve("m.npz"),
                Fixtures.zip(
                        Map.of("P.npy", Fixtures.npy("1,2,2", -0.5, 0.5, 2, -2), "R.npy", Fixtures.npy("2,", 0, 10))));
        assertEquals(2, gain(ModelReader.of(file).rates().read()), 1e-9);
    }

    @Test
    void aLumpIsAddedExactlyAndAPolicyMayLeaveOutADeadEnd() throws IOException {
        assertEquals(
                0.5,
                gain(text("from,to,rate,reward,lump|a,a,3,-1e16,3333333333333333.5")
                        .read()),
                1e-9);
        Model model = text(DEAD_END).allowInfinite().read();
        Policy saves = SolutionReader.policy(
                Files.writeString(folder.resolve("p.csv"), "state,action\nfull,save\n"), model, Criterion.average());
        assertEquals(-1, Solver.of(Criterion.average()).evaluate(model, saves).value(0, 0), 1e-6);
    }

    @Test
    void columnsThatWereSpareStaySpare() throws IOException {
        assertEquals(6, gain(text(DURATIONS).read()), 1e-9);
        assertNoted("name it as the duration with column()");
        assertEquals(
                Time.STEPS,
                text("state,action,next_state,probability,reward,rate,lump|a,go,a,1,1,0.05,3")
                        .read()
                        .time());
    }

    @Test
    void aLogIsCountedAndAChainNeedsNoAction() throws IOException {
        assertEquals(
                0.6 * 2,
                gain(text("from,to,reward|a,a,1|a,b,4|b,a,0|a,b,1").normalize().read()),
                1e-9);
        assertNoted("the fewest behind any choice are 1 (state b");
        assertNoted("Markov chain");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "state,action,next_state,reward|a,go,a,1; false; say so with normalize()",
                "state,action,next_state,count,reward|a,go,a,3,1|a,go,b,1,1|b,go,a,2,1; true; no column for probability, unless it is 'count'",
                "day,state,action,next_state,reward|1,a,go,a,1|2,a,go,a,1; true; may be the phase",
                "state,move,next_state,probability,reward|a,x,a,1,1|a,y,a,1,2; true; no column for action, unless it is 'move'",
                "state,move,next_state,probability,reward|a,x,a,1,1|a,y,a,1,2; false; no column for action",
                "state,move,next_state,rate,reward|a,x,a,1,1|a,y,a,1,1; false; no column for action",
                "state,next_state,rate,reward|a,a,1,1|a,b,1,2|b,a,1,0; false; column lump",
                "state,next_state,rate,reward,lump cost|a,a,1,1,2; false; opposite sense",
                "state,next_state,rate,reward|a,a,1,1; true; cannot be normalised",
                "state,next_state,rate,reward|a,b,-1,1|b,a,1,1; false; the rate -1.0 is negative",
                "phase,state,next_state,rate,reward|x,a,a,1,1|y,a,a,2,1; false; one phase",
                "state,action,next_state,probability,reward|a,go,b,1,1; false; allowInfinite()",
                "state,action,next_state,probability,reward|a,go,a,1,-inf; false; allowInfinite()"
            })
    void aTableWithTwoReadingsOrNoneIsRefused(String lines, boolean normalizes, String phrase) {
        Fixtures.assertRefused(() -> (normalizes ? text(lines).normalize() : text(lines)).read(), phrase);
    }

    @Test
    void aSuccessorWithoutRowsIsADeadEndUnlessItMayEnd() throws IOException {
        ModelReader reader =
                text("state,action,next_state,probability,reward|a,go,b,1,1").allowInfinite();
        assertTrue(reader.read().isDeadEnd(0, 1));
        assertNoted("must avoid");
        assertFalse(reader.allowEnds().read().isDeadEnd(0, 1));
    }

    @Test
    void aRandomPolicyKeepsAnAxisThatIsNamedLikeAValue() throws IOException {
        Grid grid = Grid.of(Axis.integer("weight", 0, 1));
        Model model = Model.builder()
                .phase("", grid, (state, choices) -> choices.action(state).to(0, 1))
                .build();
        SolutionWriter.ofRandom(model, (phase, state, action) -> 1).axes().write(folder.resolve("p.csv"));
        assertEquals(
                "1",
                SavedPolicy.read(folder.resolve("p.csv"))
                        .nearest("", Map.of("weight", 0.9))
                        .action());
    }
}
