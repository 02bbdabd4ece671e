package dev.rondo.internal.ring;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Multiplies out the layers of a staged phase, one row at a time. */
final class Product extends RowSource {
    private final Cursor[] layers;
    private final Int2DoubleOpenHashMap reached = new Int2DoubleOpenHashMap();
    private long extraRoundings;

    Product(Phase phase) {
        super(0);
        layers = Arrays.stream(phase.layers()).map(Cursor::new).toArray(Cursor[]::new);
    }

    @Override
    public int seek(int state) {
        return layers[0].seek(state);
    }

    @Override
    public void load(int choice) {
        reward = 0;
        leaks = false;
        layers[0].load(choice);
        action = layers[0].action;
        spread(layers[0], 1);
        collect();
        long additions = 0;
        for (int i = 1; i < layers.length; i++) {
            additions += width + 1;
            for (int k = 0; k < width; k++) {
                layers[i].seek(targets[k]);
                layers[i].load(0);
                spread(layers[i], weights[k]);
            }
            collect();
        }
        extraRoundings = Math.max(extraRoundings, additions + width);
    }

    private void spread(Cursor row, double weight) {
        reward += weight * row.reward;
        leaks |= row.leaks;
        for (int k = 0; k < row.width; k++) {
            reached.addTo(row.targets[k], weight * row.weights[k]);
        }
    }

    private void collect() {
        width = reached.size();
        if (width > targets.length) {
            targets = new int[2 * width];
            weights = new double[2 * width];
        }
        reached.keySet().toArray(targets);
        Arrays.sort(targets, 0, width);
        for (int k = 0; k < width; k++) {
            weights[k] = reached.get(targets[k]);
        }
        reached.clear();
    }

    @Override
    public @Nullable DiscountedRow discounted() {
        return null;
    }

    @Override
    public long extraRoundings() {
        return extraRoundings;
    }
}
