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

    /** A state's place in those, and the vectors of a solve. */
    private static final int BYTES_PER_STATE = 80;

    private static final int SAMPLED_STATES = 1 << 10;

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

    /** Once the structure is seen not to fit, some of the remaining states are described only to learn their size. */
    private boolean refused;

    private double bytes;

    Recorder(RowRules rules) {
        this.rules = rules;
    }

    Transcript record(DeclaredRows rows, int size, int successors, boolean isDecision, RowChecker.Blame place) {
        layer = new Transcript(successors);
        blame = place;
        decision = isDecision;
        IntConsumer callback = rows.describer(this, describer);
        describer = callback;
        for (long next = 0, stride; next < size; next += stride) {
            CallScope.current().heedInterrupt();
            state = (int) next;
            int transitions = probabilities.size();
            int choices = rewards.size();
            layer.firstChoice.add(choices);
            callback.accept(state);
            close();
            // An odd stride does not fall in step with the usual sizes of a grid.
            stride = refused ? Math.min(size - next, size / SAMPLED_STATES | 1) : 1;
            count((double) stride
                    * (BYTES_PER_STATE
                            + (double) BYTES_PER_TRANSITION * (probabilities.size() - transitions)
                            + (double) BYTES_PER_CHOICE * (rewards.size() - choices)));
        }
        layer.firstChoice.add(rewards.size());
        layer.firstTransition.add(probabilities.size());
        return layer;
    }

    private void count(double more) {
        bytes += more;
        if (!refused && bytes > 1.1 * checkedBytes) {
            checkedBytes = bytes;
            refused = !Memory.fits(bytes);
        }
        if (refused) {
            layer = new Transcript(0);
            probabilities.clear();
            probabilities.trim();
            rewards.clear();
            rewards.trim();
        }
    }

    /** Throws, with a size that would do, unless all that was recorded fits. */
    void requireRoom() {
        if (refused) {
            throw Memory.refusal(bytes, "the structure");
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
