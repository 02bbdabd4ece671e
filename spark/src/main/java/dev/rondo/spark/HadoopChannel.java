package dev.rondo.spark;

import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;

/** One of Hadoop's streams as a channel that only reads. */
final class HadoopChannel implements SeekableByteChannel {
    /** A builder that reads by range has no end of its own, so its stream is closed once nothing refers to it. */
    private static final Cleaner CLEANER = Cleaner.create();

    private final Cleaner.Cleanable closing;
    private final long size;
    private final FSDataInputStream in;
    private final byte[] bytes = new byte[1 << 18];
    private long position;
    private boolean open = true;

    HadoopChannel(long size, FSDataInputStream in) {
        this.size = size;
        this.in = in;
        closing = CLEANER.register(this, () -> IOUtils.closeStream(in));
    }

    @Override
    public synchronized int read(ByteBuffer buffer) throws IOException {
        if (position >= size) {
            return -1;
        }
        int count = (int) Math.min(Math.min(bytes.length, buffer.remaining()), size - position);
        in.seek(position);
        in.readFully(bytes, 0, count);
        buffer.put(bytes, 0, count);
        position += count;
        return count;
    }

    @Override
    public synchronized long position() {
        return position;
    }

    @Override
    public synchronized SeekableByteChannel position(long next) {
        position = next;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int write(ByteBuffer buffer) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long length) {
        throw new NonWritableChannelException();
    }

    @Override
    public synchronized boolean isOpen() {
        return open;
    }

    @Override
    public synchronized void close() {
        open = false;
        closing.clean();
    }
}
