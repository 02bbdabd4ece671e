package dev.rondo.internal.problem;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.ring.RowWorth;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The signs of what a ring's choices are expected to earn in one step, their stages included. */
record RewardSigns(boolean gains, boolean loses) {
    /** Where a step's parts cancel to within this share, the order of the sum could decide its sign. */
    private static final double CANCELLED = 1e-9;

    /** Looks at the choices of all states but those that end the process, given by phase. */
    static RewardSigns of(Ring ring, List<BitSet> ends) {
        Range seen = new Range();
        for (int phase = 0; phase < ring.period(); phase++) {
            include(ring.phase(phase), ends.get(phase), seen);
        }
        return new RewardSigns(seen.high() > 0, seen.low() < 0);
    }

    private static void include(Phase phase, BitSet ends, Range seen) {
        if (Arrays.stream(phase.layers()).skip(1).anyMatch(Layer::hasRewards)) {
            includeWithStages(phase, ends, seen);
            return;
        }
        for (Block block : phase.decision().blocks()) {
            for (int state = 0; state < block.states(); state++) {
                int end = ends.get(block.first() + state) ? 0 : block.starts()[state + 1];
                for (int row = block.starts()[state]; row < end; row++) {
                    seen.include(block.rewards()[row], block.rewards()[row]);
                }
            }
        }
    }

    private static void includeWithStages(Phase phase, BitSet ends, Range seen) {
        RowWorth worth = new RowWorth(phase);
        RowSource product = RowSource.of(phase);
        worth.lookAhead(new double[0], 0);
        for (int state = ends.nextClearBit(0); state < phase.size(); state = ends.nextClearBit(state + 1)) {
            for (int choice = 0, choices = worth.seek(state); choice < choices; choice++) {
                double reward = worth.of(choice);
                if (Math.abs(reward) < CANCELLED * worth.magnitude()) {
                    product.seek(state);
                    product.load(choice);
                    reward = product.netReward();
                }
                seen.include(reward, reward);
            }
        }
    }
}
