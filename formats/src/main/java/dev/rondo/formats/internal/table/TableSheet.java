package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.Lines;
import dev.rondo.formats.internal.cells.Numbers;
import dev.rondo.formats.internal.cells.Sheet;
import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.Source;
import dev.rondo.formats.internal.workbook.WorkbookParts;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A table as people save it, as text or in a workbook, row by row below its header. */
public final class TableSheet implements Sheet {
    static final int ABSENT = -1;

    final Lines lines;
    final Page page;
    private final Source source;
    private final Header header;
    private final Numbers numbers;
    private final Map<Column, Integer> places;
    private final Map<Column, String> above = new EnumMap<>(Column.class);
    private int[] used;
    private int[] others = {};
    private boolean noted;
    private boolean filled;
    private char[] repeatedCell = {};
    private double repeated;

    /** Opens a table that must have the {@code required} columns and may have the {@code optional} ones. */
    public TableSheet(Source source, List<Column> required, List<Column> optional) throws IOException {
        this(source, find(source, new Header.Wanted(required, optional)));
    }

    static Page find(Source source, Header.Wanted wanted) throws IOException {
        return WorkbookParts.isWorkbook(source) ? WorkbookSplitter.open(source, wanted) : Page.ofText(source, wanted);
    }

    TableSheet(Source source, Page page) throws IOException {
        this.source = source;
        this.page = page;
        header = page.header();
        places = new EnumMap<>(header.places());
        used = usedPlaces();
        numbers = new Numbers(source, page.separator());
        lines = new Lines(source, page.lines());
        if (header.doubt() != null) {
            lines.close();
            throw source.error(
                    header.line(),
                    header.doubt() + "; with " + source.options.named("column")
                            + ", name the one that is meant, or one to skip");
        }
    }

    /** Returns whether a file is a workbook. */
    public static boolean isWorkbook(Source source) throws IOException {
        return WorkbookParts.isWorkbook(source);
    }

    private int[] usedPlaces() {
        return places.values().stream().mapToInt(Integer::intValue).toArray();
    }

    List<String> names() {
        return header.names();
    }

    String quoted(int place) {
        return BadFile.quote(names().get(place));
    }

    /** Returns the places of the columns that have a header and no use, unless the caller has said to skip them. */
    int[] skipped() {
        return IntStream.range(0, names().size())
                .filter(place -> !places.containsValue(place)
                        && !names().get(place).isEmpty()
                        && !Header.isSkipped(names().get(place), source.options))
                .toArray();
    }

    void takeAsPhase(int place) {
        places.put(Column.PHASE, place);
        used = usedPlaces();
        source.note("the column " + quoted(place) + " is taken as the phase");
    }

    @Override
    public void findPhase() throws BadFile {
        int[] likely = Arrays.stream(skipped())
                .filter(place -> !has(Column.PHASE) && new Heading(names().get(place)).mayNameAPhase())
                .toArray();
        if (likely.length > 1) {
            throw headerError("either of the columns " + quoted(likely[0]) + " and " + quoted(likely[1])
                    + " may be the phase; say which with " + source.options.named("column"));
        }
        if (likely.length == 1) {
            takeAsPhase(likely[0]);
        }
    }

    /** Returns a column's place among the cells, or {@link #ABSENT}. */
    int place(Column column) {
        return places.getOrDefault(column, ABSENT);
    }

    @Override
    public boolean has(Column column) {
        return places.containsKey(column);
    }

    @Override
    public boolean hasNamedValue() {
        String given = source.options.columns.get(Column.VALUE);
        return given != null && names().stream().anyMatch(name -> Header.isCalled(name, given));
    }

    /** Notes the skipped columns, once. */
    void noteSkipped() {
        // A solution serves as a policy or as values, and its other columns are no surprise.
        List<String> unused = noted
                ? List.of()
                : Arrays.stream(skipped()).mapToObj(names()::get).toList();
        if (!unused.isEmpty() && (has(Column.NEXT_STATE) || !names().containsAll(List.of("value", "lower", "upper")))) {
            source.note("these columns were not used: " + BadFile.list(unused));
        }
        unused.stream()
                .filter(name -> has(Column.NEXT_STATE) && new Heading(name).rank(Column.DURATION) != Heading.NO_MATCH)
                .forEach(name -> source.note("every step counts as one unit of time; to use " + BadFile.quote(name)
                        + ", name it as the duration with " + source.options.named("column")));
        for (Map.Entry<Column, Integer> taken :
                noted ? Set.<Map.Entry<Column, Integer>>of() : header.places().entrySet()) {
            int rank = new Heading(names().get(taken.getValue())).rank(taken.getKey());
            boolean ends = taken.getKey() == Column.TERMINATED;
            if (!source.options.columns.containsKey(taken.getKey())
                    && (ends ? rank > 0 && !source.options.ignoresEnds : rank >= Heading.LAST_RESORT)) {
                source.note("the column " + quoted(taken.getValue())
                        + (ends
                                ? " is taken to say that a transition ends the process"
                                : " is taken as the " + taken.getKey()));
            }
        }
        noted = true;
    }

    /** Notes, once, that an empty cell stood for the one above. */
    void noteFilled(int place) {
        if (!filled) {
            source.note("an empty " + quoted(place) + " cell, first on line " + lines.line()
                    + ", was read as the one above it");
        }
        filled = true;
    }

