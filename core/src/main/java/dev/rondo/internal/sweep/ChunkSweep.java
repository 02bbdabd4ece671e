package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.Layer;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sweeps of one piece of a layer, on whichever thread takes it. Its results depend on no earlier sweep. */
public final class ChunkSweep {
    private final Scratch[] scratch = new Scratch[1];
    private final @Nullable DecisionSweep decision;
    private final @Nullable ChanceSweep chance;
    private final int scratchLength;

    /** One thread's working space, which grows to fit the pieces that it meets. */
    public static final class Space {
        private Scratch scratch = new Scratch(0);
    }

    /** Creates the sweeps of choices, which fill in a policy for the whole phase, or without one of a stage of this size. */
    public ChunkSweep(Layer piece, int wholeSize, int @Nullable [] policy, Kernels kernels) {
        Team alone = Team.alone();
        Engine engine = new Engine(kernels, alone, () -> kernels, alone);
        decision = policy == null
                ? null
                : new DecisionSweep(
                        piece, engine, policy, scratch, new RangeScan(engine), skips(piece), Tiling.NONE, alone);
        chance = policy == null ? new ChanceSweep(piece, wholeSize, engine, scratch, Tiling.NONE, alone) : null;
        scratchLength = decision != null
                ? decision.scratchLength()
                : Objects.requireNonNull(chance).scratchLength();
    }

    /** Choices sleep only where that changes no bit of the result, since a rebuilt piece has none asleep. */
    public static boolean skips(Layer piece) {
        return DecisionSweep.isWorthSkipping(piece)
                && Arrays.stream(piece.blocks()).allMatch(block -> block.rows().sumsAlike());
    }

    private void borrow(Space space) {
        space.scratch = space.scratch.worth().length < scratchLength ? new Scratch(scratchLength) : space.scratch;
        scratch[0] = space.scratch;
    }

    /** Returns whether any choice changed. */
    public boolean maximise(double[] values, double scale, double[] out, double clock, double horizon, Space space) {
        borrow(space);
        Objects.requireNonNull(decision).maximise(values, scale, out, clock, horizon);
        return decision.changes() > 0;
    }

    /** Takes the expectations of a stage, or of the policy's choices. */
    public void follow(double[] values, double scale, boolean rewarded, double[] out, Space space) {
        borrow(space);
        if (decision != null) {
            decision.follow(values, scale, rewarded, out);
        } else {
            Objects.requireNonNull(chance).apply(values, scale, rewarded, out);
        }
    }

    public void invalidate() {
        Objects.requireNonNull(decision).invalidate();
    }
}
