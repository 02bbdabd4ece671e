package dev.rondo.formats.internal.cells;

import dev.rondo.formats.internal.source.Source;
import java.io.Closeable;
import java.io.IOException;

/** A cursor over a file's lines that are not empty. */
public final class Lines implements Closeable {
    private final Source source;
    private final Splitter splitter;
    private final Cells cells = new Cells();
    private int first;
    private long line;

    public Lines(Source source, Splitter splitter) {
        this.source = source;
        this.splitter = splitter;
    }

    /** Moves to the next line, and returns whether there is one. */
    public boolean next() throws IOException {
        first = 0;
        do {
            cells.clear();
            if (!splitter.split(cells)) {
                return false;
            }
        } while (cells.used == 0);
        line = cells.line;
        source.sawRow();
        return true;
    }

    /** Drops the first cell of this line. */
    public void shift() {
        first++;
    }

    public int count() {
        return cells.count - first;
    }

    public long line() {
        return line;
    }

    /** Returns the buffer that holds this line's cells. */
    public char[] chars() {
        return cells.chars;
    }

    public int start(int cell) {
        return cells.edges[first + cell];
    }

    public int length(int cell) {
        return cell < count() ? start(cell + 1) - start(cell) : 0;
    }

    public String text(int cell) {
        return cell < count() ? new String(cells.chars, start(cell), length(cell)) : "";
    }

    /** Returns the number of a cell's label, looking first at the {@code likely} one. */
    public int name(Names names, int cell, int likely) {
        return names.ofCell(cells.chars, start(cell), start(cell + 1), likely);
    }

    @Override
    public void close() throws IOException {
        splitter.close();
    }
}
