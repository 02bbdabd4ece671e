package dev.rondo.internal.ring;

import dev.rondo.kernels.CallScope;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one layer, without allocating. */
public final class Cursor extends RowSource {
    /** A pass over the rows looks for an interrupt at every so many states. */
    private static final int STATES_PER_LOOK = 256;

    private final Layer layer;
    private Block block;
    private int firstRow;
    private int row;

    public Cursor(Layer layer) {
        super(layer.totals().widest());
        this.layer = layer;
        block = layer.blocks()[0];
    }

    @Override
    public int seek(int state) {
        if (state % STATES_PER_LOOK == 0) {
            CallScope.current().heedInterrupt();
        }
        if (state < block.first() || state >= block.first() + block.states()) {
            block = layer.blockOf(state);
        }
        firstRow = block.starts()[state - block.first()];
        return block.starts()[state - block.first() + 1] - firstRow;
    }

    @Override
    public void load(int choice) {
        row = firstRow + choice;
        width = block.rows().copy(row, targets, weights);
        action = block.actions()[row];
        reward = block.rewards()[row];
        leaks = block.leaks().get(row);
    }

    @Override
    public @Nullable DiscountedRow discounted() {
        return block.discounted().isEmpty() ? null : block.discounted().get(row);
    }

    /** Returns how many roundings may lie between a weight of the loaded row and the one that was given. */
    public int storedRoundings() {
        return block.rounded().rows().get(row) ? block.rounded().roundings() : 0;
    }

    @Override
    public boolean isRewardRounded() {
        return block.sums().isRounded(row);
    }

    @Override
    public double plainReward() {
        return block.sums().plain(row, reward);
    }

    @Override
    public long extraRoundings() {
        return 0;
    }
}
