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
public record BuiltModel(
        Dynamics dynamics, Labels labels, RowRules rules, OptionalDouble discount, KeptOutcomes outcomes) {
    public Ring ring() {
        return dynamics.ring();
    }

    public BuiltModel with(Dynamics other) {
        return new BuiltModel(other, labels, rules, discount, outcomes);
    }

    public BuiltModel with(Labels others) {
        return new BuiltModel(dynamics, others, rules, discount, outcomes);
    }

    public BuiltModel withDiscount(OptionalDouble other) {
        return new BuiltModel(dynamics, labels, rules, other, outcomes);
    }

    public BuiltModel with(KeptOutcomes others) {
        return new BuiltModel(dynamics, labels, rules, discount, others);
    }

    /** Returns the model whose choices earn other rewards, given in its own sign. */
    public BuiltModel withRewards(ChoiceNumbers rewards) {
        return withRewards(ring().withRewards(phase -> rule(phase, rewards)));
    }

    /** Returns the model with a ring that differs only in its rewards. */
    public BuiltModel withRewards(Ring rewarded) {
        return with(dynamics.restated(rewarded, dynamics.minimizes(), dynamics.leaks()))
                .with(outcomes.withoutRewards());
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
