package dev.rondo.formats.internal.phases;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A phase's label taken apart.
 *
 * @param seconds its first time of day, or NaN
 * @param offset the seconds by which that is ahead of UTC, or NaN
 * @param numbers its other runs of digits
 * @param texts the text before each of those, and after the last, in plain letters
 * @param isSpan whether it has a further time of day
 */
record LabelParts(double seconds, double offset, List<String> numbers, List<String> texts, boolean isSpan) {
    /** After hours and minutes alone, a minus more often starts the end of a span than an offset. */
    private static final Pattern CLOCK = Pattern.compile("(?<iso>(?<=\\d)t)?(?<![\\d.])(?<hour>\\d{1,2})"
            + "(?:[:h](?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?(?!\\d)|(?:\\.(?<dotted>\\d\\d))?(?=\\h*[ap]\\.?m\\b))"
            + "(?:\\h*(?<half>[ap])\\.?m\\b\\.?)?(?:z\\b|\\h?(?:utc|gmt)?(?<sign>[-+])(?<ahead>\\d\\d):?(?<minutes>\\d\\d)(?![\\d:]|\\h*[ap]\\.?m\\b))?"
            + "|\\b(?<bare>[ap])m\\b");

    private static final Pattern NUMBER = Pattern.compile("([0-9]+)(?:(?:st|nd|rd|th|er)\\b)?");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}]+");

    static LabelParts of(String label) {
        String plain = CalendarNames.plain(label);
        Matcher clock = CLOCK.matcher(plain);
        boolean timed = clock.find();
        String sign = timed ? clock.group("sign") : null;
        boolean ahead =
                sign != null && (sign.equals("+") || clock.group("second") != null || clock.group("iso") != null);
        double seconds = timed ? seconds(clock) : Double.NaN;
        double offset = ahead
                ? ("+".equals(sign) ? 60 : -60) * (60 * number(clock, "ahead") + number(clock, "minutes"))
                : Double.NaN;
        LabelParts parts = new LabelParts(
                seconds,
                offset,
                new ArrayList<>(),
                new ArrayList<>(),
                (sign != null && !ahead) || (timed && clock.find()));
        String text = clock.replaceAll(" ");
        int end = 0;
        for (Matcher number = NUMBER.matcher(text); number.find(); end = number.end()) {
            parts.numbers.add(number.group(1));
            parts.texts.add(text.substring(end, number.start()));
        }
        parts.texts.add(text.substring(end));
        return parts;
    }

    private static double seconds(Matcher clock) {
        String half = clock.group("half") != null ? clock.group("half") : clock.group("bare");
        double hour = half == null ? number(clock, "hour") : number(clock, "hour") % 12 + (half.equals("p") ? 12 : 0);
        return 3600 * hour + 60 * (number(clock, "minute") + number(clock, "dotted")) + number(clock, "second");
    }

    private static double number(Matcher clock, String group) {
        return clock.group(group) == null ? 0 : Double.parseDouble(clock.group(group));
    }

    double number(int place) {
        return Double.parseDouble(numbers.get(place));
    }

    /** Returns the words before a number, or after the last. */
    List<String> words(int place) {
        return WORD.matcher(texts.get(place)).results().map(MatchResult::group).toList();
    }
}
