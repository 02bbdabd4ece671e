package dev.rondo.formats.internal.source;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * How a file's text is encoded.
 *
 * @param markLength the bytes of the byte-order mark before it
 * @param guessed whether nothing but habit says so
 */
record Encoding(Charset charset, int markLength, boolean guessed) {
    static Encoding of(byte[] head, @Nullable Charset given) {
        String[][] marks = {
            {"efbbbf", "UTF-8"},
            {"fffe0000", "UTF-32LE"},
            {"0000feff", "UTF-32BE"},
            {"fffe", "UTF-16LE"},
            {"feff", "UTF-16BE"}
        };
        for (String[] mark : marks) {
            if (Source.startsWith(head, mark[0])) {
                return new Encoding(Charset.forName(mark[1]), mark[0].length() / 2, false);
            }
        }
        if (given != null) {
            return new Encoding(given, 0, false);
        }
        // Without a mark, UTF-16 shows in the zero halves of its digits and separators.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        return Math.max(zeros[0], zeros[1]) > head.length / 8
                ? new Encoding(zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE, 0, false)
                : new Encoding(StandardCharsets.UTF_8, 0, true);
    }
}
