package dev.rondo.formats;

import java.io.Closeable;
import java.io.IOException;

/** Named columns read row by row, from a text table or from the arrays of an archive. */
interface Sheet extends Closeable {
    boolean has(Column column);

    /** Moves to the next row, and returns whether there is one. */
    boolean next() throws IOException;

    String label(Column column) throws FormatException;

    /** Returns a cell's number, which may be infinite or NaN. */
    double number(Column column) throws FormatException;

    /** Returns an error about the current row. */
    FormatException error(String reason);
}
