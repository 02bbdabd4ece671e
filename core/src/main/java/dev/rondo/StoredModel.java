package dev.rondo;

import dev.rondo.internal.build.RowRules;
import dev.rondo.internal.prepare.DeadEnds;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.OptionalDouble;

/** What a {@link Model} holds, and the variants of it that the library makes for itself. */
abstract sealed class StoredModel permits Model {
    final Ring ring;

    /** The rows with all their choices, where a random policy has since made them one; otherwise the same ring. */
    final Ring beforeDraws;

    final Labels labels;
    final RowRules rules;
    final boolean leaks;
    final OptionalDouble discount;
    final DeadEnds deadEnds;

    StoredModel(
            Ring ring,
            Ring beforeDraws,
            Labels labels,
            RowRules rules,
            boolean leaks,
            OptionalDouble discount,
            DeadEnds deadEnds) {
        this.deadEnds = deadEnds;
        this.beforeDraws = beforeDraws;
        this.ring = ring;
        this.labels = labels;
        this.rules = rules;
        this.leaks = leaks;
        this.discount = discount;
    }

    /** Returns other rows for the same states, under these names. */
    Model restated(Ring other, boolean costs, boolean leaking) {
        return new Model(other, other, labels, rules.minimizing(costs), leaking, discount, deadEnds);
    }

    Model labelled(Labels others) {
        return new Model(ring, beforeDraws, others, rules, leaks, discount, deadEnds);
    }

    Model withRing(Ring other) {
        return new Model(other, beforeDraws, labels, rules, leaks, discount, deadEnds);
    }

    Model withDeadEnds(DeadEnds others) {
        return new Model(ring, beforeDraws, labels, rules, leaks, discount, others);
    }

    Layer.RewardRule rule(int phase, Model.Rewards rewards) {
        return (state, choice, action, old) -> {
            double reward = deadEnds.contains(phase, state) ? 0 : rewards.of(phase, state, action);
            if (!Double.isFinite(reward)) {
                throw labels.error(phase, state, action, "the reward " + reward + " is not a finite number", false);
            }
            return sign() * reward;
        };
    }

    /** Returns what turns the model's numbers into the rewards that are stored, and back. */
    int sign() {
        return rules.minimizes() ? -1 : 1;
    }
}
