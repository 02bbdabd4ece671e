package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Cells;
import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.Numbers;
import dev.rondo.formats.internal.cells.Splitter;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** The rows of one sheet of an Excel workbook, as cells of text. */
final class WorkbookSplitter implements Splitter {
    private static final int HEADER_ROWS = 200;
    private static final int MOST_COLUMNS = 1 << 14;

    private final Source source;
    private final ReadableWorkbook book;
    private final Header header;
    private final CellText texts;
    private final Iterator<Row> rows;
    private final Deque<WorkbookParts.Merged> merged;

    /** For each column, the value of the merged cell that covers it, and that cell's last row. */
    private final String[] covering;

    private final int[] coveredUntil;

    private WorkbookSplitter(
            Source source, ReadableWorkbook book, org.dhatim.fastexcel.reader.Sheet sheet, Header header)
            throws IOException {
        this.source = source;
        this.book = book;
        this.header = header;
        texts = new CellText(book.isDate1904());
        rows = sheet.openStream().iterator();
        merged = new ArrayDeque<>(WorkbookParts.merged(source, sheet.getId()));
        covering = new String[header.names().size()];
        coveredUntil = new int[covering.length];
    }

    /** Finds the sheet that was asked for, or else the first that has the header. */
    static Page open(Source source, Header.Wanted wanted) throws IOException {
        WorkbookParts.check(source);
        ReadableWorkbook book = null;
        try {
            book = new ReadableWorkbook(source.file().toFile(), new ReadingOptions(true, true));
            Page page = choose(source, book, wanted);
            book = null;
            return page;
        } catch (RuntimeException malformed) {
            throw damaged(source, malformed);
        } finally {
            if (book != null) {
                book.close();
            }
        }
    }

    private static BadFile damaged(Source source, RuntimeException cause) {
        BadFile damaged = source.error("the workbook is damaged, or is not one that Excel could have saved");
        damaged.initCause(cause);
        return damaged;
    }

    private static Page choose(Source source, ReadableWorkbook book, Header.Wanted wanted) throws IOException {
        String asked = source.options.sheet;
        List<org.dhatim.fastexcel.reader.Sheet> sheets = book.getSheets()
                .filter(sheet -> asked == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : sheet.getName().equalsIgnoreCase(asked))
                .toList();
        if (sheets.isEmpty()) {
            throw source.error("there is no " + (asked == null ? "visible sheet" : "sheet " + BadFile.quote(asked))
                    + "; the sheets are "
                    + BadFile.list(
                            book.getSheets().map(sheet -> sheet.getName()).toList()));
        }
        CellText texts = new CellText(false);
        Header best = Header.of(1, List.of(), wanted, source.options);
        Map<org.dhatim.fastexcel.reader.Sheet, Header> found = new LinkedHashMap<>();
        for (org.dhatim.fastexcel.reader.Sheet sheet : sheets) {
            Iterator<Row> top = sheet.openStream().limit(HEADER_ROWS).iterator();
            for (boolean seen = false; !seen && top.hasNext(); ) {
                Row row = top.next();
                Header header = Header.of(
                        row.getRowNum(),
                        row.stream()
                                .limit(MOST_COLUMNS)
                                .map(cell -> cell == null ? "" : texts.of(cell))
                                .toList(),
                        wanted,
                        source.options);
                best = best.orElse(header);
                seen = header.isComplete();
                // A model has the columns of a policy too, and may lie in the same workbook.
                boolean model = header.names().stream()
                        .anyMatch(name -> new Heading(name).rank(Column.NEXT_STATE) != Heading.NO_MATCH);
                if (header.isComplete()
                        && (sheets.size() == 1
                                || !model
                                || wanted.required().contains(Column.NEXT_STATE)
                                || wanted.optional().contains(Column.NEXT_STATE))) {
                    found.put(sheet, header);
                }
            }
        }
        if (found.isEmpty()) {
            throw best.isComplete()
                    ? source.error("every sheet with these columns is a model")
                    : best.refusal(source, wanted);
        }
        org.dhatim.fastexcel.reader.Sheet first = found.keySet().iterator().next();
        if (found.size() > 1) {
            source.note("of the sheets "
                    + BadFile.list(found.keySet().stream()
                            .map(sheet -> sheet.getName())
                            .toList()) + ", the first was read; " + source.options.named("sheet") + " picks another");
        }
        Header header = Objects.requireNonNull(found.get(first));
        return new Page(
                header, new WorkbookSplitter(source, book, first, header), Numbers.TYPED, false, first.getName());
    }

    @Override
    public boolean split(Cells into) throws IOException {
        Row row;
        try {
            if (!rows.hasNext()) {
                return false;
            }
            row = rows.next();
        } catch (RuntimeException malformed) {
            throw damaged(source, malformed);
        }
        int number = row.getRowNum();
        for (int column = 0; column < covering.length && number > header.line(); column++) {
            covering[column] = number <= coveredUntil[column] ? covering[column] : text(row, column);
            into.add(covering[column]);
        }
        while (!merged.isEmpty() && merged.getFirst().firstRow() <= number) {
            WorkbookParts.Merged range = merged.removeFirst();
            if (range.firstRow() == number && number > header.line() && range.column() < covering.length) {
                coveredUntil[range.column()] = range.lastRow();
            }
        }
        into.setLine(number);
        return true;
    }

    private String text(Row row, int column) throws BadFile {
        Cell cell = column < row.getCellCount() ? row.getCell(column) : null;
        String complaint = cell == null ? null : CellText.complaint(cell);
        if (complaint != null
                && (header.places().containsValue(column)
                        || new Heading(header.names().get(column)).mayNameAPhase())) {
            throw source.error(
                    row.getRowNum(), "the " + BadFile.quote(header.names().get(column)) + " cell " + complaint);
        }
        return cell == null ? "" : texts.of(cell);
    }

    @Override
    public void close() throws IOException {
        book.close();
    }
}
