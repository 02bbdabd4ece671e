package dev.rondo.spark;

import dev.rondo.Model;
import dev.rondo.formats.ModelReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** An archive that is read by range. */
record ArchiveRecipe(String file, boolean maximizes) implements Recipe {
    static Optional<Recipe> of(Path file, boolean maximizes) throws IOException {
        return ModelReader.of(file)
                .byRange(true)
                .map(checked -> new ArchiveRecipe(file.toAbsolutePath().toString(), maximizes));
    }

    @Override
    public Model.Builder builder() throws IOException {
        ModelReader reader = ModelReader.of(Path.of(file));
        return (maximizes ? reader.maximize() : reader)
                .byRange(false)
                .orElseThrow(
                        () -> new IOException(file + ": it is not the archive that the driver sees under that path"));
    }
}
