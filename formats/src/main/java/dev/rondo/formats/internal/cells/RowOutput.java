package dev.rondo.formats.internal.cells;

import java.io.IOException;

/** Writes rows of text and numbers, as delimited text or as a workbook. Text never becomes a formula. */
public interface RowOutput {
    void text(String text) throws IOException;

    void number(double number) throws IOException;

    void endRow() throws IOException;

    void finish() throws IOException;
}
