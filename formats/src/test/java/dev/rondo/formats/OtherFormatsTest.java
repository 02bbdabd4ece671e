package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solver;
import dev.rondo.testdata.KnownAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Archives, explicit files and PETSc matrices. */
class OtherFormatsTest {
    @TempDir
    Path folder;

    static List<KnownAnswer> known() {
        return KnownAnswer.all();
    }

    @ParameterizedTest
    @MethodSource("known")
    void everyFileGivesItsKnownAnswer(KnownAnswer known) throws IOException {
        Criterion criterion = known.discount() < 1 ? Criterion.discounted(known.discount()) : Criterion.total();
        assertEquals(
                known.value(),
                Solver.of(criterion)
                        .solve(Fixtures.reader(known, folder).read())
                        .value(0, 0),
                1e-6);
    }

    private ModelReader file(String text) throws IOException {
        return ModelReader.of(Files.writeString(folder.resolve("model"), text.replace('|', '\n')));
    }

    @Test
    void prismActionsKeepTheirNamesAndTheRowFormIsRead() throws IOException {
        Model model = file("2 4 5|0 0 0.5:0 0.5:1 go|0 1 1:1 go|0 2 1:0 stay # a comment|1 0 1:1")
                .read();
        assertEquals(
                List.of("go#0", "go#1", "stay"),
                Arrays.stream(model.actions(0, 0)).mapToObj(model::actionLabel).toList());
        assertEquals(5, model.transitions());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "mdp|0 0 100000 1; state 1 has no action",
                "1 1 2|0 0 0 1; truncated",
                "1 1 2|0 0 0 1|0 0 0 1; repeated line",
                "1 1 1|0 0 0; line 2",
                "1 1 1|0 0 0 0.9; line 2: state 0, action 0: the probabilities sum to 0.9",
                "1 1 1|0 0 0 [0.1,0.9]; interval",
                "1 1 1 1|0 0 0 1 0; partially observable",
                "ma|0 0 0 1; continuous-time",
                "1099511627776 1 1|0 0 0 1; above the limit",
                "2000000000 1 1|0 0 0 1; state 1 has no action",
                "1 1 1|0 0 5 1; not among the 1 states"
            })
    void aBadExplicitFileIsRefused(String text, String phrase) {
        Fixtures.assertRefused(() -> file(text).read(), phrase);
    }

    @ParameterizedTest
    @CsvSource({
        "2 1|1 3, header is for 2 states",
        "3 2|1 3, truncated",
        "3 4 1|0 0 2 1, no transition to 2",
        "3 1|1 nan, NaN",
        "3 2|1 1|1 1, given twice"
    })
    void rewardsThatDoNotFitTheModelAreRefused(String text, String phrase) throws IOException {
        Path rewards = Files.writeString(folder.resolve("bad.rew"), text.replace('|', '\n'));
        Fixtures.assertRefused(
                () -> ModelReader.of(KnownAnswer.copy("coin.tra", folder))
                        .rewards(rewards)
                        .read(),
                "bad.rew",
                phrase);
    }

    private Executable forestWith(String name, byte[] array) {
        return () -> {
            Map<String, byte[]> entries =
                    Fixtures.unzip(Files.readAllBytes(KnownAnswer.copy("forest-sparse.npz", folder)));
            entries.put(name + ".npy", array);
            ModelReader.of(Files.write(folder.resolve("changed"), Fixtures.zip(entries)))
                    .read();
        };
    }

    @Test
    void aBadArchiveIsRefused() throws IOException {
        Fixtures.assertRefused(
                forestWith("a_indices", Fixtures.npy("6,", 0, 1, 1, 1, 0, 1)), "state 1, action 1", "twice");
        Fixtures.assertRefused(forestWith("s_indices", Fixtures.npy("6,", 0, 0, 1, 1, 1, 1)), "state 2 has no action");
        Fixtures.assertRefused(
                forestWith("s_indices", Fixtures.npy("6,", 0, 0, 1, 1, 2, 0x1p40)), "s_indices", "limit");
        Fixtures.assertRefused(
                forestWith("s_indices", Fixtures.npy("6,", 0, 0, 1, 1, 2, 2e9)), "state 3 has no action");
        Fixtures.assertRefused(forestWith("R", Fixtures.npy("1099511627776,")), "R", "limit");
        Fixtures.assertRefused(forestWith("R", Fixtures.npy("1000000000,")), "R", "truncated");
        Fixtures.assertRefused(
                forestWith("phase", Fixtures.npy("3,", 0, 1, 1)), "state 0, action 0", "phase 1 comes next");
        Fixtures.assertRefused(forestWith("beta", Fixtures.npy("", 1.5)), "discount 1.5");
        Fixtures.assertRefused(forestWith("rondo_format", Fixtures.npy("", 5)), "version 5");
        Fixtures.assertRefused(
                () -> ModelReader.of(KnownAnswer.copy("object.npz", folder)).read(), "object array");
        byte[] whole = Files.readAllBytes(KnownAnswer.copy("forest-sparse.npz", folder));
        Fixtures.assertRefused(
                () -> ModelReader.of(Files.write(folder.resolve("cut"), Arrays.copyOf(whole, 700)))
                        .read(),
                "truncated");
    }

    @Test
    void anInfiniteCostForbidsAnActionAndAnUnusedArrayIsNoted() throws IOException {
        byte[] archive = Fixtures.zip(Map.of(
                "Q.npy",
                Fixtures.npy("1, 2, 1", 1, 1),
                "R.npy",
                Fixtures.npy("1, 2", Double.POSITIVE_INFINITY, 3),
                "gamma.npy",
                Fixtures.npy("", 0.5)));
        List<String> notes = new ArrayList<>();
        assertArrayEquals(
                new int[] {1},
                ModelReader.of(Files.write(folder.resolve("costs"), archive))
                        .minimize()
                        .onNote(notes::add)
                        .read()
                        .actions(0, 0));
        assertTrue(notes.toString().endsWith("not used: 'gamma']"), notes.toString());
        Path coin = KnownAnswer.copy("coin.tra", folder);
        Fixtures.assertRefused(() -> ModelReader.of(coin).rewards(coin).read(), "its own");
    }

    @Test
    void anArchiveWithSoManyEntriesThatItNeedsZip64IsRead() throws IOException {
        Map<String, byte[]> entries = Fixtures.unzip(Files.readAllBytes(KnownAnswer.copy("forest-sparse.npz", folder)));
        IntStream.range(0, 1 << 16).forEach(extra -> entries.put("x" + extra, new byte[0]));
        assertEquals(
                9,
                ModelReader.of(Files.write(folder.resolve("many.npz"), Fixtures.zip(entries)))
                        .read()
                        .transitions());
    }
}
