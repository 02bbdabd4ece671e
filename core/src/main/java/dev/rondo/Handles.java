package dev.rondo;

import dev.rondo.internal.build.RowCalls;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.sum.Summing;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a callback writes through. Each state and each action gets a handle of its own, so that one which was kept is
 * refused rather than writing to a later row. Handles are reused, but never within a state and not soon after it.
 */
final class Handles {
    /** How many handles are given out before the first comes round again. */
    private static final int LEAST_ROUND = 509;

    private static final int NONE = -1;

    private final RowCalls calls;
    private Handle[] handles = new Handle[0];
    private int used;

    /** The numbers of the handles that are valid. Storing a reference would cost the collector's barrier for each row. */
    private int ofState = NONE;

    private int ofAction = NONE;

    Handles(RowCalls calls) {
        this.calls = calls;
    }

    /** Returns calls that pass all on to a caller's choices; {@code error} names the state in hand. */
    static RowCalls passingTo(Choices choices, Function<String, RuntimeException> error) {
        return new Passing(choices, error);
    }

    /** Runs the callback for a state, and ends the life of its handles. */
    void describe(Decisions decisions, int state) {
        used = used < LEAST_ROUND ? used : 0;
        ofState = used;
        try {
            decisions.describe(state, next());
        } finally {
            ofState = NONE;
            ofAction = NONE;
        }
    }

    private Handle next() {
        if (used == handles.length) {
            grow();
        }
        return handles[used++];
    }

    private void grow() {
        handles = Arrays.copyOf(handles, 2 * used + 8);
        for (int i = used; i < handles.length; i++) {
            handles[i] = new Handle(i);
        }
    }

    private final class Handle implements Choices, Outcomes, Summing {
        private final int number;

        Handle(int number) {
            this.number = number;
        }

        @Override
        public Outcomes action(int action) {
            if (number != ofState) {
                throw calls.stateError("a Choices was kept from another callback; each is valid only during its own");
            }
            calls.action(action);
            ofAction = used;
            return next();
        }

        private RowCalls row() {
            if (number != ofAction) {
                throw calls.stateError(
                        "an Outcomes was kept from an earlier action or callback; finish each action before starting the next");
            }
            return calls;
        }

        @Override
        public @Nullable RewardSum rewardSum() {
            return row().rewardSum();
        }

        @Override
        public Outcomes reward(double amount) {
            row().reward(amount);
            return this;
        }

        @Override
        public Outcomes toWithReward(int next, double probability, double reward) {
            row().toWithReward(next, probability, reward);
            return this;
        }

        @Override
        public Outcomes toWithin(int next, double low, double high, double reward) {
            row().toWithin(next, low, high, reward);
            return this;
        }

        @Override
        public Outcomes lasting(double duration) {
            row().lasting(duration);
            return this;
        }

        @Override
        public Outcomes to(int next, double probability) {
            row().to(next, probability);
            return this;
        }

        @Override
        public Outcomes to(int next, double probability, double discount) {
            row().to(next, probability, discount);
            return this;
        }

        @Override
        public Outcomes toConsecutive(int first, double[] probabilities) {
            row().toConsecutive(first, probabilities);
            return this;
        }
    }

    private static final class Passing implements RowCalls {
        private final Choices choices;
        private final Function<String, RuntimeException> error;
        private @Nullable Outcomes outcomes;

        Passing(Choices choices, Function<String, RuntimeException> error) {
            this.choices = choices;
            this.error = error;
        }

        @Override
        public void action(int action) {
            outcomes = choices.action(action);
        }

        private Outcomes open() {
            return Objects.requireNonNull(outcomes);
        }

        @Override
        public @Nullable RewardSum rewardSum() {
            return Summing.behind(open());
        }

        @Override
        public RuntimeException stateError(String reason) {
            return error.apply(reason);
        }

        @Override
        public void reward(double amount) {
            open().reward(amount);
        }

        @Override
        public void toWithReward(int next, double probability, double reward) {
            open().toWithReward(next, probability, reward);
        }

        @Override
        public void lasting(double duration) {
            open().lasting(duration);
        }

        @Override
        public void to(int next, double probability) {
            open().to(next, probability);
        }

        @Override
        public void to(int next, double probability, double discount) {
            open().to(next, probability, discount);
        }
    }
}
