package dev.rondo.internal.build;

import dev.rondo.kernels.ArrayPool;
import java.util.List;

/** Estimates what the layers of a refused model would take, from a few of their states, so that the refusal can name a size that suffices. */
final class SizeSample {
    private static final int LAYERS = 4;
    private static final int WINDOWS = 4;

    /** A window doubles until it has this many states or transitions. */
    private static final int WINDOW_STATES = 1 << 10;

    private static final int WINDOW_ENTRIES = 1 << 15;

    /** A layer whose states from some one on are still to be built. */
    record Unbuilt(int phase, int layer, int from, Assembler.Use use) {}

    private final Assembler model;
    private final ArrayPool pool = new ArrayPool();

    SizeSample(Assembler model) {
        this.model = model;
    }

    /** Returns the bytes of some layers that stand at one place in their phases. Each state is described once at most, and in order. */
    double bytes(List<Unbuilt> layers) {
        int samples = Math.min(LAYERS, layers.size());
        double bytes = 0;
        for (int i = 0, first = 0; i < samples; i++) {
            // The first layer stands for itself alone, since it pays for whatever they share.
            int end = i == 0 ? 1 : 1 + (int) ((layers.size() - 1L) * i / (samples - 1));
            double perState = bytesPerState(layers.get((first + end) / 2));
            for (; first < end; first++) {
                bytes += perState * (layers.get(first).use.size() - layers.get(first).from);
            }
        }
        return bytes;
    }

    private double bytesPerState(Unbuilt layer) {
        LayerWriter writer = new LayerWriter(model.rules, pool, model.labels, states -> {});
        int length = layer.use.size() - layer.from;
        double sum = 0;
        int windows = Math.min(WINDOWS, length);
        for (int window = 0; window < windows; window++) {
            int from = layer.from + (int) (length * (window + 0.5) / windows);
            int end = layer.from + (int) (length * (window + 1L) / windows);
            double perState = 0;
            long entries = 0;
            for (int states = 1; from < end && states <= WINDOW_STATES && entries < WINDOW_ENTRIES; states *= 2) {
                int count = end - from < 3 * states ? end - from : states;
                long before = pool.bytes();
                entries = writer.write(
                                model.declaredPhases.get(layer.phase),
                                layer.phase,
                                layer.layer,
                                from,
                                from + count,
                                layer.use.targets())
                        .toLayer()
                        .entries();
                perState = (double) (pool.bytes() - before) / count;
                from += count;
            }
            sum += perState;
        }
        return sum / Math.max(1, windows);
    }
}
