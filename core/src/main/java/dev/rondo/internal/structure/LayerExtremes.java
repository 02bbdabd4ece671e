package dev.rondo.internal.structure;

import dev.rondo.internal.ring.Layer;
import java.util.BitSet;

/** What the bounds must know of the numbers that a layer was last filled with. */
final class LayerExtremes {
    final BitSet leaks = new BitSet();
    double leastMass = 1;
    double greatestMass = 1;
    double leastReward;
    double greatestReward;

    void clear() {
        leaks.clear();
        leastMass = 1;
        greatestMass = 0;
    }

    void includeLeak(int row, double mass) {
        leaks.set(row);
        leastMass = Math.min(leastMass, mass);
        greatestMass = Math.max(greatestMass, mass);
    }

    void applyTo(Layer layer) {
        layer.restate(leastMass, greatestMass, leastReward, greatestReward);
    }
}
