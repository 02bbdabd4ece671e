package dev.rondo.formats.internal.cells;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.CharBuffer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one file's numbers as people write them, and notices any that could mean two things. */
public final class Numbers {
    /** The separator of a file whose numbers are stored as such, with a decimal point. */
    public static final char TYPED = 0;

    private static final int POINT = 0;
    private static final int COMMA = 1;
    private static final int LONGEST = 1100;
    private static final int LONGEST_IN_DOUBT = "-123.456".length();
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern IN_DOUBT = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED = Pattern.compile(
            "[-+]?[1-9]\\d{0,2}(?=([.,' \u00A0\u202F\u2009\u2019]))(\\1\\d{3}|(?:,\\d\\d)+,\\d{3})(\\1\\d{3})*((?!\\1)[.,]\\d+)?");

    private final Source source;
    private final char separator;

    /** For each mark, whether some number can only have used it for decimals, or only for thousands. */
    private final boolean[] decimal = new boolean[2];

    private final boolean[] grouping = new boolean[2];

    /** For each mark, whether it stands before three digits in a sum of money, which seldom has three decimals. */
    private final boolean[] inMoney = new boolean[2];

    private final String[] doubtful = {"", ""};
    private final long[] doubtfulLine = new long[2];
    private String currency = "";
    private boolean grouped;

    /** Takes what separates the file's cells, which hints at the usual decimal mark. */
    public Numbers(Source source, char separator) {
        this.source = source;
        this.separator = separator;
    }

    /** Says why a cell is not a number. */
    public static String complaint(String cell) {
        boolean interval = cell.startsWith("[") || cell.contains("..");
        return BadFile.quote(cell)
                + (interval
                        ? " is an interval, which only a probability may be, in the form [low,high]"
                        : " is not a number");
    }

    public double parse(char[] chars, int from, int length, long line) throws BadFile {
        if (length > LONGEST) {
            throw new NumberFormatException();
        }
        int marks = 0;
        int markAt = 0;
        for (int i = from; i < from + length; i++) {
            char c = chars[i];
            if (c < '0' || c > '9') {
                if (c == '.' || c == ',') {
                    marks++;
                    markAt = i;
                } else if ((c != '-' && c != 'e' && c != 'E' && c != '+') || i == from + length - 1) {
                    return unusual(new String(chars, from, length), line);
                }
            }
        }
        if (marks > 1) {
            return unusual(new String(chars, from, length), line);
        }
        if (marks == 0) {
            return JavaDoubleParser.parseDouble(chars, from, length);
        }
        char given = chars[markAt];
        int mark = given == '.' ? POINT : COMMA;
        if (length > LONGEST_IN_DOUBT
                || from + length - markAt != 4
                || chars[from] == '0'
                || !IN_DOUBT.matcher(CharBuffer.wrap(chars, from, length)).matches()) {
            decimal[mark] = true;
        } else if (given == source.thousandsMark) {
            noteGrouped(new String(chars, from, length));
            return Double.parseDouble(new String(chars, from, length).replace(String.valueOf(given), ""));
        } else if (doubtful[mark].isEmpty()) {
            doubtful[mark] = new String(chars, from, length);
            doubtfulLine[mark] = line;
        }
        chars[markAt] = '.';
        try {
            return JavaDoubleParser.parseDouble(chars, from, length);
        } finally {
            chars[markAt] = given;
        }
    }

    private double unusual(String cell, long line) throws BadFile {
        String text = cell.replace('\u2212', '-').replace('\u2013', '-');
        int slash = text.indexOf('/');
        if (slash > 0) {
            return fraction(
                    text.substring(0, slash).strip(), text.substring(slash + 1).strip(), line);
        }
        if (text.endsWith("%")) {
            double share = plain(text.substring(0, text.length() - 1).replaceFirst("\\h+$", ""), line);
            return Double.isFinite(share) ? percent(share) : Double.NaN;
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity", "\u221e" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity", "-\u221e" -> Double.NEGATIVE_INFINITY;
            default -> money(Money.of(text), line);
        };
    }

    /** Moving the decimal point gives 7% the very same double as 0.07. */
    public static double percent(double share) {
        return Double.isFinite(share)
                ? BigDecimal.valueOf(share).scaleByPowerOfTen(-2).doubleValue()
                : share;
    }

    private double fraction(String above, String below, long line) throws BadFile {
        double numerator = plain(above, line);
        double denominator = plain(below, line);
        boolean beyondDoubles = Double.isInfinite(numerator) || Double.isInfinite(denominator);
        return beyondDoubles && denominator != 0 && (above + below).matches("-?\\d+")
                ? new BigDecimal(above)
                        .divide(new BigDecimal(below), MathContext.DECIMAL128)
                        .doubleValue()
                : numerator / denominator;
    }

    private double money(Money money, long line) throws BadFile {
        if (!money.currency().isEmpty()) {
            if (!currency.isEmpty() && !currency.equals(money.currency())) {
                throw source.error(
                        line,
                        "there are amounts in both " + currency + " and " + money.currency() + "; use one currency");
            }
            currency = money.currency();
        }
        String amount = money.amount();
        if (IN_DOUBT.matcher(amount).matches()) {
            inMoney[amount.indexOf('.') >= 0 ? POINT : COMMA] |=
                    !money.currency().isEmpty();
            return plain(amount, line);
        }
        Matcher groups = GROUPED.matcher(amount);
        if (!groups.matches()) {
            return plain(amount, line);
        }
        String mark = groups.group(1);
        noteGrouped(amount);
        grouping[POINT] |= mark.equals(".");
        grouping[COMMA] |= mark.equals(",");
        return plain(amount.replace(mark, ""), line);
    }

    private void noteGrouped(String number) {
        if (!grouped) {
            source.note(BadFile.quote(number) + " was read with a mark for thousands");
        }
        grouped = true;
    }

    private double plain(String part, long line) throws BadFile {
        String text = part.strip();
        if (!PLAIN.matcher(text).matches() || text.matches(".*[eE][-+]?\\d{6,}")) {
            throw new NumberFormatException();
        }
        return parse(text.toCharArray(), 0, text.length(), line);
    }

    /** Settles what a number such as 1,234 means from the rest of the file, and refuses it where that cannot be done. */
    public void requireNoDoubt() throws IOException {
        for (int mark = POINT; mark <= COMMA; mark++) {
            if (doubtful[mark].isEmpty() || (separator == TYPED && mark == POINT)) {
                continue;
            }
            boolean hinted = separator == ',' || separator == ';';
            boolean usual = (separator == ';') == (mark == COMMA);
            boolean groups = grouping[mark] || (inMoney[mark] && (decimal[1 - mark] || (hinted && !usual)));
            if (groups && !decimal[mark] && source.thousandsMark == 0) {
                source.thousandsMark = mark == POINT ? '.' : ',';
                throw new Source.Again();
            }
            if (grouping[mark] || decimal[1 - mark] || !(decimal[mark] || (usual && !inMoney[mark]))) {
                throw source.error(
                        doubtfulLine[mark],
                        BadFile.quote(doubtful[mark]) + " is ambiguous: its " + (mark == POINT ? "point" : "comma")
                                + " may mark decimals or thousands; use one decimal mark throughout and none for thousands");
            }
            if (!decimal[mark] && separator != ',' && separator != ' ') {
                source.note(BadFile.quote(doubtful[mark]) + " was read with a decimal "
                        + (mark == POINT ? "point" : "comma") + ", not as thousands");
            }
        }
    }
}
