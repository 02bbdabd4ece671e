package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.testdata.KnownAnswer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Any bytes give a model or a clean error. */
class MutationProperties {
    private static final List<String> TOKENS = List.of(
            "-1",
            "0",
            "1e400",
            "NaN",
            "2147483647",
            "99999999999999",
            ",",
            ";",
            "\"",
            "\n",
            " ",
            ":",
            "/",
            "%",
            "'",
            "#",
            "(",
            "\0",
            "\u00ff\u00fe",
            "U9",
            "f2",
            "True",
            "$",
            "[",
            "]",
            "@",
            "<",
            "-inf",
            "action",
            "# Labels");

    @Provide
    Arbitrary<KnownAnswer> known() {
        return Arbitraries.of(KnownAnswer.all());
    }

    private static byte[] mutate(byte[] given, SplittableRandom random) {
        StringBuilder bytes = new StringBuilder(new String(given, StandardCharsets.ISO_8859_1));
        for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length() > 0; changes--) {
            int at = random.nextInt(bytes.length());
            int end = Math.min(bytes.length(), at + random.nextInt(9));
            String token = TOKENS.get(random.nextInt(TOKENS.size()));
            switch (random.nextInt(7)) {
                case 0 -> bytes.setLength(at);
                case 1 -> bytes.delete(at, end);
                case 2 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(at, end));
                case 3 -> bytes.replace(at, end, token);
                case 4 -> bytes.replace(at, Math.min(bytes.length(), at + token.length()), token);
                default -> bytes.setCharAt(at, (char) random.nextInt(256));
            }
        }
        return bytes.toString().getBytes(StandardCharsets.ISO_8859_1);
    }

    /** An archive's checksums would stop most changes, so most are made to an array inside it. */
    private static void mutate(Path file, SplittableRandom random) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        if (file.toString().matches(".*(npz|xlsx)") && random.nextInt(3) > 0) {
            Map<String, byte[]> entries = Fixtures.unzip(bytes);
            entries.compute(
                    List.copyOf(entries.keySet()).get(random.nextInt(entries.size())),
                    (name, array) -> random.nextInt(20) == 0 ? null : mutate(array, random));
            Files.write(file, Fixtures.zip(entries));
        } else {
            Files.write(file, mutate(random.nextInt(10) == 0 ? Fixtures.gzip(bytes) : bytes, random));
        }
    }

    private interface Reading {
        void run(Path folder) throws IOException;
    }

    private static void assertReadsOrRefuses(Reading reading) throws IOException {
        Path folder = Files.createTempDirectory("rondo");
        try {
            assertTimeoutPreemptively(Duration.ofSeconds(60), () -> reading.run(folder));
        } catch (Exception thrown) {
            assertTrue(
                    thrown instanceof FormatException
                            && thrown.getMessage().startsWith(folder.toString())
                            && !thrown.getMessage().endsWith("null")
                            && !thrown.getMessage().contains("fit in memory"),
                    () -> thrown + Arrays.toString(thrown.getStackTrace()));
        } finally {
            for (String name : folder.toFile().list()) {
                Files.delete(folder.resolve(name));
            }
            Files.delete(folder);
        }
    }

    @Property(seed = "51", tries = 8000)
    void ofAModelOrItsRewards(@ForAll("known") KnownAnswer known, @ForAll long seed) throws IOException {
        assertReadsOrRefuses(folder -> {
            SplittableRandom random = new SplittableRandom(seed);
            ModelReader reader = Fixtures.reader(known, folder);
            mutate(
                    folder.resolve(
                            known.rewards().isEmpty() || random.nextBoolean()
                                    ? known.file()
                                    : known.rewards().get(0)),
                    random);
            assertTrue(reader.read().states() > 0);
        });
    }

    @Property(seed = "52", tries = 3000)
    void ofRondosOwnFiles(@ForAll long seed, @ForAll boolean archive, @ForAll boolean solution) throws IOException {
        assertReadsOrRefuses(folder -> {
            Path modelFile = KnownAnswer.copy("version-1-model." + (archive ? "npz" : "csv"), folder);
            Path solutionFile = KnownAnswer.copy("version-1-solution." + (archive ? "npz" : "csv"), folder);
            mutate(solution ? solutionFile : modelFile, new SplittableRandom(seed));
            Model model = ModelReader.of(modelFile).read();
            Certificate claim = SolutionReader.certificate(solutionFile, model, Criterion.discounted(0.5));
            assertTrue(Arrays.stream(model.actions(0, 0)).anyMatch(action -> action == claim.action(0, 0)));
        });
    }

    @Property(seed = "56", tries = 840)
    void ofRatesDurationsDeadEndsAndLeadIns(@ForAll long seed, @ForAll @IntRange(max = 6) int which)
            throws IOException {
        String name = "version-"
                + List.of(
                                "3-rates.csv",
                                "3-rates.npz",
                                "3-durations.csv",
                                "3-durations.npz",
                                "3-dead-ends.npz",
                                "4-lead-in.csv",
                                "4-lead-in.npz")
                        .get(which);
        assertReadsOrRefuses(folder -> {
            Path file = KnownAnswer.copy(name, folder);
            mutate(file, new SplittableRandom(seed));
            assertTrue(ModelReader.of(file).read().states() > 0);
        });
    }

    @Property(seed = "53", tries = 2500)
    void ofLaterArchivesLabelsAndStates(@ForAll long seed, @ForAll @IntRange(max = 4) int which) throws IOException {
        assertReadsOrRefuses(folder -> {
            ModelReader reader = ModelReader.of(KnownAnswer.copy(
                    List.of(
                                    "version-2-model.npz",
                                    "version-2-stages.npz",
                                    "version-2-model.umb",
                                    "toss.pexp",
                                    "toss.pexp")
                            .get(which),
                    folder));
            Path changed = folder.resolve(folder.toFile().list()[0]);
            if (which >= 3) {
                changed = Files.writeString(
                        folder.resolve("more"),
                        which == 4
                                ? "(x)\n0:(0)\n1:(1)\n"
                                : seed % 2 == 0
                                        ? "0=\"a\" 1=\"b\"\n0: 0\n1: 0 1\n"
                                        : "#DECLARATION\na b\n#END\n1 a b\n");
                reader = which == 4 ? reader.states(changed) : reader.labels(changed);
            }
            mutate(changed, new SplittableRandom(seed));
            assertTrue(reader.read().states() > 0);
        });
    }

    @Property(seed = "54", tries = 2500)
    void ofPhaseLabelsAndCells(@ForAll long seed) throws IOException {
        List<String> pieces = List.of(
                "1", "05", "12", "2026", ".", "/", "-", ":", " ", "Mon", "Jan", "pm", "Week ", "0", ".0", "$", "(", ")",
                "%", "e", "");
        SplittableRandom random = new SplittableRandom(seed);
        List<String> pattern = random.ints(1 + random.nextInt(6), 0, pieces.size())
                .mapToObj(pieces::get)
                .toList();
        Supplier<String> cell = () -> pattern.stream()
                .map(piece -> piece.matches("\\d+") ? pieces.get(random.nextInt(4)) : piece)
                .collect(Collectors.joining());
        String rows = IntStream.range(0, 4)
                .mapToObj(row ->
                        cell.get() + ",s," + random.nextInt(3) + ",s,1," + (seed % 2 == 0 ? cell.get() : "0") + "\n")
                .collect(Collectors.joining());
        assertReadsOrRefuses(folder ->
                assertTrue(ModelReader.of(Files.writeString(folder.resolve("m"), "day,s,a,to,p,r\n" + rows))
                                .read()
                                .phases()
                        <= 4));
    }
}
