package dev.rondo.formats.internal.cells;

import java.util.Currency;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as an accountant writes it, taken apart.
 *
 * @param amount the digits and marks, after a minus if it is negative
 * @param currency its sign or code, or nothing
 */
record Money(String amount, String currency) {
    private static final String CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|[A-Z]{3}|kr\\.?|Fr\\.?|z\u0142|K\u010d|Ft)";
    private static final Pattern PARTS = Pattern.compile("([-+(]?)\\h*(" + CURRENCY
            + "?)\\h*([-+(]?)\\h*([\\d.,].*?(?<=[\\d.,])|-)\\h*([-)]?)\\h*(" + CURRENCY + "?)\\h*(\\)?)");

    static Money of(String cell) {
        Matcher parts = PARTS.matcher(cell);
        if (!parts.matches()) {
            throw new NumberFormatException();
        }
        String currency = parts.group(2) + parts.group(6);
        String signs = parts.group(1) + parts.group(3) + parts.group(5) + parts.group(7);
        boolean unknownCode = currency.matches("[A-Z]{3}")
                && Currency.getAvailableCurrencies().stream()
                        .noneMatch(known -> known.getCurrencyCode().equals(currency));
        // A dash beside a currency is the accountant's zero.
        boolean dash = parts.group(4).equals("-");
        if (unknownCode || !List.of("", "+", "-", "()").contains(signs) || (dash && currency.isEmpty())) {
            throw new NumberFormatException();
        }
        return new Money(dash ? "0" : (signs.isEmpty() || signs.equals("+") ? "" : "-") + parts.group(4), currency);
    }
}
