package dev.rondo.formats.internal.cells;

import java.io.Closeable;
import java.io.IOException;

/** Cuts a file's lines into cells.  */
public interface Splitter extends Closeable {
    /** Adds the cells of the next line, and returns whether there was one. */
    boolean split(Cells into) throws IOException;
}
