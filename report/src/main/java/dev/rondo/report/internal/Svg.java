package dev.rondo.report.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A figure with a plot area and labelled edges. All text goes through {@link #escape}. */
final class Svg {
    static final int LEFT = 76;
    static final int TOP = 10;
    static final int WIDTH = 800;

    /** Colours that stay apart for most kinds of colour blindness. */
    static final List<String> COLOURS =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555", "#c9b800");

    private static final int MARGIN = 44;
    private static final int LONGEST_LABEL = 12;

    final int height;
    private final StringBuilder body = new StringBuilder();

    Svg(int height) {
        this.height = height;
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    static String shorten(String label, int longest) {
        return label.codePointCount(0, label.length()) > longest
                ? label.substring(0, label.offsetByCodePoints(0, longest - 1)) + "…"
                : label;
    }

    /** Returns at most {@code most} of {@code count} indices, evenly spread from the first to the last. */
    static int[] spread(int count, int most) {
        return count <= most
                ? IntStream.range(0, count).toArray()
                : IntStream.range(0, most)
                        .map(i -> (int) ((count - 1L) * i / (most - 1)))
                        .toArray();
    }

    /** Returns the places, among consecutive whole numbers from {@code first}, of at most about {@code most} round ones. */
    static int[] roundPlaces(int count, long first, int most) {
        long step = 1;
        for (int turn = 0; count > step * most; turn++) {
            step = turn % 3 == 1 ? step * 5 / 2 : step * 2;
        }
        long stride = step;
        return LongStream.iterate(Math.floorMod(-first, stride), place -> place < count, place -> place + stride)
                .mapToInt(place -> (int) place)
                .toArray();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    void add(String format, Object... values) {
        body.append(String.format(Locale.ROOT, format, values));
    }

    /** Labels a place on the left edge, given as a share of the height from the top. */
    void leftLabel(double share, String label) {
        add(
                "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                LEFT - 8, TOP + share * height + 4, escape(shorten(label, LONGEST_LABEL)));
    }

    /** Labels a place on the bottom edge, given as a share of the width. */
    void bottomLabel(double share, String label) {
        double x = LEFT + share * WIDTH;
        add(
                "<path class=\"tick\" d=\"M%.1f %dv4\"/><text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                x, TOP + height, x, TOP + height + 17, escape(shorten(label, LONGEST_LABEL + 4)));
    }

    String finish(String title, String bottomAxis) {
        add(
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                LEFT + WIDTH / 2, TOP + height + 36, bottomAxis);
        return "<svg role=\"img\" aria-label=\"" + title + "\" viewBox=\"0 0 " + (LEFT + WIDTH + MARGIN) + " "
                + (TOP + height + (bottomAxis.isEmpty() ? MARGIN / 2 : MARGIN)) + "\">" + body + "</svg>";
    }

    static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    static String key(String colour, String label) {
        return "<span><i style=\"background:" + colour + "\"></i>" + escape(label) + "</span>";
    }

    /** Returns where one of some equal parts of a count begins. */
    static int edge(int part, int parts, int count) {
        return (int) ((long) count * part / parts);
    }
}
