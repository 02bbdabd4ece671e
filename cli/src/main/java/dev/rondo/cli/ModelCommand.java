package dev.rondo.cli;

import dev.rondo.Model;
import dev.rondo.examples.Examples;
import dev.rondo.formats.ModelReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What every command has: a model, the flags that say how to read it, and somewhere to print. */
@SuppressWarnings("NullAway.Init") // picocli and start fill the fields in.
abstract class ModelCommand {
    static final int DONE = 0;
    static final int CHECK_FAILED = 1;
    static final int STOPPED_SHORT = 3;

    private static final String EXAMPLE = "example:";

    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "A file, or example:NAME (cash, reservoir, garnet, tandem, platelet).")
    String name;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A parameter of the example.")
    Map<String, String> parameters = new LinkedHashMap<>();

    @Option(
            names = "--rewards",
            paramLabel = "FILE",
            description = "Rewards, for formats that keep them apart; may repeat.")
    List<Path> rewards = new ArrayList<>();

    @Option(names = "--minimize", description = "The numbers are costs.")
    boolean minimize;

    @Option(names = "--normalize", description = "Divide each choice's probabilities by their sum.")
    boolean normalize;

    @Option(names = "--json", description = "Print one JSON object in place of the summary.")
    boolean json;

    @Option(names = "--progress", description = "Show progress even if standard error is not a terminal.")
    boolean progress;

    @Mixin
    CriterionOptions goal = new CriterionOptions();

    Terminal terminal;
    Shutdown shutdown;
    double readSeconds;

    /** Runs the command and returns its exit status. */
    abstract int run() throws IOException;

    final int start(Terminal output, Shutdown signals) throws IOException {
        terminal = output;
        shutdown = signals;
        if (progress) {
            terminal.forceProgress();
        }
        goal.check();
        return run();
    }

    final Model readModel() throws IOException {
        long start = System.nanoTime();
        Model model = name.startsWith(EXAMPLE) ? buildExample() : readFile();
        readSeconds = secondsSince(start);
        return model;
    }

    static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }

    private Model buildExample() {
        if (!rewards.isEmpty()) {
            throw new IllegalArgumentException("an example has its own rewards, and takes no --rewards");
        }
        Model.Builder builder = Examples.builder(name.substring(EXAMPLE.length()), parameters)
                .onProgress(share -> terminal.progress(() -> "building " + (int) (100 * share) + "%"));
        return (minimize ? builder.minimize() : builder).build();
    }

    private Model readFile() throws IOException {
        if (!parameters.isEmpty()) {
            throw new IllegalArgumentException("--set is for examples, and " + name + " is a file");
        }
        ModelReader reader = ModelReader.of(Path.of(name)).onNote(terminal::note);
        for (Path file : rewards) {
            reader = reader.rewards(file);
        }
        reader = minimize ? reader.minimize() : reader;
        reader = normalize ? reader.normalize() : reader;
        return (goal.total ? reader.allowLeaks() : reader).read();
    }

    /** Refuses to write over any file that the command reads. */
    final void requireNotInput(Path output, @Nullable Path policy) throws IOException {
        List<Path> inputs = new ArrayList<>(rewards);
        Stream.of(name.startsWith(EXAMPLE) ? null : Path.of(name), goal.terminal, goal.weights, policy)
                .filter(Objects::nonNull)
                .forEach(inputs::add);
        for (Path input : inputs) {
            if (Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input)) {
                throw new IllegalArgumentException(
                        output + ": it is the model or another input, and would be overwritten; choose another name");
            }
        }
    }

    /** Returns the sizes that every JSON object starts with. */
    static Map<String, Object> sizes(Model model, int phases) {
        Map<String, Object> sizes = new LinkedHashMap<>();
        sizes.put("phases", phases);
        sizes.put("states", model.states());
        sizes.put("choices", model.choices());
        sizes.put("transitions", model.transitions());
        return sizes;
    }

    final void print(Map<String, Object> forPrograms, Supplier<List<String>> forPeople) throws IOException {
        (json ? List.of(Json.of(forPrograms)) : forPeople.get()).forEach(terminal::println);
    }
}
