package dev.rondo.formats;

import dev.rondo.Model;
import dev.rondo.ModelException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads a model table, a NumPy archive, PRISM's or Storm's explicit files, or madupite's PETSc matrices, telling them
 * apart by content. Immutable: each setting returns a new reader.
 */
public final class ModelReader {
    private final Path file;
    private final ReadOptions options;

    private ModelReader(Path file, ReadOptions options) {
        this.file = file;
        this.options = options;
    }

    /** Returns a reader of a file. */
    public static ModelReader of(Path file) {
        return new ModelReader(
                Objects.requireNonNull(file), new ReadOptions(List.of(), false, false, false, note -> {}));
    }

    /** Adds a file of rewards, for the formats that keep them apart. Several add up. */
    public ModelReader rewards(Path rewards) {
        return new ModelReader(
                file,
                new ReadOptions(
                        Stream.concat(options.rewards().stream(), Stream.of(rewards))
                                .toList(),
                        options.minimizes(),
                        options.allowsLeaks(),
                        options.normalizes(),
                        options.notes()));
    }

    /** Takes the numbers as costs, which a column named {@code cost} and PETSc files do anyway. */
    public ModelReader minimize() {
        return new ModelReader(
                file,
                new ReadOptions(options.rewards(), true, options.allowsLeaks(), options.normalizes(), options.notes()));
    }

    /** Lets a row's probabilities sum to less than 1; with the rest, the process ends. */
    public ModelReader allowLeaks() {
        return new ModelReader(
                file,
                new ReadOptions(options.rewards(), options.minimizes(), true, options.normalizes(), options.notes()));
    }

    /** Divides every row by its sum. */
    public ModelReader normalize() {
        return new ModelReader(
                file,
                new ReadOptions(options.rewards(), options.minimizes(), options.allowsLeaks(), true, options.notes()));
    }

    /** Sets who hears of what was assumed or left out, such as a column that was not used. */
    public ModelReader onNote(Consumer<String> listener) {
        return new ModelReader(
                file,
                new ReadOptions(
                        options.rewards(),
                        options.minimizes(),
                        options.allowsLeaks(),
                        options.normalizes(),
                        Objects.requireNonNull(listener)));
    }

    /** Reads the model. Whatever the bytes, the result is a valid model or this one exception. */
    public Model read() throws FormatException {
        return Source.read(file, options.notes(), source -> () -> {
            try {
                return read(source);
            } catch (ModelException invalid) {
                throw source.error(String.valueOf(invalid.getMessage()));
            }
        });
    }

    private Model read(Source source) throws IOException {
        boolean rewardsApart = source.kind == Source.Kind.PETSC
                || (source.kind == Source.Kind.TEXT && ExplicitTransitions.recognises(source.head()));
        if (rewardsApart) {
            for (Path rewards : options.rewards()) {
                if (Files.exists(rewards) && Files.isSameFile(rewards, file)) {
                    throw source.error("it is given as its own --rewards file");
                }
            }
            if (options.rewards().isEmpty()) {
                source.note("every reward is 0, since this format keeps them apart and no --rewards file was given");
            }
            return source.kind == Source.Kind.PETSC
                    ? PetscReader.read(source, options)
                    : new ExplicitReader(source, options).read();
        }
        if (!options.rewards().isEmpty()) {
            throw source.error(
                    "a separate --rewards file goes only with PRISM, Storm and PETSc models, and this is none of them");
        }
        if (source.kind == Source.Kind.TEXT) {
            return new TableReader(source, options).read();
        }
        try (Archive archive = new Archive(source)) {
            archive.isOwn();
            List<String> forms =
                    Stream.of("indptr", "P", "Q").filter(archive::has).toList();
            if (forms.size() != 1) {
                throw source.error(
                        "the archive must have just one of indptr (sparse form), P and Q (dense forms); it has "
                                + archive.contents());
            }
            Model model = forms.contains("indptr")
                    ? new SparseReader(archive, options).read()
                    : new DenseReader(archive, options).read();
            archive.noteUnused();
            return model;
        }
    }
}
