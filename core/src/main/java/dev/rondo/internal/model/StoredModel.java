package dev.rondo.internal.model;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.BitSet;
import java.util.OptionalDouble;

/**
 * What a built model holds.
 *
 * @param rules how its rows were checked, and so how those of a change will be
 * @param discount the one that came with it, if any did
 */
public record StoredModel(Dynamics dynamics, Labels labels, RowRules rules, OptionalDouble discount) {
    public Ring ring() {
        return dynamics.ring();
    }

    public StoredModel with(Dynamics other) {
        return new StoredModel(other, labels, rules, discount);
    }

    public StoredModel with(Labels others) {
        return new StoredModel(dynamics, others, rules, discount);
    }

    public StoredModel withDiscount(OptionalDouble other) {
        return new StoredModel(dynamics, labels, rules, other);
    }

    /** Returns the model whose choices earn other rewards, given in its own sign. */
    public StoredModel withRewards(ChoiceNumbers rewards) {
        return withRewards(ring().withRewards(phase -> rule(phase, rewards)));
    }

    /** Returns the model with a ring that differs only in its rewards. */
    public StoredModel withRewards(Ring rewarded) {
        return with(dynamics.restated(rewarded, dynamics.minimizes(), dynamics.leaks()));
    }

    /** Returns what checks a caller's rewards for one phase, and gives them the sign that is stored. */
    public Layer.RewardRule rule(int phase, ChoiceNumbers rewards) {
        int sign = dynamics.sign();
        BitSet deadEnds = dynamics.deadEnds().in(phase);
        return (state, choice, action, old) -> {
            double reward = deadEnds.get(state) ? 0 : rewards.of(phase, state, action);
            if (!Double.isFinite(reward)) {
                throw labels.error(phase, state, action, "the reward " + reward + " is not a finite number", false);
            }
            return sign * reward;
        };
    }
}
