package dev.rondo;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.sum.Summing;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Describes a stored phase again, in the model's own sign. */
final class RowReplay implements Decisions {
    private final RowSource rows;
    private final int states;
    private final int sign;
    private final BitSet deadEnds;

    RowReplay(Layer layer, int sign, BitSet deadEnds) {
        this.deadEnds = deadEnds;
        rows = new Cursor(layer);
        states = layer.size();
        this.sign = sign;
    }

    private RowReplay(Phase phase, int sign, BitSet deadEnds) {
        this.deadEnds = deadEnds;
        rows = RowSource.of(phase);
        states = phase.size();
        this.sign = sign;
    }

    /** Returns the reader of a phase with its stages multiplied out. */
    static Decisions of(Dynamics dynamics, int phase) {
        Phase rows = dynamics.ring().phase(phase);
        return dynamics.clock() != Clock.STEPS && rows.isStaged()
                ? new Timed(dynamics)
                : new RowReplay(rows, dynamics.sign(), dynamics.deadEnds().in(phase));
    }

    @Override
    public void describe(int state, Choices choices) {
        int count = rows.seek(Objects.checkIndex(state, states));
        for (int choice = 0; choice < count; choice++) {
            rows.load(choice);
            Outcomes outcomes = choices.action(rows.action());
            outcomes.reward(sign * (deadEnds.get(state) ? Double.NEGATIVE_INFINITY : rows.netReward()) + 0.0);
            RewardSum sum = Summing.behind(outcomes);
            if (sum != null && rows.plainReward() != rows.netReward()) {
                sum.setPlain(sign * rows.plainReward());
            }
            DiscountedRow given = rows.discounted();
            for (int k = 0; given == null && k < rows.width(); k++) {
                outcomes.to(rows.target(k), rows.weight(k));
            }
            for (int k = 0; given != null && k < given.targets().length; k++) {
                if (given.durations().length > 0) {
                    outcomes.lasting(given.durations()[k]);
                }
                if (given.arrives(k)) {
                    outcomes.toAndEnd(given.targets()[k], given.probabilities()[k]);
                } else {
                    outcomes.to(given.targets()[k], given.probabilities()[k], given.discounts()[k]);
                }
            }
        }
    }

    /** Keeps each rate or duration with the outcomes that it leads to. What ends on the way is a transition with a discount of 0. */
    private static final class Timed implements Decisions {
        private final Dynamics dynamics;
        private final Cursor choices;
        private final Cursor timed;
        private final @Nullable RowSource stages;

        Timed(Dynamics dynamics) {
            this.dynamics = dynamics;
            Layer[] layers = dynamics.ring().phase(0).layers();
            int first = dynamics.timedLayer() + 1;
            choices = new Cursor(layers[0]);
            timed = new Cursor(layers[first - 1]);
            stages = first == layers.length
                    ? null
                    : RowSource.of(new Phase(Arrays.copyOfRange(layers, first, layers.length)));
        }

        @Override
        public void describe(int state, Choices listed) {
            for (int choice = 0,
                            count =
                                    choices.seek(Objects.checkIndex(
                                            state, dynamics.ring().size(0)));
                    choice < count;
                    choice++) {
                choices.load(choice);
                Outcomes outcomes = listed.action(choices.action());
                outcomes.reward(dynamics.sign()
                                * (dynamics.deadEnds().contains(0, state) ? Double.NEGATIVE_INFINITY : choices.reward())
                        + 0.0);
                if (dynamics.timedLayer() == 0) {
                    replay(choices.asGiven(), 1, outcomes);
                }
                for (int k = 0; dynamics.timedLayer() > 0 && k < choices.width(); k++) {
                    timed.seek(choices.target(k));
                    timed.load(0);
                    outcomes.reward(dynamics.sign() * choices.weight(k) * timed.reward());
                    replay(timed.asGiven(), choices.weight(k), outcomes);
                }
            }
        }

        private void replay(DiscountedRow row, double chance, Outcomes outcomes) {
            for (int k = 0; k < row.targets().length; k++) {
                if (row.durations().length > 0) {
                    outcomes.lasting(row.durations()[k]);
                }
                double weight = chance * row.probabilities()[k];
                if (stages == null) {
                    outcomes.to(row.targets()[k], weight, row.discounts()[k]);
                    continue;
                }
                stages.seek(row.targets()[k]);
                stages.load(0);
                double discount = Math.abs(row.discounts()[k]);
                outcomes.reward(dynamics.sign() * weight * discount * stages.netReward());
                DiscountedRow onward = stages.asGiven();
                double left = 1;
                for (int j = 0; j < onward.targets().length; j++) {
                    outcomes.to(
                            onward.targets()[j],
                            weight * onward.probabilities()[j],
                            discount == 0 ? 0 : discount * onward.discounts()[j]);
                    left -= onward.probabilities()[j];
                }
                if (onward.leaks() && left > 0) {
                    outcomes.to(0, weight * left, 0);
                }
            }
        }
    }
}
