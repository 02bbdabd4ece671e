package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.BadFile;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** A workbook's cell as the text that a table would have for it. */
final class CellText {
    private static final int SECONDS_IN_DAY = 86_400;
    private static final double LAST_DAY = 2_958_465;
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|\\\\.|_.|\\*.|\\[(?![hms]+])[^\\]]*]|general|e[-+]");
    private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");

    private enum Look {
        NUMBER,
        PERCENT,
        DATE,
        TIME
    }

    private final boolean from1904;
    private final Int2ObjectOpenHashMap<Look> looks = new Int2ObjectOpenHashMap<>();

    CellText(boolean from1904) {
        this.from1904 = from1904;
    }

    /** Says why a cell has no value, or returns null. */
    static @Nullable String complaint(Cell cell) {
        String raw = String.valueOf(cell.getRawValue());
        if (cell.getType() == CellType.ERROR
                || (cell.getType() == CellType.FORMULA && ERROR.matcher(raw).matches())) {
            return "holds the error " + BadFile.quote(raw);
        }
        return cell.getType() == CellType.FORMULA && cell.getValue() == null
                ? "has a formula without a saved value; open the workbook in a spreadsheet and save it"
                : null;
    }

    String of(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal stored)) {
            String text = cell.getValue() == null ? "" : cell.getValue().toString();
            // Only a CSV file guards its text with an apostrophe, so this one is part of the label.
            return Spreadsheets.trim(text.startsWith("'") ? Spreadsheets.guard(text) : text);
        }
        double number = stored.doubleValue();
        if (!Double.isFinite(number)) {
            return Double.toString(number);
        }
        Look look = cell.getDataFormatId() == null
                ? Look.NUMBER
                : looks.computeIfAbsent((int) cell.getDataFormatId(), id -> look(id, cell.getDataFormatString()));
        if ((look == Look.DATE || look == Look.TIME) && number >= 0 && number <= LAST_DAY) {
            return moment(Math.round(number * SECONDS_IN_DAY), look);
        }
        // A double's shortest digits are what was typed, where the file may have seventeen.
        BigDecimal shown = (stored.precision() <= 15 ? stored : BigDecimal.valueOf(number))
                .scaleByPowerOfTen(look == Look.PERCENT ? 2 : 0)
                .stripTrailingZeros();
        return (Math.abs(shown.scale()) > 20 ? shown.toString() : shown.toPlainString())
                + (look == Look.PERCENT ? "%" : "");
    }

    private static Look look(int id, @Nullable String format) {
        String code = LITERALS.matcher(String.valueOf(format).toLowerCase(Locale.ROOT))
                .replaceAll("");
        if (id == 9 || id == 10 || code.contains("%")) {
            return Look.PERCENT;
        }
        if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || code.matches("[^yd]*[hs][^yd]*")) {
            return Look.TIME;
        }
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || code.matches(".*[ydm].*")
                ? Look.DATE
                : Look.NUMBER;
    }

    private String moment(long seconds, Look look) {
        long days = seconds / SECONDS_IN_DAY;
        // A time that runs on past midnight, as 24:00 does, has no date.
        boolean dated = look == Look.DATE ? days > 0 || from1904 : days > 31;
        long clock = dated ? seconds % SECONDS_IN_DAY : seconds;
        String time = String.format(Locale.ROOT, "%02d:%02d", clock / 3600, clock / 60 % 60)
                + (clock % 60 == 0 ? "" : String.format(Locale.ROOT, ":%02d", clock % 60));
        // The 1900 system counts a 29 February that never was.
        LocalDate date = from1904
                ? LocalDate.of(1904, 1, 1).plusDays(days)
                : LocalDate.of(1899, 12, days < 60 ? 31 : 30).plusDays(days);
        return !dated ? time : clock == 0 ? date.toString() : date + " " + time;
    }
}
