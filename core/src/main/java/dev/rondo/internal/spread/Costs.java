package dev.rondo.internal.spread;

import dev.rondo.internal.ring.Fingerprint;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RowSummary;
import dev.rondo.kernels.Tuning;

/** What a phase's sweeps cost, in terms. They steer the choice of sweeps, so they come from sizes alone and never from the placement. */
public record Costs(long maximising, long following) {

    static long terms(RowSummary rows) {
        return rows.totals().entries() + Tuning.ROW_COST * rows.rows();
    }

    /** Returns the cost of a round that moves so many values. */
    static long ofRound(long values) {
        return Tuning.ROUND_COST + Tuning.COST_PER_VALUE_SENT * values;
    }

    static Costs of(Layer[] layers, int lastTargets, Messages.ChunkFacts[] choices) {
        long both = 0;
        for (int layer = 0; layer < layers.length; layer++) {
            long terms = terms(RowSummary.of(layers[layer], Fingerprint.NONE));
            long values =
                    (long) layers[layer].size() + (layer + 1 < layers.length ? layers[layer + 1].size() : lastTargets);
            both += (layer > 0 ? terms : 0) + (terms > Tuning.ROUND_COST ? ofRound(values) : 0);
        }
        long maximising = both;
        long following = both;
        for (Messages.ChunkFacts chunk : choices) {
            long all = terms(chunk.summary());
            long chosen = all / chunk.summary().rows() * chunk.summary().size();
            maximising +=
                    chunk.skips() ? Math.min(all, 2 * chosen + chunk.summary().rows()) : all;
            following += chosen;
        }
        return new Costs(maximising, following);
    }
}