    /** Refuses values whose header calls them costs in a model of rewards, or the reverse. */
    public void requireSense(boolean costs) throws BadFile {
        int sense = source.options.columns.containsKey(Column.VALUE)
                ? 0
                : new Heading(names().get(place(Column.VALUE))).sense();
        if (sense == (costs ? 1 : -1)) {
            String numbers = costs ? "costs" : "rewards";
            if (!(costs ? source.options.minimizes : source.options.maximizes)) {
                throw headerError("the column " + quoted(place(Column.VALUE))
                        + (costs ? " holds rewards" : " holds costs") + ", but the model has " + numbers
                        + "; negate it and call it value, or name it as the value with "
                        + source.options.named("column"));
            }
            source.note("the numbers of " + quoted(place(Column.VALUE)) + " are taken as " + numbers
                    + ", as the model's are");
        }
    }

    /** Keeps a second reading from repeating the notes of the first. */
    void keepQuiet() {
        noted = true;
    }

    @Override
    public boolean next() throws IOException {
        noteSkipped();
        while (lines.next()) {
            if (page.rowNames()) {
                lines.shift();
            }
            if (lines.line() > header.line() && !isEmpty()) {
                requireFullRow();
                return true;
            }
        }
        numbers.requireNoDoubt();
        return false;
    }

    private boolean isEmpty() {
        for (int place : used) {
            if (lines.length(place) > 0) {
                return false;
            }
        }
        return true;
    }

    private void requireFullRow() throws BadFile {
        for (int place = names().size(); place < lines.count(); place++) {
            if (lines.length(place) > 0) {
                throw error("the row has " + lines.count() + " cells but the header has " + names().size()
                        + "; a cell that holds the separator, such as a decimal comma, needs quotes");
            }
        }
        for (int place : used) {
            if (place >= lines.count()) {
                throw error("the " + quoted(place) + " cell is missing; the row or the file is truncated");
            }
        }
    }

    BadFile empty(int place) {
        return error("the " + quoted(place) + " cell is empty");
    }

    /** An empty phase or state is that of the row above, as under a merged cell. */
    @Override
    public String label(Column column) throws BadFile {
        String label = lines.length(place(column)) > 0
                ? Spreadsheets.label(lines.text(place(column)))
                : column == Column.ACTION ? null : above.get(column);
        if (label == null) {
            throw empty(place(column));
        }
        if (lines.length(place(column)) == 0) {
            noteFilled(place(column));
        }
        above.put(column, label);
        return label;
    }

    @Override
    public List<String> otherColumns() {
        keepQuiet();
        others = skipped();
        return Arrays.stream(others).mapToObj(names()::get).toList();
    }

    @Override
    public String other(int column) {
        return Spreadsheets.label(lines.text(others[column]));
    }

    @Override
    public double number(Column column) throws BadFile {
        return number(place(column));
    }

    double number(int place) throws BadFile {
        if (lines.length(place) == 0) {
            throw empty(place);
        }
        try {
            return numbers.parse(lines.chars(), lines.start(place), lines.length(place), lines.line());
        } catch (NumberFormatException notNumeric) {
            throw error("the " + names().get(place) + " " + Numbers.complaint(lines.text(place)));
        }
    }

    /** Reads one end of an interval in the row in hand. */
    double number(String text) throws BadFile {
        try {
            return numbers.parse(text.toCharArray(), 0, text.length(), lines.line());
        } catch (NumberFormatException notNumeric) {
            throw error("the end of an interval " + Numbers.complaint(text));
        }
    }

    /** Returns a number, or 1 for a cell that says true and 0 for one that says false. */
    double numberOrFlag(int place) throws BadFile {
        char first = Character.toLowerCase(lines.chars()[lines.start(place)]);
        return (first == 't' || first == 'f' || first == 'y' || first == 'n')
                        && lines.text(place).matches("(?i)true|false|yes|no")
                ? (flag(place) ? 1 : 0)
                : number(place);
    }

    /** Does the same for the one column whose cell is mostly that of the row above, as a choice's reward is. */
    double repeatedNumber(int place) throws BadFile {
        int from = lines.start(place);
        int to = from + lines.length(place);
        if (!Arrays.equals(lines.chars(), from, to, repeatedCell, 0, repeatedCell.length)) {
            repeated = number(place);
            repeatedCell = Arrays.copyOfRange(lines.chars(), from, to);
        }
        return repeated;
    }

    /** Returns whether a cell is in the form in which Java prints a double. */
    boolean isAsPrinted(int place) {
        char[] chars = lines.chars();
        int end = lines.start(place) + lines.length(place);
        int point = lines.start(place);
        while (point < end && chars[point] != '.') {
            point++;
        }
        int exponent = point;
        while (++exponent < end && chars[exponent] != 'E') {
            if (chars[exponent] < '0' || chars[exponent] > '9') {
                return false;
            }
        }
        return point < end - 1 && (chars[exponent - 1] != '0' || exponent == point + 2);
    }

    /** Returns a cell that says yes or no. An empty one says no. */
    boolean flag(int place) throws BadFile {
        return switch (lines.text(place).toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1", "1.0", "1,0", "x", "wahr", "vrai" -> true;
            case "false", "f", "no", "n", "0", "0.0", "0,0", "", "falsch", "faux" -> false;
            default ->
                throw error("the " + names().get(place) + " " + BadFile.quote(lines.text(place))
                        + " is neither true nor false; " + source.options.named("column") + " can skip the column");
        };
    }

    @Override
    public BadFile error(String reason) {
        return source.error(Math.max(lines.line(), header.line()), reason);
    }

    BadFile headerError(String reason) {
        return source.error(header.line(), reason);
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
