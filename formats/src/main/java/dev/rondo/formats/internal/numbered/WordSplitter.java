package dev.rondo.formats.internal.numbered;

import dev.rondo.formats.internal.cells.Cells;
import dev.rondo.formats.internal.cells.Splitter;
import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.io.Reader;

/** Cuts lines into words. A colon after a number or a key is a word, and so is the whole of a line that is a comment. */
final class WordSplitter implements Splitter {
    private final Source source;
    private final Reader reader;
    private final char commentMark;
    private final char[] buffer = new char[1 << 14];
    private int at;
    private int end;
    private boolean afterReturn;
    private long line;

    WordSplitter(Source source, char commentMark) throws IOException {
        this.source = source;
        this.commentMark = commentMark;
        reader = source.text();
    }

    @Override
    public boolean split(Cells into) throws IOException {
        line++;
        int length = 0;
        // Inside a comment: 1 where it is the whole line and kept, -1 where it trails and is dropped.
        int comment = 0;
        into.makeRoom(buffer.length);
        while (at < end || refill(into)) {
            char c = buffer[at++];
            if (++length > Limits.LINE) {
                throw source.error(line, Limits.LINE_TOO_LONG);
            }
            if (c == '\n' || c == '\r') {
                boolean secondHalf = afterReturn && c == '\n' && length == 1;
                afterReturn = c == '\r';
                if (!secondHalf) {
                    return endLine(into);
                }
                length = 0;
            } else if (comment != 0) {
                into.chars[into.used] = c;
                into.used += comment > 0 ? 1 : 0;
            } else if (c >= '.' && c <= '9' && c != commentMark) {
                into.chars[into.used++] = c;
            } else {
                comment = other(c, into);
            }
        }
        return length > 0 && endLine(into);
    }

    private int other(char c, Cells into) {
        int start = into.edges[into.count];
        if (Spreadsheets.isBlank(c)) {
            // A space after the comma of an interval parts nothing.
            if (start == into.used || into.chars[start] != '[' || into.chars[into.used - 1] != ',') {
                endWord(into);
            }
            return 0;
        }
        boolean startsComment = c == commentMark && start == into.used;
        if (startsComment && into.count > 0) {
            return -1;
        }
        boolean parts = c == ':' && (start == into.used || "0123456789.-@$[".indexOf(into.chars[start]) >= 0);
        if (parts) {
            endWord(into);
        }
        into.chars[into.used++] = c;
        if (parts) {
            endWord(into);
        }
        return startsComment ? 1 : 0;
    }

    private static void endWord(Cells into) {
        if (into.used > into.edges[into.count]) {
            into.endCell();
        }
    }

    private boolean endLine(Cells into) {
        endWord(into);
        into.setLine(line);
        return true;
    }

    private boolean refill(Cells into) throws IOException {
        at = 0;
        end = Math.max(0, reader.read(buffer));
        into.makeRoom(buffer.length);
        return end > 0;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
