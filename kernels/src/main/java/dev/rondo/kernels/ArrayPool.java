package dev.rondo.kernels;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Keeps one copy of arrays with equal contents, and counts the bytes kept. Safe for many threads. */
public final class ArrayPool {
    private static final int SAMPLES = 256;

    private final Map<Key, Object> kept = new ConcurrentHashMap<>();
    private final AtomicLong bytes = new AtomicLong();

    /** Creates an empty pool. */
    public ArrayPool() {}

    /** Returns an equal array that was shared before, or else this one. */
    public int[] share(int[] array) {
        int hash = array.length;
        for (int i = 0; i < array.length; i += stride(array.length)) {
            hash = 31 * hash + array[i];
        }
        return (int[]) keep(new Key(array, hash), (long) Integer.BYTES * array.length);
    }

    /** Returns an equal array that was shared before, or else this one. */
    public char[] share(char[] array) {
        int hash = array.length;
        for (int i = 0; i < array.length; i += stride(array.length)) {
            hash = 31 * hash + array[i];
        }
        return (char[]) keep(new Key(array, hash), (long) Character.BYTES * array.length);
    }

    /** Returns an equal array that was shared before, or else this one. */
    public double[] share(double[] array) {
        int hash = array.length;
        for (int i = 0; i < array.length; i += stride(array.length)) {
            hash = 31 * hash + Double.hashCode(array[i]);
        }
        return (double[]) keep(new Key(array, hash), (long) Double.BYTES * array.length);
    }

    /** Counts the bytes of arrays that are not shared. */
    public void count(long more) {
        bytes.addAndGet(more);
    }

    /** Lets go of the arrays, whose bytes still count. */
    public void forget() {
        kept.clear();
    }

    /** Returns the size of the distinct arrays seen. */
    public long bytes() {
        return bytes.get();
    }

    private static int stride(int length) {
        return (length / SAMPLES) | 1;
    }

    private Object keep(Key key, long size) {
        // A look-up takes no lock, and it is where long arrays are compared.
        Object earlier = kept.get(key);
        earlier = earlier != null ? earlier : kept.putIfAbsent(key, key.array);
        if (earlier != null) {
            return earlier;
        }
        bytes.addAndGet(size);
        return key.array;
    }

    private record Key(Object array, int hash) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && Objects.deepEquals(array, key.array);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
