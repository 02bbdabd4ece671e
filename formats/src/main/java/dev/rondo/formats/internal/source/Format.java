package dev.rondo.formats.internal.source;

import dev.rondo.Model;
import java.io.IOException;
import java.util.Set;

/** A way to store a model. A new format is a package with one of these, and one line in {@code ModelReader}. */
public interface Format {
    /** Returns whether a file's first bytes or lines are this format's. */
    boolean recognises(Source source) throws IOException;

    /** Reads a file that it recognises. It may be called again, once a guess about the file has changed. */
    Model read(Source source, ReadOptions options) throws IOException;

    /** Returns the settings that it heeds, of those that only some formats can, by the names of the reader's methods. */
    default Set<String> settings() {
        return Set.of();
    }
}
