package dev.rondo.formats.internal.cells;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Keeps labels text in a spreadsheet: one that could start a formula gets an apostrophe. */
public final class Spreadsheets {
    private static final String FORMULA_STARTS = "=+-@\t\r\n";
    private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

    private Spreadsheets() {}

    public static String guard(String label) {
        return needsGuard(label) ? "'" + label : label;
    }

    /** Returns the label in a cell. Accents are composed, since systems differ in how they save them. */
    public static String label(String cell) {
        return Normalizer.normalize(
                cell.startsWith("'") && needsGuard(cell.substring(1)) ? cell.substring(1) : cell, Normalizer.Form.NFC);
    }

    /** Returns a label as it reads back from a table, which trims every cell. */
    public static String readBack(String label) {
        return label(trim(guard(label)));
    }

    public static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (from < to && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean needsGuard(String label) {
        int at = 0;
        while (at < label.length() && (label.charAt(at) == '\'' || label.charAt(at) == ' ')) {
            at++;
        }
        return at < label.length()
                && FORMULA_STARTS.indexOf(label.charAt(at)) >= 0
                && !NEGATIVE_NUMBER.matcher(label).matches();
    }

    public static boolean isBlank(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
    }
}
