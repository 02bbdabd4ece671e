package dev.rondo.formats.internal.cells;

import dev.rondo.formats.internal.source.BadFile;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds the label that a mistyped one was probably meant to be. */
public final class Spelling {
    private Spelling() {}

    /** Returns a question that names a near miss among the candidates, or nothing. */
    public static String suggest(String typed, Stream<String> candidates) {
        String wanted = simplify(typed);
        double value = LabelOrder.value(typed);
        return candidates
                .filter(label ->
                        Double.isNaN(value) ? isNear(wanted, simplify(label)) : LabelOrder.value(label) == value)
                .min(Comparator.comparing(label -> !simplify(label).equals(wanted)))
                .map(label -> "; did you mean " + BadFile.quote(label) + "?")
                .orElse("");
    }

    private static String simplify(String label) {
        return label.toLowerCase(Locale.ROOT).replace(" ", "").replace("_", "");
    }

    /** Returns whether at most one letter is added, lost or changed, or two neighbours are swapped. */
    public static boolean isNear(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int front = 0;
        while (front < shorter && a.charAt(front) == b.charAt(front)) {
            front++;
        }
        int back = 0;
        while (front + back < shorter && a.charAt(a.length() - 1 - back) == b.charAt(b.length() - 1 - back)) {
            back++;
        }
        int differing = Math.max(a.length(), b.length()) - front - back;
        return differing <= Math.min(1, front + back)
                || (differing == 2
                        && a.length() == b.length()
                        && a.charAt(front) == b.charAt(front + 1)
                        && a.charAt(front + 1) == b.charAt(front));
    }

    /** Returns a whole number without the decimals that pandas gives it, and any other label as it is. */
    public static String withoutDecimals(String label) {
        int end = label.length();
        while (end > 0 && label.charAt(end - 1) == '0') {
            end--;
        }
        if (end < 2 || end == label.length() || label.charAt(end - 1) != '.') {
            return label;
        }
        // Three zeros may be thousands.
        return label.length() - end != 3 && LabelOrder.isInteger(label.substring(0, end - 1))
                ? label.substring(0, end - 1)
                : label;
    }

    /** Returns what the spellings of a label share that differ only in case, spacing, width or a final period. */
    public static String folded(String given) {
        boolean ascii = true;
        for (int at = 0; at < given.length(); at++) {
            ascii &= given.charAt(at) < 0x80;
        }
        String wide = ascii ? given : Normalizer.normalize(given, Normalizer.Form.NFKC);
        String label = wide.length() > 2 && wide.endsWith(".") && Character.isLetter(wide.charAt(wide.length() - 2))
                ? wide.substring(0, wide.length() - 1)
                : wide;
        StringBuilder folded = new StringBuilder();
        char last = ',';
        for (int at = 0; at < label.length(); at++) {
            char c = label.charAt(at) == '_' || Spreadsheets.isBlank(label.charAt(at))
                    ? ' '
                    : Character.toLowerCase(label.charAt(at));
            if (c != ' ' || (last != ' ' && last != ',')) {
                folded.append(c);
                last = c;
            }
        }
        return folded.toString();
    }
}
