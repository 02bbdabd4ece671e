package dev.rondo.formats.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** How a file is compressed. */
enum Packing {
    NONE,
    GZIP,
    XZ,
    BZIP2;

    private static final int TAR_MARK = 257;

    static Packing of(byte[] start) {
        boolean bzip2 = Source.startsWith(start, "425a68")
                && start.length > 9
                && Source.startsWith(Arrays.copyOfRange(start, 4, 10), "314159265359");
        return Source.startsWith(start, "1f8b")
                ? GZIP
                : Source.startsWith(start, "fd377a585a00") ? XZ : bzip2 ? BZIP2 : NONE;
    }

    InputStream unpack(InputStream packed) throws IOException {
        return this == NONE
                ? packed
                : this == GZIP ? new GZIPInputStream(packed, 1 << 14) : Libraries.unpack(this, packed);
    }

    static boolean isTar(byte[] head) {
        return head.length > 2 * TAR_MARK
                && new String(head, TAR_MARK, 5, StandardCharsets.ISO_8859_1).equals("ustar")
                && head[TAR_MARK - 1] == 0;
    }

    /** What needs a library, which other files do not wait to load. */
    static final class Libraries {
        private Libraries() {}

        private static InputStream unpack(Packing packing, InputStream packed) throws IOException {
            return packing == XZ
                    ? new XZInputStream(packed, Limits.XZ_KIB)
                    : new BZip2CompressorInputStream(packed, true);
        }

        /** Returns the name of a tar archive's first file. */
        static String firstName(InputStream tar) throws IOException {
            return firstFile(new TarArchiveInputStream(tar)).getName();
        }

        /** Returns the bytes of a tar archive's first file. */
        static InputStream first(InputStream tar) throws IOException {
            TarArchiveInputStream entries = new TarArchiveInputStream(tar);
            firstFile(entries);
            return entries;
        }

        private static TarArchiveEntry firstFile(TarArchiveInputStream entries) throws IOException {
            for (TarArchiveEntry entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
                if (entry.isFile()) {
                    return entry;
                }
            }
            throw new IOException("the tar archive holds no file");
        }
    }
}
