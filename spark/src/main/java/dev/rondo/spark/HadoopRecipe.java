package dev.rondo.spark;

import dev.rondo.Model;
import dev.rondo.formats.ArchiveRanges;
import dev.rondo.formats.ModelReader;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;

/** An archive on one of Hadoop's file systems, which is read by range. */
record HadoopRecipe(HadoopFile file, boolean maximizes) implements Recipe {

    static Optional<Recipe> of(String address, Configuration settings, boolean maximizes) throws IOException {
        Optional<Path> local = HadoopFile.local(address);
        if (local.isPresent()) {
            return ArchiveRecipe.of(local.get(), maximizes);
        }
        HadoopRecipe recipe =
                new HadoopRecipe(new HadoopFile(address, new SerializableConfiguration(settings)), maximizes);
        try (SeekableByteChannel bytes = recipe.file.open()) {
            return recipe.read(bytes, true).map(checked -> recipe);
        }
    }

    private Optional<Model.Builder> read(SeekableByteChannel bytes, boolean checksAll) throws IOException {
        ModelReader reader = ModelReader.of(Path.of(file.name()));
        return ArchiveRanges.builder(bytes, maximizes ? reader.maximize() : reader, checksAll);
    }

    @Override
    public Model.Builder builder() throws IOException {
        return read(file.open(), false)
                .orElseThrow(() -> new IOException(file.address() + ": it has changed since the driver read it"));
    }
}
