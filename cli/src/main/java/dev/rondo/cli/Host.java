package dev.rondo.cli;

import dev.rondo.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the model of {@code rondo solve} somewhere else, for the command {@code rondo-spark}. It is no part of the library. */
public interface Host extends AutoCloseable {
    /**
     * What the command line says of the model.
     *
     * @param name an example, a class or a file
     * @param master null if not given
     * @param partitions 0 if not given
     */
    record Order(
            String name,
            Map<String, String> parameters,
            boolean minimize,
            boolean maximize,
            boolean normalize,
            @Nullable String master,
            int partitions) {}

    /** Returns the model, or nothing for a file that can only be read whole. */
    Optional<Model> build(Order order) throws IOException;

    /** Returns the local file that stands for an address. One that is to be {@code read} is fetched first, and one that is {@code written} is delivered. */
    Path localFile(String address, boolean read, boolean written) throws IOException;

    /** Copies the files that were written to their addresses. */
    void deliver() throws IOException;

    /** Returns a text with each such local file called by its address. */
    String withAddresses(String text);

    @Override
    void close();
}
