package dev.rondo.formats.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import dev.rondo.formats.internal.cells.Cells;
import dev.rondo.formats.internal.cells.Splitter;
import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Cuts delimited text into trimmed cells. */
final class CsvSplitter extends CsvCallbackHandler<Boolean> implements Splitter {
    private final Source source;
    private final char separator;
    private final CsvReader<Boolean> reader;
    private final Iterator<Boolean> records;
    private Cells current = new Cells();
    private long line = 1;
    private boolean tooLong;

    /** With {@code padded}, there may be spaces between a separator and a quote, which takes a slower parser. */
    CsvSplitter(Source source, Reader text, char separator, boolean padded) {
        this.source = source;
        this.separator = separator;
        reader = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(padded)
                .maxBufferSize(2 * Limits.LINE)
                .build(this, text);
        records = reader.iterator();
    }

    /** Returns the cells of one line, or none if it is not made of such cells. */
    static List<String> cells(Source source, String line, char separator) {
        try (CsvSplitter splitter =
                new CsvSplitter(source, new StringReader(line), separator, isPadded(line, separator))) {
            return splitter.parse() ? splitter.current.texts() : List.of();
        } catch (IOException notThisSeparator) {
            return List.of();
        }
    }

    static boolean isPadded(String text, char separator) {
        return separator != ' '
                && text.contains(" \"")
                && Pattern.compile("(?m)(^|\\" + separator + ") +\"")
                        .matcher(text)
                        .find();
    }

    @Override
    public boolean split(Cells into) throws IOException {
        current = into;
        boolean more = parse();
        into.setLine(line);
        return more;
    }

    private boolean parse() throws IOException {
        try {
            return records.hasNext() && records.next();
        } catch (UncheckedIOException failure) {
            throw Objects.requireNonNull(failure.getCause());
        } catch (CsvParseException malformed) {
            boolean overflows = tooLong || (malformed + " " + malformed.getCause()).contains("maximum buffer");
            throw source.error(
                    line,
                    overflows
                            ? Limits.LINE_TOO_LONG + ", or a quote is never closed"
                            : "a quote is out of place: a quoted cell must end at its closing quote");
        }
    }

    @Override
    protected void beginRecord(long startingLine) {
        line = startingLine;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        int from = offset;
        int to = offset + length;
        while (from < to && Spreadsheets.isBlank(buffer[from])) {
            from++;
        }
        while (from < to && Spreadsheets.isBlank(buffer[to - 1])) {
            to--;
        }
        if (current.length() + to - from > Limits.LINE) {
            tooLong = true;
            throw new CsvParseException(Limits.LINE_TOO_LONG);
        }
        int quotes = !quoted && to - from >= 2 && buffer[from] == '"' && buffer[to - 1] == '"' ? 1 : 0;
        if (separator != ' ' || quoted || from < to) {
            current.add(buffer, from + quotes, to - quotes);
        }
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return current.count();
    }

    @Override
    protected Boolean buildRecord() {
        return true;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
