package dev.rondo.formats.internal.source;

import java.io.IOException;
import java.io.InputStream;

/** A stream whose every read and skip goes through the one method for blocks. */
abstract class BlockStream extends InputStream {
    @Override
    public abstract int read(byte[] buffer, int offset, int most) throws IOException;

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
    }
}
