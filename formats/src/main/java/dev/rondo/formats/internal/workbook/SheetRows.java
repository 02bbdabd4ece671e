package dev.rondo.formats.internal.workbook;

import dev.rondo.formats.internal.source.BadFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a sheet that have any value. Cells with nothing but a style cost no more than their parsing. */
public final class SheetRows {
    private static final int MOST_COLUMNS = 1 << 14;

    private final Workbook book;
    private final XMLStreamReader xml;
    private final List<@Nullable Cell> cells = new ArrayList<>();
    private int number;
    private int column;

    public SheetRows(Workbook book, Workbook.Tab tab) throws IOException {
        this.book = book;
        try {
            xml = book.parse(tab.part());
        } catch (XMLStreamException malformed) {
            throw book.damaged(malformed);
        }
    }

    /** Moves to the next row, and returns whether there is one. */
    public boolean next() throws BadFile {
        cells.clear();
        try {
            while (xml.hasNext()) {
                int event = xml.next();
                if (event == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("c")) {
                    readCell();
                } else if (event == XMLStreamReader.START_ELEMENT
                        && xml.getLocalName().equals("row")) {
                    String given = Workbook.attribute(xml, "r");
                    number = given.isEmpty() ? number + 1 : Integer.parseInt(given);
                    column = -1;
                } else if (event == XMLStreamReader.END_ELEMENT
                        && !cells.isEmpty()
                        && xml.getLocalName().equals("row")) {
                    return true;
                }
            }
            return false;
        } catch (XMLStreamException | RuntimeException malformed) {
            throw book.damaged(malformed);
        }
    }

    private void readCell() throws XMLStreamException {
        String place = Workbook.attribute(xml, "r");
        column = place.isEmpty() ? column + 1 : Objects.checkIndex(column(place), MOST_COLUMNS);
        String type = Workbook.attribute(xml, "t");
        String style = Workbook.attribute(xml, "s");
        String value = null;
        boolean formula = false;
        for (int event = xml.next(); event != XMLStreamReader.END_ELEMENT; event = xml.next()) {
            if (event == XMLStreamReader.START_ELEMENT) {
                String name = xml.getLocalName();
                String text = name.equals("v") || name.equals("f") ? xml.getElementText() : Workbook.text(xml);
                formula |= name.equals("f");
                value = name.equals("is") || (name.equals("v") && (!text.isEmpty() || type.equals("str")))
                        ? text
                        : value;
            }
        }
        if ((value != null || formula) && column < MOST_COLUMNS) {
            int index = style.isEmpty() ? 0 : Integer.parseInt(style);
            while (cells.size() <= column) {
                cells.add(null);
            }
            cells.set(
                    column,
                    new Cell(
                            type.isEmpty() ? "n" : type,
                            value != null && type.equals("s")
                                    ? book.strings.get(Integer.parseInt(value.strip()))
                                    : value,
                            index < book.formats.size() ? book.formats.getInt(index) : 0,
                            formula));
        }
    }

    /** Returns the column of a place such as C7, counted from 0. */
    static int column(String place) {
        int column = 0;
        for (int i = 0; i < place.length() && place.charAt(i) >= 'A'; i++) {
            column = 26 * column + place.charAt(i) - 'A' + 1;
        }
        return column - 1;
    }

    /** Returns the row's number, counted from 1. */
    public int number() {
        return number;
    }

    /** Returns how many columns reach the last cell that has a value. */
    public int width() {
        return cells.size();
    }

    public @Nullable Cell cell(int place) {
        return place < cells.size() ? cells.get(place) : null;
    }
}
