package dev.rondo.formats.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.rondo.formats.internal.cells.RowOutput;
import dev.rondo.formats.internal.cells.Spreadsheets;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Delimited text in UTF-8, whose numbers read back exactly. */
final class CsvOutput implements RowOutput {
    private final CsvWriter csv;
    private final List<String> cells = new ArrayList<>();

    CsvOutput(OutputStream out, char separator) {
        QuoteStrategy otherSeparators = new QuoteStrategy() {
            @Override
            public boolean quoteValue(int line, int field, String value) {
                return value.indexOf(',') >= 0 || value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
            }
        };
        csv = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(otherSeparators)
                .build(out);
    }

    @Override
    public void text(String text) {
        cells.add(Spreadsheets.guard(text));
    }

    @Override
    public void number(double number) {
        cells.add(Double.toString(number));
    }

    @Override
    public void endRow() {
        csv.writeRecord(cells);
        cells.clear();
    }

    @Override
    public void finish() throws IOException {
        csv.flush();
    }
}
