package dev.rondo.formats.internal.workbook;

import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Checks a workbook's parts, and finds its merged cells, which a sheet lists only after its rows. */
public final class WorkbookParts {
    private static final Pattern MERGED =
            Pattern.compile("mergeCell\\s+ref=\"([A-Z]{1,3})(\\d{1,7}):[A-Z]{1,3}(\\d{1,7})\"");
    private static final int BYTES_PER_TEXT_BYTE = 3;

    /** Cells of one column that show the value of the first. */
    public record Merged(int column, int firstRow, int lastRow) {}

    private WorkbookParts() {}

    /** An archive of arrays starts with one, and so is not opened twice. */
    public static boolean isWorkbook(Source source) throws IOException {
        if (!source.startsWith("504b0304") || source.startAsText(128).contains(".npy")) {
            return false;
        }
        try (ZipFile zip = open(source)) {
            if (zip.getEntry("content.xml") != null || zip.getEntry("xl/workbook.bin") != null) {
                throw source.error("it is an OpenDocument or binary workbook; save it as .xlsx or CSV");
            }
            return zip.getEntry("[Content_Types].xml") != null;
        }
    }

    static ZipFile open(Source source) throws IOException {
        return new ZipFile(source.file().toFile(), StandardCharsets.ISO_8859_1);
    }

    /** Refuses parts that are damaged, or that inflate beyond the limits. */
    static void check(Source source) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long size = Files.size(source.file());
        long total = 0;
        try (ZipFile zip = open(source)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                long before = total;
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    for (int got = in.read(buffer); got >= 0; got = in.read(buffer)) {
                        total += got;
                        Limits.requireInflation(source.path, total, size);
                    }
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw source.error(
                                BadFile.quote(entry.getName()) + " is damaged: it does not match its checksum");
                    }
                }
                if (entry.getName().contains("sharedStrings")) {
                    Limits.requireMemory(
                            source.path, (double) BYTES_PER_TEXT_BYTE * (double) (total - before), "its text");
                }
            }
        }
    }

    /** Returns a sheet's merged cells by their first row. It reads in pieces that end with a tag, so that a large sheet is never held. */
    public static List<Merged> merged(Workbook book, Workbook.Tab tab) throws IOException {
        List<Merged> found = new ArrayList<>();
        try (InputStream in = book.bytes(tab.part())) {
            String rest = "";
            for (byte[] piece = in.readNBytes(1 << 16); piece.length > 0; piece = in.readNBytes(1 << 16)) {
                String text = rest + new String(piece, StandardCharsets.ISO_8859_1);
                int end = Math.max(text.lastIndexOf('>') + 1, rest.length());
                if (text.contains("mergeCell")) {
                    MERGED.matcher(text.substring(0, end))
                            .results()
                            .forEach(range -> found.add(new Merged(
                                    SheetRows.column(range.group(1)),
                                    Integer.parseInt(range.group(2)),
                                    Integer.parseInt(range.group(3)))));
                }
                rest = text.substring(end);
            }
        }
        found.sort(Comparator.comparingInt(Merged::firstRow));
        return found;
    }
}
