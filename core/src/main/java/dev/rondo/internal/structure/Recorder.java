package dev.rondo.internal.structure;

import dev.rondo.internal.build.DeclaredRows;
import dev.rondo.internal.build.RowCalls;
import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs callbacks, and writes down what they say without judging it. */
final class Recorder implements RowCalls {
    /** What a transition takes in the transcript, the pattern and the model, with room for lists to grow. */
    private static final int BYTES_PER_TRANSITION = 48;

    private static final int BYTES_PER_CHOICE = 64;

    final DoubleArrayList probabilities = new DoubleArrayList();
    final DoubleArrayList rewards = new DoubleArrayList();

    private final RowRules rules;
    private final RewardSum parts = new RewardSum();
    private Transcript layer = new Transcript(0);
    private RowChecker.Blame blame = (state, action, reason, rowSum) -> new Fault(reason);
    private @Nullable IntConsumer describer;
    private boolean decision;
    private int state;
    private boolean open;
    private double sum;
    private double checkedBytes;

    Recorder(RowRules rules) {
        this.rules = rules;
    }

    Transcript record(DeclaredRows rows, int size, int successors, boolean isDecision, RowChecker.Blame place) {
        layer = new Transcript(successors);
        blame = place;
        decision = isDecision;
        IntConsumer callback = rows.describer(this, describer);
        describer = callback;
        for (state = 0; state < size; state++) {
            CallScope.current().heedInterrupt();
            layer.firstChoice.add(rewards.size());
            callback.accept(state);
            close();
            requireRoom();
        }
        layer.firstChoice.add(rewards.size());
        layer.firstTransition.add(probabilities.size());
        return layer;
    }

    private void requireRoom() {
        double bytes =
                (double) BYTES_PER_TRANSITION * probabilities.size() + (double) BYTES_PER_CHOICE * rewards.size();
        if (bytes > 1.1 * checkedBytes) {
            checkedBytes = bytes;
            Memory.require(bytes, "the structure's first " + probabilities.size() + " transitions");
        }
    }

    private void close() {
        if (open) {
            int from = layer.firstTransition.topInt();
            int terms = probabilities.size() - from;
            boolean whole =
                    !(decision && rules.clock() == Clock.RATES) && RewardSum.isWhole(sum, terms, rules.normalizes());
            rewards.set(rewards.size() - 1, parts.over(probabilities.elements(), from, whole ? from + terms : from));
        }
        open = false;
    }

    @Override
    public void action(int action) {
        close();
        open = true;
        sum = 0;
        parts.clear();
        layer.actions.add(action);
        layer.firstTransition.add(probabilities.size());
        rewards.add(0);
    }

    @Override
    public void reward(double amount) {
        parts.add(amount);
    }

    @Override
    public void to(int next, double probability) {
        layer.targets.add(next);
        probabilities.add(probability);
        sum += probability;
    }

    @Override
    public void to(int next, double probability, double discount) {
        if (discount != 1) {
            layer.discounts.put(probabilities.size(), discount);
        }
        to(next, probability);
    }

    @Override
    public void toWithReward(int next, double probability, double amount) {
        // A probability that is out of range is refused when the rows are built.
        parts.add(probability > 0 && probability <= Double.MAX_VALUE ? probability : 0, amount);
        to(next, probability);
    }

    @Override
    public void lasting(double time) {
        layer.durations.put(Transcript.durationKey(rewards.size() - 1, probabilities.size()), time);
    }

    @Override
    public RewardSum rewardSum() {
        return parts;
    }

    @Override
    public RuntimeException stateError(String reason) {
        return blame.of(state, null, reason, false);
    }

    @Override
    public RuntimeException errorHere(String reason) {
        return blame.of(state, open && decision ? Integer.valueOf(layer.actions.topInt()) : null, reason, false);
    }
}
