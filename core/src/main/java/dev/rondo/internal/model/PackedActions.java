package dev.rondo.internal.model;

import dev.rondo.internal.support.Memory;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** An action for each state of each phase, as its place in a list of the distinct ones, in as few bits as that needs. Immutable. */
public final class PackedActions {
    private static final long MARK = 0x526F6E646F504F4CL;
    private static final int VERSION = 1;

    /** The mark, the version, whether it is by step, the two counts, and the checksum. */
    private static final int FIXED_BYTES = 28;

    public final boolean byStep;

    /** How many states come before each phase, and then all. */
    private final long[] starts;

    private final int[] distinct;
    private final int bits;
    private final long[] words;

    private PackedActions(boolean byStep, long[] starts, int[] distinct, long[] words) {
        this.byStep = byStep;
        this.starts = starts;
        this.distinct = distinct;
        this.words = words;
        bits = bitsFor(distinct.length);
    }

    /** A power of two, so that no place lies in two words. */
    private static int bitsFor(int actions) {
        int bits = 1;
        while (actions > 1L << bits) {
            bits *= 2;
        }
        return bits;
    }

    private static long wordsFor(long states, int bits) {
        return (states * bits + Long.SIZE - 1) / Long.SIZE;
    }

    private static long[] starts(int[] sizes) {
        long[] starts = new long[sizes.length + 1];
        for (int phase = 0; phase < sizes.length; phase++) {
            starts[phase + 1] = starts[phase] + sizes[phase];
        }
        return starts;
    }

    /** Reads each action once, in order. */
    public static PackedActions of(int[] sizes, boolean byStep, IntBinaryOperator actions) {
        long[] starts = starts(sizes);
        IntArrayList distinct = new IntArrayList();
        Int2IntOpenHashMap places = new Int2IntOpenHashMap();
        int bits = 1;
        long[] words = widened(new long[0], 0, bits, starts[sizes.length], bits);
        for (int phase = 0; phase < sizes.length; phase++) {
            for (int state = 0; state < sizes[phase]; state++) {
                int action = actions.applyAsInt(phase, state);
                int place = places.getOrDefault(action, distinct.size());
                if (place == distinct.size()) {
                    places.put(action, place);
                    distinct.add(action);
                }
                if (place >= 1L << bits) {
                    words = widened(words, starts[phase] + state, bits, starts[sizes.length], 2 * bits);
                    bits *= 2;
                }
                set(words, starts[phase] + state, bits, place);
            }
        }
        return new PackedActions(byStep, starts, distinct.toIntArray(), words);
    }

    private static long[] widened(long[] words, long used, int bits, long states, int wider) {
        long length = wordsFor(states, wider);
        Memory.require((double) Long.BYTES * (double) length, "the policy");
        long[] copy = new long[Math.toIntExact(length)];
        for (long index = 0; index < used; index++) {
            set(copy, index, wider, get(words, index, bits));
        }
        return copy;
    }

    private static void set(long[] words, long index, int bits, long place) {
        words[(int) (index * bits / Long.SIZE)] |= place << (int) (index * bits % Long.SIZE);
    }

    private static long get(long[] words, long index, int bits) {
        return (words[(int) (index * bits / Long.SIZE)] >>> (int) (index * bits % Long.SIZE)) & ((1L << bits) - 1);
    }

    public int phases() {
        return starts.length - 1;
    }

    public int states(int phase) {
        return (int) (starts[Objects.checkIndex(phase, phases()) + 1] - starts[phase]);
    }

    public int action(int phase, int state) {
        if (phase < 0 || phase >= phases() || state < 0 || state >= states(phase)) {
            throw new IndexOutOfBoundsException("the policy has no action for state " + state + " of "
                    + (byStep ? "step " : "phase ") + phase + "; it is " + this);
        }
        return distinct[(int) get(words, state + starts[phase], bits)];
    }

    @Override
    public String toString() {
        return "a policy for " + starts[phases()] + " states in " + phases() + (byStep ? " step" : " phase")
                + (phases() == 1 ? "" : "s");
    }

    /** Returns the form that docs/formats.md describes. Equal policies have equal bytes. */
    public byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(FIXED_BYTES
                + (long) Integer.BYTES * (phases() + (long) distinct.length)
                + (long) Long.BYTES * words.length));
        out.putLong(MARK)
                .putInt(VERSION)
                .putInt(byStep ? 1 : 0)
                .putInt(phases())
                .putInt(distinct.length);
        IntStream.range(0, phases()).forEach(phase -> out.putInt(states(phase)));
        Arrays.stream(distinct).forEach(out::putInt);
        Arrays.stream(words).forEach(out::putLong);
        return out.putInt(checksum(out.array())).array();
    }

    private static int checksum(byte[] bytes) {
        CRC32 sum = new CRC32();
        sum.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) sum.getValue();
    }

    /** Reads that form, and refuses bytes that are not whole. */
    public static PackedActions fromBytes(byte[] bytes) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (bytes.length < Long.BYTES || in.getLong() != MARK) {
            throw new IOException("these bytes are not a policy that Rondo saved");
        }
        requireWhole(bytes.length >= FIXED_BYTES);
        int version = in.getInt();
        if (version != VERSION) {
            throw new IOException(
                    "it is a policy of version " + version + " or damaged, and this Rondo reads version " + VERSION);
        }
        int byStep = in.getInt();
        int phases = in.getInt();
        int count = in.getInt();
        long left = bytes.length - FIXED_BYTES - (long) Integer.BYTES * (phases + (long) count);
        requireWhole(in.getInt(bytes.length - Integer.BYTES) == checksum(bytes)
                && byStep >>> 1 == 0
                && phases > 0
                && count > 0
                && left >= 0);
        int[] sizes = IntStream.range(0, phases).map(phase -> in.getInt()).toArray();
        int[] distinct = IntStream.range(0, count).map(place -> in.getInt()).toArray();
        long[] starts = starts(sizes);
        int bits = bitsFor(count);
        requireWhole(Arrays.stream(sizes).allMatch(size -> size > 0)
                && starts[phases] <= Byte.SIZE * left
                && left == Long.BYTES * wordsFor(starts[phases], bits));
        long[] words = new long[(int) (left / Long.BYTES)];
        in.asLongBuffer().get(words);
        for (long index = 0; index < starts[phases]; index++) {
            requireWhole(get(words, index, bits) < count);
        }
        return new PackedActions(byStep == 1, starts, distinct, words);
    }

    private static void requireWhole(boolean whole) throws IOException {
        if (!whole) {
            throw new IOException("the policy is damaged or truncated");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackedActions packed
                && byStep == packed.byStep
                && Arrays.equals(starts, packed.starts)
                && Arrays.equals(distinct, packed.distinct)
                && Arrays.equals(words, packed.words);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(distinct) + Arrays.hashCode(words);
    }
}
