package dev.rondo.internal.operator;

import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;

/** What logit choice adds to the worth of a given random policy: its entropy in each step, times the scale. */
public final class Entropy {
    private Entropy() {}

    /** Returns a ring whose draws earn that. One without draws, or at a scale of 0, stays as it is. */
    public static Ring added(Ring ring, OutcomeLookup labels, double scale) {
        return scale == 0 || labels.draws(0) == 0
                ? ring
                : ring.map(phase -> {
                    Layer[] layers = ring.phase(phase).layers().clone();
                    // A second draw has nothing left to choose, so only the last one counts.
                    int last = labels.draws(phase) - 1;
                    Cursor draw = new Cursor(layers[last]);
                    layers[last] = layers[last].withRewards((node, choice, action, old) -> {
                        draw.seek(node);
                        draw.load(0);
                        double entropy = 0;
                        for (int k = 0; k < draw.width(); k++) {
                            entropy -= draw.weight(k) * Math.log(draw.weight(k));
                        }
                        return old + scale * entropy;
                    });
                    return new Phase(layers);
                });
    }
}
