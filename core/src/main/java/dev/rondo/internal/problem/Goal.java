package dev.rondo.internal.problem;

import dev.rondo.internal.model.Dynamics;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The states that end the process, by phase. One that is in both sets is reached.
 *
 * @param least whether the chance of reaching it is to be made small
 */
public record Goal(List<BitSet> reached, List<BitSet> avoided, boolean least) {
    public boolean isReachedIn(int phase, int state) {
        return reached.get(phase).get(state);
    }

    /** Returns whether the process is over on entering a state. */
    public boolean endsIn(int phase, int state) {
        return isReachedIn(phase, state) || avoided.get(phase).get(state);
    }

    /** Returns the states of a phase in which it is over, in a new set. */
    public BitSet ends(int phase) {
        BitSet ends = (BitSet) reached.get(phase).clone();
        ends.or(avoided.get(phase));
        return ends;
    }

    /**
     * Returns whether a total that misses the goal is a reward of plus infinity. A miss makes the model's own numbers add up to
     * plus infinity, unless no step earns a positive one and some step a negative one.
     */
    public boolean missGains(Dynamics dynamics) {
        List<BitSet> ends = new ArrayList<>();
        for (int phase = 0; phase < reached.size(); phase++) {
            ends.add(ends(phase));
            // The row that stands in for a dead end is no choice, though it passes through the stages.
            ends.get(phase).or(dynamics.deadEnds().in(phase));
        }
        RewardSigns signs = RewardSigns.of(dynamics.beforeDraws(), ends);
        boolean negative = dynamics.minimizes() ? signs.gains() && !signs.loses() : signs.loses() && !signs.gains();
        return dynamics.minimizes() == negative;
    }
}
