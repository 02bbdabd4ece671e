package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.source.BadFile;
import java.io.IOException;
import java.io.OutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A workbook of one sheet, written as it goes. Labels are cells of text, and so is a number that is not finite. */
final class WorkbookOutput implements RowOutput {
    private static final int LONGEST_TEXT = 32_767;
    private static final int ROWS_HELD = 1 << 10;

    private final Workbook book;
    private final Worksheet sheet;
    private int row;
    private int column;

    private WorkbookOutput(OutputStream out, String title) {
        book = new Workbook(out, "Rondo", "1.0");
        sheet = book.newWorksheet(title);
        sheet.freezePane(0, 1);
    }

    static RowOutput of(OutputStream out, String title) {
        return new WorkbookOutput(out, title);
    }

    @Override
    public void text(String text) throws IOException {
        if (text.length() > LONGEST_TEXT
                || text.chars().anyMatch(c -> (c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xFFFE)) {
            throw new IOException("a workbook's cell cannot hold the label " + BadFile.quote(text) + "; write a .csv");
        }
        sheet.inlineString(row(), column++, text);
    }

    @Override
    public void number(double number) throws IOException {
        if (Double.isFinite(number)) {
            sheet.value(row(), column++, number);
        } else {
            text(Double.toString(number));
        }
    }

    private int row() throws IOException {
        if (row == Worksheet.MAX_ROWS) {
            throw new IOException("a sheet holds only " + Worksheet.MAX_ROWS + " rows; write a .csv or an .npz");
        }
        return row;
    }

    @Override
    public void endRow() throws IOException {
        column = 0;
        if (++row % ROWS_HELD == 0) {
            sheet.flush();
        }
    }

    @Override
    public void finish() throws IOException {
        book.finish();
    }
}
