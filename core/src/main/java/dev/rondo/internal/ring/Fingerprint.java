package dev.rondo.internal.ring;

import it.unimi.dsi.fastutil.HashCommon;
import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.function.ObjIntConsumer;

/**
 * Numbers that tell rows apart whatever their layout. Those of a layer are the sums of its states', so pieces add up.
 *
 * @param plain what releases up to 0.3.0 have in place of {@code present}, since they summed rewards in floating point
 */
public record Fingerprint(long present, long plain) implements Serializable {
    public static final Fingerprint NONE = new Fingerprint(0, 0);

    Fingerprint plus(Fingerprint other) {
        return new Fingerprint(present + other.present, plain + other.plain);
    }

    public Fingerprint with(long more) {
        return new Fingerprint(mix(present, more), mix(plain, more));
    }

    public static long mix(long hash, long more) {
        return Long.rotateLeft((hash ^ more) * 0x9E3779B97F4A7C15L, 29) + more;
    }

    /** Returns the fingerprint of a layer's blocks, and tells {@code targets} of each row's, as far as its width. */
    public static Fingerprint of(Layer layer, ObjIntConsumer<int[]> targets) {
        long present = sum(layer, false, targets);
        return new Fingerprint(present, layer.hasOtherPlainSums() ? sum(layer, true, (read, width) -> {}) : present);
    }

    private static long sum(Layer layer, boolean plain, ObjIntConsumer<int[]> targets) {
        Cursor row = new Cursor(layer);
        long sum = 0;
        for (int state = layer.blocks()[0].first(), end = state + layer.size(); state < end; state++) {
            long hash = state;
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                hash = mix(
                        mix(hash, row.action()),
                        Double.doubleToRawLongBits((plain ? row.plainReward() : row.reward()) + 0.0));
                for (int k = 0; k < row.width; k++) {
                    hash = mix(hash + row.targets[k], Double.doubleToRawLongBits(row.weights[k]));
                }
                targets.accept(row.targets, row.width);
            }
            sum += HashCommon.murmurHash3(hash);
        }
        return sum;
    }

    public static Fingerprint of(Ring ring) {
        IdentityHashMap<Layer, Fingerprint> known = new IdentityHashMap<>();
        Fingerprint hash = new Fingerprint(ring.period(), ring.period());
        for (int phase = 0; phase < ring.period(); phase++) {
            for (Layer layer : ring.phase(phase).layers()) {
                Fingerprint own = known.computeIfAbsent(layer, Layer::fingerprint);
                hash = new Fingerprint(
                        mix(mix(hash.present, phase), own.present), mix(mix(hash.plain, phase), own.plain));
            }
        }
        return ring.leadIn() == 0 ? hash : hash.with(ring.leadIn());
    }
}
