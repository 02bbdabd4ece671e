package dev.rondo.formats;

import dev.rondo.Model;
import dev.rondo.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/**
 * Tables that a release writes, and that the present code must read as the same models. The compatibility check runs
 * {@code write FOLDER} on each release's jar and then {@code read FOLDER} on today's, so it uses only the first release's calls.
 */
public final class WrittenTables {
    private static final int MODELS = 300;

    private WrittenTables() {}

    private static Model model(int seed) {
        Model.Builder builder = Model.builder();
        List<String> phases = PhaseLabels.of(new Random(31L * seed * seed)).labels();
        for (String phase : phases) {
            builder.phase(phase, States.named(List.of("low", "Low", "1", "1.0", "1,0", "NA")), (state, choices) -> {
                choices.action(0).reward(phases.indexOf(phase) + 0.125).to(state, 1);
                choices.action(1).reward(1.234).to(0, 0.25).to(5 - state / 2, 0.75, seed % 2 == 0 ? 1 : 0.5);
            });
        }
        return (seed % 3 == 0 ? builder.minimize() : builder).build();
    }

    public static void main(String[] arguments) throws IOException {
        int done = 0;
        for (int seed = 0; seed < MODELS; seed++) {
            for (String ending : seed % 10 == 0 ? List.of(".csv", ".tsv", ".xlsx") : List.of(".csv")) {
                Path file = Path.of(arguments[1], seed + ending);
                done += (arguments[0].equals("write") ? write(model(seed), file) : read(model(seed), file)) ? 1 : 0;
            }
        }
        if (done < MODELS / 2) {
            throw new AssertionError("only " + done + " tables");
        }
        System.out.println(arguments[0] + ": " + done + " tables");
    }

    /** A release may refuse a format or an order that it cannot keep. */
    private static boolean write(Model model, Path file) {
        try {
            ModelWriter.write(model, file);
            return true;
        } catch (FormatException refused) {
            return false;
        }
    }

    private static boolean read(Model model, Path file) throws IOException {
        if (Files.exists(file)
                && !Fixtures.contents(model)
                        .equals(Fixtures.contents(ModelReader.of(file).read()))) {
            throw new AssertionError(file + " opens as another model");
        }
        return Files.exists(file);
    }
}
