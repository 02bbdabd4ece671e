package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Block;
import dev.rondo.kernels.Tuning;
import java.util.BitSet;

/** A vector cut into equal pieces. They depend on its length alone, so that no result depends on who holds which. */
record Cuts(int size, int piece) {
    /** Values travel in pages of this many. */
    static final int PAGE = 512;

    /** Returns the chunks of a layer: the units in which rows are built, held and swept. */
    static Cuts chunks(int size) {
        int least =
                Math.max(Tuning.FEWEST_IN_CHUNK, Math.min(Tuning.ENOUGH_IN_CHUNK, size / Tuning.ENOUGH_IN_CHUNK + 1));
        return new Cuts(size, Math.max(least, Math.min(4 * Block.FULL_ROWS, size / Tuning.WANTED_CHUNKS + 1)));
    }

    static Cuts pages(int size) {
        return new Cuts(size, PAGE);
    }

    int count() {
        return (size - 1) / piece + 1;
    }

    int from(int number) {
        return (int) Math.min(size, (long) number * piece);
    }

    /** Returns the pieces that overlap some of another cut's. */
    BitSet covering(Cuts other, BitSet others) {
        BitSet pieces = new BitSet();
        others.stream()
                .forEach(number -> pieces.set(other.from(number) / piece, (other.from(number + 1) - 1) / piece + 1));
        return pieces;
    }

    int length(BitSet pieces) {
        return pieces.stream().map(number -> from(number + 1) - from(number)).sum();
    }

    /** Copies some pieces of an array into one that has them end to end. */
    <T> T pack(BitSet pieces, Object whole, T packed) {
        copy(pieces, whole, packed, true);
        return packed;
    }

    void unpack(BitSet pieces, Object packed, Object whole) {
        copy(pieces, whole, packed, false);
    }

    private void copy(BitSet pieces, Object whole, Object packed, boolean packs) {
        for (int first = pieces.nextSetBit(0), at = 0; first >= 0; ) {
            int end = pieces.nextClearBit(first);
            int length = from(end) - from(first);
            System.arraycopy(
                    packs ? whole : packed,
                    packs ? from(first) : at,
                    packs ? packed : whole,
                    packs ? at : from(first),
                    length);
            at += length;
            first = pieces.nextSetBit(end);
        }
    }
}
