package dev.rondo.formats.internal.numbered;

import dev.rondo.formats.internal.cells.Lines;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.Numbers;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The lines of PRISM's and Storm's text files as words, without blank lines and comments. */
public final class Words implements Closeable {
    private static final int MOST_COMMENTS = 64;

    public final Source source;
    private final Lines lines;
    private final Numbers numbers;
    private final char commentMark;
    private final List<String> comments = new ArrayList<>();
    private boolean ended;

    public Words(Source source, char commentMark) throws IOException {
        this.source = source;
        this.commentMark = commentMark;
        numbers = new Numbers(source, ' ');
        lines = new Lines(source, new WordSplitter(source, commentMark));
    }

    /** Moves to the next line that has words, and returns whether there is one. */
    public boolean next() throws IOException {
        comments.clear();
        while (lines.next()) {
            if (first(0) != commentMark) {
                return true;
            }
            if (comments.size() == MOST_COMMENTS) {
                comments.remove(0);
            }
            comments.add(word(0).substring(1).strip());
        }
        ended = true;
        numbers.requireNoDoubt();
        return false;
    }

    public boolean ended() {
        return ended;
    }

    /** Returns the comments just above this line. */
    public List<String> comments() {
        return comments;
    }

    public int count() {
        return lines.count();
    }

    public long line() {
        return lines.line();
    }

    public String word(int place) {
        return lines.text(place);
    }

    /** Returns a word's first character, or a space beyond the end of the line. */
    public char first(int place) {
        return place < count() ? lines.chars()[lines.start(place)] : ' ';
    }

    /** Returns the words from a place on, with a space between them. */
    public String rest(int from) {
        return IntStream.range(from, count()).mapToObj(this::word).collect(Collectors.joining(" "));
    }

    public int name(Names names, int place) {
        return names.of(lines.chars(), lines.start(place), lines.start(place) + lines.length(place));
    }

    public int index(int place, String what) throws BadFile {
        int length = lines.length(place);
        long value = length == 0 ? -1 : 0;
        char[] chars = lines.chars();
        for (int i = 0, start = length == 0 ? 0 : lines.start(place);
                i < length && value >= 0 && value <= Limits.COUNT;
                i++) {
            int digit = chars[start + i] - '0';
            value = digit >= 0 && digit <= 9 ? 10 * value + digit : -1;
        }
        if (value < 0 || value > Limits.COUNT) {
            throw error("the " + what + " " + BadFile.quote(word(place))
                    + (value < 0 ? " is not a whole number from 0" : " is above the limit of " + Limits.COUNT));
        }
        return (int) value;
    }

    /** Returns a state's number, which must be below a count. */
    public int state(int place, String what, int states) throws BadFile {
        int state = index(place, what);
        if (state >= states) {
            throw error("the " + what + " " + state + " is not among the " + states + " states of the model");
        }
        return state;
    }

    public double number(int place, String what) throws BadFile {
        if (place >= count()) {
            throw error("the " + what + " is missing; the line is truncated");
        }
        return number(lines.chars(), lines.start(place), lines.length(place), what);
    }

    public double number(String text, String what) throws BadFile {
        return number(text.toCharArray(), 0, text.length(), what);
    }

    private double number(char[] chars, int from, int length, String what) throws BadFile {
        try {
            return numbers.parse(chars, from, length, line());
        } catch (NumberFormatException notNumeric) {
            throw error("the " + what + " " + Numbers.complaint(new String(chars, from, length)));
        }
    }

    /** Refuses a count in a header that the file does not bear out. A negative one was not declared. */
    public void requireCount(long headerLine, int declared, int found, String what) throws BadFile {
        if (declared >= 0 && declared != found) {
            throw source.error(
                    headerLine,
                    "the header declares " + declared + " " + what + " but the file has " + found
                            + (found < declared ? "; it may be truncated" : ""));
        }
    }

    public BadFile error(String reason) {
        return source.error(Math.max(1, line()), reason);
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
