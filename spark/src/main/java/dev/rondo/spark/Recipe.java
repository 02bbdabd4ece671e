package dev.rondo.spark;

import dev.rondo.Model;
import dev.rondo.examples.Examples;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * Says how to make a model, and is sent to every executor. It must give the same rows in every process, in whatever order
 * the states are asked for; a share that is rebuilt differently ends the solve with an error.
 */
@FunctionalInterface
public interface Recipe extends Serializable {
    /**
     * Returns the model, not yet built.
     *
     * @return the builder
     * @throws IOException if something that it needs cannot be read
     */
    Model.Builder builder() throws IOException;

    /**
     * Returns the recipe of an example.
     *
     * @param name one of {@link Examples#names}
     * @param parameters as the command's {@code --set} gives them
     * @return the recipe
     */
    static Recipe example(String name, Map<String, String> parameters) {
        HashMap<String, String> copy = new HashMap<>(parameters);
        return () -> Examples.builder(name, copy);
    }

    /**
     * Returns the recipe of an archive, of which each executor reads only its own rows. The checksums are checked here, once.
     *
     * @param file the archive, which every executor must see under the same path
     * @return the recipe, or nothing unless it is uncompressed and in order, as {@code rondo convert} writes it
     * @throws IOException if it cannot be read
     */
    static Optional<Recipe> archive(Path file) throws IOException {
        return ArchiveRecipe.of(file, false);
    }

    /**
     * Does the same for an address of one of Hadoop's file systems, through which each executor reads its own rows.
     *
     * @param address such as {@code hdfs://host/model.npz}; one without a scheme is a local path
     * @param settings Hadoop's, such as a context's {@code hadoopConfiguration()}
     * @return the recipe, or nothing unless the archive is uncompressed and in order
     * @throws IOException if it cannot be read
     */
    static Optional<Recipe> archive(String address, Configuration settings) throws IOException {
        return HadoopRecipe.of(address, settings, false);
    }
}
