package dev.rondo.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rondo.Model;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The cycle sweep in C, compiled for this processor. Each measurement is a process of its own. */
final class CPeer implements AutoCloseable {
    private static final String SOURCE = "cycle_sweep.c";

    private final Path folder;

    /**
     * What one setting took.
     *
     * @param answer the first state's value or gain, as a reward
     */
    record Run(double seconds, double answer) {}

    /** Compiles it in a folder, with the compiler that {@code CC} names or else {@code cc}. */
    CPeer(Path folder) throws IOException {
        this.folder = folder;
        try (InputStream source = Objects.requireNonNull(CPeer.class.getResourceAsStream(SOURCE))) {
            Files.copy(source, folder.resolve(SOURCE));
        }
        run(
                System.getenv().getOrDefault("CC", "cc"),
                "-O3",
                "-march=native",
                "-fopenmp",
                "-fassociative-math",
                "-fno-signed-zeros",
                "-fno-trapping-math",
                SOURCE,
                "-o",
                "peer",
                "-lm");
    }

    /** Turns to a model without stages. */
    void load(Model model) throws IOException {
        try (OutputStream rows = Files.newOutputStream(folder.resolve("rows"))) {
            rows.write(ByteBuffer.allocate(Integer.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .putInt(model.phases())
                    .array());
            for (int phase = 0; phase < model.phases(); phase++) {
                rows.write(new PlainPhase(model, phase).bytes());
            }
        }
    }

    /** Returns the fastest of some settings, unless each takes more than so many seconds. */
    Optional<Run> fastest(String criterion, double discount, double seconds, int... settings) throws IOException {
        Optional<Run> best = Optional.empty();
        for (int setting : settings) {
            double limit = best.map(run -> 1.5 * run.seconds).orElse(seconds);
            String[] words = run(
                            folder.resolve("peer").toString(),
                            "rows",
                            criterion,
                            "" + discount,
                            "" + setting,
                            "" + limit)
                    .strip()
                    .split(" ", -1);
            if (words.length == 2 && (best.isEmpty() || Double.parseDouble(words[0]) < best.get().seconds)) {
                best = Optional.of(new Run(Double.parseDouble(words[0]), Double.parseDouble(words[1])));
            }
        }
        return best;
    }

    private String run(String... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectError(ProcessBuilder.Redirect.INHERIT);
        // Rondo's launcher asks for huge pages too.
        builder.environment().putIfAbsent("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        int status = process.onExit().join().exitValue();
        if (status != 0) {
            throw new IOException(command[0] + " ended with status " + status);
        }
        return output;
    }

    @Override
    public void close() throws IOException {
        for (String name : List.of(SOURCE, "peer", "rows", "")) {
            Files.deleteIfExists(folder.resolve(name));
        }
    }
}
